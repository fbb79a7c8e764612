import type { Cells } from "../../db/statement.ts";

/**
 * One page of a list.
 *
 * @example
 * const page: Page<Row<typeof order>> = await repo(order).findMany({ limit: 20 });
 */
export interface Page<Item> {
  data: Item[];
  /** Pass it as `cursor` for the next page. Null on the last one. */
  next: string | null;
  /** How many match in all, if `count` was asked for. */
  total?: number;
}

/** `rows` hold one more than `limit` if another page follows. */
export function pageOf<Item>(
  rows: readonly Cells[],
  limit: number,
  itemOf: (cells: Cells) => Item,
  cursorAfter: (last: Cells) => string,
  counted?: Cells,
): Page<Item> {
  const last = rows.length > limit ? rows[limit - 1] : undefined;
  return {
    data: rows.slice(0, limit).map(itemOf),
    next: last ? cursorAfter(last) : null,
    ...(counted && { total: Number(counted.total) }),
  };
}
