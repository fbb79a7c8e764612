import type { Id } from "../model/storage/id.ts";
import { newId } from "../model/storage/new-key.ts";
import { get } from "./reads.ts";
import { ProblemError } from "./transport/problem-error.ts";
import type { Send } from "./transport/send.ts";

export interface IdMaker<Prefix extends string> {
  /**
   * Makes an id for a create to give. The client's first call asks the API for the prefixes of its ids.
   *
   * @example
   * await client.sales.orders.create({ id: await client.sales.orders.newId(), name: "Tea" });
   */
  newId(): Promise<Id<Prefix>>;
  /** Given the prefix, it sends no request, so it works offline. */
  newId(prefix: Prefix): Id<Prefix>;
}

/** By `domain.plural`. */
type Prefixes = Readonly<Record<string, string | undefined>>;

/** Gives `newId` for the collection at a path. All of one client's collections share the prefixes that it has learned. */
export function idMakers(send: Send): (path: string) => object {
  let known: Prefixes = {};
  let asking: Promise<void> | undefined;
  const learn = async (): Promise<void> => {
    try {
      known = { ...known, ...((await get(send, "/me/prefixes", {})) as Prefixes) };
    } finally {
      asking = undefined;
    }
  };
  const newIdOf = async (collection: string): Promise<Id> => {
    if (!known[collection]) {
      asking ??= learn();
      await asking;
    }
    const prefix = known[collection];
    if (prefix) return newId(prefix);
    throw new ProblemError({ code: "forbidden", status: 403, detail: `The caller has no access to ${collection}.` });
  };
  return (path) => ({
    newId: (prefix?: string) => {
      const [, domain, ...below] = path.split("/");
      return prefix === undefined ? newIdOf(`${domain}.${below.at(-1)}`) : newId(prefix);
    },
  });
}
