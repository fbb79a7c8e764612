import { type SQL, sql } from "drizzle-orm";
import { tableMark } from "../../db/plans/marks.ts";
import type { Way } from "../../model/bypasses.ts";
import type { Field } from "../../model/graph/field.ts";
import { type EntityKey, type Kind, rootColumnOf } from "../../model/graph/kind.ts";
import type { NamedOperation } from "../../model/graph/scopes.ts";
import type { Problem } from "../../model/problem.ts";
import type { Reach } from "../../model/roles/alternatives.ts";
import type { Permission } from "../../model/roles/permissions.ts";
import type { Role } from "../../model/roles/role.ts";
import type { Key } from "../../model/storage/id.ts";
import { quoteName } from "../../model/storage/sql-names.ts";
import { arrayLiteral } from "../../model/values/array.ts";
import { DICTIONARY_ORDER, isCollated } from "../../model/values/text.ts";
import type { ValueType } from "../../model/values/value-type.ts";
import { isKeyed } from "../conditions/match-by-key.ts";
import type { Match } from "../plan.ts";

/** What one caller may see of the model: which kinds, which fields under which names, and which rows. */
export interface View {
  readonly tenant: Key;
  /** The kind as the caller knows it. */
  shown(kind: Kind): Kind;
  /** Set if the caller has one. It withholds fields even from the application's code that acts for the caller. */
  readonly role?: Role | undefined;
  allows(kind: Kind, permission: Permission): boolean;
  /** Why it doesn't allow that, if it doesn't. */
  refusal(kind: Kind, permission: Permission): Problem | undefined;
  /** Throws unless it `allows`. */
  require(kind: Kind, permission: Permission): void;
  /** Set for a client of the generated routes: why it may not take this way round an override, if it may not. */
  readonly bypassRefusal?: ((kind: Kind, way: Way) => Problem | undefined) | undefined;
  /** Why the caller may not use one of the application's commands or queries, if it may not. */
  operationRefusal?(operation: NamedOperation): Problem | undefined;
  /** The condition that the caller's group, role and access rules put on these rows. None if it may see them all. */
  rowCondition(source: TableSource): SQL | undefined;
  /** Set for a caller with several roles, or with several grants for one kind. */
  readonly alternatives?: Alternatives | undefined;
  /** With `alternatives`: the kind that the call is about, and which of them allow the call. */
  readonly focus?: { readonly kind: Kind; readonly reach: Reach } | undefined;
  /** Set in the view in which one alternative writes: the view of them all. */
  readonly combined?: View | undefined;
}

/** Each is a role with one grant for each kind. Their conditions are absent where they hold for every row of the source. */
export interface Alternatives {
  readonly roles: readonly Role[];
  /** The view of a caller who has only that one. */
  viewOf(role: Role): View;
  /** Whether the kind's own rules are certain to leave `wide` every row that they leave `narrow`. */
  coversRows(wide: Role, narrow: Role, kind: Kind): boolean;
  /** Whether the caller may read this column of the row. */
  isReadable(source: TableSource, column: string): SQL | undefined;
  isPermitted(source: TableSource, permission: Permission): SQL | undefined;
}

const asItIs = (kind: Kind): Kind => kind;

/** Sees all of one tenant, as it is stored. */
export function trustedView(tenant: Key): View {
  const nothing = (): undefined => undefined;
  return { tenant, shown: asItIs, allows: () => true, refusal: nothing, require: nothing, rowCondition: nothing };
}

export function refuseBypass(view: View, kind: Kind, way: Way | undefined): void {
  const problem = way && view.bypassRefusal?.(kind, way);
  if (problem) throw problem;
}

/** One appearance of a kind's table in a statement. */
export interface TableSource {
  readonly kind: Kind;
  readonly view: View;
  readonly alias: string;
  /** How many subqueries deep it stands, which gives an inner source an alias that hides no outer one. */
  readonly depth: number;
  readonly mayBeDeleted: boolean;
  /** Whether it stands in an access rule. */
  readonly isInRule?: boolean;
  /** Whether its rows are looked up by one key at a time, so that the tenant's size has no bearing on the plan. */
  readonly isKeyed: boolean;
  /** Whether one index leads to its rows whatever the values are, although no single key does. */
  readonly followsIndex?: boolean;
  /** Whether its rows are known already, so that a search tests each one in place of asking the index for all matches. */
  readonly testsEachRow?: boolean;
  /** Which of the caller's alternatives reach its rows, if those that allow the call don't decide that. */
  readonly reach?: Reach | undefined;
  /** The alias of a subquery whose values have been masked already. */
  readonly maskedAlias?: string;
}

export function sourceOf(kind: Kind, view: View): TableSource {
  return { kind, view, alias: "t0", depth: 0, mayBeDeleted: false, isKeyed: false };
}

export function sourceFor(match: Match, view: View): TableSource {
  return { ...sourceOf(match.kind, view), mayBeDeleted: match.deleted !== undefined, isKeyed: isKeyed(match) };
}

