import type { Page } from "../repository/read/page.ts";
import { paged } from "./paged.ts";
import { idSegment } from "./paths.ts";
import { type Members, toFilter, toQuery } from "./transport/encode.ts";
import { ProblemError } from "./transport/problem-error.ts";
import type { Abortable, Send } from "./transport/send.ts";

export type ReadOptions = Members & Abortable;

export async function get(
  send: Send,
  path: string,
  { signal, ...options }: ReadOptions = {},
  own?: Members,
): Promise<unknown> {
  return (await send({ method: "GET", path: `${path}${toQuery(options, own)}`, signal })).body;
}

export function list(send: Send, path: string, options?: ReadOptions, own?: Members): unknown {
  return paged((paging) => get(send, path, { ...options, ...paging }, own));
}

export async function findOrNull(send: Send, path: string, id: unknown, options?: ReadOptions): Promise<unknown> {
  try {
    return await get(send, `${path}${idSegment(id)}`, options);
  } catch (error) {
    if (error instanceof ProblemError && error.code === "not_found") return null;
    throw error;
  }
}

/** The read methods of the collection at `path`. Their types are in client-types.ts. */
export function readsAt(send: Send, path: string): object {
  const first = (options: ReadOptions | undefined, more: Members = {}): Promise<Page<unknown>> =>
    get(send, path, { ...options, ...more, limit: 1 }) as Promise<Page<unknown>>;
  const search = async (example: unknown, { where, lists, signal, ...options }: ReadOptions): Promise<unknown> => {
    // This throws at a condition that is undefined, which the body would leave out.
    for (const shape of [{ where }, ...Object.values((lists ?? {}) as Record<string, Members | undefined>)])
      toFilter(shape?.where);
    const body = { ...options, example, filter: where, lists };
    return (await send({ method: "POST", path: `${path}/search`, body, signal })).body;
  };
  return {
    blank: (options?: ReadOptions) => get(send, `${path}/new`, options),
    get: (options?: ReadOptions) => get(send, path, options),
    findById: (id: unknown, options?: ReadOptions) => findOrNull(send, path, id, options),
    findOne: async (options?: ReadOptions) => (await first(options)).data[0] ?? null,
    findMany: (options?: ReadOptions) => list(send, path, options),
    findByExample: (example: unknown, options?: ReadOptions) =>
      paged((paging) => search(example, { ...options, ...paging })),
    exists: async (options?: ReadOptions) => (await first(options, { fields: "id" })).data.length > 0,
    count: async (options?: ReadOptions) => (await first(options, { fields: "id", count: true })).total,
    aggregate: (options?: ReadOptions) => list(send, `${path}/aggregate`, options),
    history: (id: unknown, options?: ReadOptions) =>
      paged(async (paging) => get(send, `${path}${idSegment(id)}/history`, { ...options, ...paging })),
  };
}
