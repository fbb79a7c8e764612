import { answerTooLarge, sizeOfValue, withAdvice } from "../../db/answer-size.ts";
import {
  isDataError,
  postgresErrorOf,
  ROLLUP_OUT_OF_BOUNDS,
  UNIQUE_VIOLATION,
} from "../../db/errors/postgres-error.ts";
import { retrying } from "../../db/errors/retry.ts";
import { ISOLATIONS, type Isolation, type Session } from "../../db/session.ts";
import { LIMITS } from "../../model/limits.ts";
import { constraintName } from "../../model/storage/sql-names.ts";
import type { CallerContext } from "../context.ts";
import { type Idempotency, inIdempotentTransaction, sendIdempotentBatch } from "./idempotency.ts";
import type { DescribedCall } from "./kept-answers.ts";
import { runStages } from "./pipeline.ts";
import { crossingSteps, transactionInTurn } from "./statements/turns.ts";
import { StepQueue } from "./step-queue.ts";
import { problemOfCommit } from "./transaction.ts";
import type { Write } from "./write-types.ts";

/** One of the calls that are made together, all or none. */
export type Operation = {
  /** Turns the result into the answer. It runs before the commit, unless everything went as one batch. */
  mapResult(result: unknown): unknown;
  /** Marks a problem as this call's. */
  markError(error: Error): Error;
} & BatchStep;

export type BatchStep = { readonly write: Write<unknown> } | Call;

/** A read, or an application's method or operation. */
export interface Call {
  call(session: Session): Promise<unknown>;
  readonly described: DescribedCall;
  /** Set if it sends a statement before it runs any of the application's code. */
  readonly readsFirst?: boolean;
  /** What the application declared for the method. */
  readonly isolation: Isolation | undefined;
}

type WriteOperation = Extract<Operation, { write: unknown }>;

const isWrite = (operation: Operation): operation is WriteOperation => "write" in operation;

const callsAmong = (operations: readonly Operation[]): Call[] => operations.flatMap((one) => (isWrite(one) ? [] : one));

const isolationOf = (operations: readonly Operation[]): Isolation | undefined =>
  ISOLATIONS.findLast((level) => callsAmong(operations).some(({ isolation }) => isolation === level));

/** A write by itself. `plan` validates it, and is called again if the write has to start over. */
export async function runWrite<Result>(callerContext: CallerContext, plan: () => Write<Result>): Promise<Result> {
  const [result] = await runOperations(callerContext, () => [
    { write: plan(), mapResult: (one) => one, markError: (one) => one },
  ]);
  return result as Result;
}

/** Makes the calls in order and commits them: as one batch if none needs the Worker midway, else in a transaction. */
export function runOperations(
  callerContext: CallerContext,
  plan: () => Operation[],
  idempotency?: Idempotency,
): Promise<unknown[]> {
  let operations: Operation[] = [];
  const lostRace = (error: unknown): boolean => {
    const postgresError = postgresErrorOf(error);
    if (!postgresError) return false;
    return (
      isKeyCollision(callerContext, error) ||
      operations.filter(isWrite).some(({ write }) => write.isRace?.(postgresError))
    );
  };
  return retrying(lostRace, async () => {
    operations = plan();
    const writes = operations.filter(isWrite);
    const canBeOneBatch = writes.length === operations.length && !writes.some(({ write }) => write.isInteractive);
    const asOneBatch = canBeOneBatch ? (session: Session) => sendAsOneBatch(callerContext, session, writes) : undefined;
    const inTransaction = (): Promise<unknown[]> =>
      inIdempotentTransaction(
        callerContext,
        idempotency,
        (session) => runOneByOne(callerContext, session, operations),
        {
          batch: asOneBatch,
          isolation: isolationOf(operations),
          calls: callsAmong(operations).map((one) => one.described),
        },
      );
    if (!asOneBatch || writes.some(({ write }) => answerRunsHooks(write))) return inTransaction();
    return sendIdempotentBatch(callerContext, idempotency, asOneBatch).catch((error: unknown) => {
      // Neon doesn't say which statement broke a constraint. Making the calls in turn finds out whose it was.
      if (writes.length > 1 && isDataError(postgresErrorOf(error)) && !isKeyCollision(callerContext, error))
        return inTransaction();
      throw error;
    });
  }).catch((error: Error) =>
    operations.length > 1 && postgresErrorOf(error)?.code === ROLLUP_OUT_OF_BOUNDS
      ? blameOperation(callerContext, plan(), error)
      : Promise.reject(error),
  );
}

