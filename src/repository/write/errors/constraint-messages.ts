import { type SQL, sql } from "drizzle-orm";
import type { PostgresError } from "../../../db/errors/postgres-error.ts";
import type { Field } from "../../../model/graph/field.ts";
import { fieldOf, type Kind, type Relation, referencesOf } from "../../../model/graph/kind.ts";
import type { Model } from "../../../model/graph/model.ts";
import type { ProblemCode } from "../../../model/problem.ts";
import { checksOf } from "../../../model/rules/checks.ts";
import { type Copy, copiesOf } from "../../../model/rules/copies.ts";
import { treeConstraint, treeOf } from "../../../model/rules/trees/tree.ts";
import { constraintName } from "../../../model/storage/sql-names.ts";
import { keysParameter, type View } from "../../../query/sql/table-source.ts";
import { shownName } from "../../access/shown-names.ts";
import { type ConflictConstraint, conflictConstraint, customConstraint } from "./conflict-constraints.ts";
import { yearConstraint } from "./year-constraint.ts";

/** A declared rule that Postgres enforces. */
export type Constraint = ConflictConstraint | KindConstraint;

type KindConstraint = { readonly kind: Kind } & (
  | { readonly type: "unique"; readonly fields: readonly Field[]; readonly message: string | undefined }
  | { readonly type: "reference"; readonly relation: Relation }
  | {
      readonly type: "check";
      readonly name: string;
      readonly condition: SQL;
      readonly field: Field | undefined;
      readonly message: string | undefined;
      /** Set if the message tells of the field, and so is only for a caller who knows that. */
      readonly isAboutField?: boolean;
    }
);

/** Finds the declared constraint that a Postgres error names. */
export function brokenConstraint(model: Model, error: PostgresError): Constraint | undefined {
  return kindConstraint(model, error) ?? conflictConstraint(model, error) ?? customConstraint(model, error);
}

function kindConstraint(model: Model, error: PostgresError): Constraint | undefined {
  const { constraint = "", detail = "" } = error;
  const kind = model.kinds.find(({ prefix }) => constraint.startsWith(`${prefix}_`));
  if (!kind) return undefined;
  const tree = treeOf(kind);
  if (tree && constraint === treeConstraint(kind)) return circle(kind, tree, detail.split(" "));
  const names = kind.unique.find((fields) => constraintName(kind.prefix, "unique", ...fields) === constraint);
  if (names) {
    const message = kind.uniqueOptions.find(({ fields, where }) => !where && String(fields) === String(names))?.message;
    return { kind, type: "unique", fields: names.map((name) => fieldOf(kind, name)), message };
  }
  const relation = referencesOf(kind).find(
    ({ field }) => constraintName(kind.prefix, "ref", field.name) === constraint,
  );
  if (relation) return { kind, type: "reference", relation };
  const check = checksOf(kind, kind.entity.table).find(
    ({ name }) => constraintName(kind.prefix, "check", name) === constraint,
  );
  if (check) return { ...check, kind, type: "check", field: kind.fields.get(check.name) };
  const copy = copiesOf(kind).find(({ field }) => constraintName(kind.prefix, "copy", field.name) === constraint);
  return copy ? nothingToCopy(kind, copy) : yearConstraint(kind, error);
}

/** Postgres gives the keys of the changed rows that are on the circle. */
function circle(kind: Kind, { field }: Relation, keys: readonly string[]): Constraint {
  const condition = sql`id <> all(${keysParameter(keys)})`;
  const message = `Would make a circle: the ${kind.name} can't be beneath itself.`;
  return { kind, type: "check", name: field.name, condition, field, message };
}

function nothingToCopy(kind: Kind, { field, relation }: Copy): Constraint {
  const condition = sql`${sql.identifier(field.column)} is not null or ${sql.identifier(relation.field.column)} is not null`;
  const message = `Is required, since there is no ${relation.target.name} to take it from.`;
  return { kind, type: "check", name: field.name, condition, field, message };
}

function fieldsOf(constraint: Constraint): readonly Field[] {
  if (constraint.type === "unique") return constraint.fields;
  if (constraint.type === "ends") return [constraint.interval.from, constraint.interval.to];
  if (constraint.type === "conflict") {
    const { equal, interval } = constraint.rule;
    return interval ? [interval.from, interval.to] : equal;
  }
  return constraint.type === "reference" ? [constraint.relation.field] : constraint.field ? [constraint.field] : [];
}

export function codeOf(constraint: Constraint): ProblemCode {
  if (constraint.type === "custom") return constraint.code;
  if (constraint.type === "conflict") return constraint.rule.interval ? "overlap" : "duplicate";
  return constraint.type === "unique" ? "duplicate" : "invalid_body";
}

/** Where a broken constraint is reported: of its fields that the caller knows, at the last, or for an overlap at each. */
export function reportedFields(view: View, constraint: Constraint): string[] {
  const known = fieldsOf(constraint).flatMap(({ name }) => (shownName(view, constraint.kind, name) ? name : []));
  return codeOf(constraint) === "overlap" && known.length > 0 ? known : [known.at(-1) ?? ""];
}

export function describeViolation(view: View, constraint: Constraint): string {
  const { kind } = constraint;
  const names = fieldsOf(constraint).map(({ name }) => shownName(view, kind, name));
  const areKnown = !names.includes(undefined);
  const duplicate = `Another ${kind.name} has the same ${areKnown ? names.join(" and ") : "unique values"}.`;
  switch (constraint.type) {
    case "unique":
      return constraint.message ?? duplicate;
    case "conflict":
      return constraint.rule.message ?? (constraint.rule.interval ? `Overlaps another ${kind.name}.` : duplicate);
    case "ends":
      return areKnown ? `Must not be before ${names[0]}.` : `The ${kind.name} would end before it starts.`;
    case "custom":
      return constraint.message;
    case "reference":
      return `There is no such ${constraint.relation.target.name}.`;
    case "check":
      if (constraint.message && (areKnown || !constraint.isAboutField)) return constraint.message;
      return areKnown
        ? `Breaks the ${kind.name}'s check "${names[0] ?? constraint.name}".`
        : `Breaks one of the ${kind.name}'s checks.`;
  }
}
