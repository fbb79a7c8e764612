import { faultOf, isRefusal, UNIQUE_VIOLATION } from "../../db/fault.ts";
import { retrying } from "../../db/retry.ts";
import type { Session } from "../../db/session.ts";
import { constraintName } from "../../model/names.ts";
import type { Tenancy } from "../context.ts";
import { type Idempotency, sendOnce, transactOnce } from "./idempotency.ts";
import { runStages } from "./pipeline.ts";
import { StepQueue } from "./step-queue.ts";
import type { Write } from "./write.ts";

/** One of the calls that are made together, all or none. */
export type Operation = {
  /** Turns the result into the answer. It runs before the commit, unless everything went as one batch. */
  finish(result: unknown): unknown;
  /** Marks a problem as this call's. */
  blame(error: Error): Error;
} & ({ readonly write: Write<unknown> } | { call(session: Session): Promise<unknown> });

type WriteOperation = Extract<Operation, { write: unknown }>;

const isWrite = (operation: Operation): operation is WriteOperation => "write" in operation;

/** A write by itself. `plan` validates it, and is called again if the write has to start over. */
export async function runWrite<Result>(tenancy: Tenancy, plan: () => Write<Result>): Promise<Result> {
  const [result] = await runOperations(tenancy, () => [{ write: plan(), finish: (one) => one, blame: (one) => one }]);
  return result as Result;
}

/** Makes the calls in order and commits them: as one batch if none needs the Worker midway, else in a transaction. */
export function runOperations(
  tenancy: Tenancy,
  plan: () => Operation[],
  idempotency?: Idempotency,
): Promise<unknown[]> {
  let operations: Operation[] = [];
  const lostRace = (error: unknown): boolean => {
    const fault = faultOf(error);
    if (!fault) return false;
    return isKeyCollision(tenancy, error) || operations.filter(isWrite).some(({ write }) => write.isRace?.(fault));
  };
  return retrying(lostRace, async () => {
    operations = plan();
    const writes = operations.filter(isWrite);
    const canBeOneBatch = writes.length === operations.length && !writes.some(({ write }) => write.isInteractive);
    const asOneBatch = canBeOneBatch ? (session: Session) => sendAsOneBatch(tenancy, session, writes) : undefined;
    const inTransaction = (): Promise<unknown[]> =>
      transactOnce(tenancy, idempotency, (session) => runInTurn(tenancy, session, operations), asOneBatch);
    if (!asOneBatch || writes.some(({ write }) => answerRunsHooks(write))) return inTransaction();
    return sendOnce(tenancy, idempotency, asOneBatch).catch((error: unknown) => {
      // Neon doesn't say which statement broke a constraint. Making the calls in turn finds out whose it was.
      if (writes.length > 1 && isRefusal(faultOf(error)) && !isKeyCollision(tenancy, error)) return inTransaction();
      throw error;
    });
  });
}

/** An `afterLoad` hook may throw, and must then be able to undo the write. */
function answerRunsHooks({ context, answeredKinds }: Write<unknown>): boolean {
  return answeredKinds.some((kind) => context.extensions.hooks(kind, "afterLoad").length > 0);
}

async function sendAsOneBatch({ view }: Tenancy, session: Session, all: readonly WriteOperation[]): Promise<unknown[]> {
  const [only] = all;
  if (only && all.length === 1) return [await runOperation(session, only)];
  const batch = new StepQueue(session, view.tenant);
  const answers: (() => unknown)[] = [];
  for (const operation of all) {
    const queue = new StepQueue(session, view.tenant);
    queue.lock(operation.write.locks);
    answers.push(await blaming(operation, () => runStages(operation.write, session, queue)));
    batch.absorb(queue, operation.blame);
  }
  await batch.send();
  return all.map(({ finish }, at) => finish(answers[at]?.()));
}

async function runInTurn({ view }: Tenancy, session: Session, operations: readonly Operation[]): Promise<unknown[]> {
  if (operations.length > 1) {
    const locks = new StepQueue(session, view.tenant);
    locks.lock(operations.filter(isWrite).flatMap(({ write }) => write.locks));
    await locks.send();
  }
  const results: unknown[] = [];
  // A call may replace those that follow it, which the iterator then sees.
  for (const operation of operations) results.push(await runOperation(session, operation));
  return results;
}

function runOperation(session: Session, operation: Operation): Promise<unknown> {
  return blaming(operation, async () => {
    if (!isWrite(operation)) {
      // The credential and the idempotency key are checked before any of the application's code runs.
      await session.write([]);
      return operation.finish(await operation.call(session));
    }
    const queue = new StepQueue(session, operation.write.context.view.tenant);
    const answer = await runStages(operation.write, session, queue);
    await queue.send();
    return operation.finish(answer());
  });
}

function blaming<Result>({ blame }: Operation, work: () => Promise<Result>): Promise<Result> {
  return work().catch((error: Error) => Promise.reject(blame(error)));
}

/** Another isolate drew the same key. Planning again draws others. */
function isKeyCollision({ model }: Tenancy, error: unknown): boolean {
  const { code, constraint } = faultOf(error) ?? {};
  if (code !== UNIQUE_VIOLATION) return false;
  return model.kinds.some(
    ({ prefix }) => constraint === constraintName(prefix, "key") || constraint === constraintName(prefix, "live"),
  );
}
