import type { Page } from "../repository/read/page.ts";
import type { PageOptions } from "../repository/types/query-types.ts";
import type { Paged } from "./paged.ts";
import { idSegment } from "./paths.ts";
import { list } from "./reads.ts";
import type { Abortable, Send, WriteOptions } from "./transport/send.ts";

export interface Share {
  readonly id: string;
  readonly expiresAt: string | null;
  readonly createdAt: string;
  readonly createdBy: string;
}

/** A `domain.plural`, such as `sales.orders`. */
type Collection = `${string}.${string}`;

/** For the kinds that the API lists under `shares`. */
export interface ShareMethods {
  /** The `token` is given only now. */
  create(
    kind: Collection,
    id: string,
    share?: { readonly expiresAt?: string | Date | null },
    options?: WriteOptions,
  ): Promise<Share & { readonly token: string }>;
  list(kind: Collection, id: string, options?: PageOptions & Abortable): Paged<Page<Share>>;
  revoke(kind: Collection, id: string, shareId: string, options?: Abortable): Promise<void>;
}

export function shareMethods(send: Send): ShareMethods {
  const pathOf = (kind: string, id: string): string =>
    `/${kind.split(".").map(encodeURIComponent).join("/")}${idSegment(id)}/shares`;
  return {
    create: async (kind, id, share = {}, options = {}) =>
      (await send({ ...options, method: "POST", path: pathOf(kind, id), body: share, writes: true })).body as never,
    list: (kind, id, options) => list(send, pathOf(kind, id), { ...options }) as never,
    revoke: async (kind, id, shareId, options) => {
      await send({ ...options, method: "DELETE", path: `${pathOf(kind, id)}${idSegment(shareId)}`, writes: true });
    },
  };
}
