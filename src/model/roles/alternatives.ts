import { hasSources } from "../graph/field.ts";
import type { Kind } from "../graph/kind.ts";
import type { Model } from "../graph/model.ts";
import type { Withholding } from "../graph/shown-model.ts";
import { memoize } from "../memoize.ts";
import type { Permission } from "./permissions.ts";
import type { Rights, Role, RoleDeclaration, SingleGrants } from "./role.ts";
import { buildWithholding } from "./withholding.ts";

// An alternative is a role with one grant for each kind. A caller with several roles or grants may do what one of its
// alternatives allows, and nothing that would take parts of two.

/** How many alternatives one role's lists of grants may make. */
export const MOST_ALTERNATIVES = 256;

/** Chooses the alternatives through which some rows are reached. */
export type Reach = (alternative: Role) => boolean;

export function having(kind: Kind, permissions: readonly Permission[]): Reach {
  return (role) => permissions.every((one) => role.rightsTo(kind).permissions.includes(one));
}

export function reading(kind: Kind): Reach {
  return (role) => role.rightsTo(kind).permissions.some((one) => ["get", "list", "aggregate"].includes(one));
}

export const grantsAnything = ({ permissions, operations }: Rights): boolean =>
  permissions.length + operations.length > 0;

export function countAlternatives(declaration: RoleDeclaration): number {
  return Object.values(declaration).reduce((count, grants) => count * ([grants].flat().length || 1), 1);
}

/** Every way to choose one grant from each list. */
export function singleGrantsOf(declaration: RoleDeclaration): SingleGrants[] {
  return Object.entries(declaration).reduce<SingleGrants[]>(
    (choices, [subject, given]) => {
      const grants = [given ?? []].flat();
      if (grants.length === 0) return choices;
      return choices.flatMap((choice) => grants.map((grant) => ({ ...choice, [subject]: grant })));
    },
    [{}],
  );
}

const isSubset = <Member>(some: readonly Member[], all: readonly Member[]): boolean =>
  some.every((one) => all.includes(one));

/** Whether `wide` is certain to allow all that `narrow` does with the kind, on the same rows. `permissions` are those that matter. */
export function covers(wide: Role, narrow: Role, kind: Kind, permissions?: readonly Permission[]): boolean {
  const [more, less] = [wide.rightsTo(kind), narrow.rightsTo(kind)];
  const needed = less.permissions.filter((one) => permissions?.includes(one) ?? true);
  if (!isSubset(needed, more.permissions)) return false;
  if (!grantsAnything(less)) return true;
  const named = [...kind.fields.values()].filter((field) => hasSources(field) && narrow.grantsByName([kind, field]));
  return (
    isSubset(more.withheld, less.withheld) &&
    isSubset(more.locked, less.locked) &&
    named.every((field) => wide.grantsByName([kind, field]))
  );
}

/** Leaves out each alternative that another one covers. */
export function widest(alternatives: readonly Role[], isCovered: (wide: Role, narrow: Role) => boolean): Role[] {
  return alternatives.reduce<Role[]>(
    (kept, next) =>
      kept.some((one) => isCovered(one, next)) ? kept : [...kept.filter((one) => !isCovered(next, one)), next],
    [],
  );
}

export const inAll = (lists: readonly (readonly string[])[]): string[] =>
  (lists[0] ?? []).filter((name) => lists.every((list) => list.includes(name)));

/** Given what each alternative withholds: a field that they all withhold is withheld, and any other of those is masked. */
export function combineWithholdings(stored: Model, listsOf: (kind: Kind) => (readonly string[])[]): Withholding {
  const maskedIn = (kind: Kind): string[] => {
    const lists = listsOf(kind);
    return [...new Set(lists.flat())].filter((name) => !lists.every((list) => list.includes(name)));
  };
  return buildWithholding(stored, (kind) => inAll(listsOf(kind)), maskedIn);
}

/** The role that says what at least one alternative allows on some row. Only its alternatives say on which rows. */
export function combineRoles(stored: Model, names: readonly string[], alternatives: readonly Role[]): Role {
  const granting = (kind: Kind): Rights[] => alternatives.map((one) => one.rightsTo(kind)).filter(grantsAnything);
  const rightsOf = memoize((kind: Kind): Rights => {
    const all = granting(kind);
    const writing = all.filter(({ permissions }) => permissions.some((one) => /^(create|update|action )/.test(one)));
    return {
      permissions: [...new Set(all.flatMap(({ permissions }) => permissions))],
      operations: [...new Set(all.flatMap(({ operations }) => operations))],
      withheld: inAll(all.map(({ withheld }) => withheld)),
      locked: inAll((writing.length > 0 ? writing : all).map(({ locked }) => locked)),
    };
  });
  return Object.assign(
    combineWithholdings(stored, (kind) => granting(kind).map(({ withheld }) => withheld)),
    {
      name: names.toSorted().join(" + "),
      names,
      alternatives,
      rightsTo: ({ entity }) => rightsOf(stored.kindOf(entity)),
      mayUse: (operation) => alternatives.some((one) => one.mayUse(operation)),
      grantsByName: (place) => alternatives.some((one) => one.grantsByName(place)),
    } satisfies Partial<Role>,
  );
}
