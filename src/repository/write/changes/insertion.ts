import { type SQL, sql } from "drizzle-orm";
import { REPLAN } from "../../../db/statement.ts";
import { descendantsOf, fieldOf, type Kind } from "../../../model/graph/kind.ts";
import { computedSources, derivedOnInsert } from "../../../model/input/derive.ts";
import { completeValues, type Draft } from "../../../model/input/draft.ts";
import { assertEntitiesVisible } from "../../access/write-access.ts";
import type { RepositoryContext } from "../../context.ts";
import { hasHooksFor } from "../../extensions/run-hooks.ts";
import { broughtNumbers, insertRows, KEEP_NUMBERS } from "../statements/insert-rows.ts";
import { usedByInsert } from "../statements/unique-values.ts";
import type { StepWithHandler } from "../step-queue.ts";
import type { Change, ChangedEntity } from "../write-types.ts";

const MANY_ROWS = 100;

/**
 * Stores new entities of the context's kind and below, without asking whether the caller may. Keys are drawn in the
 * Worker, so a whole tree goes in at once: one statement a kind, parents first. With `provided`, only where that holds.
 */
export function insertion(context: RepositoryContext, entities: readonly ChangedEntity[], provided?: SQL): Change {
  const byKind = (): [Kind, ChangedEntity[]][] =>
    [context.kind, ...descendantsOf(context.kind)]
      .map((kind): [Kind, ChangedEntity[]] => [kind, entities.filter((entity) => entity.kind === kind)])
      .filter(([, members]) => members.length > 0);
  return {
    entities,
    waitsForDatabase: hasHooksFor(context, "before", entities) || entities.some(hasComputedSource),
    authorize: () => byKind().flatMap(([kind, members]) => readComputedSources(kind, members)),
    derive: () => completeValues(entities),
    uniqueValues: () => byKind().flatMap(([kind, members]) => usedByInsert(kind, members)),
    store: () => [
      ...(entities.length > MANY_ROWS ? [REPLAN] : []),
      ...byKind().flatMap(([kind, members]) => [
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
 * Keys rise in the order of the input, so sorting by key lines the stored rows up with their entities.
 * That also holds for a replayed answer, whose keys are those of the first attempt.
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
      const sorted = rows.toSorted((a, b) => Number(BigInt(a.id ?? 0) - BigInt(b.id ?? 0)));
      for (const [at, entity] of entities.entries()) entity.latest = sorted[at];
    },
  };
}
