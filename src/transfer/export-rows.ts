import { isAnswerTooLarge, withAdvice } from "../db/answer-size.ts";
import type { Values } from "../model/graph/field.ts";
import type { Kind } from "../model/graph/kind.ts";
import { LIMITS } from "../model/limits.ts";
import type { ValueType } from "../model/values/value-type.ts";
import { resolvePath } from "../query/field-path.ts";
import type { Options } from "../query/options.ts";
import { COUNT } from "../query/relation-count.ts";
import { showEntity } from "../repository/access/shown-output.ts";
import type { Page } from "../repository/read/page.ts";
import { cellOf, csvLine } from "./csv/escape.ts";
import type { ExportedColumn, ExportedPages } from "./workbooks.ts";

/** Without it, Excel reads UTF-8 as the machine's legacy code page. */
const BYTE_ORDER_MARK = "\ufeff";

/** The characters that a page should come to. */
const PAGE_LENGTH = 1024 * 1024;

export function columnsOf(kind: Kind, { fields, deleted }: Options): ExportedColumn[] {
  const all = [...kind.fields.keys()].filter((name) => deleted || !["deletedAt", "deletedBy"].includes(name));
  const names = new Set(["id", ...((fields as string[] | undefined) ?? all)]);
  const typeOf = (name: string): ValueType => resolvePath(kind, name, "fields", (field) => field !== COUNT).field.type;
  return [...names].map((name) => ({ name, type: typeOf(name) }));
}

/** Each page is sized by the one before it, and is asked for only when that has been taken. There is always one. */
export async function* pagesOf(
  kind: Kind,
  columns: readonly ExportedColumn[],
  find: (page: Options) => Promise<Page<Values>>,
): AsyncGenerator<unknown[][]> {
  const paths = columns.map(({ name }) => name.split("."));
  const valuesOf = (row: Values): unknown[] => {
    const shown = showEntity(kind, row);
    return paths.map((path) => path.reduce<unknown>((held, name) => (held as Values | null)?.[name], shown) ?? null);
  };
  let limit: number = LIMITS.defaultPageSize;
  let cursor: string | null = null;
  for (;;) {
    const page: Page<Values> | undefined = await find({ limit, cursor }).catch((error: unknown) =>
      isAnswerTooLarge(error) && limit > 1 ? undefined : Promise.reject(withAdvice(error, "Export fewer `fields`.")),
    );
    if (!page) {
      limit = Math.ceil(limit / 8);
      continue;
    }
    const rows = page.data.map(valuesOf);
    yield rows;
    if (page.next === null) return;
    cursor = page.next;
    limit = Math.min(LIMITS.pageSize, Math.ceil((limit * PAGE_LENGTH) / JSON.stringify(rows).length));
  }
}

/** The text of each page. The header goes with the first, so that a failure to read that comes before any text. */
export async function* textOf(
  format: "csv" | "ndjson",
  columns: readonly ExportedColumn[],
  pages: ExportedPages,
): AsyncGenerator<string> {
  const lineOf = (values: readonly unknown[]): string =>
    format === "csv"
      ? csvLine(values.map((value, at) => cellOf(columns[at]?.type, value)))
      : `${JSON.stringify(Object.fromEntries(columns.map(({ name }, at) => [name, values[at]])))}\n`;
  let opening = format === "csv" ? BYTE_ORDER_MARK + csvLine(columns.map(({ name }) => name)) : "";
  for await (const rows of pages) {
    yield opening + rows.map(lineOf).join("");
    opening = "";
  }
}
