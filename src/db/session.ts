import type { Cells, Statement, Step } from "./statement.ts";

/** From the weakest to the strictest. */
export const ISOLATIONS = ["read committed", "repeatable read", "serializable"] as const;

export type Isolation = (typeof ISOLATIONS)[number];

/** All access to the database. Each call is all or nothing, takes one round trip, and gives the rows of each step. */
export interface Session {
  readonly isTransaction: boolean;
  /** Set where `write` and `transaction` are refused. */
  readonly isReadOnly?: boolean;
  /** Set on a session whose calls join the transaction that they are made in: the same session, without that. */
  readonly outside?: Session;
  read(steps: readonly Step[]): Promise<Cells[][]>;
  write(steps: readonly Step[]): Promise<Cells[][]>;
  /** Says that the caller was checked recently enough, by a cache that answers without the database. */
  markVerified?(): void;
  /**
   * For work that decides between statements. Inside another transaction it is a savepoint.
   * The outermost one sets the isolation, which is "read committed" unless it names another.
   */
  transaction<Result>(work: (session: TransactionSession) => Promise<Result>, isolation?: Isolation): Promise<Result>;
}

export interface TransactionSession extends Session {
  readonly isolation: Isolation;
  /** False for a savepoint. */
  readonly isOutermost: boolean;
  /** Has steps sent with the next round trip. If one fails, so does the outermost transaction. */
  defer(steps: readonly Step[]): void;
}

/** Is told of a session's writes, at no further round trip. */
export interface WriteWatcher {
  /** It runs just before each commit. */
  readonly last: Statement;
  /** With the rows of `last`. It must not fail. */
  onCommit(rows: readonly Cells[]): Promise<void>;
  onUnknownOutcome(): void;
}
