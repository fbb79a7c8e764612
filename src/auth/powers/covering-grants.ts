import { ancestorsOf, type Kind } from "../../model/graph/kind.ts";
import { collectionName } from "../../model/graph/scopes.ts";
import { type Grant, mayRead, mayWrite, permissionsOf } from "../../model/roles/grant.ts";
import { levelOf, type Permission } from "../../model/roles/permissions.ts";
import type { Powers } from "../../model/roles/powers.ts";

export function grantsOn({ grants }: Powers, subject: string): Grant[] {
  return [grants[subject] ?? []].flat();
}

/** One permission, or one command or query, on the fields of a grant. */
export type Need = { readonly grant: Grant } & (
  | { readonly permission: Permission; readonly operation?: never }
  | { readonly permission?: never; readonly operation: string }
);

/** Whether `held` has what is needed, on all of the same fields. Rows are not compared. */
export function meets(kind: Kind, held: Grant, { grant, permission, operation }: Need): boolean {
  const changesFields =
    permission && levelOf(permission) !== "read" && !["delete", "restore", "purge", "share"].includes(permission);
  const rights = changesFields ? [mayRead, mayWrite] : [mayRead];
  return (
    (permission ? permissionsOf(held).includes(permission) : held.operations?.includes(operation) === true) &&
    Object.keys(kind.columns).every((name) => rights.every((may) => may(kind, held, name) || !may(kind, grant, name)))
  );
}

/** The role's grants that reach every row of the kind. `rows` on an ancestor confine its descendants too. */
export function unconfinedGrants(powers: Powers, kind: Kind): Grant[] {
  const isConfined = ancestorsOf(kind).some((ancestor) =>
    grantsOn(powers, collectionName(ancestor)).some(({ rows }) => rows),
  );
  return isConfined ? [] : grantsOn(powers, collectionName(kind)).filter(({ rows }) => !rows);
}
