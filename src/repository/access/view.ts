import { sql } from "drizzle-orm";
import type { Caller } from "../../model/caller.ts";
import { ancestorsOf, type Kind } from "../../model/graph/kind.ts";
import type { Model } from "../../model/graph/model.ts";
import { collectionName, grants, scopeOf, scopeOfOperation } from "../../model/graph/scopes.ts";
import { Problem, quote } from "../../model/problem.ts";
import { levelOf, nameOfPermission, type Permission } from "../../model/roles/permissions.ts";
import type { Role } from "../../model/roles/role.ts";
import type { Key } from "../../model/storage/id.ts";
import { ALWAYS, type Condition } from "../../query/plan.ts";
import { conjunction, refuseBypass, trustedView, type View } from "../../query/sql/table-source.ts";
import type { ApiDefinition } from "../context.ts";
import { accessRuleSql, inGroup, planRules } from "./access-rules.ts";
import { kindForCode } from "./shown-names.ts";

// All of access control within a tenant. Names are resolved in a view, and compiled SQL asks it about every table.

export { refuseBypass, trustedView, type View };

/** Who a view is for. */
export interface Viewer {
  readonly tenant: Key;
  readonly caller: Caller;
  /** Set for a credential that has a role and was given no scopes. Otherwise both must allow. */
  readonly hasOnlyRole?: boolean;
}

/** The same rows with every field under its stored name, for the application's code that acts for the caller. */
export function storedView(view: View): View {
  return changeView(view, (one) => ({ ...one, shown: (kind) => kindForCode(one, kind), bypassRefusal: undefined }));
}

/** The view of a client of the generated routes. Unlike the application's own code, it can't go round an override. */
export function clientView(view: View, { extensions }: ApiDefinition): View {
  return changeView(view, (one) => ({ ...one, bypassRefusal: (kind, way) => extensions.bypassRefusal(kind, way) }));
}

/** Changes a view, and likewise the view of each of its alternatives. */
function changeView(view: View, change: (view: View) => View): View {
  const { alternatives } = view;
  if (!alternatives) return change(view);
  return { ...change(view), alternatives: { ...alternatives, viewOf: (role) => change(alternatives.viewOf(role)) } };
}

/** Sees the fields that the `shown` model has, of the rows that the caller's scopes, role, group and access rules leave. */
export function viewFor(
  definition: ApiDefinition,
  { tenant, caller, hasOnlyRole }: Viewer,
  role: Role | undefined,
  shown: Model,
  planRulesOf = (kind: Kind): Condition => planRules(definition, kind, caller, role),
): View {
  const rules = new Map<Kind, Condition>();
  const ruleOf = (kind: Kind): Condition =>
    rules.get(kind) ?? (rules.set(kind, planRulesOf(kind)).get(kind) as Condition);
  const scopesAllow = (kind: Kind, permission: Permission): boolean =>
    (role && hasOnlyRole) || grants(caller.scopes, kind, levelOf(permission));
  const refusal: View["refusal"] = (kind, permission) =>
    roleRefusal(role, kind, permission) ??
    (scopesAllow(kind, permission) ? undefined : missingScope(scopeOf(kind, levelOf(permission)), "a wider one"));
  return {
    tenant,
    role,
    shown: (kind) => shown.kindOf(kind.entity),
    allows: (kind, permission) => roleAllows(role, kind, permission) && scopesAllow(kind, permission),
    refusal,
    operationRefusal: (operation) => {
      if (role && !role.mayUse(operation)) return notGranted(role, operation.name, operation.subject);
      const scope = scopeOfOperation(operation);
      const isInScope = (role && hasOnlyRole) || caller.scopes.includes("*") || caller.scopes.includes(scope);
      return isInScope ? undefined : missingScope(scope, "*");
    },
    require: (kind, permission) => {
      const problem = refusal(kind, permission);
      if (problem) throw problem;
    },
    rowCondition: (confined) => {
      // A rule may look at rows that the caller can't.
      const source = { ...confined, view: trustedView(tenant), isInRule: true };
      const ruled = [...ancestorsOf(source.kind), source.kind].filter((kind) => ruleOf(kind) !== ALWAYS);
      const conditions = ruled.map((kind) => accessRuleSql(source, kind, ruleOf(kind)));
      if (caller.group !== undefined) conditions.push(inGroup(source, caller.group));
      return conditions.length > 0 ? sql`(${conjunction(conditions)})` : undefined;
    },
  };
}

function roleAllows(role: Role | undefined, kind: Kind, permission: Permission): boolean {
  return !role || role.rightsTo(kind).permissions.includes(permission);
}

export function roleRefusal(role: Role | undefined, kind: Kind, permission: Permission): Problem | undefined {
  if (!role || roleAllows(role, kind, permission)) return undefined;
  return notGranted(role, nameOfPermission(permission), collectionName(kind));
}

function notGranted(role: Role, name: string, subject: string): Problem {
  const who =
    role.names.length > 1
      ? `None of the roles ${role.names.map((one) => quote(one)).join(", ")} is`
      : `The role ${quote(role.name)} is not`;
  return new Problem("forbidden", `${who} granted ${quote(name)} on ${subject}.`);
}

function missingScope(scope: string, wider: string): Problem {
  return new Problem("forbidden", `This needs the scope ${scope}, or ${wider}.`, { extensions: { scope } });
}
