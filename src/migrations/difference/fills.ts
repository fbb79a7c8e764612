import type { Field } from "../../model/graph/field.ts";
import { quoteName } from "../../model/storage/sql-names.ts";
import type { Backfill } from "../backfill/backfill.ts";
import { type Change, keptTables } from "./change.ts";
import { type Column, mentions, prefixOf, sqlNameOf, type Table } from "./snapshot.ts";
import { dependsOnZone, localTimeOf } from "./types/local-time.ts";

/** A column whose stored rows need values. It may be null until they have them. */
export interface Fill {
  readonly table: Table;
  readonly column: string;
  /** For all rows at once, in the migration's own transaction. */
  readonly atOnce?: Required<Pick<Backfill, "value" | "rows">>;
  /** With neither, a declared rule gives the values. */
  readonly backfill?: Backfill;
}

/** It must be called before the new columns are added. */
export function planFills(change: Change): Fill[] {
  return keptTables(change).flatMap(({ table, wanted }) =>
    Object.values(wanted.columns).flatMap((column) => (column.generated ? [] : (fillOf(change, table, column) ?? []))),
  );
}

function fillOf(change: Change, table: Table, column: Column): Fill | undefined {
  const { answers, entities, notes } = change;
  const { name, notNull } = column;
  const path = `${table.name}.${name}`;
  const stored = table.columns[name];
  const entity = entities.find(({ prefix }) => prefix === prefixOf(table));
  const field = entity?.["~fields"].find((one) => one.column === name);
  const inSteps = (backfill: Pick<Backfill, "value" | "rows">, how: string): Fill => {
    notes.changes.push(`Fills ${path} ${how}, in steps that can be resumed`);
    notes.lock(table.name, "fills its rows");
    if (notNull) notes.lock(table.name, "checks its rows");
    return { table, column: name, backfill: { table: table.name, column: name, isNew: !stored, ...backfill } };
  };
  if (field?.origin === "derived" && answers.get("recompute", path) !== undefined)
    return inSteps({ rows: "all" }, "anew, from its declaration");

  const hasDefault = column.default !== undefined || column.identity !== undefined || column.type.includes("serial");
  const becomesRequired = notNull && !stored?.notNull;
  const given = !stored || becomesRequired ? answers.get("fill", path) : undefined;
  const value = given && inLocalTime(change, table, column, given);
  const rows = !stored && hasDefault ? "all" : "null";
  // No write may see the rows half filled where they decide a row's group, or where a rule goes on from their values.
  const givesYear =
    field && Object.values(entity?.["~declaration"].sequences ?? {}).some(({ yearFrom }) => yearFrom === field.name);
  if (value !== undefined && (!entity || name === "parent_id" || field?.rule || givesYear))
    return { table, column: name, atOnce: { value, rows } };
  if (value !== undefined) return inSteps({ value, rows }, `with ${given}`);
  if (answers.get("empty", table.name) !== undefined) return undefined;
  if (!stored && isDerivedOnInsert(field, entity)) return inSteps({ rows }, "from its declaration");
  if (!becomesRequired || (!stored && hasDefault) || name === "root_id") return undefined;
  if (field?.rule === "sequence") return { table, column: name };
  if (field?.default && !field.rule)
    return inSteps(hasDefault ? { value: "DEFAULT", rows } : { rows }, "with its default");
  if (stored)
    notes.changes.push(
      `Requires ${path}. A row that has no value fails the migration, unless you give --fill "${path}=SQL"`,
    );
  else
    answers.ask(
      `${path} is new and required, so the stored rows need a value. Give it a default, or add --fill "${path}=SQL", ` +
        `as in "${path}='none'". If no database has any ${table.name}, add --empty ${table.name}.`,
    );
  return undefined;
}

/** A day that is filled from an instant, or an instant from a day, is the tenant's local one. */
function inLocalTime(change: Change, table: Table, column: Column, value: string): string {
  const source = Object.values(table.columns).find((one) => mentions(value, one.name) && dependsOnZone(one, column));
  if (!source) return value;
  return localTimeOf(change, table, `${table.name}.${column.name} is filled from ${source.name}`)(value, column);
}

function isDerivedOnInsert(field: Field | undefined, entity: Change["entities"][number] | undefined): boolean {
  return field?.origin === "derived" && entity?.["~declaration"].derive[field.name]?.on !== "update";
}

export function fillAtOnce({ draft, notes }: Change, { table, column, atOnce }: Fill): void {
  if (atOnce === undefined) return;
  const [name, isEntity] = [quoteName(column), prefixOf(table) !== undefined];
  if (isEntity) draft.alter(table, "DISABLE TRIGGER USER");
  draft.add(
    `UPDATE ${sqlNameOf(table)} SET ${name} = (${atOnce.value})${atOnce.rows === "null" ? ` WHERE ${name} IS NULL` : ""};`,
  );
  if (isEntity) draft.alter(table, "ENABLE TRIGGER USER");
  if (isEntity) draft.add("SELECT kindred.apply_rules_again();");
  notes.changes.push(`Fills ${table.name}.${column} with ${atOnce.value}`);
  notes.rewrite(table.name, "rewrites it to fill its rows");
}
