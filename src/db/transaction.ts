import type { Driver } from "./driver/neon-driver.ts";
import type { Entry } from "./entry.ts";
import { joinedSession, withJoined } from "./joining-session.ts";
import type { Deadline } from "./limits/deadline.ts";
import { ISOLATIONS, type Isolation, type Session, type TransactionSession } from "./session.ts";
import type { Cells, Statement } from "./statement.ts";
import { TransactionConnection } from "./transaction-connection.ts";

/** Runs `work` over a connection of its own, which is closed before this returns. Gives the rows of `last` too. */
export async function runTransaction<Result>(
  driver: Driver,
  {
    enter,
    last,
    deadline,
  }: { readonly enter: Entry; readonly last: readonly Statement[]; readonly deadline: Deadline },
  isolation: Isolation = "read committed",
  work: (session: TransactionSession) => Promise<Result>,
): Promise<[Result, Cells[][]]> {
  const connection = new TransactionConnection(driver, isolation, enter, deadline);
  try {
    const result = await withSession(connection, { isolation, isOutermost: true }, work);
    return [result, await connection.commit(last)];
  } catch (error) {
    throw connection.failure ?? error;
  } finally {
    await connection.close();
  }
}

/** Gives `work` a session that runs its calls one at a time, and refuses any once `work` has ended. */
async function withSession<Result>(
  connection: TransactionConnection,
  level: Pick<TransactionSession, "isolation" | "isOutermost">,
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
  const own: Session = {
    isTransaction: true,
    read: run,
    write: run,
    transaction: async (inner, isolation = level.isolation) => {
      if (ISOLATIONS.indexOf(isolation) > ISOLATIONS.indexOf(level.isolation))
        throw tooStrict(isolation, level.isolation);
      return enqueue(() => withSession(connection, { ...level, isOutermost: false }, inner));
    },
  };
  // A call from inside a nested transaction must go through that one, or it would wait for it for ever.
  const innermost = (): Session => (ended ? own : (joinedSession(connection) ?? own));
  const session: TransactionSession = {
    ...level,
    isTransaction: true,
    read: (steps) => innermost().read(steps),
    write: (steps) => innermost().write(steps),
    transaction: (inner, isolation) => innermost().transaction(inner, isolation),
    defer: (steps) => connection.defer(steps),
  };
  try {
    return await withJoined(connection, own, () => work(session));
  } finally {
    ended = true;
    await previous;
  }
}

function tooStrict(wanted: Isolation, current: Isolation): Error {
  return new Error(
    `A "${wanted}" transaction can't begin inside a "${current}" one. Ask for it in the outermost transaction. ` +
      `For a method or an override, declare isolation: { nameOfTheMethod: "${wanted}" } beside \`methods\`.`,
  );
}
