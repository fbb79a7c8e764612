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

/** A page that is being read. It is decoded once it has been asked for. */
type Reading = () => Promise<{ rows: unknown[][]; following: Reading | undefined }>;

/** Each page is sized by the one before it, and is read while that one is decoded, unless that is large. There is always one. */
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
  // An override may change a page and its cursor, and count on a list's largest page.
  const isOverridden = !isBuiltIn(context, method);
  // Postgres builds a page with includes as one value.
  const mostRows = isOverridden || paths.some((path) => path.length > 1) ? LIMITS.pageSize : EXPORT_PAGE_SIZE;
  const keyLists: BigInt64Array[] = [];

  const startReading = (limit: number, cursor: string | null): Reading => {
    const asked = Promise.withResolvers<void>();
    let following: Reading | undefined;
    const follow = async (next: string | null, size: number): Promise<void> => {
      await asked.promise;
      if (next === null) return;
      const nextLimit = Math.min(mostRows, Math.ceil((limit * PAGE_BYTES) / size));
      // The first page is sent at once, since the response's headers wait for it.
      const readsAhead = cursor !== null && size < 2 * PAGE_BYTES;
      following = (readsAhead ? startReading : readLater)(nextLimit, next);
      // The runtime sends the request only once this code has paused.
      if (readsAhead) await new Promise((resume) => setTimeout(resume));
    };
    const exporting = { keyLists, isStarting: cursor === null, ...(!isOverridden && { beforeDecoding: follow }) };
    const reading = callMethod({ ...context, exporting }, method, argumentsFor({ limit, cursor }));
    // A failure is thrown when the page is asked for.
    reading.catch(() => {});
    return async () => {
      asked.resolve();
      try {
        const { data, next } = (await reading) as Page<Values>;
        const rows = data.map(valuesOf);
        if (isOverridden) await follow(next, sizeOfValue(rows, Number.POSITIVE_INFINITY));
        return { rows, following };
      } catch (error) {
        const isTooLarge = isAnswerTooLarge(error) || isTooManyIncluded(error);
        if (limit > 1 && isTooLarge) return startReading(Math.ceil(limit / 8), cursor)();
        throw isTooManyIncluded(error) ? listsTooLong() : withAdvice(error, "Export fewer `fields`.");
      }
    };
  };

  // It is made out here so that it keeps no earlier page in memory.
  const readLater =
    (limit: number, cursor: string): Reading =>
    () =>
      startReading(limit, cursor)();

  for (let reading: Reading | undefined = startReading(LIMITS.defaultPageSize, null); reading; ) {
    const { rows, following } = await reading();
    reading = following;
    yield rows;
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
