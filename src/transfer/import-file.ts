import type { Values } from "../model/graph/field.ts";
import { LIMITS } from "../model/limits.ts";
import { type Issue, Problem, type ProblemCode, quote } from "../model/problem.ts";
import type { ImportChoice, ImportError, ImportWarning } from "./import/import-types.ts";
import type { Warnings } from "./import/warnings.ts";

/** A file to import, in any format. Rows are decoded as they are asked for. */
export interface ImportFile {
  rows(): Iterable<FileRow>;
  /** For each heading met so far, the member that it gives, or null if its values are not stored. */
  readonly columns: ReadonlyMap<string, string | null>;
  readonly warnings: Warnings;
}

export interface FileRow {
  /** The line of the file on which it starts, from 1. */
  readonly line: number;
  readonly bytes: number;
  /** Fields, and look-ups such as `customer.code`. */
  readonly members: Values;
  /** What could not be read, by member. With an empty path, nothing of the row could. */
  readonly issues: readonly RowIssue[];
}

export interface RowIssue extends Issue {
  readonly choices?: readonly ImportChoice[];
}

/** `columns` are the file's headings, once they are known. */
export function fileProblem(
  code: ProblemCode,
  issues: readonly ImportError[],
  warnings: readonly ImportWarning[] = [],
  columns?: ImportFile["columns"],
): Problem {
  const isDoubt = ({ accept }: ImportError): number => Number(accept !== undefined);
  const sorted = issues.toSorted((a, b) => isDoubt(a) - isDoubt(b) || a.line - b.line);
  const errors = sorted.slice(0, LIMITS.reportedErrors);
  const [{ line, column, message, accept }, ...others] = sorted as [ImportError, ...ImportError[]];
  const place = `Line ${line}${column ? `, column ${quote(column)}` : ""}:`;
  // A note about the whole line, such as that it is one of totals, may be the cause.
  const cause = [...others.filter(isDoubt), ...warnings].find((note) => note.line === line && !note.column)?.message;
  const accepts = [...new Set(sorted.map((error) => error.accept))].join(",");
  const sentences = [
    ...[place, message, !accept && cause, others.length > 0 && "There are more in `errors`."],
    accept && `To store the file as it is, add accept=${accepts}.`,
  ];
  return new Problem(code, sentences.filter(Boolean).join(" "), {
    errors,
    extensions: { ...(warnings.length > 0 && { warnings }), ...(columns && { columns: Object.fromEntries(columns) }) },
  });
}

/** Refuses a file that has doubts which the caller has not confirmed. Call it once every row has been read. */
export function throwIfDoubtful({ warnings, columns }: ImportFile): void {
  const doubts = warnings.doubts();
  if (doubts.length > 0) throw fileProblem("needs_confirmation", doubts, warnings.list(), columns);
}

/** For what keeps the whole file from being read. */
export function unreadableFile(line: number, message: string): Problem {
  return fileProblem("invalid_body", [{ path: "", line, message }]);
}

export function tooManyRows(): Problem {
  const most = LIMITS.importRows.toLocaleString("en");
  return new Problem("too_large", `An import may hold at most ${most} rows. Divide the file.`);
}

export const ROW_TOO_LONG = `A row may be at most ${LIMITS.bodyBytes / 2 ** 20} MiB long.`;

/** More than a table can have. It keeps a line of nothing but commas from filling the memory. */
export const MOST_COLUMNS = 2_000;
