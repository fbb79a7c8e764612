import { sql } from "drizzle-orm";
import { Problem } from "../model/problem.ts";
import type { Databases } from "./driver/databases.ts";
import type { Driver } from "./driver/neon-driver.ts";
import { type Entry, OPERATOR_ENTRY } from "./entry.ts";
import {
  isContention,
  isStaleMembership,
  isUnreachable,
  postgresErrorOf,
  wasNeverSent,
} from "./errors/postgres-error.ts";
import { retrying } from "./errors/retry.ts";
import { translateError, translateWriteError } from "./errors/translate-error.ts";
import { isInsideTransaction } from "./joining-session.ts";
import { Deadline, type TimeLeft } from "./limits/deadline.ts";
import { withPlace } from "./limits/places.ts";
import { sendBatch } from "./plans/send-batch.ts";
import type { Session, WriteWatcher } from "./session.ts";
import { type Cells, compile, type Step } from "./statement.ts";
import { runTransaction } from "./transaction.ts";

/** A session whose every read and write is one round trip and one transaction: the `enter` statement, then the steps. */
export interface RootSession extends Session {
  /** Checks the credential against the database, unless a read or a write already has. */
  verify(): Promise<void>;
  /** Whether a write has been committed. */
  hasWritten(): boolean;
  readonly deadline: Deadline;
}

/** The session of the admin routes. It sees tenants and their keys, and no entity. */
export function adminSession(driver: Driver): RootSession {
  return openSession(driver, OPERATOR_ENTRY, Number.POSITIVE_INFINITY);
}

/** The rows that the operator finds in all databases together. */
export async function readEveryDatabase(databases: Databases, query: Step): Promise<Cells[]> {
  const results = await Promise.all(databases.all().map((driver) => adminSession(driver).read([query])));
  return results.flat(2);
}

/** A tenant's session with the operator's right to write keys. Its transactions still check the caller first. */
export function withOperatorRights(session: Session): Pick<Session, "read" | "write"> {
  const enter = sql.raw(`select ${OPERATOR_ENTRY.call}`);
  return {
    read: async (steps) => (await session.read([enter, ...steps])).slice(1),
    write: async (steps) => (await session.write([enter, ...steps])).slice(1),
  };
}

/** A write is sent again only where it is certain that the first changed nothing. */
const isSafeToRewrite = (error: unknown): boolean => isContention(error) || wasNeverSent(error);

const isSafeToReread = (error: unknown): boolean => isSafeToRewrite(error) || isUnreachable(error);

/**
 * A write that is made from inside another transaction takes no place of its own. If all the places were held by
 * transactions that each wait for such a write, none could end.
 */
const entryForWrite = (enter: Entry): Entry => (isInsideTransaction() ? { ...enter, isOutOfTurn: true } : enter);

/** `afterWrite` is called when a write has ended, however it ended. */
export function openSession(
  driver: Driver,
  enter: Entry,
  timeLimitMs: number,
  afterWrite?: () => unknown,
  watchers: readonly WriteWatcher[] = [],
): RootSession {
  const deadline = new Deadline(timeLimitMs);
  let [attempted, hasWritten] = [false, false];
  // A member's roles are judged before any statement is sent, so only the database's answer shows that they still hold.
  let isMemberJudged = enter.precondition === undefined;
  const judgingMember = async <Result>(sending: Promise<Result>): Promise<Result> => {
    try {
      const result = await sending;
      isMemberJudged = true;
      return result;
    } catch (error) {
      const isWorkersOwn = error instanceof Problem && error.status < 429 && !postgresErrorOf(error);
      isMemberJudged ||= !isWorkersOwn && !isStaleMembership(error);
      throw error;
    }
  };
  const run = (steps: readonly Step[], readOnly: boolean): Promise<Cells[][]> => {
    const statements = steps.map(compile);
    attempted = true;
    const entry = readOnly ? enter : entryForWrite(enter);
    const send = (timeLeft: TimeLeft): Promise<Cells[][]> =>
      sendBatch(driver, entry, statements, readOnly, timeLeft).catch((error: unknown) => {
        throw error instanceof Problem ? error : (readOnly ? translateError : translateWriteError)(error, steps);
      });
    const sending = deadline.spend((timeLeft) =>
      retrying(readOnly ? isSafeToReread : isSafeToRewrite, () => withPlace(timeLeft, () => send(timeLeft))),
    );
    return enter.precondition ? judgingMember(sending) : sending;
  };
  const last = watchers.map((watcher) => ({ ...watcher.last, isBrief: true }));
  const watched = async <Result>(writing: Promise<[Result, rowsOfLast: Cells[][]]>): Promise<Result> => {
    try {
      const [result, rows] = await writing.finally(afterWrite);
      hasWritten = true;
      for (const [at, watcher] of watchers.entries()) await watcher.onCommit(rows[at] ?? []);
      return result;
    } catch (error) {
      if (error instanceof Problem && error.code === "outcome_unknown")
        for (const watcher of watchers) watcher.onUnknownOutcome();
      throw error;
    }
  };
  return {
    isTransaction: false,
    deadline,
    read: (steps) => run(steps, true),
    write: (steps) =>
      watched(run([...steps, ...last], false).then((rows) => [rows.slice(0, steps.length), rows.slice(steps.length)])),
    transaction: (work, isolation) => {
      attempted = true;
      const frame = { enter: entryForWrite(enter), last, deadline };
      return watched(judgingMember(retrying(isContention, () => runTransaction(driver, frame, isolation, work))));
    },
    markVerified: () => {
      attempted = true;
    },
    verify: async () => {
      if (!attempted || !isMemberJudged) await run([], true);
    },
    hasWritten: () => hasWritten,
  };
}
