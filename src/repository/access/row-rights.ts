import { type SQL, sql } from "drizzle-orm";
import type { Cells } from "../../db/statement.ts";
import { offers } from "../../model/declare/options/operations.ts";
import { asStored } from "../../model/graph/as-stored.ts";
import { isWritable, type Values } from "../../model/graph/field.ts";
import { ancestorsOf, descendantsOf, fieldOf, idOf, type Kind } from "../../model/graph/kind.ts";
import { qualifiedName } from "../../model/graph/model.ts";
import { having } from "../../model/roles/alternatives.ts";
import { permissionsFor } from "../../model/roles/permissions.ts";
import { decodeId } from "../../model/storage/id.ts";
import { matchIds } from "../../query/conditions/match-by-key.ts";
import { matchSql } from "../../query/sql/condition.ts";
import { freezingStates } from "../../query/sql/lifecycle.ts";
import { column, commaList, sourceFor, type TableSource, table } from "../../query/sql/table-source.ts";
import { type CallerContext, contextFor } from "../context.ts";
import type { Page } from "../read/page.ts";
import { callMethod, isBuiltIn } from "../repository.ts";
import { type ReadMethod, refusalOfRead } from "../search.ts";
import { deletableRules, frozenByAncestorRules, lockingStates } from "../write/rules/lifecycle-rules.ts";
import { firstBroken } from "../write/rules/rule.ts";
import { lockedNames } from "./field-rights.ts";
import { trustedView, type View } from "./view.ts";

/** What a caller may do to one entity as it is now. */
export interface RowRights {
  readonly id: string;
  readonly version: number;
  readonly updatable: boolean;
  readonly editable: readonly string[];
  readonly deletable: boolean;
  readonly frozenBy: string | null;
  readonly freezesDescendants: boolean;
}

const READ_METHODS: readonly ReadMethod[] = ["findMany", "findById"];
const CHANGES = ["create", "update", "delete", "restore"] as const;

/** Leaves out the entities that the caller can't read. It takes one round trip, unless their reads are overridden. */
export async function readRowRights(callerContext: CallerContext, ids: readonly string[]): Promise<RowRights[]> {
  const { model, view, session } = callerContext;
  const wanted = [...new Set(ids)];
  const queries: { kind: Kind; sql: SQL }[] = [];
  for (const kind of model.kinds) {
    const own = wanted.filter((id) => decodeId(kind.prefix, id) !== undefined);
    const methods = own.length > 0 ? READ_METHODS.filter((one) => !refusalOfRead(callerContext, kind, one)) : [];
    if (methods.length === 0) continue;
    const shown = await throughOverrides(callerContext, kind, methods, own);
    queries.push({ kind, sql: selectRights(view, kind, methods, shown) });
  }
  // Also with no query, the round trip verifies the credential.
  const answers = await session.read(queries.length > 0 ? queries.map((query) => query.sql) : [sql`select`]);
  const found = queries.flatMap(({ kind }, at) => answers[at]?.map((cells) => rightsIn(view, kind, cells)) ?? []);
  const byId = new Map(found.map((rights) => [rights.id, rights]));
  return wanted.flatMap((id) => byId.get(id) ?? []);
}

/** An override of a read may hide entities, so it is asked which of them there are. */
async function throughOverrides(
  callerContext: CallerContext,
  kind: Kind,
  methods: readonly ReadMethod[],
  ids: readonly string[],
): Promise<readonly string[]> {
  const context = { ...contextFor(callerContext, kind.entity), isClientCall: true };
  if (methods.some((method) => isBuiltIn(context, method))) return ids;
  if (methods.includes("findMany")) {
    const query = { where: { id: { in: ids } }, deleted: "include", limit: ids.length };
    const { data } = (await callMethod(context, "findMany", [query])) as Page<Values>;
    return ids.filter((id) => data.some((row) => row.id === id));
  }
  const rows = await Promise.all(ids.map((id) => callMethod(context, "findById", [id, { deleted: "include" }])));
  return ids.filter((_, at) => rows[at]);
}

/** The views in which the caller could make this write: its own, or one for each of its alternatives. */
function writersOf(view: View, kind: Kind, method: "update" | "delete"): View[] {
  if (!offers(kind, method) || view.bypassRefusal?.(kind, method)) return [];
  const { alternatives } = view;
  return (alternatives?.roles.map((role) => alternatives.viewOf(role)) ?? [view]).filter((one) =>
    permissionsFor(method).every((permission) => one.allows(kind, permission)),
  );
}

/** A column with a 1 or a 0 for each writer, by whether it reaches the row. */
function reachedBy(source: TableSource, method: "update" | "delete"): SQL {
  const marks = writersOf(source.view, source.kind, method).map((view) => {
    const condition = view.rowCondition({ ...source, view, reach: undefined });
    return condition ? sql`case when ${condition} then '1' else '0' end` : sql`'1'`;
  });
  return sql`${sql.join([sql`''`, ...marks], sql.raw(" || "))} as ${sql.identifier(method)}`;
}

function selectRights(view: View, kind: Kind, methods: readonly ReadMethod[], ids: readonly string[]): SQL {
  const match = { ...matchIds(kind, ids, []), deleted: "include" as const };
  const source: TableSource = {
    ...sourceFor(match, view),
    reach: (role) => methods.some((method) => having(kind, permissionsFor(method))(role)),
  };
  const stored = { ...source, view: trustedView(view.tenant), reach: undefined };
  const [frozen, undeletable] = [frozenByAncestorRules(stored), deletableRules(stored)].map((rules) =>
    rules.length > 0 ? firstBroken(rules) : sql`null`,
  );
  const state = kind.lifecycle ? column(stored, fieldOf(kind, kind.lifecycle.field).column) : sql`null`;
  const columns = [
    ...["id", "version", "live"].map((name) => column(stored, name)),
    sql`${state} as state, ${frozen} as frozen, ${undeletable} as undeletable`,
    reachedBy(source, "update"),
    reachedBy(source, "delete"),
  ];
  return sql`select ${commaList(columns)} from ${table(source)} where ${matchSql(source, match)}`;
}

function rightsIn(view: View, kind: Kind, cells: Cells): RowRights {
  const state = String(cells.state);
  const freezer =
    cells.frozen && ancestorsOf(kind).filter((one) => freezingStates(one).length > 0)[Number(cells.frozen)];
  const isOpen = cells.live === "t" && !freezer;
  const writers = isOpen ? writersOf(view, kind, "update").filter((_, at) => cells.update?.[at] === "1") : [];
  const editable = [...view.shown(kind).fields.values()].filter((shown) => {
    const field = asStored(shown);
    if (!isWritable(shown) || field.name === kind.lifecycle?.field) return false;
    return (
      !lockingStates(kind, field).includes(state) && writers.some((one) => !lockedNames(one, kind).includes(field.name))
    );
  });
  // An ancestor's state is told only to a caller whom a refused write would tell of it.
  const mayWrite = [kind, ...descendantsOf(kind)].some((one) => CHANGES.some((change) => view.allows(one, change)));
  return {
    id: idOf({ kind, key: String(cells.id) }),
    version: Number(cells.version),
    updatable: writers.length > 0,
    editable: editable.map(({ name }) => name),
    deletable: !freezer && !cells.undeletable && Boolean(cells.delete?.includes("1")),
    frozenBy: freezer && mayWrite ? qualifiedName(freezer) : null,
    freezesDescendants: mayWrite && (Boolean(freezer) || freezingStates(kind).includes(state)),
  };
}
