import type { Client } from "pg";
import type { Cells } from "../../db/statement.ts";
import { quoteName } from "../../model/storage/sql-names.ts";
import { hasRows, LARGE_ROWS } from "../online/large-tables.ts";
import { type Migrator, TryAgain } from "../online/migrator.ts";
import { exemptQuietWrites, readRules } from "../rules/install-rules.ts";
import { quoteText } from "../rules/stored-rules.ts";
import type { Backfill } from "./backfill.ts";

const STEP_ROWS = 1_000;
const START = ["-1", "-1"];

export interface BackfillOptions {
  /** The module that exports the entities, for a field that the application's code computes. */
  readonly schema: string;
  onProgress?(line: string): void;
}

/**
 * Goes through a table in the order of its keys, over all tenants. What is filled is passed over, so a run that was
 * interrupted is resumed by another.
 */
export class BackfillRun {
  readonly #client: Client;
  readonly #backfill: Backfill;
  readonly #options: BackfillOptions;
  readonly #table: string;
  readonly #column: string;
  /** SQL that is true of the rows to fill among those that a running Worker has written. */
  readonly #isLate: string;
  /** A snapshot. Every row that it sees has been looked at. Only a large table's fill has one. */
  #sweptAt: string | undefined;
  #after = START;
  #done = 0;
  #total: number | undefined;
  #valueOf: ((cells: Cells) => string | null) | undefined;

