import type { Page } from "../repository/read/page.ts";
import type { PageOptions } from "../repository/types/query-types.ts";
import type { Paged } from "./paged.ts";
import { idSegment } from "./paths.ts";
import { findOrNull, list } from "./reads.ts";
import type { Abortable, Send } from "./transport/send.ts";

interface NewWebhook {
  readonly url: string;
  /** Such as `sales.order.update`, `sales.order.*` or `*`. */
  readonly events: readonly string[];
}

export interface Webhook {
  id: string;
  url: string;
  events: string[];
  version: string;
  state: "active" | "disabled" | "failing";
  pending: number;
  failingSince: string | null;
  forgottenFailures: number;
  restoredAt: string | null;
  createdAt: string;
  /** The actor that gave it its URL, if that was recorded. */
  createdBy: string | null;
}

interface Delivery {
  id: string;
  type: string;
  entityId: string | null;
  at: string;
  state: "pending" | "delivered" | "failed";
  attempts: number;
  lastStatus: number | null;
  lastError: string | null;
  lastAttemptAt: string | null;
  nextAttemptAt: string | null;
}

type DeliveryOptions = Pick<PageOptions, "cursor" | "limit"> & { readonly state?: Delivery["state"] } & Abortable;

/** For an owner, where the API has events. A POST can't be replayed, so none is repeated. */
export interface WebhookMethods {
  list(options?: Abortable): Paged<Page<Webhook>>;
  /** The `secret` is given only now. */
  create(webhook: NewWebhook, options?: Abortable): Promise<Webhook & { secret: string }>;
  get(id: string, options?: Abortable): Promise<Webhook | null>;
  update(
    id: string,
    changes: Partial<NewWebhook> & { readonly state?: "active" | "disabled" },
    options?: Abortable,
  ): Promise<Webhook>;
  delete(id: string, options?: Abortable): Promise<void>;
  /** The old secret signs too, for a day. */
  rotate(id: string, options?: Abortable): Promise<Webhook & { secret: string }>;
  test(id: string, options?: Abortable): Promise<Delivery>;
  /** Newest first. */
  deliveries(id: string, options?: DeliveryOptions): Paged<Page<Delivery>>;
  retry(id: string, deliveryId: string, options?: Abortable): Promise<Delivery>;
}

export function webhookMethods(send: Send): WebhookMethods {
  const at = (id: string, below = ""): string => `/webhooks${idSegment(id)}${below}`;
  const call = async (method: string, path: string, options?: Abortable, body?: object): Promise<never> =>
    (await send({ ...options, method, path, body, isSentOnce: method === "POST" })).body as never;
  return {
    list: (options) => list(send, "/webhooks", { ...options }) as never,
    create: (webhook, options) => call("POST", "/webhooks", options, webhook),
    get: (id, options) => findOrNull(send, "/webhooks", id, { ...options }) as never,
    update: async (id, changes, options) => call("PATCH", at(id), options, changes),
    delete: async (id, options) => call("DELETE", at(id), options),
    rotate: async (id, options) => call("POST", at(id, "/rotate"), options),
    test: async (id, options) => call("POST", at(id, "/test"), options),
    deliveries: (id, options) => list(send, at(id, "/deliveries"), { ...options }) as never,
    retry: async (id, delivery, options) => call("POST", at(id, `/deliveries${idSegment(delivery)}/retry`), options),
  };
}
