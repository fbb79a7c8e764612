import type { SQL } from "drizzle-orm";
import type * as v from "valibot";
import { declarationError } from "../../model/declare/declaration.ts";
import type { Field } from "../../model/graph/field.ts";
import type { Kind } from "../../model/graph/kind.ts";
import { invalidQuery } from "../../model/problem.ts";
import { unknownNameMessage } from "../../model/unknown-name.ts";
import { typeOfSchema } from "../../model/values/from-schema.ts";
import type { TypeName, ValueType } from "../../model/values/value-type.ts";
import { isTreeOperator } from "../trees/tree-operators.ts";
import { applicationSql, OPERATORS, type Operator } from "./operators.ts";

export interface CustomOperator<Type extends TypeName = TypeName, Operand extends v.GenericSchema = v.GenericSchema> {
  /** The types of field that it applies to. */
  readonly types: readonly Type[];
  readonly operand: Operand;
  /** Interpolate both into a Drizzle `sql` template: the value becomes a parameter. */
  sql(column: SQL, value: v.InferOutput<Operand>): SQL;
}

/**
 * Declares a filter operator, for `createApi({ operators })`.
 *
 * @example
 * const longerThan = operator({
 *   types: ["text"],
 *   operand: v.number(),
 *   sql: (column, length) => sql`length(${column}) > ${length}`,
 * });
 */
export function operator<Type extends TypeName, Operand extends v.GenericSchema>(
  definition: CustomOperator<Type, Operand>,
): CustomOperator<Type, Operand> {
  return definition;
}

/** The operators that an API's queries may use. */
export interface OperatorSet {
  readonly operators: ReadonlyMap<string, Operator>;
  /** What a bare value means for a type, where it isn't `eq`. */
  readonly defaults: Readonly<Partial<Record<TypeName, string>>>;
  /** Set for rules: a bare value means `eq`, and a text matches only as it is spelled. */
  readonly literal?: boolean;
  /** Set for a write by filter: a bare value means `eq`, so that a default made for searching can't widen the write. */
  readonly isForWrite?: boolean;
  /** Gives the name of the zone that bare dates are in, or null. Without it, they are their first instant in UTC. */
  readonly timeZone?: SQL | undefined;
}

export function buildOperatorSet(
  kinds: readonly Kind[],
  custom: Readonly<Record<string, CustomOperator>> = {},
  defaults: OperatorSet["defaults"] = {},
): OperatorSet {
  const operators = new Map<string, Operator>(Object.entries(OPERATORS));
  for (const [name, definition] of Object.entries(custom)) {
    if (operators.has(name) || !/^[a-z][a-zA-Z0-9]*$/.test(name)) {
      throw new Error(`Operator "${name}": give it a camelCase name that no built-in operator has.`);
    }
    const operand = typeOfSchema(definition.operand);
    operators.set(name, {
      operand: (type) => (definition.types.includes(type.name) ? operand : undefined),
      toSql: (column, value) => applicationSql(definition.sql(column, value)),
    });
  }
  const operatorSet = { operators, defaults };
  for (const kind of kinds) checkDefaults(kind, operatorSet);
  return operatorSet;
}

function checkDefaults(kind: Kind, operatorSet: OperatorSet): void {
  for (const [name, field] of kind.fields) {
    const word = defaultOperator(field, operatorSet);
    try {
      if (word !== "eq") operatorFor(field.type, word, name, operatorSet);
    } catch (error) {
      throw declarationError(kind.name, `mend the default operator of ${(error as Error).message}`);
    }
  }
}

export function defaultOperator(field: Field, { defaults, literal, isForWrite }: OperatorSet): string {
  if (literal || isForWrite) return "eq";
  return field.defaultOperator ?? defaults[field.type.name] ?? "eq";
}

export function forWrite<Subject extends { readonly operatorSet: OperatorSet }>(subject: Subject): Subject {
  return { ...subject, operatorSet: { ...subject.operatorSet, isForWrite: true } };
}

export function operatorFor(
  type: ValueType,
  name: string,
  path: string,
  { operators }: OperatorSet,
): { operator: Operator; operand: ValueType } {
  const named = operators.get(name);
  const operand = named?.operand(type);
  if (named && operand) return { operator: named, operand };
  const applicable = [...operators].filter(([, candidate]) => candidate.operand(type)).map(([word]) => word);
  if (!named && isTreeOperator(name))
    throw invalidQuery(path, `The operator "${name}" applies only to the id of a tree, or to a reference to one.`);
  if (!named) throw invalidQuery(path, unknownNameMessage("operator", name, applicable));
  throw invalidQuery(
    path,
    `The operator "${name}" doesn't apply to a field of type ${type.name}. Allowed: ${applicable.join(", ")}.`,
  );
}
