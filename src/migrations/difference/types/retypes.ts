import { quoteName } from "../../../model/storage/sql-names.ts";
import { quoteText } from "../../rules/stored-rules.ts";
import { type Change, type KeptColumn, keptColumns } from "../change.ts";
import { prefixOf, sqlNameOf, sqlTypeOf } from "../snapshot.ts";
import { type Conversion, conversionOf } from "./conversions.ts";

export function retypeColumns(change: Change): void {
  for (const kept of keptColumns(change)) {
    const { column, wantedColumn, path } = kept;
    const stays = sqlTypeOf(column) === sqlTypeOf(wantedColumn) && !change.converted.has(path);
    if (stays || /serial/.test(column.type + wantedColumn.type)) continue;
    const given = change.answers.get("convert", path);
    const conversion = given === undefined ? conversionOf(column, wantedColumn) : { using: given };
    if (conversion) retype(change, kept, wantedColumn.generated ? { using: conversion.using } : conversion);
    else
      change.answers.ask(
        `${path} goes from ${column.type} to ${wantedColumn.type}. Say how, as in --convert "${path}=SQL".`,
      );
  }
}

function retype(
  { draft, notes }: Change,
  { table, column, wantedColumn, path }: KeptColumn,
  { using, loses }: Conversion,
): void {
  const [name, { type, typeSchema }] = [quoteName(column.name), wantedColumn];
  if (loses) {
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
  notes.lock(table.name, "converts its rows");
}
