import { setTimeout as sleep } from "node:timers/promises";
import { Client, type DatabaseError } from "pg";
import { LockWatch } from "./lock-watch.ts";

/** Any constant will do, as long as every release uses the same, and so does `kindred.install_plans`. */
const MIGRATION_LOCK = 4_611_686_018;
/** Held for a whole run, which may have many transactions. */
const RUN_LOCK = MIGRATION_LOCK + 1;
const LOCK_TIMEOUT_MS = 200;
const LONG_WORK_MS = 2_000;
const PATIENCE_MINUTES = 30;
const [LOCK_NOT_AVAILABLE, DEADLOCK, CANCELLED] = ["55P03", "40P01", "57014"];

/** Casts between dates and instants, and the text of values, are then the same on every server. */
export const SETTINGS = [
  "search_path = public",
  "client_min_messages = warning",
  "timezone = 'UTC'",
  "datestyle = iso",
  "statement_timeout = 0",
  "lock_timeout = 0",
  "jit = off",
];

/** Rolls a transaction back, to be run again. */
export class TryAgain extends Error {}

function hasCode(error: unknown, ...codes: string[]): boolean {
  return (
    error instanceof Error && (codes.includes((error as DatabaseError).code ?? "") || hasCode(error.cause, ...codes))
  );
}

/** Whether a statement failed for its timing, and not for what it says. */
export const isInterruption = (error: unknown): boolean => hasCode(error, LOCK_NOT_AVAILABLE, DEADLOCK, CANCELLED);

const asksAgain = (error: unknown): boolean =>
  error instanceof TryAgain || (error instanceof Error && asksAgain(error.cause));

/** The owner's connection for one run. Its transactions give way to requests, and try again. */
export class Migrator {
  readonly client: Client;
  readonly report: (line: string) => void;
  /** Whether an earlier attempt at this transaction gave way only after it had run for long. */
  hasLostLongWork = false;
  /** Holds the run's lock, and watches the other connection. It sends no parameters, which would keep a snapshot open. */
  readonly #observer: Client;
  #watch: LockWatch | undefined;

  constructor(ownerUrl: string, report: (line: string) => void = () => {}) {
    // Building an index needs a session, which Neon's pooler doesn't give.
    const connectionString = ownerUrl.replace(/-pooler(?=\.[\w.-]*neon\.tech\b)/, "");
    // A lost connection also rejects the call that is waiting.
    const open = (): Client => new Client({ connectionString, connectionTimeoutMillis: 30_000 }).on("error", () => {});
    [this.client, this.#observer, this.report] = [open(), open(), report];
  }

  /** Waits for any other run to end. It polls, since an index that the other builds would wait for a waiting statement. */
  async connect(): Promise<void> {
    await this.client.connect();
    await this.#observer.connect();
    await this.#observer.query(
      "begin isolation level read committed; set local idle_in_transaction_session_timeout = 0",
    );
    for (let tries = 1; ; tries++) {
      const { rows } = await this.#observer.query(`select pg_try_advisory_xact_lock(${RUN_LOCK}) as is_taken`);
      if (rows[0].is_taken) return;
      if (tries % 50 === 0) this.report("Waiting for another run of `kindred migrate` to end.");
      await sleep(100);
    }
  }