/** A check on a rollup fails at the commit. Making the calls again, to be undone, finds the one after which it stayed broken. */
function blameOperation(
  callerContext: CallerContext,
  operations: readonly Operation[],
  original: Error,
): Promise<never> {
  return transactionInTurn(callerContext)(async (session) => {
    let blamed: Error | undefined;
    await runOneByOne(callerContext, session, operations, async ({ markError }) => {
      const problem = await problemOfCommit(session);
      blamed = problem && (blamed ?? markError(problem));
    });
    throw blamed ?? original;
  }, isolationOf(operations));
}

/** An `afterLoad` hook may throw, and must then be able to undo the write. */
function answerRunsHooks({ context, answeredKinds }: Write<unknown>): boolean {
  return answeredKinds.some((kind) => context.extensions.hooks(kind, "afterLoad").length > 0);
}

async function sendAsOneBatch(
  { view }: CallerContext,
  session: Session,
  all: readonly WriteOperation[],
): Promise<unknown[]> {
  const [only] = all;
  if (only && all.length === 1) return [await runOperation(session, only)];
  const batch = new StepQueue(session, view.tenant);
  const answers: (() => unknown)[] = [];
  for (const operation of all) {
    const queue = new StepQueue(session, view.tenant);
    queue.lock(operation.write.locks);
    answers.push(await markingErrors(operation, () => runStages(operation.write, session, queue)));
    batch.merge(queue, operation.markError);
  }
  await batch.send();
  return all.map(({ mapResult }, at) => mapResult(answers[at]?.()));
}

async function runOneByOne(
  { view }: CallerContext,
  session: Session,
  operations: readonly Operation[],
  afterEach?: (operation: Operation) => Promise<void>,
): Promise<unknown[]> {
  if (operations.length > 1) {
    const locks = new StepQueue(session, view.tenant);
    const writes = operations.filter(isWrite).map(({ write }) => write);
    locks.tryTurns(writes.flatMap(({ context }) => crossingSteps(context)));
    locks.lock(writes.flatMap((write) => write.locks));
    await locks.send();
  }
  const results: unknown[] = [];
  let room: number = LIMITS.answerBytes;
  // A call may replace those that follow it, which the iterator then sees.
  for (const operation of operations) {
    results.push(await runOperation(session, operation));
    // Each call has kept its own answer within the limit. This keeps their sum within it, and comes before the commit.
    if (operations.length > 1) room -= sizeOfValue(results.at(-1), room);
    if (room < 0) throw operation.markError(withAdvice(answerTooLarge(), "Nothing was written. Divide the batch."));
    await afterEach?.(operation);
  }
  return results;
}

function runOperation(session: Session, operation: Operation): Promise<unknown> {
  return markingErrors(operation, async () => {
    if (!isWrite(operation)) {
      // The credential and the idempotency key are checked before any of the application's code runs.
      if (!operation.readsFirst) await session.write([]);
      return operation.mapResult(await operation.call(session));
    }
    const queue = new StepQueue(session, operation.write.context.view.tenant);
    const answer = await runStages(operation.write, session, queue);
    await queue.send();
    return operation.mapResult(answer());
  });
}

function markingErrors<Result>({ markError }: Operation, work: () => Promise<Result>): Promise<Result> {
  return work().catch((error: Error) => Promise.reject(markError(error)));
}

/** Another isolate drew the same key. Planning again draws others. */
function isKeyCollision({ model }: CallerContext, error: unknown): boolean {
  const { code, constraint } = postgresErrorOf(error) ?? {};
  if (code !== UNIQUE_VIOLATION) return false;
  return model.kinds.some(
    ({ prefix }) => constraint === constraintName(prefix, "key") || constraint === constraintName(prefix, "live"),
  );
}
