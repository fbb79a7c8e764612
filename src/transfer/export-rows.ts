import { isAnswerTooLarge, sizeOfValue, withAdvice } from "../db/answer-size.ts";
import type { Field, Values } from "../model/graph/field.ts";
import { isToMany, type Kind } from "../model/graph/kind.ts";
import { LIMITS } from "../model/limits.ts";
import { Problem } from "../model/problem.ts";
import { arrayOf } from "../model/values/array.ts";
import type { ValueType } from "../model/values/value-type.ts";
import { resolvePath, splitPath } from "../query/field-path.ts";
import type { Options } from "../query/options.ts";
import { COUNT } from "../query/relation-count.ts";
import { showEntity } from "../repository/access/shown-output.ts";
import type { RepositoryContext } from "../repository/context.ts";
import { EXPORT_PAGE_SIZE } from "../repository/read/export/export-page.ts";
import type { Page } from "../repository/read/page.ts";
import { isTooManyIncluded } from "../repository/read/rows.ts";
import { callMethod, isBuiltIn } from "../repository/repository.ts";
import { csvLines } from "./csv/escape.ts";
import type { ExportedColumn, ExportedPages } from "./workbooks.ts";

/** Without it, Excel reads UTF-8 as the machine's legacy code page. */
const BYTE_ORDER_MARK = "\ufeff";

/** The size that a page's values should come to, counted as an answer's is. */
const PAGE_BYTES = 1024 * 1024;

/** The repository method that gives an export's pages. */
export interface ExportedList {
  /** As the caller is shown it. */
  readonly kind: Kind;
  readonly method: string;
  argumentsFor(page: Options): unknown[];
}

export function columnsOf(kind: Kind, { fields, deleted }: Options): ExportedColumn[] {
  const all = [...kind.fields.keys()].filter((name) => deleted || !["deletedAt", "deletedBy"].includes(name));
  const names = new Set(["id", ...((fields as string[] | undefined) ?? all)]);
  return [...names].map((name) => ({ name, type: typeAt(kind, name) }));
}

/** A path may lead through parents and references, and through one many-to-many relation, which makes it a list. */
function typeAt(kind: Kind, path: string): ValueType {
  const [head, rest] = splitPath(path);
  const relation = rest === undefined ? undefined : kind.relations.get(head);
  if (relation && !isToMany(relation)) return typeAt(relation.target, String(rest));
  if (!relation?.link) return resolvePath(kind, path, "fields", (field) => field !== COUNT).field.type;
  const isSingleValue = (field: Field): boolean => field !== COUNT && !field.type.element;
  return arrayOf(resolvePath(relation.target, String(rest), "fields", isSingleValue).field.type);
}

function valueAt(held: unknown, path: readonly string[], depth: number): unknown {
  if (held == null || depth === path.length) return held ?? null;
  if (Array.isArray(held)) return held.map((member) => valueAt(member, path, depth));
  return valueAt((held as Values)[path[depth] as string], path, depth + 1);
}

/** Each page is sized by the one before it, and is read while that one is written, unless that is large. There is always one. */
export async function* pagesOf(
  context: RepositoryContext,
  columns: readonly ExportedColumn[],
  { kind, method, argumentsFor }: ExportedList,
): AsyncGenerator<unknown[][]> {
  const paths = columns.map(({ name }) => name.split("."));
  const valuesOf = (row: Values): unknown[] => {
    const shown = showEntity(kind, row);
    return paths.map((path) => valueAt(shown[path[0] as string], path, 1));
  };
  // An override may count on a list's largest page, and Postgres builds a page with includes as one value.
  const isPlain = isBuiltIn(context, method) && paths.every((path) => path.length === 1);
  const mostRows = isPlain ? EXPORT_PAGE_SIZE : LIMITS.pageSize;
  const keyLists: BigInt64Array[] = [];
  const read = async (limit: number, cursor: string | null): Promise<[Page<Values>, limit: number]> => {
    const exporting = { keyLists, isStarting: cursor === null };
    try {
      const page = await callMethod({ ...context, exporting }, method, argumentsFor({ limit, cursor }));
      return [page as Page<Values>, limit];
    } catch (error) {
      if (limit > 1 && (isAnswerTooLarge(error) || isTooManyIncluded(error))) return read(Math.ceil(limit / 8), cursor);
      throw isTooManyIncluded(error) ? listsTooLong() : withAdvice(error, "Export fewer `fields`.");
    }
  };
  for (let reading = read(LIMITS.defaultPageSize, null), isFirst = true; ; isFirst = false) {
    const [{ data, next }, limit] = await reading;
    const rows = data.map(valuesOf);
    const size = sizeOfValue(rows, Number.POSITIVE_INFINITY);
    const readNext = () => read(Math.min(mostRows, Math.ceil((limit * PAGE_BYTES) / size)), next);
    // The first page is sent at once, since the response's headers wait for it.
    const ahead = next !== null && !isFirst && size < 2 * PAGE_BYTES ? readNext() : undefined;
    if (ahead) {
      // A failure is thrown when the page is due. The runtime sends the request only once this code has paused.
      ahead.catch(() => {});
      await new Promise((resume) => setTimeout(resume));
    }
    yield rows;
    if (next === null) return;
    reading = ahead ?? readNext();
  }
}

function listsTooLong(): Problem {
  const most = LIMITS.includedTotal.toLocaleString("en");
  return new Problem("too_large", `The lists of one row hold more than ${most} members. Export their links instead.`);
}

/** The text of each page. The header goes with the first, so that a failure to read that comes before any text. */
export async function* textOf(
  format: "csv" | "ndjson",
  columns: readonly ExportedColumn[],
  pages: ExportedPages,
): AsyncGenerator<string> {
  const names = columns.map(({ name }) => name);
  const lineOf =
    format === "csv"
      ? csvLines(columns.map(({ type }) => type))
      : (values: readonly unknown[]) =>
          `${JSON.stringify(Object.fromEntries(names.map((name, at) => [name, values[at]])))}\n`;
  let opening = format === "csv" ? `${BYTE_ORDER_MARK}${names.join(",")}\r\n` : "";
  for await (const rows of pages) {
    yield opening + rows.map(lineOf).join("");
    opening = "";
  }
}
