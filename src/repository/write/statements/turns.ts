import { isLockTimeout } from "../../../db/errors/postgres-error.ts";
import { retrying } from "../../../db/errors/retry.ts";
import type { Session } from "../../../db/session.ts";
import type { Statement, Step } from "../../../db/statement.ts";
import type { Caller } from "../../../model/caller.ts";
import { crossingTurnsOf } from "../../../model/rules/crossings.ts";
import { arrayLiteral } from "../../../model/values/array.ts";
import type { CallerContext, RepositoryContext } from "../../context.ts";
import type { UniqueUse } from "./unique-values.ts";

// Two writers deadlock if each holds a unique value that the other wants. Sorting the values can't prevent that: a row may
// have two unique keys, Postgres computes some values, and an import or a transaction learns its values as it goes.
//
// So each kind of a tenant has one turn, and a writer tries for it before it takes values. The writer that has the turn
// may wait for others. The others go on beside it, but one that has to wait rolls back, and starts again in line for the
// turn. Writers of different values therefore don't hold each other up, and take no further round trip.
//
// Rows that a crossing locks in other entity groups are held in the same way, so the kinds that it connects share a turn.

interface TurnStep extends Statement {
  readonly uses: readonly UniqueUse[];
}

const isTurnStep = (step: Step): step is TurnStep => "uses" in step;
const prefixesOf = (uses: readonly UniqueUse[]): string[] => [...new Set(uses.map(({ kind }) => kind.prefix))];

/** The kinds whose unique values a caller has written. A transaction that starts again waits for their turns. */
const WRITTEN = new WeakMap<Caller, Set<string>>();

const tryTurns = (prefixes: Iterable<string>, isShared: boolean): Statement => ({
  text: "select kindred.try_turns($1, $2)",
  params: [arrayLiteral([...prefixes]), isShared],
});

const awaitTurns = (prefixes: Iterable<string>): Statement => ({
  text: "select kindred.await_turns($1)",
  params: [arrayLiteral([...prefixes])],
});

/** The step that goes before a write's stores. It also covers what the transaction wrote before it knew that it was one. */
export function turnSteps({ caller }: CallerContext, uses: readonly UniqueUse[]): TurnStep[] {
  if (uses.length === 0) return [];
  const written = WRITTEN.get(caller) ?? new Set();
  WRITTEN.set(caller, written);
  for (const { kind } of uses) written.add(kind.prefix);
  return [{ ...tryTurns(written, false), uses }];
}

/** The step that goes before a write's first lock, if its kind has a part in a crossing. */
export function crossingSteps(context: RepositoryContext): TurnStep[] {
  return turnSteps(
    context,
    crossingTurnsOf(context.kind).map((kind) => ({ kind, taken: 1, held: 1 })),
  );
}

/** For writes that go as one batch: their turn steps become one, or none if the batch can't hold a value while it waits. */
export function takingTurns(session: Session): Session["write"] {
  return async (steps) => {
    const uses = steps.flatMap((step) => (isTurnStep(step) ? step.uses : []));
    if (uses.length === 0 || session.isTransaction) return session.write(steps);
    const taken = uses.reduce((sum, use) => sum + use.taken, 0);
    const needsTurn = taken > 1 || (taken === 1 && uses.some(({ held }) => held > 0));
    const first = needsTurn ? steps.findIndex(isTurnStep) : -1;
    const isSent = (step: Step, at: number): boolean => at === first || !isTurnStep(step);
    const merged = tryTurns(prefixesOf(uses), uses.length === 1 && uses[0]?.isOneNewRow === true);
    const sent = steps.filter(isSent).map((step) => (isTurnStep(step) ? merged : step));
    const rows = await session.write(sent).catch(async (error: unknown) => {
      if (!needsTurn || !isLockTimeout(error) || session.isTransaction) throw error;
      return (await session.write([awaitTurns(prefixesOf(uses)), ...sent])).slice(1);
    });
    let next = 0;
    return steps.map((step, at) => (isSent(step, at) && rows[next++]) || []);
  };
}

/** Makes transactions that start again, in line for their turns, after they gave way to another writer. */
export function transactionInTurn({ session, caller }: CallerContext): Session["transaction"] {
  return (work, isolation) => {
    let attempts = 0;
    const gaveWay = (error: unknown): boolean => attempts > 0 && WRITTEN.has(caller) && isLockTimeout(error);
    return retrying(gaveWay, () =>
      session.transaction((inner) => {
        const written = WRITTEN.get(caller);
        if (inner.isOutermost && attempts++ > 0 && written) inner.defer([awaitTurns(written)]);
        return work(inner);
      }, isolation),
    );
  };
}
