import { LIMITS } from "../../model/limits.ts";
import { joinPath, type ProblemCode } from "../../model/problem.ts";
import { type FileRow, fileProblem, type ImportFile } from "../import-file.ts";
import type { ImportError } from "./import-types.ts";

/** What is wrong with one member of a row, or with an empty path with all of it. */
export type RowIssue = Omit<ImportError, "line" | "column">;

/** Where a row is in its file. */
export interface RowPlace extends Pick<FileRow, "line"> {
  /** Its place among the file's rows, from 0. */
  readonly index: number;
  /** For each member that a look-up gave, the look-up's name. */
  readonly origins: Record<string, string>;
}

/** A conflict holds whole values. */
const MOST_LENGTH = 1024 * 1024;

/** Gathers what is wrong with a file's rows, until it has as many as a problem lists. */
export class ImportReport {
  readonly #file: ImportFile;
  readonly #issues = new Map<string, ImportError>();
  readonly #codes = new Set<ProblemCode>();
  #length = 0;

  constructor(file: ImportFile) {
    this.#file = file;
  }

  headingOf(member: string): string {
    return [...this.#file.columns].find(([, name]) => name === member)?.[0] ?? member;
  }

  /** Keeps the first issue of each cell. One that could not be read is reported again as missing. */
  add({ index, line, origins }: RowPlace, issue: RowIssue, code: ProblemCode = "invalid_body"): void {
    const [head = ""] = issue.path.split(".");
    const member = Object.hasOwn(origins, head) ? String(origins[head]) : issue.path;
    const path = joinPath(index, member);
    if (this.#issues.has(path)) return;
    this.#issues.set(path, { ...issue, path, line, column: member === "" ? undefined : this.headingOf(member) });
    this.#codes.add(code);
    this.#length += JSON.stringify(issue).length;
    if (this.#issues.size === LIMITS.reportedErrors || this.#length > MOST_LENGTH) this.throwIfAny();
  }

  /** With the code that each row would have been refused with alone, if they agree. */
  throwIfAny(): void {
    const [code, another] = this.#codes;
    const { warnings, columns } = this.#file;
    // A doubt may explain an error: a row of totals lacks required fields.
    const errors = [...this.#issues.values(), ...warnings.doubts()];
    if (code) throw fileProblem(another ? "invalid_body" : code, errors, warnings.list(), columns);
  }
}
