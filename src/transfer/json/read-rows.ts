import type { Kind } from "../../model/graph/kind.ts";
import { isEditable } from "../../model/graph/kind.ts";
import { isKnownMember } from "../../model/input/field-values.ts";
import { LIMITS } from "../../model/limits.ts";
import { Problem, quote } from "../../model/problem.ts";
import { isRecord } from "../../model/values/json.ts";
import { parseJson } from "../../model/values/parse-json.ts";
import { type Headings, isImportable, type Meaning, SKIPPED } from "../import/headings.ts";
import type { Doubt } from "../import/import-types.ts";
import { Warnings } from "../import/warnings.ts";
import {
  type FileRow,
  fileProblem,
  type ImportFile,
  MOST_COLUMNS,
  ROW_TOO_LONG,
  type RowIssue,
  tooManyRows,
  unreadableFile,
} from "../import-file.ts";
import { doubtUnit, mappingError, unknownColumn } from "../table/heading-errors.ts";

/** One row's JSON, and the line on which it starts. Rows are parsed singly, since objects take many times their text's size. */
export interface JsonText {
  readonly line: number;
  readonly text: string;
}

type Members = Pick<FileRow, "members" | "issues">;

/** Reads JSON objects, whose members' names take the place of headings. */
export function readJsonRows(
  headings: Headings,
  texts: () => Iterable<JsonText>,
  accept?: readonly Doubt[],
): ImportFile {
  let count = 0;
  for (const _text of texts()) if (++count > LIMITS.importRows) throw tooManyRows();
  const warnings = new Warnings(accept);
  const reader = new MemberReader(headings, warnings);
  return {
    columns: reader.columns,
    warnings,
    *rows() {
      for (const { line, text } of texts()) {
        const bytes = Buffer.byteLength(text);
        const { members, issues } = bytes > LIMITS.bodyBytes ? refuse(ROW_TOO_LONG) : parseRow(text, line);
        yield { line, bytes, ...(issues.length > 0 ? { members, issues } : reader.read(members, line)) };
        if (reader.columns.size > MOST_COLUMNS)
          throw unreadableFile(line, `The rows have over ${MOST_COLUMNS} different names.`);
      }
    },
  };
}

const refuse = (message: string): Members => ({ members: {}, issues: [{ path: "", message }] });

function parseRow(text: string, line: number): Members {
  try {
    const members = parseJson(text);
    return isRecord(members)
      ? { members, issues: [] }
      : refuse("Must be an object. Write one on each line, or in an array.");
  } catch (error) {
    if (error instanceof Problem) throw fileProblem(error.code, [{ path: "", line, message: error.message }]);
    return refuse(`Is not a JSON object on one line, or in an array. ${(error as SyntaxError).message}`);
  }
}

/** Renames and skips members, and notes what became of each name. */
class MemberReader {
  readonly columns = new Map<string, string | null>();
  readonly #headings: Headings;
  readonly #warnings: Warnings;
  readonly #meanings = new Map<string, Meaning | undefined>();

  constructor(headings: Headings, warnings: Warnings) {
    this.#warnings = warnings;
    this.#headings = headings;
  }

  read(row: FileRow["members"], line: number): Members {
    const { kind } = this.#headings;
    const members = new Map<string, unknown>();
    const issues: RowIssue[] = [];
    for (const [written, value] of Object.entries(row)) {
      const named = kind.relations.get(written);
      const relation = named && this.#headings.mappingOf(written) === undefined ? named : undefined;
      const isList = relation && isEditable(relation);
      // An object is what a read included. The repository tells that from an attempt to write it.
      const isLeftAsItIs = relation && (isList || typeof value === "object");
      const meaning = isLeftAsItIs ? { ...SKIPPED, name: written } : this.#meaningOf(written, value);
      const { name, field, mistake, candidates } = meaning ?? SKIPPED;
      if (meaning && !this.columns.has(written)) doubtUnit(written, meaning, line, this.#warnings);
      if (!meaning) issues.push({ path: written, ...unknownColumn(this.#headings, written) });
      else if (mistake || members.has(name))
        issues.push({
          path: written,
          ...mappingError(written, mistake ?? `Gives ${quote(name)} a second time.`, candidates),
        });
      else if (name) members.set(name, value);
      if (value !== null || !this.columns.has(written))
        this.columns.set(written, isList || (field && name !== "deletedAt") ? name : null);
      if (relation?.type === "children") this.#noteIgnored(relation.target, value, written);
    }
    return { members: Object.fromEntries(members), issues };
  }

  #meaningOf(written: string, value: unknown): Meaning | undefined {
    const { kind, options } = this.#headings;
    const meaning = this.#meanings.get(written) ?? this.#headings.match(written, () => value ?? undefined);
    if (value !== null) this.#meanings.set(written, meaning);
    return meaning ?? (isKnownMember(kind, written) ? { name: written } : options.skipsUnknown ? SKIPPED : undefined);
  }

  /** A child's stamps and computed fields are not stored either. */
  #noteIgnored(kind: Kind, children: unknown, path: string): void {
    for (const child of Array.isArray(children) ? children.filter(isRecord) : []) {
      for (const [name, value] of Object.entries(child)) {
        const [field, relation] = [kind.fields.get(name), kind.relations.get(name)];
        if (relation?.type === "children") this.#noteIgnored(relation.target, value, `${path}.${name}`);
        else if (field ? !isImportable(field) : relation && !isEditable(relation))
          this.columns.set(`${path}.${name}`, null);
      }
    }
  }
}