  constructor(client: Client, backfill: Backfill, options: BackfillOptions, isLate?: string) {
    [this.#client, this.#backfill, this.#options] = [client, backfill, options];
    [this.#table, this.#column] = [quoteName(backfill.table), quoteName(backfill.column)];
    this.#isLate = isLate ?? `${this.#column} is null`;
  }

  /** Fills the next rows in the caller's transaction, and says whether there may be more. */
  async step(isDue = this.#backfill.rows === "null" ? `${this.#column} is null` : "true"): Promise<boolean> {
    const { table, column } = this.#backfill;
    const keys = await this.#findDue(isDue);
    const last = keys.at(-1);
    if (!last) return false;
    const hasMore = keys.length === STEP_ROWS;
    this.#total ??= hasMore
      ? Number((await this.#client.query(`select count(*) from ${this.#table} "~row" where ${isDue}`)).rows[0].count)
      : 0;
    await this.#prepareToWrite();
    const cells =
      this.#backfill.value === undefined
        ? 'hstore_to_json(hstore("~row"))'
        : "json_build_object('tenant_id', tenant_id::text, 'id', id::text)";
    // Rows are locked only now, since finding them may take long.
    const { rows: found } = await this.#client.query<{ cells: Cells }>(
      `select cells from unnest($1::bigint[], $2::bigint[]) as "~given" ("~tenant", "~key"), lateral (
         select ${cells} as cells from ${this.#table} "~row"
         where tenant_id = "~tenant" and id = "~key" and ${isDue} for no key update) locked`,
      [keys.map(([tenant]) => tenant), keys.map(([, key]) => key)],
    );
    await this.#write(found.map(({ cells }) => cells));
    this.#after = last;
    this.#done += found.length;
    const [done, total] = [this.#done, Math.max(this.#done, this.#total)].map((count) => count.toLocaleString("en"));
    this.#options.onProgress?.(`Filled ${done} of ${total} rows of ${table}.${column}.`);
    return hasMore;
  }

  /** Takes the remaining steps, each in a transaction of its own. */
  async finish(migrator: Migrator, isDue?: string): Promise<void> {
    for (let hasMore = true; hasMore; ) {
      const [after, done] = [this.#after, this.#done];
      hasMore = await migrator.transact(() => {
        [this.#after, this.#done] = [after, done];
        return this.step(isDue);
      });
    }
  }

  /** Fills what has been written to a large table meanwhile, while writes go on. That leaves little to `catchUp`. */
  async sweep(migrator: Migrator): Promise<void> {
    if (!(await migrator.transact(() => hasRows(this.#client, this.#table, LARGE_ROWS)))) return;
    const { rows } = await this.#client.query("select pg_current_snapshot()::text as snapshot");
    this.#after = START;
    await this.finish(migrator, this.#isLate);
    this.#sweptAt = rows[0].snapshot;
  }

  /** For the rows that the running Worker has written meanwhile. It writes no more until the transaction ends. */
  async catchUp(): Promise<void> {
    await this.#client.query(`lock table ${this.#table} in share row exclusive mode`);
    this.#after = START;
    // The lock may have had to wait for an import.
    if (this.#sweptAt && (await this.#findDue(this.#isLate)).length === STEP_ROWS)
      throw new TryAgain("Rows are added faster than they are filled");
    while (await this.step(this.#isLate));
  }

  /** The tenants and keys of the next rows. After a sweep, history says which rows have been written since. */
  async #findDue(isDue: string): Promise<string[][]> {
    const next = `(tenant_id, id) > ($1, $2) and ${isDue}`;
    const since = `${quoteText(this.#sweptAt ?? "")}::pg_snapshot`;
    const rows = this.#sweptAt
      ? `(select distinct tenant.id, entity_id from kindred.tenants tenant, lateral (
            select entity_id from kindred.history
            where tenant_id = tenant.id and xid >= pg_snapshot_xmin(${since}) and not pg_visible_in_snapshot(xid, ${since})
              and prefix = (select prefix from kindred.entity_tables where relation = ${quoteText(this.#table)}::regclass)
            offset 0) entry
         ) as "~written" ("~tenant", "~key"),
         lateral (select tenant_id, id from ${this.#table} "~row" where tenant_id = "~tenant" and id = "~key" and ${next} offset 0) due`
      : `${this.#table} "~row" where ${next}`;
    // A new column has no statistics, so the planner might read and sort the whole table for each step.
    const setting = this.#sweptAt ? "enable_seqscan" : "enable_sort";
    await this.#client.query(`set local ${setting} = off`);
    const text = `select tenant_id, id from ${rows} order by tenant_id, id limit ${STEP_ROWS}`;
    const { rows: keys } = await this.#client.query<string[]>({ text, values: this.#after, rowMode: "array" });
    await this.#client.query(`set local ${setting} to default`);
    return keys;
  }

  async #prepareToWrite(): Promise<void> {
    const client = this.#client;
    const { table, value, isNew } = this.#backfill;
    if (value === undefined)
      this.#valueOf ??= await (await import("./declared-values.ts")).declaredValues(
        this.#options.schema,
        this.#backfill,
      );
    if (isNew) await exemptQuietWrites(client, await readRules(client), [table]);
  }

  async #write(rows: readonly Cells[]): Promise<void> {
    const client = this.#client;
    const { column, value, isNew } = this.#backfill;
    const given = rows.map((cells) => ({ tenant: cells.tenant_id, key: cells.id, value: this.#valueOf?.(cells) }));
    const { rows: types } = await client.query(
      "select format_type(atttypid, -1) as type from pg_attribute where attrelid = $1::regclass and attname = $2",
      [this.#table, column],
    );
    const next = value === undefined ? `"~value"::${types[0].type}` : value === "DEFAULT" ? value : `(${value})`;
    // A row that stays null is found again by each sweep, and must not get a new version each time.
    const getsValue = value === "DEFAULT" ? "true" : `(${this.#column} is not null or ${next} is not null)`;
    const isChange = value === undefined ? `${this.#column} is distinct from ${next}` : getsValue;
    await client.query("select set_config('kindred.quiet', $1, true)", [isNew ? "on" : "off"]);
    await client.query(
      `update ${this.#table} set ${this.#column} = ${next}
       from unnest($1::bigint[], $2::bigint[], $3::text[]) as "~given" ("~tenant", "~key", "~value")
       where tenant_id = "~tenant" and id = "~key" and ${isChange}`,
      [given.map(({ tenant }) => tenant), given.map(({ key }) => key), given.map((one) => one.value ?? null)],
    );
    await client.query("set local kindred.quiet = off");
  }
}
