import { LIMITS } from "../../model/limits.ts";
import { type Issue, joinPath, type ProblemCode } from "../../model/problem.ts";
import { type FileRow, fileProblem, type ImportFile } from "../import-file.ts";
import type { ImportError } from "./import-types.ts";

/** A row on its way into the database. */
export interface ImportEntry extends FileRow {
  /** Its place among the file's rows, from 0. */
  readonly index: number;
  /** For each field that a look-up gave, the look-up's name. */
  readonly origins: Map<string, string>;
}

/** Gathers what is wrong with a file's rows, until it has as many as a problem lists. */
export class ImportReport {
  readonly #file: ImportFile;
  readonly #issues = new Map<string, ImportError>();
  readonly #codes = new Set<ProblemCode>();

  constructor(file: ImportFile) {
    this.#file = file;
  }

  /** Keeps the first issue of each cell. One that could not be read is reported again as missing. */
  add(
    { index, line, origins }: ImportEntry,
    { path: field, message }: Issue,
    code: ProblemCode = "invalid_body",
  ): void {
    const member = origins.get(field) ?? field;
    const path = joinPath(index, member);
    if (this.#issues.has(path)) return;
    const [heading = member] = [...this.#file.columns].find(([, name]) => name === member) ?? [];
    const column = member === "" ? undefined : heading;
    this.#issues.set(path, { path, line, column, message });
    this.#codes.add(code);
    if (this.#issues.size === LIMITS.reportedErrors) this.throwIfAny();
  }

  /** With the code that each row would have been refused with alone, if they agree. */
  throwIfAny(): void {
    const [code, another] = this.#codes;
    if (code)
      throw fileProblem(another ? "invalid_body" : code, [...this.#issues.values()], this.#file.warnings.list());
  }
}
