import type { Session } from "./session.ts";
import type { Statement } from "./statement.ts";

/** Each call in a transaction has a savepoint of its own, and the setting ends with that. */
const READ_ONLY: Statement = { text: "set transaction read only", params: [] };

/** The session of a query. Postgres refuses a write that is sent as a read, also inside a transaction that writes. */
export function readOnly(session: Session): Session {
  const refuse = (): Promise<never> => Promise.reject(new Error("A query can't write. Declare it as a command."));
  const read: Session["read"] = async (steps) =>
    session.isTransaction ? (await session.read([READ_ONLY, ...steps])).slice(1) : session.read(steps);
  return { ...session, read, write: refuse, transaction: refuse, isReadOnly: true };
}
