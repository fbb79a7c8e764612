import { ancestorsOf, type Kind } from "../../model/graph/kind.ts";
import { collectionName, grants, scopeOfOperation } from "../../model/graph/scopes.ts";
import { Problem, quote } from "../../model/problem.ts";
import { type Grant, permissionsOf } from "../../model/roles/grant.ts";
import { levelOf, nameOfPermission, offeredPermissions, type Permission } from "../../model/roles/permissions.ts";
import { EVERYTHING, type Powers, powersOf } from "../../model/roles/powers.ts";
import type { Viewer } from "../../repository/access/view.ts";
import { withholdingFor } from "../../repository/access/withholding-for.ts";
import { coversFields, grantsOn, unconfinedGrants } from "./covering-grants.ts";
import { confinementsOf, type Declared, managedBy, scopesOf } from "./holder.ts";

/** What a member, a key or a share has, or is to be given. With both roles and scopes, both must allow. */
export interface Rights {
  readonly roles?: readonly string[] | null | undefined;
  readonly scopes?: readonly string[] | null | undefined;
  readonly group?: string | null | undefined;
  /** Set for what is granted with no end, as a membership is. A credential that expires can't grant that. */
  readonly isPermanent?: boolean;
}

export interface Grantor extends Viewer {
  readonly expires?: boolean | undefined;
}

/**
 * Throws 403 unless the caller provably has all of these rights itself. It also guards taking rights away, so that a
 * manager can't remove what is above it. `verb` completes "You can't …".
 */
export function requireWithin(declared: Declared, grantor: Grantor, rights: Rights, verb = "grant"): void {
  const excess = excessOf(declared, grantor, rights);
  if (excess) throw new Problem("forbidden", `You can't ${verb} more than you have yourself: ${excess}.`);
}

/** The first thing that the rights include and the caller lacks, in words. */
export function excessOf(declared: Declared, grantor: Grantor, rights: Rights): string | undefined {
  if (!rights.roles?.length && !rights.scopes?.length) return undefined;
  if (rights.isPermanent && grantor.expires) return "access that doesn't expire";
  if (hasEverything(declared, grantor)) return undefined;
  const { group } = grantor.caller;
  if (group !== undefined && rights.group !== group) return `access outside ${group}`;
  const grantee = granteeOf(grantor, rights);
  const comparison = { declared, grantor, grantee };
  const managed = managedBy(declared, grantee).find((one) => !managedBy(declared, grantor).includes(one));
  if (managed) return `managing ${managed}`;
  const excesses = declared.model.kinds.map((kind) => excessOnKind(comparison, kind));
  return excesses.find(Boolean) ?? excessOperation(comparison);
}

/** Whether no role, scope, group or access rule confines the credential. */
export function hasEverything(declared: Declared, viewer: Viewer): boolean {
  const { caller } = viewer;
  return (
    caller.group === undefined &&
    scopesOf(viewer).includes("*") &&
    (caller.roles?.some((name) => declared.roles.powersOf(name).isEverything) ?? true) &&
    declared.model.kinds.every((kind) => confinementsOf(declared, kind, caller).length === 0)
  );
}

/** The grantee is another actor, so its "own rows" are not the grantor's. */
function granteeOf({ tenant, caller }: Viewer, { roles, scopes, group }: Rights): Viewer {
  const role = roles?.[0];
  const named = role === undefined ? {} : { role, roles: roles ?? [] };
  const grantee = { tenant: caller.tenant, actor: "grantee", scopes: scopes ?? [], ...named, ...(group && { group }) };
  return { tenant, caller: grantee, hasOnlyRole: !scopes?.length };
}

interface Comparison {
  readonly declared: Declared;
  readonly grantor: Viewer;
  readonly grantee: Viewer;
  /** For a share, whose every request is confined to the rows that its maker sees. */
  readonly inheritsRows?: boolean;
}

/** A credential with no role is bound only by its scopes. */
export function rolesOf({ model, roles, extensions }: Declared, { caller }: Viewer): Powers[] {
  const operations = () => extensions.operations.all;
  return caller.roles?.map((name) => roles.powersOf(name)) ?? [powersOf(model, EVERYTHING, { operations })];
}

