import { fieldOf, isNumeric, ownFields } from "../../model/model.ts";
import { codeField, fieldsInName, namingFields } from "../../model/naming-fields.ts";
import type { Field, Kind } from "../../model/outline.ts";

/** The bin shows only enough to tell entities apart, so that its buttons stay in sight. */
const BIN_COLUMNS = 4;
/** In pixels: what a window of 1280 leaves for the columns after the first. */
const ROOM = 760;
const WIDTHS: Partial<Record<Field["type"], number>> = { date: 105, instant: 185, enum: 100, boolean: 80, uuid: 300 };

/** The first one names the entity, and its number or code comes next. */
export function columnsOf(kind: Kind, isBin = false): Field[] {
  const first = namingFields(kind)[0] ?? codeField(kind) ?? fieldOf(kind, "id");
  const all = [...new Set([first, codeField(kind), ...ownFields(kind)])].filter((field) => !!field);
  if (!isBin) return all;
  return [...withoutRepeats(kind, all).slice(0, BIN_COLUMNS), fieldOf(kind, "deletedAt")].filter((field) => !!field);
}

/** The first column shows the whole name, so its other parts get a column only when they are chosen. */
const withoutRepeats = (kind: Kind, columns: readonly Field[]): Field[] =>
  columns.filter((field, at) => at === 0 || !fieldsInName(kind).includes(field));

/** The fields whose values these columns show. */
export const fieldsShownBy = (kind: Kind, columns: readonly Field[]): Field[] => [
  ...new Set([...columns.slice(0, 1), ...fieldsInName(kind), ...columns]),
];

/** Every column that can be chosen, in the order in which they are shown. */
export const allColumnsOf = (kind: Kind): Field[] =>
  [...new Set([...columnsOf(kind), ...kind.fields])].filter(({ name }) => !/^deleted(At|By)$/.test(name));

const widthOf = (field: Field): number => WIDTHS[field.type] ?? (isNumeric(field) ? 80 : 112);

/** The higher, the sooner it is left out. */
function dispensability({ origin, type, nullable, target }: Field): number {
  if (origin === "derived" || type === "json" || type === "array") return 2;
  return nullable && !target ? 1 : 0;
}

/** As many as fit side by side, so that the table's edge cuts no value. */
export function defaultColumnsOf(kind: Kind): Field[] {
  const all = withoutRepeats(kind, columnsOf(kind));
  const kept = new Set(all.slice(0, codeField(kind) ? 2 : 1));
  let room = [...kept].slice(1).reduce((left, field) => left - widthOf(field), ROOM);
  for (const field of all.slice(kept.size).sort((one, other) => dispensability(one) - dispensability(other))) {
    if (widthOf(field) > room) continue;
    room -= widthOf(field);
    kept.add(field);
  }
  return all.filter((field) => kept.has(field));
}
