import { GUARDING_METHODS, type Way, wayOf } from "../../model/bypasses.ts";
import { type Method, offers } from "../../model/declare/options/operations.ts";
import { asStored } from "../../model/graph/as-stored.ts";
import { isEditable, isToMany, type Kind, type Relation } from "../../model/graph/kind.ts";
import { collectionName } from "../../model/graph/scopes.ts";
import { nameOfPermission, permissionsFor } from "../../model/roles/permissions.ts";
import { planWhere } from "../../query/conditions/where.ts";
import { kindForCode } from "../../repository/access/shown-names.ts";
import { refusalInList } from "../../repository/access/write-access.ts";
import type { ApiDefinition } from "../../repository/context.ts";
import type { Finder } from "../../repository/extensions/extensions.ts";
import { fromValibot, minimalExample } from "../schemas/json-schema.ts";
import type { Audience } from "./audience.ts";

// What an audience may do, by what the kind offers, what its overrides withhold, and the role and the scopes.

const LIST_CHANGES = ["create", "update", "delete"] as const;

export type ListChange = (typeof LIST_CHANGES)[number];

/** Takes a name as `/me` lists it: a permission, an action, a command or a query. */
export function isGranted({ can }: Audience, kind: Kind, name: string): boolean {
  return can[collectionName(kind)]?.includes(name) ?? false;
}

export function actionsFor(audience: Audience, kind: Kind): string[] {
  return Object.keys(kind.lifecycle?.actions ?? {}).filter((name) => isGranted(audience, kind, name));
}

export function mayCall(audience: Audience, kind: Kind, method: Method): boolean {
  const way = wayOf(method);
  if (!offers(kind, method) || (way && audience.view.bypassRefusal?.(kind, way))) return false;
  if (method === "act") return actionsFor(audience, kind).length > 0;
  return permissionsFor(method).every((one) => isGranted(audience, kind, nameOfPermission(one)));
}

export function mayTake(audience: Audience, kind: Kind, way: Way): boolean {
  const method = GUARDING_METHODS.find((one) => one === way);
  if (method) return mayCall(audience, kind, method);
  const { view } = audience;
  return !view.bypassRefusal?.(kind, way) && (way !== "asOf" || view.allows(asStored(kind), "history"));
}

export function mayFollow({ view }: Audience, relation: Relation): boolean {
  return view.allows(asStored(relation.target), isToMany(relation) ? "list" : "get");
}

/** The changes that the body of a list's holder may make to the list. */
export function listChangesFor({ view }: Audience, relation: Relation): ListChange[] {
  return isEditable(relation) ? LIST_CHANGES.filter((one) => !refusalInList(view, asStored(relation), one)) : [];
}

export function findersFor(definition: ApiDefinition, audience: Audience, kind: Kind): [string, Finder][] {
  const stored = asStored(kind);
  if (!audience.view.allows(stored, "list") || !mayTake(audience, kind, "finders")) return [];
  const known = kindForCode(audience.view, stored);
  return [...definition.extensions.finders(kind)].filter(
    ([, finder]) => known === stored || canPlan(definition, known, finder) || !canPlan(definition, stored, finder),
  );
}

/** A finder that uses a withheld field is refused. Its condition for sample parameters tells whether it does. */
function canPlan({ operatorSet }: ApiDefinition, kind: Kind, { params, where }: Finder): boolean {
  try {
    const samples = Object.entries(params).map(([name, schema]) => [name, minimalExample(fromValibot(schema))]);
    planWhere(kind, where(Object.fromEntries(samples)), operatorSet);
    return true;
  } catch {
    return false;
  }
}