/** Each permission that the credential has on the kind, with the role and the grant that give it. */
export function wantedOn(
  declared: Declared,
  viewer: Viewer,
  kind: Kind,
): { role: Powers; grant: Grant; permission: Permission }[] {
  const possible = [...offeredPermissions(kind), "share"];
  return rolesOf(declared, viewer).flatMap((role) =>
    grantsOn(role, collectionName(kind)).flatMap((grant) =>
      [...new Set(permissionsOf(grant))]
        .filter((permission) => possible.includes(permission) && grants(scopesOf(viewer), kind, levelOf(permission)))
        .map((permission) => ({ role, grant, permission })),
    ),
  );
}

export function excessOnKind(comparison: Comparison, kind: Kind): string | undefined {
  const { declared, grantor, grantee, inheritsRows } = comparison;
  const subject = collectionName(kind);
  const held = rolesOf(declared, grantor);
  const covering = held.flatMap((role) => (inheritsRows ? grantsOn(role, subject) : unconfinedGrants(role, kind)));
  const wanted = wantedOn(declared, grantee, kind).map((one) => ({ ...one, isHeld: held.includes(one.role) }));
  if (wanted.length === 0) return undefined;
  const lacking = wanted.find(
    ({ grant, permission, isHeld }) =>
      !grants(scopesOf(grantor), kind, levelOf(permission)) ||
      !(isHeld || covering.some((one) => coversFields(kind, one, grant, permission))),
  );
  if (lacking) return `${quote(nameOfPermission(lacking.permission))} on those rows and fields of ${subject}`;
  const isPeer = wanted.every(({ isHeld }) => isHeld) || held.some(({ isEverything }) => isEverything);
  if (!inheritsRows && escapesAccessRule(comparison, kind, isPeer && grantor.caller.roles !== undefined))
    return `the rows of ${subject} that an access rule keeps from you`;
  const field = hiddenFrom(declared, grantor, kind).find((name) => !hiddenFrom(declared, grantee, kind).includes(name));
  return field && `the field ${quote(field)} of ${subject}`;
}

/** Rules are functions, so only equal conditions compare. A peer may have its own rows in place of the grantor's. */
function escapesAccessRule({ declared, grantor, grantee }: Comparison, kind: Kind, isPeer: boolean): boolean {
  return [...ancestorsOf(kind), kind].some((ruled) => {
    const own = confinementsOf(declared, ruled, grantor.caller);
    const other = confinementsOf(declared, ruled, grantee.caller);
    if (isPeer) return other.length < own.length;
    return own.some((where) => !other.some((one) => JSON.stringify(one) === JSON.stringify(where)));
  });
}

/** The fields that none of the credential's roles shows. A computed one can be withheld because of another kind. */
export function hiddenFrom(declared: Declared, holder: Viewer, kind: Kind): string[] {
  const withheldFrom = (viewer: Viewer): readonly string[] =>
    withholdingFor(declared, viewer)?.withheldFrom(kind) ?? [];
  const alone = (role: string): Viewer => ({ ...holder, caller: { ...holder.caller, role, roles: [role] } });
  const [first = [], ...others] = (holder.caller.roles?.map(alone) ?? [holder]).map(withheldFrom);
  return first.filter((name) => others.every((names) => names.includes(name)));
}

export function excessOperation({ declared, grantor, grantee }: Comparison): string | undefined {
  const [own, other] = [grantor, grantee].map((viewer) => {
    const [roles, scopes] = [rolesOf(declared, viewer), scopesOf(viewer)];
    return declared.extensions.operations.all.filter(
      (operation) =>
        (scopes.includes("*") || scopes.includes(scopeOfOperation(operation))) &&
        roles.some((role) => grantsOn(role, operation.subject).some((one) => one.operations?.includes(operation.name))),
    );
  });
  const lacking = other?.find((operation) => !own?.includes(operation));
  return lacking && `${quote(lacking.name)} on ${lacking.subject}`;
}
