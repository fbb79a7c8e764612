import { ancestorsOf, type Kind } from "../../model/graph/kind.ts";
import { collectionName } from "../../model/graph/scopes.ts";
import { type Grant, mayRead, mayWrite, permissionsOf } from "../../model/roles/grant.ts";
import { levelOf, type Permission } from "../../model/roles/permissions.ts";
import type { Powers } from "../../model/roles/powers.ts";

export function grantsOn({ grants }: Powers, subject: string): Grant[] {
  return [grants[subject] ?? []].flat();
}

/** Whether `held` has the permission, on all the fields that `wanted` has it on. Rows are not compared. */
export function coversFields(kind: Kind, held: Grant, wanted: Grant, permission: Permission): boolean {
  const changesFields = levelOf(permission) !== "read" && !["delete", "restore", "purge", "share"].includes(permission);
  const rights = changesFields ? [mayRead, mayWrite] : [mayRead];
  return (
    permissionsOf(held).includes(permission) &&
    Object.keys(kind.columns).every((name) => rights.every((may) => may(kind, held, name) || !may(kind, wanted, name)))
  );
}

/** The role's grants that reach every row of the kind. `rows` on an ancestor confine its descendants too. */
export function unconfinedGrants(powers: Powers, kind: Kind): Grant[] {
  const isConfined = ancestorsOf(kind).some((ancestor) =>
    grantsOn(powers, collectionName(ancestor)).some(({ rows }) => rows),
  );
  return isConfined ? [] : grantsOn(powers, collectionName(kind)).filter(({ rows }) => !rows);
}
