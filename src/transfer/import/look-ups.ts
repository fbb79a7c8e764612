import * as v from "valibot";
import { offers } from "../../model/declare/options/operations.ts";
import { asStored } from "../../model/graph/as-stored.ts";
import type { Field } from "../../model/graph/field.ts";
import { isToMany, type Kind, type Relation } from "../../model/graph/kind.ts";
import { LIMITS } from "../../model/limits.ts";
import { equalityKey } from "../../model/values/value-type.ts";
import { isOrdered } from "../../query/conditions/operators.ts";
import { refuseBypass } from "../../repository/access/view.ts";
import type { CallerContext } from "../../repository/context.ts";
import { createStore } from "../../repository/store.ts";

/** A member such as `customer.code`, which gives `customerId` by a unique field of the customer. */
export interface LookUp {
  readonly name: string;
  readonly relation: Relation;
  /** The unique field of the target. */
  readonly field: Field;
}

/** `kind` is of the version's model, so none goes by a hidden field. */
export function lookUpsOf(kind: Kind): LookUp[] {
  return [...kind.relations.values()].flatMap((relation) => {
    const { name, target } = relation;
    if (isToMany(relation) || relation.field.readOnly || !offers(target, "findMany")) return [];
    const unique = target.unique.flatMap((names) => (names.length === 1 && target.fields.get(names[0] ?? "")) || []);
    return unique
      .filter((field) => isOrdered(field.type))
      .map((field) => ({ name: `${name}.${field.name}`, relation, field }));
  });
}

/** The ids of the live entities that have these values, of those that the caller may read. `known` ones are not sought again. */
export async function findIds(
  callerContext: CallerContext,
  { relation: { target }, field }: LookUp,
  values: readonly unknown[],
  known: ReadonlyMap<unknown, unknown> = new Map(),
): Promise<Map<unknown, unknown>> {
  const { name, type } = asStored(field);
  const schema = field.conversion ? field.type.operand : field.schema;
  const distinct = [...new Set(values)];
  const valid = distinct.flatMap((given) => {
    if (known.has(given)) return [];
    const parsed = schema && v.safeParse(schema, given);
    return parsed?.success && v.is(type.operand ?? type.schema, parsed.output) ? { given, value: parsed.output } : [];
  });
  if (valid.length > 0) refuseBypass(callerContext.view, target, "findMany");
  const repository = createStore({ ...callerContext, skipsAfterLoad: true }).repo(target.entity);
  const pages = Array.from({ length: Math.ceil(valid.length / LIMITS.pageSize) }, (_, page) => {
    const wanted = valid.slice(page * LIMITS.pageSize, (page + 1) * LIMITS.pageSize).map(({ value }) => value);
    return repository.findMany({ where: { [name]: { in: wanted } }, fields: [name], limit: LIMITS.pageSize });
  });
  const rows = (await Promise.all(pages)).flatMap(({ data }) => data);
  const found = new Map(rows.map((row) => [equalityKey(type, row[name]), row.id]));
  const sought = new Map(valid.map(({ given, value }) => [given, found.get(equalityKey(type, value))]));
  return new Map(distinct.map((given) => [given, known.get(given) ?? sought.get(given)]));
}
