import * as v from "valibot";
import type { Field } from "../../../model/graph/field.ts";
import { isRecord } from "../../../model/values/json.ts";
import type { ValueType } from "../../../model/values/value-type.ts";

// The merge of one cell: what the file says, set against what was exported and what is stored.

/** One field of an entity, as an export writes it. */
export interface StoredCell {
  /** At the version that the row was exported from. Without one, it is the current value. */
  readonly base: unknown;
  readonly current: unknown;
  /** Of a list: whether the export may have had this member or not, whatever `base` says. */
  isUnsettled?(member: unknown): boolean;
}

export type Merged = { readonly outcome: "same" } | Edit;

interface Edit {
  readonly outcome: "edited" | "conflict";
  /** As it would be stored. */
  readonly value: unknown;
  /** What to write in place of the cell, if it is a list. */
  readonly list?: readonly unknown[];
  /** The members of that list which may have been edited, or may be out of date. */
  readonly unsettled?: readonly unknown[];
}

const SAME: Merged = { outcome: "same" };

export function mergeValue(field: Field, cell: unknown, { base, current }: StoredCell): Merged {
  if (cell === base || cell === current) return SAME;
  // A cell may be spelled in another way than the stored value, or be one that validation turns into it.
  const forms = [field.type.schema, field.schema].map((schema) => parsed(schema, cell));
  // A field that ignores case still stores it.
  const type = field.foldedColumn ? {} : field.type;
  const texts = forms.map((form) => textOf(type, form));
  const [was, is] = [base, current].map((value) => textOf(type, value)) as [string, string];
  if (texts.includes(was) || texts.includes(is)) return SAME;
  return { outcome: was === is ? "edited" : "conflict", value: forms[1] };
}

/** A list has no conflicts: the members that the file adds or removes are added to those of today, or removed. */
export function mergeList({ type }: Field, cell: readonly unknown[], stored: StoredCell): Merged {
  const byText = (list: unknown): Map<string, unknown> =>
    new Map((list as unknown[]).map((member) => [textOf(type, parsed(type.schema, member)), member]));
  const [file, base, current] = [byText(cell), byText(stored.base), byText(stored.current)];
  const differing = [...new Map([...current, ...file])].filter(([text]) => file.has(text) !== current.has(text));
  const unsettled = differing.filter(([, member]) => stored.isUnsettled?.(member));
  const edited = differing.filter((one) => file.has(one[0]) !== base.has(one[0]) || unsettled.includes(one));
  if (edited.length === 0) return SAME;
  for (const [text, member] of edited) if (!current.delete(text)) current.set(text, member);
  const list = [...current.values()];
  return { outcome: "edited", value: list, list, unsettled: unsettled.map(([, member]) => member) };
}

function parsed(schema: Field["schema"], value: unknown): unknown {
  const result = value === null ? undefined : v.safeParse(schema, value);
  return result?.success ? (result.output ?? null) : value;
}

/** The same text for equal values. Postgres gives an object's members in an order of its own. */
function textOf({ normalize }: Pick<ValueType, "normalize">, value: unknown): string {
  return JSON.stringify(normalize && typeof value === "string" ? normalize(value) : (value ?? null), (_, part) =>
    isRecord(part) ? Object.fromEntries(Object.entries(part).sort(([a], [b]) => (a < b ? -1 : 1))) : part,
  );
}
