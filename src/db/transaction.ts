import type { Connection, Driver } from "./driver/neon-driver.ts";
import { retrying } from "./errors/retry.ts";
import { isUnreachable, translateError, wasNeverSent } from "./errors/translate-error.ts";
import type { Cells, Statement, Step } from "./statement.ts";
import { TransactionConnection } from "./transaction-connection.ts";

/** From the weakest to the strictest. */
export const ISOLATIONS = ["read committed", "repeatable read", "serializable"] as const;
export type Isolation = (typeof ISOLATIONS)[number];

/** All access to the database. Each call is all or nothing, takes one round trip, and gives the rows of each step. */
export interface Session {
  readonly isTransaction: boolean;
  read(steps: readonly Step[]): Promise<Cells[][]>;
  write(steps: readonly Step[]): Promise<Cells[][]>;
  /** Says that the caller was checked recently enough, by a cache that answers without the database. */
  markVerified?(): void;
  /**
   * For work that decides between statements. Inside another transaction it is a savepoint.
   * An outermost one that names no isolation leaves the choice to those inside it.
   */
  transaction<Result>(work: (session: TransactionSession) => Promise<Result>, isolation?: Isolation): Promise<Result>;
}

export interface TransactionSession extends Session {
  readonly isolation: Isolation;
  /** Has steps sent with the next round trip. If one fails, so does the outermost transaction. */
  defer(steps: readonly Step[]): void;
}

/** The transaction has begun with a weaker isolation than one inside it needs, and must begin again. */
class StricterIsolationNeeded extends Error {
  readonly isolation: Isolation;

  constructor(isolation: Isolation) {
    super(`The transaction begins again as ${isolation}.`);
    this.isolation = isolation;
  }
}

interface IsolationLevel {
  readonly isolation: Isolation;
  /** Whether the outermost transaction asked for it. */
  readonly isChosen: boolean;
}

/** Runs `work` over a connection of its own, which is closed before this returns. */
export async function runTransaction<Result>(
  driver: Driver,
  enter: Statement,
  chosen: Isolation | undefined,
  work: (session: TransactionSession) => Promise<Result>,
): Promise<Result> {
  for (let isolation = chosen ?? ISOLATIONS[0]; ; ) {
    const connection = new TransactionConnection(await connect(driver), isolation, enter);
    try {
      const result = await withSession(connection, { isolation, isChosen: chosen !== undefined }, work);
      await connection.commit();
      return result;
    } catch (error) {
      if (!(connection.failure instanceof StricterIsolationNeeded)) throw connection.failure ?? error;
      isolation = connection.failure.isolation;
    } finally {
      await connection.close();
    }
  }
}

function connect(driver: Driver): Promise<Connection> {
  return retrying(
    (error) => isUnreachable(error) || wasNeverSent(error),
    () => driver.connect().catch((error: unknown) => Promise.reject(translateError(error))),
  );
}

/** Gives `work` a session whose calls take turns, and that is dead once `work` has ended. */
async function withSession<Result>(
  connection: TransactionConnection,
  level: IsolationLevel,
  work: (session: TransactionSession) => Promise<Result>,
): Promise<Result> {
  let previous: Promise<unknown> = Promise.resolve();
  let ended = false;
  const enqueue = <T>(task: () => Promise<T>): Promise<T> => {
    if (ended) return Promise.reject(new Error("This transaction has ended. Await every call that you make in it."));
    const result = previous.then(() => connection.savepoint(task));
    previous = result.catch(() => {});
    return result;
  };
  const run: Session["write"] = (steps) => enqueue(() => connection.run(steps));
  try {
    return await work({
      isTransaction: true,
      isolation: level.isolation,
      read: run,
      write: run,
      defer: (steps) => connection.defer(steps),
      transaction: async (inner, isolation) => {
        if (isolation && level.isChosen) throw new Error("Only the outermost transaction can set the isolation.");
        if (isolation && ISOLATIONS.indexOf(isolation) > ISOLATIONS.indexOf(level.isolation))
          throw connection.fail(new StricterIsolationNeeded(isolation));
        return enqueue(() => withSession(connection, level, inner));
      },
    });
  } finally {
    ended = true;
    await previous;
  }
}