  /** Rolls back whatever was not committed. */
  async close(): Promise<void> {
    await Promise.all([this.client.end(), this.#observer.end()]);
  }

  /** `work` may be run many times, and `prepare` before each of those, outside the transaction. */
  async transact<Result>(work: () => Promise<Result>, prepare?: () => Promise<void>): Promise<Result> {
    const deadline = Date.now() + PATIENCE_MINUTES * 60_000;
    this.hasLostLongWork = false;
    for (let attempt = 0; ; attempt++) {
      await prepare?.();
      const watch = await this.#begin(attempt > 0);
      const start = Date.now();
      try {
        const result = await work();
        await watch.stop();
        await this.client.query("commit");
        return result;
      } catch (error) {
        await watch.stop();
        await this.client.query("rollback").catch(() => {});
        if (asksAgain(error) && Date.now() < deadline) continue;
        const gaveWay = watch.cancelled !== undefined && hasCode(error, CANCELLED);
        if (!gaveWay && !hasCode(error, LOCK_NOT_AVAILABLE, DEADLOCK)) throw error;
        this.hasLostLongWork ||= Date.now() - start > LONG_WORK_MS;
        const holder =
          watch.blockers.length > 0 ? `Postgres process ${watch.blockers.join(", ")}` : "another transaction";
        if (Date.now() > deadline)
          throw new Error(
            `Gave up after waiting ${PATIENCE_MINUTES} minutes for a lock that ${holder} holds. Run this again.`,
          );
        this.report(`Waiting for a lock that ${holder} holds. Requests go on meanwhile.`);
        await sleep(Math.min(100 * 2 ** attempt, 2_000) * (1 + Math.random() / 2));
      }
    }
  }

  /** Within a transaction: stops `work` with the error of `refuse` if it is slow while requests wait for it. */
  async limit(work: () => Promise<unknown>, refuse: () => Error): Promise<void> {
    const watch = this.#watch as LockWatch;
    watch.limitedSince = Date.now();
    try {
      await work();
    } catch (error) {
      throw watch.cancelled === "slow" && hasCode(error, CANCELLED) ? refuse() : error;
    } finally {
      watch.limitedSince = undefined;
    }
  }

  /** Reports every few seconds for as long as `work` runs. `doing` is as in "Building the index ord_search". */
  async announce<Result>(doing: string, work: () => Promise<Result>): Promise<Result> {
    const { rows } = await this.client.query("select pg_backend_pid() as pid");
    const start = Date.now();
    const tell = async (): Promise<void> => {
      await this.#observer.query("select pg_stat_clear_snapshot()");
      const { rows: builds } = await this.#observer.query(`
        select concat(', ', phase, ', ' || 100 * blocks_done / nullif(blocks_total, 0) || '%') as phase
        from pg_stat_progress_create_index where pid = ${rows[0].pid}`);
      this.report(`${doing}: ${Math.round((Date.now() - start) / 1_000)} s${builds[0]?.phase ?? ""}.`);
    };
    const timer = setInterval(() => tell().catch(() => {}), 3_000);
    return work().finally(() => clearInterval(timer));
  }

  async #begin(isRetry: boolean): Promise<LockWatch> {
    const settings = SETTINGS.map((setting) => `set local ${setting};`).join(" ");
    await this.client.query(
      `begin isolation level read committed; ${settings} select pg_advisory_xact_lock(${MIGRATION_LOCK})`,
    );
    if (isRetry) await this.#displaceAutovacuum();
    const { rows } = await this.client.query(
      `select pg_backend_pid() as pid, set_config('lock_timeout', '${LOCK_TIMEOUT_MS}', true)`,
    );
    this.#watch = new LockWatch(this.#observer, rows[0].pid);
    return this.#watch;
  }

  /** Autovacuum gives way only to a wait of a second. No read or write queues behind a wait for the lock that it holds. */
  async #displaceAutovacuum(): Promise<void> {
    const { rows } = await this.client.query(`
      select distinct relation::regclass::text as name from pg_locks join pg_class on oid = relation
      where mode = 'ShareUpdateExclusiveLock' and granted and relkind = 'r' and pg_has_role(relowner, 'usage')
        and database = (select oid from pg_database where datname = current_database())
        and relnamespace <> 'pg_catalog'::regnamespace`);
    for (const { name } of rows)
      await this.client
        .query(
          `savepoint displacing; set local lock_timeout = '2s'; lock table ${name} in share update exclusive mode; release displacing`,
        )
        .catch(() => this.client.query("rollback to displacing; release displacing"));
  }
}
