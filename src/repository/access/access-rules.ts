import { type SQL, sql } from "drizzle-orm";
import { actingAs, type Caller } from "../../model/caller.ts";
import { type Kind, rootColumnOf, rootKindOf } from "../../model/graph/kind.ts";
import type { Grant } from "../../model/roles/grant.ts";
import type { Role } from "../../model/roles/role.ts";
import { decodeId } from "../../model/storage/id.ts";
import { isRecord } from "../../model/values/json.ts";
import { planWhere } from "../../query/conditions/where.ts";
import { allOf, anyOf, type Condition } from "../../query/plan.ts";
import { conditionSql } from "../../query/sql/condition.ts";
import { ancestorMeets, column, keyParameter, subsource, type TableSource } from "../../query/sql/table-source.ts";
import type { ApiDefinition } from "../context.ts";

export function planRules(definition: ApiDefinition, kind: Kind, caller: Caller, role?: Role): Condition {
  const rules = [...definition.extensions.of(kind).map(({ access }) => access), role?.rightsTo(kind).rows];
  const acting = actingAs(caller, role?.names);
  return allOf(rules.flatMap((access) => (access ? planRule(definition, kind, acting, access) : [])));
}

/** Whether a rule may give each of the caller's roles another condition, because it reads `role`. */
export function asksForRole(caller: Caller, rule: Grant["rows"]): boolean {
  if (!rule || (caller.roles?.length ?? 0) < 2) return false;
  let asks = false;
  const watched = new Proxy(caller, {
    get: (target, name) => {
      asks ||= name === "role";
      return Reflect.get(target, name);
    },
  });
  try {
    rule(watched as Caller & { member: string });
  } catch {
    // Planning the rule reports its error.
  }
  return asks;
}

/** A rule whose condition names the member of a caller that has none matches no rows. */
export function planRule(
  { operatorSet }: ApiDefinition,
  kind: Kind,
  caller: Caller,
  access: NonNullable<Grant["rows"]>,
): Condition {
  // A role's `rows` is typed as if there were always a member, so that it can be written without a check.
  const ask = (given: Caller): unknown => access(given as Caller & { member: string });
  const where = ask(caller);
  if (caller.member === undefined && holds(where, undefined) && holds(ask({ ...caller, member: A_MEMBER }), A_MEMBER))
    return anyOf([]);
  try {
    if (where === undefined) throw new Error("It gave no condition. Return {} to allow all.");
    // A default operator such as `startsWith` must not widen `{ owner: "ann" }` to "annette".
    return planWhere(kind, where, { ...operatorSet, literal: true });
  } catch (error) {
    throw new Error(`The access rule of "${kind.name}" failed. ${(error as Error).message}`);
  }
}

/** Stands in for a member's id, to tell a missing member from any other value that a rule lacks. */
const A_MEMBER = "a member";

function holds(where: unknown, value: unknown): boolean {
  if (Array.isArray(where)) return where.some((one) => holds(one, value));
  return isRecord(where) ? holds(Object.values(where), value) : where === value;
}

/** An ancestor's rule hides its descendants too. */
export function accessRuleSql(source: TableSource, ruled: Kind, rule: Condition): SQL {
  if (ruled === source.kind) return conditionSql(source, rule);
  const ancestor = subsource(source, ruled);
  return ancestorMeets(source, ancestor, conditionSql(ancestor, rule));
}

export function inGroup(source: TableSource, group: string): SQL {
  const key = decodeId(rootKindOf(source.kind).prefix, group);
  return key === undefined ? sql`false` : sql`${column(source, rootColumnOf(source.kind))} = ${keyParameter(key)}`;
}
