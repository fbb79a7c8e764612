import { notManager } from "../../auth/powers/holder.ts";
import { wayOf } from "../../model/bypasses.ts";
import { isAnonymous } from "../../model/caller.ts";
import { type Method, offers } from "../../model/declare/options/operations.ts";
import type { Kind } from "../../model/graph/kind.ts";
import { Problem } from "../../model/problem.ts";
import { permissionsFor } from "../../model/roles/permissions.ts";
import type { Managed } from "../../model/roles/powers.ts";
import type { CallerContext } from "../../repository/context.ts";
import type { Extensions } from "../../repository/extensions/extensions.ts";
import type { Requirement, Route } from "./route.ts";

/** The routes whose body or parameters choose among several methods, by the one that they use. */
const METHODS_OF_ROUTE: Partial<Record<Method, readonly Method[]>> = {
  create: ["create", "createMany", "upsert", "upsertMany"],
  createMany: ["createMany", "upsertMany"],
  delete: ["delete", "purge"],
};

export function isOffered(kind: Kind, { uses }: Route): boolean {
  return !uses || offers(kind, uses);
}

/** The methods that the route can call, and that no override withholds from clients. */
function openMethods(kind: Kind, uses: Method, extensions: Extensions): Method[] {
  return (METHODS_OF_ROUTE[uses] ?? [uses]).filter(
    (method) => offers(kind, method) && extensions.isOpen(kind, method === "query" ? "finders" : wayOf(method)),
  );
}

/** Whether any client can use the route on this kind. */
export function isOpen(kind: Kind, { uses }: Route, extensions: Extensions): boolean {
  return !uses || openMethods(kind, uses, extensions).length > 0;
}

/** Whether this caller can use the route, on some entities at least. */
export function mayUse(callerContext: CallerContext, { on, path, uses, needs }: Route, kind?: Kind): boolean {
  if (on === "admin" || needs?.refusal(callerContext)) return false;
  if (!uses || !kind) return true;
  const { view, extensions } = callerContext;
  return openMethods(kind, uses, extensions).some((method) =>
    permissionsFor(method, path).every((permission) => view.allows(kind, permission)),
  );
}

export function requirePermission(callerContext: CallerContext, { needs }: Route): void {
  const problem = needs?.refusal(callerContext);
  if (problem) throw problem;
}

export function managerOf(managed: Managed): Requirement {
  return { scope: "*", refusal: ({ manages }) => (manages?.().includes(managed) ? undefined : notManager(managed)) };
}

/** For what no role governs, and so only the tenant's own people and keys may use. */
export const INSIDERS: Requirement = {
  refusal: ({ caller }) =>
    caller.sharer || isAnonymous(caller)
      ? new Problem("forbidden", "This is not open to a share, or to a caller with no credential.")
      : undefined,
};

export const CREDENTIAL: Requirement = {
  refusal: ({ caller }) => (isAnonymous(caller) ? new Problem("forbidden", "This needs a credential.") : undefined),
};
