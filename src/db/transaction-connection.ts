import { Problem } from "../model/problem.ts";
import { type Connection, type Driver, SignInError } from "./driver/neon-driver.ts";
import { PipelineError } from "./driver/pipelining.ts";
import { type Entry, openingOf } from "./entry.ts";
import { isContention, isLockTimeout, isUnreachable, wasNeverSent } from "./errors/postgres-error.ts";
import { retrying } from "./errors/retry.ts";
import { translateError, translateWriteError } from "./errors/translate-error.ts";
import type { Deadline, TimeLeft } from "./limits/deadline.ts";
import { REMAINING_TIME, timeLimit, withGuards } from "./limits/guarded-statements.ts";
import { withPlace } from "./limits/places.ts";
import { markedTables } from "./plans/marks.ts";
import type { Isolation } from "./session.ts";
import { type Cells, compile, type Statement, type Step } from "./statement.ts";

type Translate = (error: unknown) => Error;

const command = (text: string): Statement => ({ text, params: [] });

/** A transaction that waits this long for its Worker is holding locks for nothing. */
const IDLE_LIMIT = command("set local idle_in_transaction_session_timeout = '30s'");

/** Without its connection a transaction is rolled back, unless the first round trip held the commit too. */
const isSafeToReopen = (error: unknown): boolean =>
  error instanceof Problem && error.code !== "outcome_unknown" && (wasNeverSent(error) || isUnreachable(error));

/** A connection in a transaction. Statements whose results nobody needs are sent with the next round trip. */
export class TransactionConnection {
  readonly #driver: Driver;
  readonly #isolation: Isolation;
  readonly #enter: Entry;
  readonly #deadline: Deadline;
  /** Opened by the first round trip. */
  #connection: Connection | undefined;
  readonly #pending: Statement[] = [];
  #hasDeferred = true;
  readonly #checkedTables = new Set<string>();
  /** Why the whole transaction is lost, even if the caller catches the error and goes on. */
  #failure: Error | undefined;

  constructor(driver: Driver, isolation: Isolation, enter: Entry, deadline: Deadline) {
    this.#driver = driver;
    this.#isolation = isolation;
    this.#enter = enter;
    this.#deadline = deadline;
  }

  get failure(): Error | undefined {
    return this.#failure;
  }

  fail(error: Error): Error {
    this.#failure ??= error;
    return this.#failure;
  }

  defer(steps: readonly Step[]): void {
    this.#pending.push(...steps.map(compile));
    this.#hasDeferred = true;
  }

  /** One round trip, or none if there is nothing to run or to check. */
  async run(steps: readonly Step[]): Promise<Cells[][]> {
    if (this.#failure) throw this.#failure;
    if (steps.length === 0 && !this.#hasDeferred) return [];
    const statements = steps.map(compile);
    const checks = this.#newTenantChecks(statements);
    const isTimed = this.#enter.tenant !== undefined;
    const { all, ownResults } = withGuards([...checks, ...statements], {
      isTimed,
      sharesSnapshot: this.#isolation !== "read committed",
    });
    return ownResults(await this.#send(all, (error) => translateError(error, steps))).slice(checks.length);
  }

  /** Sends what is pending and then the statements, and gives the rows of the statements. */
  #send(statements: readonly Statement[], translate: Translate): Promise<Cells[][]> {
    return this.#deadline.spend(async (timeLeft) => {
      const pending = this.#pending.splice(0);
      this.#hasDeferred = false;
      try {
        if (this.#enter.tenant !== undefined) pending.push(this.#connection ? timeLimit(timeLeft()) : REMAINING_TIME);
        const all = [...pending, ...statements];
        return (await (this.#connection?.send(all) ?? this.#open(all, timeLeft, translate))).slice(pending.length);
      } catch (thrown) {
        if (thrown instanceof Problem) throw this.fail(thrown);
        const { cause, completed } = thrown instanceof PipelineError ? thrown : { cause: thrown, completed: -1 };
        const error = translate(cause);
        throw completed < pending.length || isContention(error) || isLockTimeout(error) ? this.fail(error) : error;
      }
    });
  }

  #newTenantChecks(statements: readonly Statement[]): Statement[] {
    const { seeks, scans } = markedTables(statements);
    const tables = [...seeks, ...scans].filter((table) => !this.#checkedTables.has(table));
    for (const table of tables) this.#checkedTables.add(table);
    return tables.length > 0 ? [{ text: "select kindred.plan_for_new_tenant($1)", params: [tables] }] : [];
  }

  /** The first round trip, which is where a refusal of the connection or of the caller shows. That is thrown as a `Problem`. */
  #open(statements: readonly Statement[], timeLeft: TimeLeft, translate: Translate): Promise<Cells[][]> {
    const attempt = async (): Promise<Cells[][]> => {
      const opening = [
        command(`begin isolation level ${this.#isolation}`),
        IDLE_LIMIT,
        openingOf(this.#enter, timeLeft()),
      ];
      const connection = await this.#driver.connect().catch((error: unknown) => Promise.reject(translateError(error)));
      this.#connection = connection;
      try {
        return (await connection.send([...opening, ...statements])).slice(opening.length);
      } catch (error) {
        if (error instanceof PipelineError && error.completed >= opening.length)
          throw new PipelineError(error.completed - opening.length, error.cause);
        await this.close();
        throw translate(error instanceof SignInError || error instanceof PipelineError ? error.cause : error);
      }
    };
    return retrying(isSafeToReopen, () => withPlace(timeLeft, attempt));
  }

  /** If `work` fails, only it is undone, so the caller can catch the problem and go on. */
  async savepoint<Result>(work: () => Promise<Result>): Promise<Result> {
    this.#pending.push(command("savepoint step"));
    try {
      return await work();
    } catch (error) {
      this.#pending.push(command("rollback to step"));
      throw error;
    } finally {
      this.#pending.push(command("release step"));
    }
  }

  async commit(last: readonly Statement[]): Promise<Cells[][]> {
    if (this.#failure) throw this.#failure;
    return this.#send([...last, command("commit")], translateWriteError);
  }

  /** Rolls back whatever was not committed. */
  async close(): Promise<void> {
    await this.#connection?.close().catch(() => {});
  }
}