export function subsource(outer: TableSource, kind: Kind): TableSource {
  return { ...outer, kind, alias: `t${outer.depth + 1}`, depth: outer.depth + 1, reach: undefined };
}

export function lookedUpByKey(source: TableSource): TableSource {
  return { ...source, isKeyed: true };
}

export function table({ kind, alias, isKeyed, followsIndex = false }: TableSource): SQL {
  const name = quoteName(kind.table);
  return sql.raw(`${name} ${tableMark(name, followsIndex || isKeyed)} as ${alias}`);
}

/** The column's value for the caller: null on the rows where none of its alternatives may read it. */
export function column(source: TableSource, name: string): SQL {
  const isReadable = maskOf(source, name);
  return isReadable
    ? sql`(case when ${isReadable} then ${storedColumn(source, name)} end)`
    : storedColumn(source, name);
}

/** The condition under which a row's column has its value for the caller. Nothing if it always has. */
export function maskOf(source: TableSource, name: string): SQL | undefined {
  return source.alias === source.maskedAlias ? undefined : source.view.alternatives?.isReadable(source, name);
}

export function storedColumn(source: Pick<TableSource, "alias">, name: string): SQL {
  return sql.raw(`${source.alias}.${quoteName(name)}`);
}

export function fieldValue(source: TableSource, field: Field): SQL {
  return field.formula?.((name) => column(source, name)) ?? column(source, field.column);
}

/** Has text compare as a dictionary does. A value of another type stays as it is. */
export function inDictionaryOrder(value: SQL, type: ValueType): SQL {
  return isCollated(type) ? sql`(${value} ${sql.raw(DICTIONARY_ORDER)})` : value;
}

export function keyParameter(key: Key): SQL {
  return sql`${key}::bigint`;
}

export function keysParameter(keys: readonly Key[]): SQL {
  return sql`${arrayLiteral(keys)}::bigint[]`;
}

export function conjunction(conditions: readonly (SQL | undefined)[]): SQL {
  const given = conditions.filter((condition) => condition !== undefined);
  return given.length > 0 ? sql.join(given, sql.raw(" and ")) : sql`true`;
}

export function commaList(items: readonly SQL[]): SQL {
  return sql.join([...items], sql.raw(", "));
}

/**
 * The first layer of isolation: every table in every compiled statement is narrowed by this.
 *
 * Postgres takes a tenant that is newer than its statistics to have one row. Every index then looks as good as the right
 * one, and a look-up may read the whole tenant. The subquery has it plan for an average tenant instead. That is right
 * for one key only: for many, it would rather read all of a tenant that it wrongly takes to be small.
 */
export function ofTenant(source: TableSource): SQL {
  const tenant = keyParameter(source.view.tenant);
  return sql`${column(source, "tenant_id")} = ${source.isKeyed ? sql`(select ${tenant})` : tenant}`;
}

/** The rows that the caller may see, deleted or not. */
export function visibleRows(source: TableSource): SQL {
  return conjunction([ofTenant(source), source.view.rowCondition(source)]);
}

/** The rows that descend from the row of `ancestor` with this key, at any distance. */
export function descendsFrom(source: TableSource, ancestor: Kind, key: SQL): SQL {
  const { kind } = source;
  if (!ancestor.parent) return sql`${column(source, rootColumnOf(kind))} = ${key}`;
  if (!kind.parent || kind.parent === ancestor) return sql`${column(source, "parent_id")} = ${key}`;
  const parent = subsource(source, kind.parent);
  return sql`${column(source, "parent_id")} in (
    select ${column(parent, "id")} from ${table(parent)}
    where ${ofTenant(parent)} and ${descendsFrom(parent, ancestor, key)})`;
}

/** The key of the row's ancestor of this kind. */
export function ancestorKey(source: TableSource, ancestor: Kind): SQL {
  const { kind } = source;
  if (!ancestor.parent) return column(source, rootColumnOf(kind));
  if (!kind.parent || kind.parent === ancestor) return column(source, "parent_id");
  const parent = lookedUpByKey(subsource(source, kind.parent));
  return sql`(
    select ${ancestorKey(parent, ancestor)} from ${table(parent)}
    where ${ofTenant(parent)} and ${column(parent, "id")} = ${column(source, "parent_id")})`;
}

/** Whether the row's ancestor meets a condition. `ancestor` is a subsource of `source`, and the condition is about it. */
export function ancestorMeets(source: TableSource, ancestor: TableSource, condition: SQL): SQL {
  const key = ancestorKey(source, ancestor.kind);
  return sql`exists (
    select from ${table(ancestor)}
    where ${ofTenant(ancestor)} and ${column(ancestor, "id")} = ${key} and ${condition})`;
}

export function ancestorConditions(source: TableSource, ancestors: readonly EntityKey[]): SQL[] {
  return ancestors.map(({ kind, key }) => descendsFrom(source, kind, keyParameter(key)));
}
