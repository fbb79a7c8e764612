import { type SQL, sql } from "drizzle-orm";
import type { Session } from "../../db/session.ts";
import { REPLAN } from "../../db/statement.ts";
import { quote } from "../../model/problem.ts";
import type { Key } from "../../model/storage/id.ts";
import { quoteName } from "../../model/storage/sql-names.ts";
import { invalidArchive, type ParsedRecord } from "./format.ts";
import type { ArchivedTable } from "./tables.ts";

export type Chunk = [ParsedRecord, ...ParsedRecord[]];

/** With this set, the operator's inserts are not recorded: the archive brings their history. */
const SKIP_HISTORY = sql`select set_config('kindred.loading', 'on', true)`;

/** Stores records just as they are. A column that they lack gets its default, as it did in the migration that added it. */
export class ArchiveLoader {
  readonly #session: Session;
  readonly #tenant: Key;
  readonly #tables: readonly ArchivedTable[];
  /** For each table whose rows wait in a temporary one, the statement that moves them. */
  readonly #staged = new Map<ArchivedTable, SQL>();

  constructor(session: Session, tenant: Key, tables: readonly ArchivedTable[]) {
    this.#session = session;
    this.#tenant = tenant;
    this.#tables = tables;
  }

  async load(chunk: Chunk): Promise<void> {
    const [{ type, line, table: ownTable }] = chunk;
    const prefix = ownTable ?? chunk[0].prefix;
    if (type === "history") {
      const entries = chunk.map((record) => ({ ...record.cells, prefix: record.prefix, entity_id: record.key }));
      await this.#session.write([sql`select kindred.load_history(${this.#tenant}, ${JSON.stringify(entries)})`]);
      return;
    }
    if (type === "counter") {
      await this.#session.write([
        sql`select kindred.load_counters(${this.#tenant}, ${JSON.stringify(chunk.map(({ cells }) => cells))})`,
      ]);
      return;
    }
    const table = this.#tables.find((candidate) => candidate.type === type && candidate.prefix === prefix);
    if (!table) {
      const lack = ownTable ? "No table of tenants here has the name" : "No entity here has the prefix";
      throw invalidArchive(line, `${lack} ${quote(prefix)}. Migrate this deployment first.`);
    }
    const { columns, rows } = selectChunk(table, this.#tenant, chunk);
    const insert = (source: SQL): SQL =>
      sql`insert into ${sql.raw(table.name)} (${columns}) overriding system value ${source}`;
    const stage = sql`pg_temp.${sql.identifier(`~${prefix}`)}`;
    if (!table.dependsOnCycle) {
      await this.#session.write([SKIP_HISTORY, REPLAN, insert(rows)]);
    } else if (this.#staged.has(table)) {
      await this.#session.write([sql`insert into ${stage} (${columns}) ${rows}`]);
    } else {
      await this.#session.write([sql`create temporary table ${stage} (${columns}) on commit drop as ${rows}`]);
      this.#staged.set(table, insert(sql`select ${columns} from ${stage}`));
    }
  }

  /** References are checked at the end of a statement, so one statement can close any cycle. */
  async finish(): Promise<void> {
    const inserts = [...this.#staged].map(
      ([{ prefix }, insert]) => sql`${sql.identifier(`~${prefix}`)} as (${insert})`,
    );
    if (inserts.length > 0)
      await this.#session.write([SKIP_HISTORY, REPLAN, sql`with ${sql.join(inserts, sql.raw(", "))} select`]);
    await this.#session.write([sql`select kindred.advance_own_sequences()`]);
  }
}

function selectChunk(table: ArchivedTable, tenant: Key, chunk: Chunk): { columns: SQL; rows: SQL } {
  const [{ cells, line }] = chunk;
  const unknownName = Object.keys(cells).find((name) => !Object.hasOwn(table.columns, name));
  if (unknownName !== undefined) {
    const message = `The table ${table.name} has no column ${quote(unknownName)} here, so its values would be lost.`;
    throw invalidArchive(line, `${message} Migrate both deployments to the same columns.`);
  }
  const names = Object.keys(cells).filter((name) => table.columns[name]);
  const values = new Map(names.map((name, at) => [name, sql.raw(`(given ->> ${at})::${table.columns[name]}`)]));
  if (table.type !== "row") values.set("id", sql`(given ->> -1)::bigint`);
  if (table.type === "key" || table.type === "entity") values.set("tenant_id", sql`${tenant}::bigint`);
  if (table.type === "entity") values.set("live", sql`nullif(${values.get("deleted_at") ?? sql`null`} is null, false)`);
  const packed = chunk.map((record) => [...names.map((name) => record.cells[name]), record.key]);
  return {
    columns: sql.raw([...values.keys()].map(quoteName).join(", ")),
    rows: sql`
      select ${sql.join([...values.values()], sql.raw(", "))}
      from jsonb_array_elements(${JSON.stringify(packed)}::jsonb) as given`,
  };
}
