import type { Connection, Driver } from "./driver.ts";
import { isUnreachable, translate, wasNeverSent } from "./fault.ts";
import { OpenTransaction } from "./open-transaction.ts";
import { retrying } from "./retry.ts";
import type { Cells, Statement, Step } from "./statement.ts";

/** From the weakest to the strictest. */
export const ISOLATIONS = ["read committed", "repeatable read", "serializable"] as const;
export type Isolation = (typeof ISOLATIONS)[number];

/** All access to the database. Each call is all or nothing, takes one round trip, and gives the rows of each step. */
export interface Session {
  readonly isTransaction: boolean;
  read(steps: readonly Step[]): Promise<Cells[][]>;
  write(steps: readonly Step[]): Promise<Cells[][]>;
  /** Says that the caller was checked recently enough, by a cache that answers without the database. */
  vouch?(): void;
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

interface Level {
  readonly isolation: Isolation;
  /** Whether the outermost transaction asked for it. */
  readonly isChosen: boolean;
}

/** Runs `work` over a connection of its own, which is closed before this returns. */
export async function runTransaction<Result>(
  driver: Driver,
  entry: Statement,
  chosen: Isolation | undefined,
  work: (session: TransactionSession) => Promise<Result>,
): Promise<Result> {
  for (let isolation = chosen ?? ISOLATIONS[0]; ; ) {
    const open = new OpenTransaction(await connect(driver), isolation, entry);
    try {
      const result = await withSession(open, { isolation, isChosen: chosen !== undefined }, work);
      await open.commit();
      return result;
    } catch (error) {
      if (!(open.failure instanceof StricterIsolationNeeded)) throw open.failure ?? error;
      isolation = open.failure.isolation;
    } finally {
      await open.close();
    }
  }
}

function connect(driver: Driver): Promise<Connection> {
  return retrying(
    (error) => isUnreachable(error) || wasNeverSent(error),
    () => driver.connect().catch((error: unknown) => Promise.reject(translate(error))),
  );
}

/** Gives `work` a session whose calls take turns, and that is dead once `work` has ended. */
async function withSession<Result>(
  open: OpenTransaction,
  level: Level,
  work: (session: TransactionSession) => Promise<Result>,
): Promise<Result> {
  let turn: Promise<unknown> = Promise.resolve();
  let ended = false;
  const inTurn = <T>(task: () => Promise<T>): Promise<T> => {
    if (ended) return Promise.reject(new Error("This transaction has ended. Await every call that you make in it."));
    const result = turn.then(() => open.savepoint(task));
    turn = result.catch(() => {});
    return result;
  };
  const run: Session["write"] = (steps) => inTurn(() => open.run(steps));
  try {
    return await work({
      isTransaction: true,
      isolation: level.isolation,
      read: run,
      write: run,
      defer: (steps) => open.defer(steps),
      transaction: async (inner, isolation) => {
        if (isolation && level.isChosen) throw new Error("Only the outermost transaction can set the isolation.");
        if (isolation && ISOLATIONS.indexOf(isolation) > ISOLATIONS.indexOf(level.isolation))
          throw open.fail(new StricterIsolationNeeded(isolation));
        return inTurn(() => withSession(open, level, inner));
      },
    });
  } finally {
    ended = true;
    await turn;
  }
}
