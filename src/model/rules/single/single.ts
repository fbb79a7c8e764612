import type { Declaration } from "../../declare/declaration.ts";
import type { Operation } from "../../declare/options/operations.ts";
import { encodeId, type Id, type Key } from "../../storage/id.ts";

/** What a single kind doesn't offer, since it always has one entity. */
export const WITHHELD_FROM_SINGLE = [
  "list",
  "aggregate",
  "create",
  "delete",
  "restore",
  "purge",
  "bulk",
] as const satisfies readonly Operation[];

/** Above the small keys that seeds use, and far below those that are drawn from the clock. */
const FIRST_KEY = 2 ** 42;

/**
 * The key of a single kind's entity. It follows from the prefix and is the same in every tenant, so no request has to
 * look it up. Stored rows depend on this formula: never change it.
 */
export function singleKeyOf({ prefix }: Pick<Declaration, "prefix">): Key {
  return String(FIRST_KEY + Number.parseInt(prefix, 36));
}

export function singleIdOf({ prefix, single }: Pick<Declaration, "prefix" | "single">): Id | undefined {
  return single ? encodeId(prefix, singleKeyOf({ prefix })) : undefined;
}
