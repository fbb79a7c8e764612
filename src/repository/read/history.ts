import { sql } from "drizzle-orm";
import { checkAnswerSize, isAnswerTooLarge, withAdvice } from "../../db/answer-size.ts";
import type { Cells } from "../../db/statement.ts";
import { type Field, isRecorded, type Values } from "../../model/graph/field.ts";
import { conceal } from "../../model/graph/hidden-values.ts";
import { entityKeyOf, entityNotFound, type Kind } from "../../model/graph/kind.ts";
import { invalidQuery } from "../../model/problem.ts";
import { having } from "../../model/roles/alternatives.ts";
import { decodeId } from "../../model/storage/id.ts";
import { acceptingOldValues } from "../../model/values/old-values.ts";
import { INSTANT, isDate } from "../../model/values/time.ts";
import { matchOne } from "../../query/conditions/match-by-key.ts";
import { endOfDay } from "../../query/conditions/whole-days.ts";
import { packCursor, unpackCursor } from "../../query/cursor.ts";
import { LACKING, lackingColumn } from "../../query/masks.ts";
import {
  inTimeZone,
  type Options,
  option,
  planDeleted,
  planPaging,
  planShownFields,
  wholeNumber,
} from "../../query/options.ts";
import type { Match } from "../../query/plan.ts";
import { matchSql } from "../../query/sql/condition.ts";
import { BARRED } from "../../query/sql/lifecycle.ts";
import { selectMatches } from "../../query/sql/select.ts";
import { column, sourceFor, sourceOf, table } from "../../query/sql/table-source.ts";
import { withoutWithheld } from "../access/field-rights.ts";
import { type RepositoryContext, subjectOf } from "../context.ts";
import { type Page, pageOf } from "./page.ts";
import { barredAsOf } from "./past/earlier-guards.ts";
import { entityReader } from "./rows.ts";
import { sizeOfFields } from "./size/entity-size.ts";
import { selectHistoryPage } from "./size/history-page.ts";

export interface HistoryEntry<Changes = Record<string, { from: unknown; to: unknown }>> {
  version: number;
  action: "create" | "update" | "delete" | "restore";
  at: string;
  by: string;
  changes: Changes;
}

/** Oldest first. A deleted entity has its history too. A page of large entries is shorter than `limit`. */
export async function history(context: RepositoryContext, id: unknown, options: Options): Promise<Page<HistoryEntry>> {
  const { kind, view, session } = context;
  const target = entityKeyOf(kind, id);
  const { limit, offset, count } = planPaging(options);
  const purpose = `history ${target.key}`;
  const seen = options.cursor == null ? 0 : unpackCursor(purpose, options.cursor, wholeNumber(0, 2 ** 31 - 1));
  const entries = sql`kindred.history where tenant_id = ${view.tenant} and entity_id = ${target.key} and prefix = ${kind.prefix}`;
  const match: Match = { ...matchOne(target, context.ancestors), deleted: "include" };
  const source = sourceFor(match, view);
  const lacking = lackingColumn(source, kind.fields.values());
  const visible = lacking
    ? sql`select ${lacking} from ${table(source)} where ${matchSql(source, match)}`
    : selectMatches(view, match);
  const cursorAfter = (last: Cells): string => packCursor(purpose, Number(last.version));
  try {
    const [found = [], rows = [], [counted] = []] = await session.read([
      visible,
      selectHistoryPage(entries, seen, offset, limit),
      ...(count ? [sql`select count(*) as total from ${entries}`] : []),
    ]);
    if (found.length === 0) throw entityNotFound(target);
    const entryOf = (cells: Cells): HistoryEntry =>
      ({
        ...decodeStamp(cells),
        changes: withoutWithheld(view, kind, decodeChanges(kind, cells), found[0]),
      }) as HistoryEntry;
    const fitting = rows.filter(({ fits }) => fits === "t");
    if (fitting.length === 1) checkAnswerSize(fitting, (cells) => sizeOfChanges(kind, cells));
    return pageOf(rows, fitting.length, entryOf, cursorAfter, counted);
  } catch (error) {
    if (!isAnswerTooLarge(error)) throw error;
    // The page's first entry is too large by itself. The caller must still be able to get past it.
    const [found = [], [first] = []] = await session.read([
      visible,
      sql`select version from ${entries} and version > ${seen} order by version limit 1 offset ${offset}`,
    ]);
    if (found.length === 0 || !first) throw entityNotFound(target);
    const advice = `Version ${first.version} changed too much to show. To go on after it, send \`next\` as the \`cursor\`.`;
    throw withAdvice(error, advice, { next: cursorAfter(first) });
  }
}

