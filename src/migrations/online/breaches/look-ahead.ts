import type { QueryResultRow } from "pg";
import { isInterruption, type Migrator } from "../migrator.ts";

/**
 * Searches of large tables, which a transaction asks for and must not make under its locks. It rolls back, they are made
 * while requests go on, and its next attempt finds the answers here.
 */
export class LookAhead {
  /** An answer is undefined if its query failed, as it does if it names a type that the migration creates. */
  readonly #answers = new Map<string, QueryResultRow[] | undefined>();
  readonly #asked = new Map<string, string>();

  /** Says whether the answer is there. If not, `answerAll` will find it. */
  ask(sql: string, table: string): boolean {
    if (!this.#answers.has(sql)) this.#asked.set(sql, table);
    return this.#answers.has(sql);
  }

  answerTo(sql: string): QueryResultRow[] | undefined {
    return this.#answers.get(sql);
  }

  /** Must be called between two attempts. */
  async answerAll(migrator: Migrator): Promise<void> {
    for (const [sql, table] of this.#asked) {
      const doing = `Looking for rows of ${table} that break a rule`;
      migrator.report(`${doing}.`);
      const look = async (): Promise<QueryResultRow[] | undefined> => {
        await migrator.client.query("savepoint looking; set local transaction_read_only = on");
        const result = await migrator.client.query(sql).catch((error: unknown) => {
          if (isInterruption(error)) throw error;
        });
        await migrator.client.query("rollback to looking");
        return result?.rows;
      };
      this.#answers.set(sql, await migrator.announce(doing, () => migrator.transact(look)));
    }
    this.#asked.clear();
  }
}
