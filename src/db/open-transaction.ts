import type { Connection } from "./driver.ts";
import { isContention, translate, translateWrite } from "./fault.ts";
import { PipelineError } from "./pipelining.ts";
import { type Cells, compile, type Statement, type Step } from "./statement.ts";

const command = (text: string): Statement => ({ text, params: [] });

/** A transaction that waits this long for its Worker is holding locks for nothing. */
const IDLE_LIMIT = command("set local idle_in_transaction_session_timeout = '30s'");

/** A connection in a transaction. Statements whose answers nobody needs wait for the next round trip, and ride on it. */
export class OpenTransaction {
  readonly #connection: Connection;
  #waiting: Statement[];
  #hasDeferred = true;
  /** Why the whole transaction is lost, even if the caller catches the error and goes on. */
  #failure: Error | undefined;

  constructor(connection: Connection, isolation: string, entry: Statement) {
    this.#connection = connection;
    this.#waiting = [command(`begin isolation level ${isolation}`), IDLE_LIMIT, entry];
  }

  get failure(): Error | undefined {
    return this.#failure;
  }

  fail(error: Error): Error {
    this.#failure ??= error;
    return this.#failure;
  }

  defer(steps: readonly Step[]): void {
    this.#waiting.push(...steps.map(compile));
    this.#hasDeferred = true;
  }

  /** One round trip, or none if there is nothing to run or to check. */
  async run(steps: readonly Step[], translateError = translate): Promise<Cells[][]> {
    if (this.#failure) throw this.#failure;
    if (steps.length === 0 && !this.#hasDeferred) return [];
    const statements = steps.map(compile);
    const waiting = this.#waiting.splice(0);
    this.#hasDeferred = false;
    try {
      return (await this.#connection.send([...waiting, ...statements])).slice(waiting.length);
    } catch (thrown) {
      const { cause, completed } = thrown instanceof PipelineError ? thrown : { cause: thrown, completed: -1 };
      const error = translateError(cause, steps);
      throw completed < waiting.length || isContention(error) ? this.fail(error) : error;
    }
  }

  /** If `work` fails, only it is undone, so the caller can catch the problem and go on. */
  async savepoint<Result>(work: () => Promise<Result>): Promise<Result> {
    this.#waiting.push(command("savepoint step"));
    try {
      return await work();
    } catch (error) {
      this.#waiting.push(command("rollback to step"));
      throw error;
    } finally {
      this.#waiting.push(command("release step"));
    }
  }

  async commit(): Promise<void> {
    await this.run([command("commit")], translateWrite);
  }

  /** Rolls back whatever was not committed. */
  close(): Promise<void> {
    return this.#connection.close().catch(() => {});
  }
}
