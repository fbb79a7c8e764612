import { quoteName } from "../../../model/storage/sql-names.ts";
import { isWidening } from "../../release/parts.ts";
import { quoteText } from "../../rules/stored-rules.ts";
import { type Change, type KeptColumn, keptColumns } from "../change.ts";
import { type Column, prefixOf, sqlNameOf, sqlTypeOf } from "../snapshot.ts";
import { type Conversion, conversionOf } from "./conversions.ts";
import { dependsOnZone, instantTypeOf, isInstant, localTimeOf } from "./local-time.ts";

export function retypeColumns(change: Change): void {
  for (const kept of keptColumns(change)) {
    const { column, wantedColumn, path } = kept;
    const stays = sqlTypeOf(column) === sqlTypeOf(wantedColumn) && !change.converted.has(path);
    if (stays || /serial/.test(column.type + wantedColumn.type)) continue;
    const given = change.answers.get("convert", path);
    // A cast to a timestamp with no time zone would ignore the offset in a text.
    const isNewInstant = isInstant(wantedColumn) && dependsOnZone(column, wantedColumn);
    const result = isNewInstant ? { ...wantedColumn, type: instantTypeOf(wantedColumn) } : wantedColumn;
    const using = given ?? (onlyGetsRoom(column, wantedColumn) ? quoteName(column.name) : undefined);
    const conversion = using === undefined ? conversionOf(column, result) : { using };
    if (conversion) retype(change, kept, inLocalTime(change, kept, conversion));
    else
      change.answers.ask(
        `${path} goes from ${column.type} to ${wantedColumn.type}. Say how, as in --convert "${path}=SQL".`,
      );
  }
}

/** Postgres then keeps the rows as they are. */
function onlyGetsRoom(column: Column, wanted: Column): boolean {
  const spell = ({ type }: Column): string => type.replace("varchar", "character varying").replace(", ", ",");
  return column.type !== "smallint" && isWidening(spell(column), spell(wanted));
}

/** A day stays the same local day. */
function inLocalTime(change: Change, kept: KeptColumn, conversion: Conversion): Conversion {
  const { table, column, wantedColumn, path } = kept;
  if (!dependsOnZone(column, wantedColumn)) return conversion;
  const need = `${path} goes from ${column.type} to ${wantedColumn.type}`;
  const locally = localTimeOf(change, table, need);
  const { using, loses } = conversion;
  // Every day has an instant, so only the other way can lose anything.
  const losesTime = loses && !isInstant(wantedColumn);
  return {
    using: locally(using, wantedColumn),
    loses: losesTime ? locally(`${using}::${instantTypeOf(column)} <> ${quoteName(column.name)}`) : undefined,
  };
}

function retype(
  { draft, notes }: Change,
  { table, column, wantedColumn, path }: KeptColumn,
  { using, loses }: Conversion,
): void {
  const [name, { type, typeSchema }] = [quoteName(column.name), wantedColumn];
  if (loses && !wantedColumn.generated) {
    const message = `A value of ${path} would change as ${type}. Generate it again with --convert "${path}=SQL"`;
    const check = `BEGIN IF EXISTS (SELECT FROM ${sqlNameOf(table)} WHERE ${loses}) THEN RAISE USING message = ${quoteText(message)}; END IF; END`;
    draft.add(`DO $check$ ${check} $check$;`);
  }
  if (column.default !== undefined) draft.alter(table, `ALTER COLUMN ${name} DROP DEFAULT`);
  const keepsType = sqlTypeOf(column) === sqlTypeOf(wantedColumn);
  // follow-columns.sql reads the settings, to convert the values in history likewise.
  draft.add(
    (keepsType ? `SET LOCAL kindred.converted = ${quoteText(`${prefixOf(table)}.${column.name}`)};\n` : "") +
      `SET LOCAL kindred.conversion = ${quoteText(using)};\n` +
      `ALTER TABLE ${sqlNameOf(table)} ALTER COLUMN ${name} SET DATA TYPE ${sqlTypeOf(wantedColumn)} USING ${using};`,
  );
  if (keepsType) draft.add("SELECT kindred.apply_rules_again();");
  const { default: _dropped, typeSchema: _old, ...rest } = column;
  table.columns[column.name] = { ...rest, type, ...(typeSchema && { typeSchema }) };
  notes.changes.push(
    `Converts ${path} and its history ${keepsType ? `by ${using}` : `from ${column.type} to ${type}`}. A value that doesn't fit fails the migration`,
  );
  if (using === name && onlyGetsRoom(column, wantedColumn)) notes.lock(table.name);
  else notes.rewrite(table.name, "rewrites it to convert its rows");
}
