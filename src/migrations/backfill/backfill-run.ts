import type { Client } from "pg";
import type { Cells } from "../../db/statement.ts";
import { quoteName } from "../../model/storage/sql-names.ts";
import { exemptQuietWrites, readRules } from "../rules/install-rules.ts";
import type { Backfill } from "./backfill.ts";

const STEP_ROWS = 1_000;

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
  #after = ["-1", "-1"];
  #done = 0;
  #total: number | undefined;
  #valueOf: ((cells: Cells) => string | null) | undefined;

  constructor(client: Client, backfill: Backfill, options: BackfillOptions) {
    [this.#client, this.#backfill, this.#options] = [client, backfill, options];
    [this.#table, this.#column] = [quoteName(backfill.table), quoteName(backfill.column)];
  }

  /** Fills the next rows in the caller's transaction, and says whether there may be more. */
  async step(isDue = this.#backfill.rows === "null" ? `${this.#column} is null` : "true"): Promise<boolean> {
    const { table, column } = this.#backfill;
    const { rows: found } = await this.#client.query<{ cells: Cells }>(
      `select hstore_to_json(hstore("~row")) as cells from ${this.#table} "~row"
       where (tenant_id, id) > ($1, $2) and ${isDue} order by tenant_id, id limit ${STEP_ROWS} for no key update`,
      this.#after,
    );
    const last = found.at(-1)?.cells;
    if (!last) return false;
    const hasMore = found.length === STEP_ROWS;
    this.#total ??= hasMore
      ? Number((await this.#client.query(`select count(*) from ${this.#table} where ${isDue}`)).rows[0].count)
      : 0;
    await this.#write(found.map(({ cells }) => cells));
    this.#after = [String(last.tenant_id), String(last.id)];
    this.#done += found.length;
    const [done, total] = [this.#done, Math.max(this.#done, this.#total)].map((count) => count.toLocaleString("en"));
    this.#options.onProgress?.(`Filled ${done} of ${total} rows of ${table}.${column}.`);
    return hasMore;
  }

  /** For the rows that the running Worker has written meanwhile. It writes no more until the transaction ends. */
  async catchUp(isDue = `${this.#column} is null`): Promise<void> {
    await this.#client.query(`lock table ${this.#table} in share row exclusive mode`);
    this.#after = ["-1", "-1"];
    while (await this.step(isDue));
  }

  async #write(rows: readonly Cells[]): Promise<void> {
    const client = this.#client;
    const { table, column, value, isNew } = this.#backfill;
    if (isNew) await exemptQuietWrites(client, await readRules(client), [table]);
    if (value === undefined)
      this.#valueOf ??= await (await import("./declared-values.ts")).declaredValues(
        this.#options.schema,
        this.#backfill,
      );
    const given = rows.map((cells) => ({ tenant: cells.tenant_id, key: cells.id, value: this.#valueOf?.(cells) }));
    const { rows: types } = await client.query(
      "select format_type(atttypid, -1) as type from pg_attribute where attrelid = $1::regclass and attname = $2",
      [this.#table, column],
    );
    const next = value === undefined ? `"~value"::${types[0].type}` : value === "DEFAULT" ? value : `(${value})`;
    await client.query("select set_config('kindred.quiet', $1, true)", [isNew ? "on" : "off"]);
    await client.query(
      `update ${this.#table} set ${this.#column} = ${next}
       from unnest($1::bigint[], $2::bigint[], $3::text[]) as "~given" ("~tenant", "~key", "~value")
       where tenant_id = "~tenant" and id = "~key" ${value === undefined ? `and ${this.#column} is distinct from ${next}` : ""}`,
      [given.map(({ tenant }) => tenant), given.map(({ key }) => key), given.map((one) => one.value ?? null)],
    );
    await client.query("set local kindred.quiet = off");
  }
}
