import { type SQL, sql } from "drizzle-orm";
import { REPLAN } from "../../../db/statement.ts";
import { descendantsOf, fieldOf, type Kind } from "../../../model/graph/kind.ts";
import { computedSources, derivedOnInsert } from "../../../model/input/derive.ts";
import { completeValues, type Draft } from "../../../model/input/draft.ts";
import { assertEntitiesVisible, newTargetsOf } from "../../access/write-access.ts";
import type { RepositoryContext } from "../../context.ts";
import { hasHooksFor } from "../../extensions/run-hooks.ts";
import { broughtNumbers, insertRows, KEEP_NUMBERS } from "../statements/insert-rows.ts";
import { usedByInsert } from "../statements/unique-values.ts";
import type { StepWithHandler } from "../step-queue.ts";
import type { Change, ChangedEntity } from "../write-types.ts";
import { inCopyOrder, type RowsOfKind } from "./copy-order.ts";

const MANY_ROWS = 100;

/**
 * Stores new entities of the context's kind and below, without asking whether the caller may. Their keys are known
 * beforehand, so a whole tree goes in at once: one statement a kind, parents first. With `provided`, only where that holds.
 */
export function insertion(context: RepositoryContext, entities: readonly ChangedEntity[], provided?: SQL): Change {
  const newTargets = newTargetsOf(context.view);
  const byKind = (): RowsOfKind[] =>
    [context.kind, ...descendantsOf(context.kind)]
      .map((kind): RowsOfKind => [kind, entities.filter((entity) => entity.kind === kind)])
      .filter(([, members]) => members.length > 0);
  let reordered: RowsOfKind[] | undefined;
  return {
    entities,
    waitsForDatabase: hasHooksFor(context, "before", entities) || entities.some(hasComputedSource),
    authorize: () => byKind().flatMap(([kind, members]) => readComputedSources(kind, members)),
    derive: () => {
      completeValues(entities);
      if (newTargets.size > 0) reordered = inCopyOrder(byKind(), newTargets);
    },
    displaces: () => entities.flatMap(({ kind, key }) => (newTargets.has(key) ? kind : [])),
    uniqueValues: () => byKind().flatMap(([kind, members]) => usedByInsert(kind, members)),
    store: () => [
      ...(entities.length > MANY_ROWS ? [REPLAN] : []),
      ...(reordered ?? byKind()).flatMap(([kind, members]) => [
        ...(broughtNumbers(kind, members).length > 0 ? [KEEP_NUMBERS] : []),
        insert(context, kind, members, provided),
      ]),
    ],
    checkFinalState: () => assertEntitiesVisible(context.view, entities),
  };
}

export function hasComputedSource({ kind, values }: Pick<Draft, "kind" | "values">): boolean {
  return computedSources(derivedOnInsert(kind), values).length > 0;
}

/** A default that is SQL has to be computed before a field can be derived from it. */
function readComputedSources(kind: Kind, entities: readonly ChangedEntity[]): StepWithHandler[] {
  const needs = entities.flatMap(({ values }) =>
    computedSources(derivedOnInsert(kind), values).map((name) => ({ field: fieldOf(kind, name), values })),
  );
  return [...Map.groupBy(needs, ({ field }) => field)].map(([{ name, type }, members]) => ({
    step: sql`select (${members[0]?.values[name]})::${sql.raw(type.sql)} as value from generate_series(1, ${members.length}::integer)`,
    read: (rows) => {
      for (const [at, { values }] of members.entries()) {
        const text = rows[at]?.value;
        values[name] = text == null ? null : type.decode(text);
      }
    },
  }));
}

/**
 * An entity that gave its id finds its row by that. Drawn keys rise in the order of the input, so sorting by key lines the
 * other rows up with their entities. That also holds for a replayed answer, whose keys are those of the first attempt.
 */
function insert(
  { view, isAnswerUnused }: RepositoryContext,
  kind: Kind,
  entities: readonly ChangedEntity[],
  provided?: SQL,
): StepWithHandler {
  return {
    step: insertRows(view, kind, entities, { provided, keysOnly: isAnswerUnused }),
    read: (rows) => {
      const given = new Map<unknown, ChangedEntity>(
        entities.flatMap((one) => (one.isKeyGiven ? [[one.key, one]] : [])),
      );
      for (const row of rows) {
        const entity = given.get(row.id);
        if (entity) entity.latest = row;
      }
      const sorted = rows
        .filter(({ id }) => !given.has(id))
        .sort((a, b) => Number(BigInt(a.id ?? 0) - BigInt(b.id ?? 0)));
      for (const [at, entity] of entities.filter((one) => !one.isKeyGiven).entries()) entity.latest = sorted[at];
    },
  };
}
