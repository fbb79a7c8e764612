import type { Id } from "./storage/id.ts";

/**
 * Who makes a request. Hooks and access rules are given one, and a route has it as `c.var.caller`.
 *
 * @example
 * const mayDoAll = (caller: Caller) => caller.scopes.includes("*");
 */
export interface Caller {
  readonly tenant: Id<"ten">;
  /** What stamps and history record: an API key's id, a token's subject, or the name given to `api.store()`. */
  readonly actor: string;
  /** Empty for a credential that has only a role. */
  readonly scopes: readonly string[];
  /** The first of its `roles`. An access rule is asked about each of them in turn, and finds that one here. */
  readonly role?: string;
  /** Absent for a credential that has only scopes. */
  readonly roles?: readonly string[];
  /** The id of the signed-in person's member entity in this tenant. */
  readonly member?: string;
  /** The root of the one entity group that an API key is confined to. */
  readonly group?: string;
  /** Set for a share: the caller who made it. */
  readonly sharer?: Caller;
  /** The verified claims of a JWT. */
  readonly claims?: Readonly<Record<string, unknown>>;
}

/** The role of a request that has no credential. */
export const PUBLIC = "public";

/** No credential can have such an actor. */
export function isAnonymous({ actor }: Pick<Caller, "actor">): boolean {
  return actor.startsWith(`${PUBLIC}:`);
}

/** The caller as rules see it for one of its roles. Anything that stands for all of its roles leaves it as it is. */
export function actingAs(caller: Caller, roles: readonly string[] = []): Caller {
  const [role] = roles;
  return role !== undefined && roles.length === 1 && caller.roles?.includes(role) ? { ...caller, role } : caller;
}
