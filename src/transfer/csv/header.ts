import type { Field } from "../../model/graph/field.ts";
import type { Kind } from "../../model/graph/kind.ts";
import { Problem, quote } from "../../model/problem.ts";
import { unknownNameMessage } from "../../model/unknown-name.ts";
import { lookUpsOf } from "../import/look-ups.ts";
import { type FileIssue, fileProblem, unreadableFile } from "../import-file.ts";
import { type CsvRecord, recordsOf } from "./records.ts";

export const DELIMITERS = { comma: ",", semicolon: ";", tab: "\t", pipe: "|" } as const;

export interface CsvColumn {
  readonly heading: string;
  /** The member that it gives. Empty for a column with no heading. */
  readonly name: string;
  /** What its cells hold, unless they are ignored. */
  readonly field: Field | undefined;
}

export interface Header {
  readonly delimiter: string;
  readonly line: number;
  readonly columns: readonly CsvColumn[];
}

/** How far down the header may be, in lines that are not blank, and in bytes. */
const SEARCHED = { records: 20, bytes: 64 * 1024 };
const SEP_LINE = /^"?sep=([^\r\n"\w])"?\1*[\r\n]/i;

const simplify = (heading: string): string => heading.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
const filled = ({ cells }: CsvRecord): number => cells.filter((cell) => cell !== "").length;

/** The header is the first line that, with one of the delimiters, names the most fields. A title may stand above it. */
export function findHeader(kind: Kind, bytes: Uint8Array, chosen: string | undefined): Header {
  const known = knownColumns(kind);
  const top = bytes.subarray(0, SEARCHED.bytes);
  const announced = chosen ?? SEP_LINE.exec(new TextDecoder().decode(top.subarray(0, 200)))?.[1];
  const candidates = (announced ? [announced] : Object.values(DELIMITERS)).flatMap((delimiter) =>
    firstRecords(top, delimiter).map((record, at, records) => {
      const named = new Set(record.cells.flatMap((heading) => match(known, heading)?.name ?? []));
      return { delimiter, record, above: records.slice(0, at), score: named.size };
    }),
  );
  const [best] = candidates.sort((a, b) => b.score - a.score || a.record.line - b.record.line);
  if (!best?.score) {
    const names = writableNames(known);
    throw unreadableFile(
      best?.record.line ?? 1,
      `The file has no header. Start with a line of names from: ${names.join(", ")}.`,
    );
  }
  const { delimiter, record, above } = best;
  const stray = above.find((other) => filled(other) >= Math.max(2, filled(record)));
  if (stray) throw unreadableFile(stray.line, `Looks like a row, but the header is below it, on line ${record.line}.`);
  return { delimiter, line: record.line, columns: readColumns(known, record) };
}

function firstRecords(bytes: Uint8Array, delimiter: string): CsvRecord[] {
  const records: CsvRecord[] = [];
  try {
    for (const record of recordsOf(bytes, delimiter, SEARCHED.records)) {
      if (records.push(record) === SEARCHED.records) break;
    }
  } catch (error) {
    // With the wrong delimiter, quotes make no sense. With the right one, reading the rows reports it.
    if (!(error instanceof Problem)) throw error;
  }
  return records;
}

const isWritable = ({ origin, readOnly }: Field): boolean => (origin === "input" || origin === "key") && !readOnly;

type KnownColumns = ReadonlyMap<string, Omit<CsvColumn, "heading">>;

function writableNames(known: KnownColumns): string[] {
  return [...known.values()].filter(({ field }) => field && field.origin !== "stamp").map(({ name }) => name);
}

function knownColumns(kind: Kind): KnownColumns {
  const fields = [...kind.fields.values()].map((field) => ({
    name: field.name,
    // An export's stamps and computed columns are passed over. `deletedAt` tells which rows are.
    field: isWritable(field) || field.name === "deletedAt" ? field : undefined,
  }));
  const lookUps = lookUpsOf(kind).map(({ name, field, relation }) => ({
    name,
    field: { ...field, nullable: relation.field.nullable },
  }));
  const computed = kind.lifecycle ? [{ name: "actions", field: undefined }] : [];
  return new Map([...fields, ...lookUps, ...computed].map((column) => [column.name, column]));
}

function match(known: KnownColumns, heading: string): Omit<CsvColumn, "heading"> | undefined {
  const simple = simplify(heading);
  return known.get(heading) ?? [...known.values()].find(({ name }) => simplify(name) === simple);
}

function readColumns(known: KnownColumns, { line, cells }: CsvRecord): CsvColumn[] {
  const columns = cells.map((heading) => ({ heading, ...(match(known, heading) ?? { name: "", field: undefined }) }));
  const issues = columns.flatMap(({ heading, name }, at): FileIssue | [] => {
    const twin = name && columns.slice(0, at).find((other) => other.name === name);
    const message = twin
      ? `Names the same field as the column ${quote(twin.heading)}.`
      : heading.trim() && !name && unknownNameMessage("column", heading, writableNames(known));
    return message ? { path: "", line, column: heading.slice(0, 100), message } : [];
  });
  if (issues.length > 0) throw fileProblem("invalid_body", issues);
  return columns;
}
