import type { Client } from "pg";
import { quoteName } from "../../model/storage/sql-names.ts";
import { codeOf } from "../release/split-sql.ts";
import type { LargeTable } from "./large-tables.ts";
import { hasWord, type Statement } from "./read-statement.ts";
import { REQUIRED_CHECK, type StoredTask, saveTask } from "./tasks.ts";

/**
 * Adds a check, a foreign key or NOT NULL so that it binds new writes at once, and leaves the stored rows to a task. Says
 * whether it has dealt with the statement.
 */
export async function postponeConstraint(
  client: Client,
  table: LargeTable,
  { form, sql, table: tableName = "", name = "" }: Statement,
  later: readonly string[],
  run: (sql: string) => Promise<void>,
): Promise<boolean> {
  const validateLater = (constraint: string): Promise<void> =>
    saveTask(client, table.oid, { kind: "constraint", name: constraint });
  // A task knows its constraint by name, and a key or an identity needs NOT NULL itself.
  const needsItNow = (word: string): boolean =>
    later.some(
      (one) => hasWord(one, word) && /\b(rename\s+constraint|add\s+generated|using\s+index)\b/i.test(codeOf(one)),
    );
  if (form === "dropNotNull") await dropRequiredCheck(client, tableName, name);
  if (table.isKindred && form !== "addCheck") return false;
  if (form === "validate" && (await readUnvalidated(client, table.oid)).includes(name) && !needsItNow(name)) {
    await validateLater(name);
    return true;
  }
  if (form === "addCheck") {
    const before = await readUnvalidated(client, table.oid);
    await run(`${sql}\nnot valid`);
    for (const added of (await readUnvalidated(client, table.oid)).filter((one) => !before.includes(one)))
      await (needsItNow(added)
        ? run(`alter table ${tableName} validate constraint ${quoteName(added)}`)
        : validateLater(added));
    return true;
  }
  const column = form === "setNotNull" && !needsItNow(name) && (await readColumn(client, tableName, name));
  if (!column || column.isRequired) return false;
  if (!column.hasCheck)
    await run(
      `alter table ${tableName} add constraint ${column.check} check (${quoteName(name)} is not null) not valid`,
    );
  await validateLater(column.check);
  return true;
}

/** Takes back a NOT NULL whose rows are not validated yet, and says whether there was one. */
export async function dropRequiredCheck(client: Client, table: string, column: string): Promise<boolean> {
  const found = await readColumn(client, table, column);
  if (found?.hasCheck) await client.query(`alter table ${table} drop constraint ${found.check}`);
  return found?.hasCheck === true;
}

/** Reads and writes go on meanwhile. A later migration may have dropped the constraint. */
export async function validateConstraint(client: Client, { table, name }: StoredTask): Promise<void> {
  if (!(await readUnvalidated(client, table)).includes(name)) return;
  const column = await requiredColumnOf(client, table, name);
  await client.query(`alter table ${table} validate constraint ${quoteName(name)}`).catch((cause) => {
    throw column && cause.code === "23514" ? new Error(`${table}.${column} is null in some rows`) : cause;
  });
}

/** Postgres reads no row for NOT NULL where a valid check says the same. */
export async function finishRequiredColumn(client: Client, { table, name }: StoredTask): Promise<void> {
  const column = await requiredColumnOf(client, table, name);
  if (column === undefined) return;
  await client.query(`
    alter table ${table} alter column ${quoteName(column)} set not null;
    alter table ${table} drop constraint ${quoteName(name)}`);
}

/** For a column that becomes required after the deploy. The new Worker must find a value in every row. */
export async function requireValues(client: Client, { table, name }: StoredTask): Promise<void> {
  const { rows: steps } = await client.query("select from kindred.postponed where description = $1", [
    `requires ${table}.${name}`,
  ]);
  if (steps.length === 0) return;
  const { rows } = await client.query(`select from ${table} where ${quoteName(name)} is null limit 1`);
  if (rows.length > 0) throw new Error(`${table}.${name} is null in some rows`);
}

async function requiredColumnOf(client: Client, table: string, constraint: string): Promise<string | undefined> {
  if (!constraint.startsWith(REQUIRED_CHECK)) return undefined;
  const { rows } = await client.query(
    `select attname from pg_constraint join pg_attribute on (attrelid, attnum) = (conrelid, conkey[1])
     where conrelid = $1::regclass and conname = $2`,
    [table, constraint],
  );
  return rows[0]?.attname;
}

async function readUnvalidated(client: Client, table: string | number): Promise<string[]> {
  const { rows } = await client.query(
    "select conname from pg_constraint where conrelid = $1::regclass and not convalidated",
    [table],
  );
  return rows.map(({ conname }) => conname);
}

interface Column {
  readonly isRequired: boolean;
  readonly check: string;
  readonly hasCheck: boolean;
}

async function readColumn(client: Client, table: string, name: string): Promise<Column | undefined> {
  const { rows } = await client.query<Column>(
    `select attnotnull as "isRequired", coalesce(conname, $3::text || attnum) as check, conname is not null as "hasCheck"
     from pg_attribute left join pg_constraint on conrelid = attrelid and conkey = array[attnum] and starts_with(conname, $3)
     where attrelid = $1::regclass and attname = $2`,
    [table, name, REQUIRED_CHECK],
  );
  return rows[0];
}
