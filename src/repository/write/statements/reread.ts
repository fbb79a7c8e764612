import { type SQL, sql } from "drizzle-orm";
import { type EntityKey, fieldOf, type Kind } from "../../../model/graph/kind.ts";
import { POSITION } from "../../../model/rules/order/position.ts";
import { rollsUpOwnWrites } from "../../../model/rules/rollups.ts";
import type { Key } from "../../../model/storage/id.ts";
import { guardsOf, guardsReadOtherRows } from "../../../query/conditions/guards.ts";
import { matchKeys } from "../../../query/conditions/match-by-key.ts";
import { wholeSelection } from "../../../query/selection.ts";
import { selectAll, selectList } from "../../../query/sql/select.ts";
import { sourceOf, type TableSource, table, type View } from "../../../query/sql/table-source.ts";
import { trustedView } from "../../access/view.ts";
import type { CallerContext } from "../../context.ts";
import type { StepWithHandler } from "../step-queue.ts";
import type { ChangedEntity } from "../write-types.ts";

/** Brings each entity's `latest` row up to date. One that has been erased keeps the row that it had. */
export function reread({ view }: CallerContext, entities: readonly ChangedEntity[]): StepWithHandler[] {
  return [...Map.groupBy(entities, ({ kind }) => kind)].map(([kind, members]) => {
    const keys = members.map(({ key }) => key);
    return {
      step: selectAll(trustedView(view.tenant), { ...matchKeys(kind, keys), deleted: "include" }, wholeSelection(kind)),
      read: (rows) => {
        const byKey = new Map(rows.map((row) => [row.id, row]));
        for (const entity of members) entity.latest = byKey.get(entity.key) ?? entity.latest;
      },
    };
  });
}

/** Once all has been stored, brings the rollups and guards of the `holders` up to date, where they are among the `entities`. */
export function rereadRollups(
  { view }: CallerContext,
  holders: readonly EntityKey[],
  entities: () => readonly ChangedEntity[],
): StepWithHandler[] {
  return [...Map.groupBy(holders, ({ kind }) => kind)].flatMap(([kind, members]) => {
    const fields = [...kind.fields.values()].filter(({ name, rule }) => name === "id" || rule === "rollup");
    if (fields.length === 1) return [];
    const match = matchKeys(kind, [...new Set(members.map(({ key }) => key))]);
    const selection = { ...wholeSelection(kind), shown: guardsOf(kind).length > 0 ? ["actions"] : [], fields };
    return amending(kind, entities, selectAll(trustedView(view.tenant), match, selection));
  });
}

/** Whether what a statement returns of this kind's rows may be out of date when the write ends. */
export function needsRereading(kind: Kind): boolean {
  return kind.ordered || guardsReadOtherRows(kind) || rollsUpOwnWrites(kind);
}

/**
 * Judges the guards of these entities again, and reads their final positions and rollups. A statement that writes a row
 * doesn't see what it writes to other rows, nor what later statements do. `rows` are their keys, or else a condition that
 * finds them.
 */
export function rereadGuards(
  view: View,
  kind: Kind,
  entities: readonly ChangedEntity[],
  rows: readonly Key[] | ((source: TableSource) => SQL),
): StepWithHandler[] {
  if (!needsRereading(kind) || (typeof rows !== "function" && rows.length === 0)) return [];
  const source = sourceOf(kind, trustedView(view.tenant));
  const selection = {
    ...wholeSelection(kind),
    fields: ["id", ...(kind.ordered ? [POSITION] : []), ...Object.keys(kind.rollups)].map((name) =>
      fieldOf(kind, name),
    ),
  };
  const answer =
    typeof rows === "function"
      ? sql`select ${selectList(source, selection)} from ${table(source)} where ${rows(source)}`
      : selectAll(source.view, matchKeys(kind, rows), selection);
  return [amending(kind, () => entities, answer)];
}

/** A step whose columns replace those in the `latest` rows of the entities that it finds. */
function amending(kind: Kind, entities: () => readonly ChangedEntity[], answer: SQL): StepWithHandler {
  return {
    step: { with: [], isRead: true, answer },
    read: (rows) => {
      const byKey = new Map(rows.map((row) => [row.id, row]));
      for (const entity of entities())
        if (entity.kind === kind && entity.latest) entity.latest = { ...entity.latest, ...byKey.get(entity.latest.id) };
    },
  };
}
