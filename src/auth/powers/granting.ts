import { ancestorsOf, type Kind } from "../../model/graph/kind.ts";
import { collectionName, grants } from "../../model/graph/scopes.ts";
import { Problem, quote } from "../../model/problem.ts";
import { mayRead } from "../../model/roles/grant.ts";
import { levelOf, nameOfPermission } from "../../model/roles/permissions.ts";
import type { Viewer } from "../../repository/access/view.ts";
import { grantsOn, meets, type Need, unconfinedGrants } from "./covering-grants.ts";
import { confinementsOf, type Declared, managedBy, scopesOf } from "./holder.ts";
import { hiddenFrom, hiddenOnSomeRows, isInScope, needsOn, type Standing, standingsOf } from "./standings.ts";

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
  const grantorManages = managedBy(declared, grantor);
  const managed = managedBy(declared, grantee).find((one) => !grantorManages.includes(one));
  if (managed) return `managing ${managed}`;
  const comparison = { declared, held: standingsOf(declared, grantor), wanted: standingsOf(declared, grantee) };
  return firstExcess(comparison, declared.model.kinds);
}

/** Whether no role, scope, group or access rule confines the credential. */
export function hasEverything(declared: Declared, viewer: Viewer): boolean {
  return (
    viewer.caller.group === undefined &&
    scopesOf(viewer).includes("*") &&
    standingsOf(declared, viewer).some(
      ({ powers, caller }) =>
        powers.isEverything &&
        declared.model.kinds.every((kind) => confinementsOf(declared, kind, caller).length === 0),
    )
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
  /** The grantor's. */
  readonly held: readonly Standing[];
  /** The grantee's. */
  readonly wanted: readonly Standing[];
  /** For a share, whose every request is confined to the rows that its maker sees. */
  readonly inheritsRows?: boolean;
}

/** The first thing that is wanted on these kinds, or of the commands and queries, and that is not held. */
export function firstExcess(comparison: Comparison, kinds: readonly Kind[]): string | undefined {
  for (const kind of kinds)
    for (const wanted of comparison.wanted)
      for (const need of needsOn(comparison.declared, wanted, kind)) {
        const excess = excessOfNeed(comparison, wanted, kind, need);
        if (excess) return excess;
      }
  return excessOperation(comparison);
}

function excessOfNeed(comparison: Comparison, wanted: Standing, kind: Kind, need: Need): string | undefined {
  const { declared, inheritsRows } = comparison;
  const subject = collectionName(kind);
  const { permission, operation } = need;
  const isSameRole = ({ powers }: Standing): boolean => powers === wanted.powers;
  const having = comparison.held.filter((held) => {
    const covering = inheritsRows ? grantsOn(held.powers, subject) : unconfinedGrants(held.powers, kind);
    const scopesAllow = !permission || grants(scopesOf(held), kind, levelOf(permission));
    return scopesAllow && (isSameRole(held) || covering.some((grant) => meets(kind, grant, need)));
  });
  if (having.length === 0)
    return `${quote(permission ? nameOfPermission(permission) : operation)} on those rows and fields of ${subject}`;
  const excesses = having.map((held) => {
    if (!inheritsRows && escapesAccessRule(declared, held, wanted, kind))
      return `the rows of ${subject} that an access rule keeps from you`;
    const lacking = isSameRole(held)
      ? hiddenFrom(declared, held, kind)
      : hiddenOnSomeRows(declared, held, kind, need, inheritsRows);
    const field = lacking.find(
      (name) => mayRead(kind, need.grant, name) && !hiddenFrom(declared, wanted, kind).includes(name),
    );
    return field && `the field ${quote(field)} of ${subject}`;
  });
  return excesses.every(Boolean) ? excesses[0] : undefined;
}

/** Rules are functions, so only equal conditions compare. A peer may have its own rows in place of the grantor's. */
function escapesAccessRule(declared: Declared, held: Standing, wanted: Standing, kind: Kind): boolean {
  const isPeer = held.role !== undefined && (held.powers === wanted.powers || held.powers.isEverything);
  return [...ancestorsOf(kind), kind].some((ruled) => {
    const own = confinementsOf(declared, ruled, held.caller);
    const other = confinementsOf(declared, ruled, wanted.caller);
    if (isPeer) return other.length < own.length;
    return own.some((where) => !other.some((one) => JSON.stringify(one) === JSON.stringify(where)));
  });
}

function excessOperation({ declared, held, wanted }: Comparison): string | undefined {
  const [own, other] = [held, wanted].map((standings) =>
    declared.extensions.operations.all.filter((operation) =>
      standings.some(
        (standing) =>
          isInScope(standing, operation) &&
          grantsOn(standing.powers, operation.subject).some((one) => one.operations?.includes(operation.name)),
      ),
    ),
  );
  const lacking = other?.find((operation) => !own?.includes(operation));
  return lacking && `${quote(lacking.name)} on ${lacking.subject}`;
}
