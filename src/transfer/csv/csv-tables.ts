import { Problem } from "../../model/problem.ts";
import type { FileText } from "../file-text.ts";
import { type Table, type TableRecord, TOP_RECORDS } from "../table/table.ts";
import { recordsOf } from "./records.ts";

export const DELIMITERS = { comma: ",", semicolon: ";", tab: "\t", pipe: "|" } as const;

const SEP_LINE = /^"?sep=([^\r\n"\w])"?\1*[\r\n]/i;

/** The file as each delimiter that it may have would divide it. */
export function csvTables(text: FileText, chosen: string | undefined): Table[] {
  const announced = SEP_LINE.exec(text.start)?.[1];
  const only = chosen ?? announced;
  return (only ? [only] : Object.values(DELIMITERS)).map((delimiter) => ({
    delimiter,
    mostRecords: text.lineCount,
    top: firstRecords(text.start, delimiter).filter(({ line }) => !announced || line > 1),
    records: () => recordsOf(text.pieces(), delimiter),
  }));
}

function firstRecords(start: string, delimiter: string): TableRecord[] {
  const records: TableRecord[] = [];
  try {
    for (const record of recordsOf([start], delimiter)) {
      if (records.push(record) === TOP_RECORDS) break;
    }
  } catch (error) {
    // With the wrong delimiter, quotes make no sense. With the right one, reading the rows reports it.
    if (!(error instanceof Problem)) throw error;
  }
  return records;
}
