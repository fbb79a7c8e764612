import { type Caller, isAnonymous } from "../../model/caller.ts";
import type { Kind } from "../../model/graph/kind.ts";
import { Problem } from "../../model/problem.ts";
import { MANAGED, type Managed } from "../../model/roles/powers.ts";
import type { Roles } from "../../model/roles/roles.ts";
import { isRecord } from "../../model/values/json.ts";
import type { Viewer } from "../../repository/access/view.ts";
import type { ApiDefinition } from "../../repository/context.ts";

/** What an API declared, with its roles. */
export type Declared = ApiDefinition & { readonly roles: Roles };

/** The scopes that bound a credential. A credential that has only roles is bound by none. */
export function scopesOf({ caller, hasOnlyRole }: Viewer): readonly string[] {
  return hasOnlyRole && caller.roles?.length ? ["*"] : caller.scopes;
}

/** The conditions that the kind's access rules put on the caller. A rule that fails counts as one that equals no other. */
export function confinementsOf({ extensions }: ApiDefinition, kind: Kind, caller: Caller): unknown[] {
  return extensions.of(kind).flatMap(({ access }) => {
    try {
      const where = access ? access(caller) : {};
      return isRecord(where) && Object.keys(where).length === 0 ? [] : [where];
    } catch {
      return [crypto.randomUUID()];
    }
  });
}

/** What the credential may manage. Without a role it takes the scope `*`, and no access rule that confines it. */
export function managedBy(declared: Declared, viewer: Viewer): Managed[] {
  const { caller } = viewer;
  if (caller.group !== undefined || isAnonymous(caller) || !scopesOf(viewer).includes("*")) return [];
  if (caller.roles)
    return MANAGED.filter((one) => caller.roles?.some((name) => declared.roles.powersOf(name).manages.includes(one)));
  return declared.model.kinds.some((kind) => confinementsOf(declared, kind, caller).length > 0) ? [] : [...MANAGED];
}

export function manageRefusal(declared: Declared, viewer: Viewer, managed: Managed): Problem | undefined {
  return managedBy(declared, viewer).includes(managed) ? undefined : notManager(managed);
}

export function notManager(managed: Managed): Problem {
  const owner = "a caller with the scope *, and no role, group or access rule";
  return new Problem(
    "forbidden",
    `Only an owner manages ${managed}: ${owner}. So does a role with manage: ["${managed}"].`,
  );
}
