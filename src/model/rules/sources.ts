import { getTableColumns } from "drizzle-orm";
import { type Field, hasSources } from "../graph/field.ts";
import type { Kind } from "../graph/kind.ts";
import { isRecord } from "../values/json.ts";
import { copiesOf } from "./copies.ts";
import { rollupsOf } from "./rollups.ts";
import { yearSourceOf } from "./sequence/year-source.ts";
import { columnsNamedIn, formulaOf } from "./sql-text.ts";

export type Place = readonly [kind: Kind, field: Field];

/** The fields that this one gets its value from: by a rule, a derivation or a formula. */
export function sourcesOf(kind: Kind, field: Field): Place[] {
  const date = kind.fields.get(yearSourceOf(kind, field.name) ?? "");
  if (date) return [[kind, date]];
  if (!hasSources(field)) return [];
  const among = (owner: Kind, suits: (one: Field) => boolean): Place[] =>
    [...owner.fields.values()].filter(suits).map((one) => [owner, one]);
  const rollup = rollupsOf(kind).find((one) => one.field === field);
  if (rollup) {
    const { source, value, reference, where } = rollup;
    return among(source, (one) => one === value || one === reference || namesIn(where).includes(one.name));
  }
  const copy = copiesOf(kind).find((one) => one.field === field);
  if (copy)
    return [
      [copy.relation.target, copy.source],
      [kind, copy.relation.field],
    ];
  const derivation = kind.derive[field.name];
  if (derivation) return among(kind, (one) => derivation.from.includes(one.name));
  const formula = formulaOf(getTableColumns(kind.entity.table)[field.name] ?? { generated: undefined });
  return formula ? among(kind, (one) => one !== field && columnsNamedIn(formula, [one.column]).length > 0) : [];
}

/** Whether the field is secret, or comes from one that is. Nothing passes through a field that is `released`. */
export function comesFrom(
  place: Place,
  isSecret: (place: Place) => boolean,
  isReleased: (place: Place) => boolean,
): boolean {
  if (isReleased(place)) return false;
  return isSecret(place) || sourcesOf(...place).some((source) => comesFrom(source, isSecret, isReleased));
}

export const isRevealed = ([kind, field]: Place): boolean => kind.reveal.includes(field.name);

function namesIn(where: unknown): string[] {
  if (Array.isArray(where)) return where.flatMap(namesIn);
  if (!isRecord(where)) return [];
  // A name may go on into a JSON field: `health.sick`.
  return [...Object.keys(where).map((path) => path.replace(/\..*/s, "")), ...namesIn([where.and, where.or, where.not])];
}
