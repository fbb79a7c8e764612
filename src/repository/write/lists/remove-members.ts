import { type SQL, sql } from "drizzle-orm";
import type { Cells } from "../../../db/statement.ts";
import { type Relation, rowKindOf } from "../../../model/graph/kind.ts";
import { problemAt } from "../../../model/problem.ts";
import type { Match } from "../../../query/plan.ts";
import { matchSql } from "../../../query/sql/condition.ts";
import {
  column,
  conjunction,
  descendsFrom,
  keysParameter,
  ofTenant,
  sourceFor,
  subsource,
  type TableSource,
  table,
} from "../../../query/sql/table-source.ts";
import { refusalInList } from "../../access/write-access.ts";
import { contextFor, type RepositoryContext } from "../../context.ts";
import { deleteSubtrees } from "../changes/delete.ts";
import { hookedKinds, subtreeKinds } from "../changes/subtree.ts";
import { explainDelete } from "../errors/choose-problem.ts";
import { brokenConstraint } from "../errors/constraint-messages.ts";
import { assertRules, atPath, refusalRules } from "../rules/rule.ts";
import { chosenRows, saveChosenKeys } from "../statements/chosen-keys.ts";
import { type TargetRows, targetRows } from "../target.ts";
import type { Change, Explain, Needs } from "../write-types.ts";
import {
  type HeldList,
  isAmongPairs,
  isLeftOut,
  isMemberVisible,
  matchListRows,
  pairColumns,
  pairsOf,
} from "./list-rows.ts";

/** The rows, children or links, that the lists of one relation give up. */
export interface Removal {
  readonly context: RepositoryContext;
  readonly relation: Relation;
  /** They are those of its rows that meet `condition`. */
  readonly match: Match;
  condition(row: TableSource): SQL;
  /** `row` has the `pairOf` columns. */
  pathOf(row: Cells): string | undefined;
}

export function planRemoval(
  outer: RepositoryContext,
  relation: Relation,
  all: readonly HeldList[],
): Removal | undefined {
  const whole = all.filter(({ others }) => others === "remove");
  const named = pairsOf(all, ({ removed }) => removed);
  if (whole.length + named.length === 0) return undefined;
  return {
    context: contextFor(outer, rowKindOf(relation).entity),
    relation,
    match: matchListRows(relation, [...whole, ...named], whole.length === 0 ? named : undefined),
    condition: (row) => {
      const isNamed = conjunction([isAmongPairs(row, relation, named), isMemberVisible(row, relation)]);
      return whole.length > 0 ? sql`(${isLeftOut(row, relation, whole)} or ${isNamed})` : isNamed;
    },
    pathOf: ({ holder, member }) =>
      (
        named.find((pair) => pair.holder === holder && pair.key === member) ??
        whole.find((list) => list.holder === holder)
      )?.path,
  };
}

/** Whether the rows are in their holders' groups, which the write has locked already. */
const areChildren = ({ relation }: Removal): boolean => relation.field.name === "parentId";

export function needsOfRemoval(removal: Removal): Partial<Needs> {
  return {
    locks: areChildren(removal) ? [] : [removal.match],
    isInteractive: hookedKinds(removal.context, "Delete").length > 0,
  };
}

/** `slot` must differ for each removal of a write. */
export function removeMembers(removal: Removal, slot: number): Change {
  const { context, match, condition } = removal;
  const { kind } = context;
  const target = { match, rows: removedRows(removal, `${slot}${context.slotSuffix ?? ""}`) };
  return {
    ...deleteSubtrees(context, target, { erases: kind.deletion === "hard", permission: "delete" }),
    displaces: () => subtreeKinds(kind),
    explain: explainReferenced(removal),
    deletes: (source) =>
      source.kind === kind ? conjunction([source.view.rowCondition(source), condition(source)]) : undefined,
  };
}

function pairOf(row: TableSource, relation: Relation): SQL {
  const [holder, member] = pairColumns(row, relation);
  return sql`${holder} as holder, ${member} as member`;
}

/** They are chosen before anything is written, since that may change which rows the caller sees. */
function removedRows(removal: Removal, slot: string): TargetRows {
  const { context, relation, match, condition, pathOf } = removal;
  const source = sourceFor(match, context.view);
  const matches = areChildren(removal)
    ? { lock: [], chosen: () => matchSql(source, match) }
    : targetRows(context, { match });
  const chosen = sql`${chosenRows(source, slot)} and ${column(source, "live")}`;
  const refusals = refusalRules(refusalInList(context.view, relation, "delete"));
  return {
    source,
    lock: [...matches.lock, saveChosenKeys(source, sql`${matches.chosen([])} and ${condition(source)}`, slot)],
    assertRules: (rules) =>
      assertRules(
        source,
        sql`${table(source)} where ${chosen}`,
        [...refusals, ...rules].map((rule) => atPath(rule, pathOf)),
        pairOf(source, relation),
      ),
    chosen: () => chosen,
  };
}

/** Finds the row that is still referred to, or whose descendant is. */
function explainReferenced({ context: { kind }, relation, match, condition, pathOf }: Removal): Explain {
  return async (context, postgresError, changes) => {
    const constraint = brokenConstraint(context.model, postgresError);
    if (constraint?.type !== "reference" || !subtreeKinds(kind).includes(constraint.relation.target)) return undefined;
    const { field, target } = constraint.relation;
    const top = sourceFor(match, context.view);
    const referred = subsource(top, target);
    const referrer = subsource(referred, constraint.kind);
    const isInSubtree =
      target === kind
        ? sql`${column(referred, "id")} = ${column(top, "id")}`
        : descendsFrom(referred, kind, column(top, "id"));
    const moved = changes
      .flatMap(({ entities }) => entities)
      .filter((one) => one.kind === constraint.kind && field.name in one.values);
    const stays = [
      ...changes.flatMap((change) => change.deletes?.(referrer) ?? []).map((deleted) => sql`(${deleted}) is not true`),
      sql`${column(referrer, "id")} <> all(${keysParameter(moved.map(({ key }) => key))})`,
    ];
    const [[found] = []] = await context.session.read([
      sql`
        select ${pairOf(top, relation)} from ${table(top)}
        where ${matchSql(top, match)} and ${condition(top)} and exists (
          select from ${table(referred)}, ${table(referrer)}
          where ${conjunction([ofTenant(referred), isInSubtree, ofTenant(referrer), column(referrer, "live"), ...stays])}
            and ${column(referrer, field.column)} = ${column(referred, "id")})
        order by 1, 2 limit 1`,
    ]);
    return found && problemAt(pathOf(found) ?? "", explainDelete(context, postgresError) as Error);
  };
}
