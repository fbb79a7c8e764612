import type { ImportError, ImportRefusal, ImportResult, ImportWarning } from "../../transfer/import/import-types.ts";
import { IMPORT_OPTIONS, parameterOf } from "./import-options.ts";

/** The members of a problem that the command reads. */
export interface Refusal extends ImportRefusal {
  readonly code?: string;
  readonly errors?: readonly ImportError[];
}

/** A file's text must not steer the terminal. */
export const printable = (text: string): string => text.replace(/\p{Cc}/gu, " ");

/** In the form that editors can jump to. */
const lineOf = (file: string, line: number, ...parts: (string | undefined)[]): string =>
  printable([`${file}:${line}`, ...parts.filter(Boolean)].join(": "));

/** Spells the parameters that a message names as the command's options. */
function withOptions(message: string): string {
  return Object.keys(IMPORT_OPTIONS).reduce(
    (told, option) => told.replace(new RegExp(`(?<=[( ])${parameterOf(option)}=`, "g"), `--${option} `),
    message.replace(/(?<= columns=)\{.*?\}(?=[.,]?( |$))/g, "'$&'"),
  );
}

function describeWarning(file: string, { line, column, message }: ImportWarning): string {
  return lineOf(file, line, "warning", column, withOptions(message));
}

export function describeError(file: string, { line, column, message, conflict }: ImportError): string {
  if (!conflict) return lineOf(file, line, column, withOptions(message));
  const [yours, theirs] = [conflict.yours, conflict.theirs].map((value) => JSON.stringify(value));
  const values = `The file has ${yours}, but someone has changed it to ${theirs} since the export.`;
  return lineOf(file, line, "conflict", column ?? conflict.field, values);
}

/** The value of `accept` that confirms these errors' doubts, as well as those that were confirmed before. */
export function acceptedWith(before: string | undefined, errors: readonly ImportError[]): string {
  return [...new Set([...(before?.split(",") ?? []), ...errors.map(({ accept }) => accept)])].filter(Boolean).join();
}

export function describeRefusal(file: string, { errors = [], warnings = [] }: Refusal, accepted?: string): string {
  const outcome = ["Nothing was imported."];
  if (errors.some(({ conflict }) => conflict))
    outcome.push("To settle a conflict, put the stored value in the cell, or export again and repeat your edit.");
  if (errors.some(({ accept }) => accept))
    outcome.push(`To confirm what looks doubtful, add --accept ${acceptedWith(accepted, errors)}`);
  return [
    ...errors.map((error) => describeError(file, error)),
    ...warnings.map((warning) => describeWarning(file, warning)),
    outcome.join(" "),
  ].join("\n");
}

export function printResult(file: string, result: ImportResult): void {
  const { created, updated, unchanged, skipped, ignored, warnings = [], columns = {}, preview } = result;
  for (const warning of warnings) console.error(describeWarning(file, warning));
  if (ignored) console.error(`Not stored: ${ignored.map(printable).join(", ")}.`);
  for (const [heading, name] of Object.entries(columns))
    if (name && name !== heading) console.error(`${printable(heading)} is read as ${name}.`);
  for (const row of preview ?? []) if (!row.id) console.error(`New: ${printable(JSON.stringify(row))}`);
  printChanges(file, result);
  const counts = `${created} created, ${updated} updated, ${unchanged} unchanged`;
  const outcome = `${counts}${skipped ? `, ${skipped} skipped as deleted` : ""}.`;
  console.log(preview ? `Dry run, nothing stored: ${outcome}` : outcome);
}

function printChanges(file: string, { changes, updated }: ImportResult): void {
  for (const { line, id, fields } of changes ?? [])
    for (const [name, { from, to }] of Object.entries(fields))
      console.error(lineOf(file, line, id, name, `${JSON.stringify(from)} → ${JSON.stringify(to)}`));
  if (changes && updated > changes.length) console.error(`Those are the first ${changes.length} updates.`);
}
