import { actingAs } from "../../model/caller.ts";
import { hasSources } from "../../model/graph/field.ts";
import { ancestorsOf, fieldOf, type Kind } from "../../model/graph/kind.ts";
import { collectionName, grants, type NamedOperation, scopeOfOperation } from "../../model/graph/scopes.ts";
import { inAll } from "../../model/roles/alternatives.ts";
import { permissionsOf } from "../../model/roles/grant.ts";
import { levelOf, offeredPermissions } from "../../model/roles/permissions.ts";
import { EVERYTHING, type Powers, powersOf } from "../../model/roles/powers.ts";
import type { Role } from "../../model/roles/role.ts";
import type { Viewer } from "../../repository/access/view.ts";
import { withholdingFor } from "../../repository/access/withholding-for.ts";
import { grantsOn, type Need } from "./covering-grants.ts";
import { type Declared, scopesOf } from "./holder.ts";

/** A credential in one of its roles. Rights are compared one role at a time, since parts of two roles make no right. */
export interface Standing extends Viewer {
  readonly powers: Powers;
  /** Absent for a credential that is bound only by its scopes. */
  readonly role?: Role;
}

export function standingsOf({ model, roles, extensions }: Declared, viewer: Viewer): Standing[] {
  const { caller } = viewer;
  const operations = () => extensions.operations.all;
  if (!caller.roles) return [{ ...viewer, powers: powersOf(model, EVERYTHING, { operations }) }];
  return caller.roles.map((name) => ({
    ...viewer,
    caller: actingAs(caller, [name]),
    powers: roles.powersOf(name),
    role: roles.get(name),
  }));
}

export function isInScope(viewer: Viewer, operation: NamedOperation): boolean {
  return scopesOf(viewer).some((scope) => scope === "*" || scope === scopeOfOperation(operation));
}

/** Each permission, command and query that the standing has on the kind, with the grant that gives it. */
export function needsOn({ extensions }: Declared, standing: Standing, kind: Kind): Need[] {
  const possible = [...offeredPermissions(kind), "share"];
  const operations = extensions.operations.of(kind).filter((one) => isInScope(standing, one));
  return grantsOn(standing.powers, collectionName(kind)).flatMap((grant): Need[] => [
    ...[...new Set(permissionsOf(grant))]
      .filter((permission) => possible.includes(permission) && grants(scopesOf(standing), kind, levelOf(permission)))
      .map((permission) => ({ grant, permission })),
    ...operations.flatMap(({ name }) => (grant.operations?.includes(name) ? { grant, operation: name } : [])),
  ]);
}

/** The fields that the standing is shown on no row. A computed one can be withheld because of another kind. */
export function hiddenFrom(
  declared: Declared,
  standing: Standing,
  kind: Kind,
  role = standing.role,
): readonly string[] {
  return withholdingFor(declared, standing, role)?.withheldFrom(kind) ?? [];
}

/**
 * The computed fields that the standing may lack on some rows, when it uses what the need names. With `withinItsRows`,
 * that is on some of the rows that it reaches.
 */
export function hiddenOnSomeRows(
  declared: Declared,
  standing: Standing,
  kind: Kind,
  { permission, operation }: Need,
  withinItsRows = false,
): string[] {
  const lineage = [...ancestorsOf(kind), kind];
  const counts = (role: Role): boolean => {
    const { permissions, operations } = role.rightsTo(kind);
    const hasIt = permission ? permissions.includes(permission) : operations.includes(operation);
    return hasIt && (withinItsRows || lineage.every((one) => !role.rightsTo(one).rows));
  };
  const roles = standing.role?.alternatives?.filter(counts) ?? [standing.role];
  const lists = roles.map((role) => hiddenFrom(declared, standing, kind, role));
  return (withinItsRows ? lists.flat() : inAll(lists)).filter((name) => hasSources(fieldOf(kind, name)));
}
