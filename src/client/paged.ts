interface AnyPage {
  readonly data: readonly unknown[];
  readonly next: string | null;
}

/**
 * Await it for the first page. Loop over it for every member of every page, or over `pages()` for the pages.
 *
 * @example
 * async function printAll(orders: Paged<Page<{ name: string }>>) {
 *   for await (const { name } of orders) console.log(name);
 * }
 */
export interface Paged<Page extends AnyPage> extends Promise<Page>, AsyncIterable<Page["data"][number]> {
  pages(): AsyncIterable<Page>;
}

/** `load` is given what to change in the first page's options. A later page is asked for only when it is needed. */
export function paged(load: (paging: { cursor?: string; offset?: undefined }) => Promise<unknown>): Paged<AnyPage> {
  const first = load({}) as Promise<AnyPage>;
  async function* pages(): AsyncGenerator<AnyPage> {
    let page = await first;
    yield page;
    // The feed always has a `next`, and ends for now with an empty page.
    while (page.next !== null && page.data.length > 0) {
      page = (await load({ cursor: page.next, offset: undefined })) as AnyPage;
      yield page;
    }
  }
  return Object.assign(first, {
    pages,
    async *[Symbol.asyncIterator]() {
      for await (const { data } of pages()) yield* data;
    },
  });
}
