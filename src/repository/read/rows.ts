import type { SQL } from "drizzle-orm";
import { checkAnswerSize } from "../../db/answer-size.ts";
import type { Cells } from "../../db/statement.ts";
import { offers } from "../../model/declare/options/operations.ts";
import type { Values } from "../../model/graph/field.ts";
import { conceal, withConcealed } from "../../model/graph/hidden-values.ts";
import { isToMany, type Kind } from "../../model/graph/kind.ts";
import { LIMITS } from "../../model/limits.ts";
import { memoize } from "../../model/memoize.ts";
import { invalidQuery, Problem } from "../../model/problem.ts";
import { ALWAYS, type Include, type Match, type Selection } from "../../query/plan.ts";
import { decodeRow, wholeSelection } from "../../query/selection.ts";
import { allIncludes, HOLDER, joinColumn, mostRowsOf, rowsOfLevel, withIncludes } from "../../query/sql/include.ts";
import { countColumn } from "../../query/sql/select.ts";
import { withoutWithheld } from "../access/field-rights.ts";
import { openActions } from "../access/open-actions.ts";
import type { CallerContext } from "../context.ts";
import { sizeOfFields } from "./size/entity-size.ts";

/** A query for entities, and how to read its answer. */
export interface RowQuery {
  readonly sql: SQL;
  /** Throws if the first `shown` rows, or else all, are too large for one answer. */
  read(
    answer: readonly Cells[],
    shown?: number,
  ): { cells: readonly Cells[]; size: number; entityOf(cells: Cells): Values };
}

/** Wraps the query that `select` builds with what the selection includes. */
export function queryRows(
  callerContext: CallerContext,
  match: Match,
  requested: Selection,
  select: (selection: Selection) => SQL,
): RowQuery {
  const selection = withFieldsForHooks(callerContext, requested);
  if (selection.includes.length === 0) {
    return {
      sql: select(selection),
      read: (cells, shown) => {
        const size = checkAnswerSize(cells.slice(0, shown), (row) => sizeOfFields(selection.fields, row));
        return { cells, size, entityOf: entityReader(callerContext, selection) };
      },
    };
  }
  return {
    sql: withIncludes(callerContext.view, match, selection, select(selection)),
    read: ([levels = {}], shown) => {
      const level = (at: number): Cells[] => rowsOfLevel(levels, at);
      const included = new Map(allIncludes(selection).map((include, at) => [include, level(at + 1)]));
      const cells = level(0);
      const tree = treeReader(callerContext, selection, included, { left: LIMITS.includedTotal });
      const size = checkAnswerSize(cells.slice(0, shown), tree.sizeOf, false);
      return { cells, size, entityOf: tree.entityOf };
    },
  };
}

/** `afterLoad` hooks are promised whole entities, whatever is shown in the end. */
function withFieldsForHooks(callerContext: CallerContext, selection: Selection): Selection {
  const { kind, fields, includes } = selection;
  const isForHooks = callerContext.extensions.hooks(kind, "afterLoad").length > 0;
  return {
    ...selection,
    isForHooks,
    fields: isForHooks ? [...kind.fields.values()] : fields,
    includes: includes.map((include) => ({
      ...include,
      selection: withFieldsForHooks(callerContext, include.selection),
    })),
  };
}

/** Every entity that leaves a repository, from a read or a write, is made here. */
export function entityReader(
  { extensions, caller, view, skipsAfterLoad }: CallerContext,
  selection: Selection,
): (cells: Cells) => Values {
  const { kind, shown, fields, counts } = selection;
  const canAct = offers(kind, "act");
  const hooks = skipsAfterLoad ? [] : extensions.hooks(kind, "afterLoad");
  // To name a hidden field in `fields` is to ask for it.
  const hidden = shown ? [] : kind.hidden;
  const lifecycle = !shown || shown.includes("actions") || hooks.length > 0 ? kind.lifecycle : undefined;
  const hasUnshown = shown && (hooks.length > 0 || fields.some(({ name }) => !shown.includes(name)));
  return (cells) => {
    let row = decodeRow(selection, cells);
    if (lifecycle) row.actions = canAct && !row.deletedAt ? openActions(view, kind, row[lifecycle.field], cells) : [];
    for (const hook of hooks) {
      const amended = hook(conceal(row, kind.hidden), { caller });
      if (amended instanceof Promise) throw new Error(`The afterLoad hook of "${kind.name}" must not be async.`);
      row = Object.assign(withConcealed(row), amended && withConcealed(amended as Values));
    }
    const entity = hasUnshown ? Object.fromEntries(Object.entries(row).filter(([name]) => shown.includes(name))) : row;
    if (counts.length > 0)
      entity.counts = Object.fromEntries(
        counts.map((relation) => [relation.name, Number(cells[countColumn(relation)])]),
      );
    return conceal(withoutWithheld(view, kind, entity, cells), hidden);
  };
}

export function wholeEntityReader(callerContext: CallerContext, kind: Kind): (cells: Cells) => Values {
  return entityReader(callerContext, wholeSelection(kind));
}

interface TreeReader {
  /** What a row adds to the answer, with all that it includes. Every row is measured before any is made an entity. */
  sizeOf(cells: Cells): number;
  entityOf(cells: Cells): Values;
}

function treeReader(
  callerContext: CallerContext,
  selection: Selection,
  included: ReadonlyMap<Include, Cells[]>,
  budget: { left: number },
): TreeReader {
  const own = entityReader(callerContext, selection);
  const branches = selection.includes.map((include) => {
    const rows = included.get(include) ?? [];
    if (rows.length >= mostRowsOf(include)) throw tooManyIncluded();
    const reader = treeReader(callerContext, include.selection, included, budget);
    return { ...include, near: joinColumn(include), byKey: Map.groupBy(rows, (cells) => cells[HOLDER]), ...reader };
  });
  // A row that many refer to arrives once, and is answered each time.
  const ownSize = memoize((cells: Cells) => sizeOfFields(selection.fields, cells));
  const sizeOfTree = (cells: Cells): number => {
    let size = ownSize(cells);
    for (const { limit, near, byKey, sizeOf } of branches) {
      const kept = byKey.get(cells[near])?.slice(0, limit) ?? [];
      budget.left -= kept.length;
      if (budget.left < 0) throw tooManyIncluded();
      for (const row of kept) size += sizeOf(row);
    }
    return size;
  };
  const readTree = (cells: Cells): Values => {
    const entity = own(cells);
    const truncated: string[] = [];
    for (const { relation, condition, limit, near, byKey, entityOf } of branches) {
      const { name } = relation;
      const found = byKey.get(cells[near]) ?? [];
      const kept = found.slice(0, limit);
      entity[name] = isToMany(relation) ? kept.map(entityOf) : kept[0] ? entityOf(kept[0]) : null;
      // A filtered list is partial too, so sending it back must remove nothing.
      if (kept.length < found.length || condition !== ALWAYS) truncated.push(name);
    }
    if (truncated.length > 0) entity.truncated = truncated;
    return entity;
  };
  return { sizeOf: sizeOfTree, entityOf: readTree };
}

const TOO_MANY_INCLUDED = `Would bring in more than ${LIMITS.includedTotal} entities. Ask for a smaller page, or include less.`;

function tooManyIncluded(): Error {
  return invalidQuery("include", TOO_MANY_INCLUDED);
}

export function isTooManyIncluded(error: unknown): boolean {
  return error instanceof Problem && error.errors[0]?.message === TOO_MANY_INCLUDED;
}
