import type { Page } from "../repository/read/page.ts";
import type { PageOptions } from "../repository/types/query-types.ts";
import type { Paged } from "./paged.ts";
import { idSegment } from "./paths.ts";
import { get, list } from "./reads.ts";
import { toQuery } from "./transport/encode.ts";
import type { Abortable, Send } from "./transport/send.ts";
import { type Webhook, type WebhookMethods, webhookMethods } from "./webhooks.ts";

interface Me {
  tenant: { id: string; name: string; timeZone: string };
  actor: string;
  role: string | null;
  scopes: string[];
  /** The operations and actions that the caller may use, by `domain.plural`. */
  can: Record<string, string[] | undefined>;
}

/** By `domain.plural`. */
type FieldRights = Record<string, { readable: string[]; writable: string[] } | undefined>;

interface NewKey {
  readonly name: string;
  readonly scopes?: readonly string[];
  readonly role?: string;
  readonly group?: string;
  readonly expiresAt?: string | Date;
}

interface Key {
  id: string;
  name: string;
  scopes: string[];
  role: string | null;
  group: string | null;
  expiresAt: string | null;
  createdAt: string;
  /** The actor that made it, if that was recorded. */
  createdBy: string | null;
}

/** What a revoked key made, directly or through other keys. */
interface LeftBehind {
  keys: Key[];
  webhooks: Webhook[];
  /** There are more keys than are listed. */
  truncated: boolean;
  /** Whether all of them were revoked and deleted. */
  cascade: boolean;
}

export interface CallerMethods {
  readonly me: {
    /** Who the caller is, and what it may do. */
    get(options?: Abortable): Promise<Me>;
    /** The fields that it may read and write. */
    fields(options?: Abortable): Promise<FieldRights>;
  };
  /** For an owner, where the API has `ownersManageKeys`. */
  readonly keys: {
    list(options?: Pick<PageOptions, "cursor" | "limit"> & Abortable): Paged<Page<Key>>;
    /** The secret in `key` is given only now. So the request can't be replayed, and is never repeated. */
    create(key: NewKey, options?: Abortable): Promise<Key & { key: string }>;
    /** Gives what the key left behind, if anything. With `cascade`, those keys are revoked and those webhooks deleted. */
    revoke(id: string, options?: { readonly cascade?: boolean } & Abortable): Promise<LeftBehind | undefined>;
  };
  readonly webhooks: WebhookMethods;
}

export function callerMethods(send: Send): CallerMethods {
  return {
    me: {
      get: (options) => get(send, "/me", { ...options }) as Promise<Me>,
      fields: (options) => get(send, "/me/fields", { ...options }) as Promise<FieldRights>,
    },
    webhooks: webhookMethods(send),
    keys: {
      list: (options) => list(send, "/keys", { ...options }) as Paged<Page<Key>>,
      create: async (body, options) =>
        (await send({ ...options, method: "POST", path: "/keys", body, isSentOnce: true })).body as Key & {
          key: string;
        },
      revoke: async (id, { signal, cascade } = {}) =>
        (await send({ signal, method: "DELETE", path: `/keys${idSegment(id)}${toQuery({ cascade })}` })).body as never,
    },
  };
}