function sizeOfChanges({ fields }: Kind, { before, after }: Cells): number {
  return [before, after].reduce((size, text) => size + sizeOfFields(fields.values(), JSON.parse(text ?? "{}")), 0);
}

export function decodeStamp(cells: Cells): Omit<HistoryEntry, "changes"> {
  return {
    version: Number(cells.version),
    action: cells.action as HistoryEntry["action"],
    at: String(INSTANT.decode(String(cells.at))),
    by: String(cells.by),
  };
}

/** Columns that have since been dropped are left out: one of them may have been hidden. */
export function decodeChanges(kind: Kind, cells: Cells): Values {
  const before: Cells = JSON.parse(cells.before ?? "{}");
  const after: Cells = JSON.parse(cells.after ?? "{}");
  const changed = [...kind.fields.values()].filter(
    (field) => field.name in kind.columns && isRecorded(field) && (before[field.column] ?? after[field.column]) != null,
  );
  const changes = changed.map((field) => [field.name, { from: recorded(field, before), to: recorded(field, after) }]);
  return conceal(Object.fromEntries(changes), kind.hidden);
}

function recorded({ column: name, type }: Field, cells: Cells): unknown {
  const text = cells[name];
  return text == null ? null : acceptingOldValues(type).decode(text);
}

/**
 * The entity as it stood at an instant: today's row, with every later change undone.
 * Going backwards gives a column that was added since its first known value, and needs no entry for the creation.
 */
export async function findAsOf(context: RepositoryContext, id: unknown, options: Options): Promise<Values | null> {
  const { kind, view, session } = context;
  view.require(kind, "history");
  const given = option(options, "asOf", INSTANT.operand ?? INSTANT.schema);
  const { timeZone } = inTimeZone(subjectOf(context), options).operatorSet;
  const instant = timeZone && isDate(options.asOf) ? endOfDay(options.asOf, timeZone) : sql`${given}::timestamptz`;
  for (const name of ["include", "counts"])
    if (options[name] !== undefined) throw invalidQuery(name, "Can't be combined with asOf.");
  const fields = [...kind.fields.values()]
    .filter(isRecorded)
    .map((field) => ({ ...field, type: acceptingOldValues(field.type) }));
  const selection = { ...planShownFields(subjectOf(context), options), fields };
  const deleted = planDeleted(options);
  const key = decodeId(kind.prefix, id);
  if (key === undefined) return null;
  const source = { ...sourceOf(kind, view), reach: having(kind, ["get", "history"]) };
  const lacking = lackingColumn({ ...source, mayBeDeleted: true }, fields);
  const undone = sql`"~later".undone`;
  const barred = barredAsOf(source, instant, undone);
  const [[found] = []] = await session.read([
    sql`
      select hstore_to_json(hstore(${sql.raw(source.alias)}.*) || ${undone}) as cells ${barred && sql`, ${barred}`}${lacking && sql`, ${lacking}`}
      from ${table(source)}, (
        select coalesce(hstore(array_agg(key), array_agg(value)), '') as undone from (
          select distinct on (key) key, value from kindred.history later, each(later.before)
          where later.tenant_id = ${view.tenant} and later.entity_id = ${key} and later.prefix = ${kind.prefix}
            and later.at > ${instant}
          order by key, later.version
        ) earliest) as "~later"
      where ${matchSql(source, { ...matchOne({ kind, key }, context.ancestors), deleted: "include" })}
        and ${column(source, "created_at")} <= ${instant}`,
  ]);
  const cells: Cells | undefined = found?.cells ? JSON.parse(found.cells) : undefined;
  if (!cells || (deleted !== "include" && (cells.deleted_at !== null) !== (deleted === "only"))) return null;
  checkAnswerSize([cells], (row) => sizeOfFields(fields, row));
  return entityReader(
    context,
    selection,
  )({ ...cells, [BARRED]: found?.[BARRED] ?? null, [LACKING]: found?.[LACKING] ?? null });
}
