import type { Field } from "../../model/graph/field.ts";
import { type EntityKey, fieldOf, idOf, type Kind, type Relation } from "../../model/graph/kind.ts";
import { memoize } from "../../model/memoize.ts";
import type { Key } from "../../model/storage/id.ts";
import { arrayOf } from "../../model/values/array.ts";
import { allOf, anyOf, type Condition, type Match } from "../plan.ts";
import { isOrdered, OPERATORS } from "./operators.ts";

// Builds matches by id or by unique value, from values that have been validated already.

function equals(field: Field, value: unknown): Condition {
  return { type: "compare", field, operator: OPERATORS.eq, operand: field.type, value };
}

function isAmong(field: Field, value: readonly unknown[]): Condition {
  return { type: "compare", field, operator: OPERATORS.in, operand: arrayOf(field.type), value };
}

export function matchOne(entityKey: EntityKey, ancestors: readonly EntityKey[]): Match {
  return { kind: entityKey.kind, ancestors, condition: equals(fieldOf(entityKey.kind, "id"), idOf(entityKey)) };
}

export function matchIds(kind: Kind, ids: readonly string[], ancestors: readonly EntityKey[]): Match {
  return { kind, ancestors, condition: isAmong(fieldOf(kind, "id"), ids) };
}

export function matchKeys(kind: Kind, keys: readonly Key[]): Match {
  const ids = keys.map((key) => idOf({ kind, key }));
  return matchIds(kind, ids, []);
}

/** The rows whose `field`, a parent's or a reference's, points at one of these keys. */
export function pointsAt(field: Field, target: Kind, keys: readonly Key[]): Condition {
  return isAmong(
    field,
    keys.map((key) => idOf({ kind: target, key })),
  );
}

/** The members of one entity's relation to many. */
export function membersOf(holder: EntityKey, relation: Relation): Condition {
  const { field, link } = relation;
  if (!link) return equals(field, idOf(holder));
  const condition = equals(fieldOf(holder.kind, "id"), idOf(holder));
  return { type: "related", relation: waysBackTo(holder.kind)(relation), condition };
}

/** A many-to-many relation, the other way. It is the same object each time, by which its statements are known again. */
const waysBackTo = memoize((target: Kind) =>
  memoize((relation: Relation): Relation => {
    const { kind, field } = relation.link as NonNullable<Relation["link"]>;
    return { ...relation, target, field, link: { kind, field: relation.field } };
  }),
);

/** The rows whose `fields` hold one of these lists of values. */
export function matchValues(
  kind: Kind,
  fields: readonly Field[],
  lists: readonly (readonly unknown[])[],
  ancestors: readonly EntityKey[],
): Match {
  const [only] = fields.length === 1 && isOrdered((fields[0] as Field).type) ? fields : [];
  const condition = only
    ? isAmong(only, lists.flat())
    : anyOf(lists.map((values) => allOf(fields.map((field, at) => equals(field, values[at])))));
  return { kind, ancestors, condition };
}

/** Whether one key leads to all the rows of the match, which are then in one entity group. */
export function isKeyed({ kind, ancestors, condition, deleted }: Match): boolean {
  // Only live rows are unique.
  const unique = deleted ? [] : kind.unique;
  const identifies = ({ name, origin }: Field): boolean =>
    origin === "key" || unique.some((names) => names.length === 1 && names[0] === name);
  const namesOne = (member: Condition): boolean => {
    if (member.type === "and") return member.conditions.some(namesOne);
    if (member.type !== "compare" || !identifies(member.field)) return false;
    return (
      member.operator === OPERATORS.eq || (member.operator === OPERATORS.in && (member.value as unknown[]).length <= 1)
    );
  };
  return ancestors.some((ancestor) => ancestor.kind === kind.parent || !ancestor.kind.parent) || namesOne(condition);
}
