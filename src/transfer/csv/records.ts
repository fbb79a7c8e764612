import { CsvError, type InfoRecord, type Options, parse } from "csv-parse/sync";
import { LIMITS } from "../../model/limits.ts";
import { countLineBreaks } from "../file-text.ts";
import { MOST_COLUMNS, ROW_TOO_LONG, tooManyRows, unreadableFile } from "../import-file.ts";
import type { TableRecord } from "../table/table.ts";

/** A spreadsheet may save all 1,048,576 rows of a sheet, however few are filled. */
const MOST_RECORDS = 2 ** 20 + 1;
/** The parser builds an error for each record that is not as wide as the first, which takes ten times as long as reading it. */
const MOST_UNEVEN_RECORDS = 2 * LIMITS.importRows;

const OPTIONS: Options = {
  record_delimiter: ["\r\n", "\n", "\r"],
  trim: true,
  relax_quotes: true,
  relax_column_count: true,
  // Past this many cells, the last one takes the rest of the line.
  ignore_last_delimiters: MOST_COLUMNS,
};

const TOO_LONG = `${ROW_TOO_LONG} Is a quote left open?`;

const MESSAGES: Readonly<Record<string, string>> = {
  CSV_QUOTE_NOT_CLOSED: "A quote is opened and never closed.",
  CSV_NON_TRIMABLE_CHAR_AFTER_CLOSING_QUOTE: 'Text follows a closing quote. Inside a quoted cell, write a quote as "".',
};

/** What is known of the text that has not been read yet. */
interface Unread {
  /** As UTF-8, in which a long row takes half the memory of a text beyond Latin-1. */
  parts: Buffer[];
  size: number;
  line: number;
  /** How many records came before it, blank ones included. */
  count: number;
  unevenCount: number;
}

interface Parsed {
  readonly records: readonly TableRecord[];
  readonly failure: unknown;
}

/** The records that are not blank, with cells trimmed outside their quotes. A syntax error is thrown after those that came before it. */
export function* recordsOf(pieces: Iterable<string>, delimiter: string): Generator<TableRecord> {
  const unread: Unread = { parts: [], size: 0, line: 1, count: 0, unevenCount: 0 };
  function* read(isEnd: boolean): Generator<TableRecord> {
    const { records, failure } = takeRecords(unread, delimiter, isEnd);
    yield* records;
    if (failure) throw failure;
  }
  let enough = 0;
  for (const piece of pieces) {
    const part = Buffer.from(piece);
    unread.parts.push(part);
    unread.size += part.length;
    // An unfinished record is parsed again from its start. So a long one waits for a line break, and to double in length.
    if (unread.size < (/[\r\n]/.test(piece) ? enough : LIMITS.bodyBytes)) continue;
    yield* read(false);
    enough = Math.min(2 * unread.size, LIMITS.bodyBytes);
  }
  yield* read(true);
}

/** Leaves the last record unread, since the next piece may continue it, unless the file ends here. */
function takeRecords(unread: Unread, delimiter: string, isEnd: boolean): Parsed {
  const bytes = Buffer.concat(unread.parts.splice(0));
  const records: TableRecord[] = [];
  let offset = 0;
  const keep = (cells: string[], { bytes: end, error }: InfoRecord): null => {
    if (end - offset > LIMITS.bodyBytes) throw unreadableFile(unread.line, TOO_LONG);
    if (end === bytes.length && !isEnd) return null;
    if (++unread.count > MOST_RECORDS) throw tooManyRows();
    if (error && ++unread.unevenCount > MOST_UNEVEN_RECORDS) throw tooManyRows();
    if (cells.some((cell) => cell !== "")) records.push({ line: unread.line, bytes: end - offset, cells });
    // The parser's own count takes a CRLF inside quotes for two lines.
    unread.line += cells.reduce((lines, cell) => lines + countLineBreaks(cell), 1);
    offset = end;
    return null;
  };
  let failure: unknown;
  try {
    parse(bytes, { ...OPTIONS, delimiter, on_record: keep });
  } catch (error) {
    if (!(error instanceof CsvError)) failure = error;
    else if (isEnd || error.code !== "CSV_QUOTE_NOT_CLOSED")
      failure = unreadableFile(unread.line, MESSAGES[error.code] ?? error.message);
  }
  if (bytes.length - offset > LIMITS.bodyBytes) failure ??= unreadableFile(unread.line, TOO_LONG);
  unread.parts.push(offset === 0 ? bytes : Buffer.from(bytes.subarray(offset)));
  unread.size = bytes.length - offset;
  return { records, failure };
}
