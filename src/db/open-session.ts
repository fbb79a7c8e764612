import { sql } from "drizzle-orm";
import { Problem } from "../model/problem.ts";
import type { Key } from "../model/storage/id.ts";
import type { Driver } from "./driver/neon-driver.ts";
import { isContention, isUnreachable, wasNeverSent } from "./errors/postgres-error.ts";
import { retrying } from "./errors/retry.ts";
import { translateError, translateWriteError } from "./errors/translate-error.ts";
import { sendBatch } from "./plans/send-batch.ts";
import type { Session, WriteWatcher } from "./session.ts";
import { type Cells, compile, type Entry, type Step } from "./statement.ts";
import { runTransaction } from "./transaction.ts";

/** A session whose every read and write is one round trip and one transaction: the `enter` statement, then the steps. */
export interface RootSession extends Session {
  /** Checks the credential against the database, unless a read or a write already has. */
  verify(): Promise<void>;
}

/** What each of a tenant's transactions checks again before anything else. */
export interface SessionIdentity {
  readonly tenant: Key;
  readonly apiKey?: Key;
  /** The identity provider's name for the tenant, where that is how it was found. */
  readonly organization?: string;
}

export function enterTenantStatement(
  { tenant, apiKey, organization }: SessionIdentity,
  actor: string,
  { statementTimeoutMs, timeZone }: { readonly statementTimeoutMs: number; readonly timeZone: string },
): Entry {
  return {
    tenant,
    text: "select kindred.enter($1, $2, $3, $4, $5, $6)",
    params: [tenant, actor, apiKey ?? null, organization ?? null, statementTimeoutMs, timeZone],
  };
}

const ENTER_AS_ADMIN: Entry = { text: "select kindred.enter_as_operator()", params: [] };

/** The session of the admin routes. It sees tenants and their keys, and no entity. */
export function adminSession(driver: Driver): RootSession {
  return openSession(driver, ENTER_AS_ADMIN);
}

/** A tenant's session with the operator's right to write keys. Its transactions still check the caller first. */
export function withOperatorRights(session: Session): Pick<Session, "read" | "write"> {
  const enter = sql.raw(ENTER_AS_ADMIN.text);
  return {
    read: async (steps) => (await session.read([enter, ...steps])).slice(1),
    write: async (steps) => (await session.write([enter, ...steps])).slice(1),
  };
}

/** A write is sent again only where it is certain that the first changed nothing. */
const isSafeToRewrite = (error: unknown): boolean => isContention(error) || wasNeverSent(error);

const isSafeToReread = (error: unknown): boolean => isSafeToRewrite(error) || isUnreachable(error);

/** `afterWrite` is called when a write has ended, however it ended. */
export function openSession(
  driver: Driver,
  enter: Entry,
  afterWrite?: () => void,
  watcher?: WriteWatcher,
): RootSession {
  let attempted = false;
  const run = (steps: readonly Step[], readOnly: boolean): Promise<Cells[][]> => {
    const statements = steps.map(compile);
    attempted = true;
    return retrying(readOnly ? isSafeToReread : isSafeToRewrite, async () => {
      try {
        return await sendBatch(driver, enter, statements, readOnly);
      } catch (error) {
        throw (readOnly ? translateError : translateWriteError)(error, steps);
      }
    });
  };
  const last = watcher ? [watcher.last] : [];
  const watched = async <Result>(writing: Promise<[Result, rowsOfLast: Cells[] | undefined]>): Promise<Result> => {
    try {
      const [result, rows = []] = await writing.finally(afterWrite);
      await watcher?.onCommit(rows);
      return result;
    } catch (error) {
      if (error instanceof Problem && error.code === "outcome_unknown") watcher?.onUnknownOutcome();
      throw error;
    }
  };
  return {
    isTransaction: false,
    read: (steps) => run(steps, true),
    write: (steps) =>
      watched(run([...steps, ...last], false).then((rows) => [rows.slice(0, steps.length), rows[steps.length]])),
    transaction: (work, isolation) => {
      attempted = true;
      return watched(retrying(isContention, () => runTransaction(driver, { enter, last }, isolation, work)));
    },
    markVerified: () => {
      attempted = true;
    },
    verify: async () => {
      if (!attempted) await run([], true);
    },
  };
}
