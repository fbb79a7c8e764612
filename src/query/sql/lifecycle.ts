import { type SQL, sql } from "drizzle-orm";
import { statesWhere } from "../../model/declare/options/lifecycle.ts";
import { fieldOf, type Kind } from "../../model/graph/kind.ts";
import { arrayLiteral } from "../../model/values/array.ts";
import { type Guard, guardsOf } from "../conditions/guards.ts";
import { conditionSql } from "./condition.ts";
import {
  column,
  commaList,
  lookedUpByKey,
  ofTenant,
  subsource,
  type TableSource,
  table,
  trustedView,
} from "./table-source.ts";

/** The column that tells whether an ancestor keeps the row from taking any action. */
export const FROZEN = "~frozen";

/** The column that names the actions which the row's state allows and their guards don't, with commas between them. */
export const BARRED = "~barred";

/** The columns that decide, together with the state, which actions a row can take. Most kinds need none. */
export function actionColumns(source: TableSource): SQL[] {
  if (!source.kind.lifecycle) return [];
  const frozen = isFrozen(source);
  const barred = barredActions(
    guardsOf(source.kind),
    (guard) => sql`${inState(source, guard.from)} and not ${meetsGuard(source, guard)}`,
  );
  return [...(frozen ? [sql`${frozen} as ${sql.identifier(FROZEN)}`] : []), ...(barred ? [barred] : [])];
}

export function barredActions(guards: readonly Guard[], isBarred: (guard: Guard) => SQL): SQL | undefined {
  const names = guards.map((guard) => sql`case when ${isBarred(guard)} then ${guard.action}::text end`);
  return names.length > 0 ? sql`concat_ws(',', ${commaList(names)}) as ${sql.identifier(BARRED)}` : undefined;
}

/** Never null. A guard is a rule about the data, so it sees all of the tenant's live rows, whoever the caller is. */
export function meetsGuard(source: TableSource, { condition }: Guard): SQL {
  const view = trustedView(source.view.tenant);
  const row = { ...lookedUpByKey(source), view, mayBeDeleted: false, testsEachRow: true };
  return sql`((${conditionSql(row, condition)}) is true)`;
}

export function inState(source: TableSource, states: readonly string[]): SQL {
  const field = fieldOf(source.kind, source.kind.lifecycle?.field ?? "");
  return sql`${column(source, field.column)}::text = any(${arrayLiteral(states)}::text[])`;
}

export function freezingStates({ lifecycle }: Kind): string[] {
  return statesWhere(lifecycle, (rules) => rules.freezesDescendants);
}

/** Whether the state of an ancestor freezes the row. Nothing, if none can. */
function isFrozen(source: TableSource): SQL | undefined {
  if (!source.kind.parent) return undefined;
  const parent = lookedUpByKey(subsource(source, source.kind.parent));
  const states = freezingStates(parent.kind);
  const causes = [states.length > 0 ? inState(parent, states) : undefined, isFrozen(parent)].filter((cause) => !!cause);
  if (causes.length === 0) return undefined;
  // Unlike EXISTS, a scalar subquery is always a look-up, and never a hash of all the tenant's parents.
  return sql`(
    select ${sql.join(causes, sql.raw(" or "))} from ${table(parent)}
    where ${ofTenant(parent)} and ${column(parent, "id")} = ${column(source, "parent_id")})`;
}
