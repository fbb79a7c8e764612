import { type NeonQueryFunction, neon } from "@neondatabase/serverless";
import pg from "pg";
import { beforeAll, beforeEach, describe, expect, onTestFinished, test } from "vitest";
import { maxConnectionsPerCredential } from "../../src/local/gateway/limits.ts";
import { queryOnce } from "../../src/local/postgres/query.ts";
import { useGateway } from "../support/gateway.ts";

const local = useGateway();
const mebibyte = 1024 * 1024;
let sql: NeonQueryFunction<false, false>;

beforeAll(async () => {
  sql = neon(local.url);
  await sql`create table note (id int primary key, body text)`;
});
beforeEach(async () => {
  await sql`truncate note`;
});

function post(body: string, headers: Record<string, string> = {}): Promise<Response> {
  return fetch(`http://127.0.0.1:${local.gateway.port}/sql`, {
    method: "POST",
    headers: { "neon-connection-string": local.url, "neon-raw-text-output": "true", ...headers },
    body,
  });
}

describe("a query", () => {
  test("comes back as text that the driver parses by type", async () => {
    const rows = await sql`select 1 as int, 9007199254740993 as big, 1.50 as exact, true as yes, null as nothing,
      '{"a": [1]}'::jsonb as json, array['ä', null] as list, ${new Uint8Array([0, 255])}::bytea::text as bytes`;
    expect(rows).toEqual([
      {
        int: 1,
        big: "9007199254740993",
        exact: "1.50",
        yes: true,
        nothing: null,
        json: { a: [1] },
        list: ["ä", null],
        bytes: "\\x00ff",
      },
    ]);
  });

  test("reports its command, its row count and every field, repeated names included", async () => {
    const options = { fullResults: true, arrayMode: true } as const;
    const result = await sql.query("insert into note values (1), (2) returning id, -id as id", [], options);
    expect(result).toMatchObject({ command: "INSERT", rowCount: 2, fields: [{ name: "id" }, { dataTypeID: 23 }] });
    expect(result.rows.flat()).toEqual([1, -1, 2, -2]);
  });

  test("gives rows as objects without the array mode header", async () => {
    const response = await post(JSON.stringify({ query: "select true as yes" }));
    expect(await response.json()).toMatchObject({ rows: [{ yes: "t" }], rowAsArray: false });
  });

  test("binds parameters without a type", async () => {
    expect(await sql`select ${1} as value`).toEqual([{ value: "1" }]);
    await expect(sql`select ${1} + ${2}`).rejects.toMatchObject({ code: "42725" });
  });

  test("takes 32,767 parameters and no more", async () => {
    const count = (length: number): Promise<unknown> => {
      const values = Array.from({ length }, (_, index) => index + 1);
      return sql.query(`select cardinality(array[${values.map((value) => `$${value}`)}]) as count`, values);
    };
    expect(await count(32_767)).toEqual([{ count: 32_767 }]);
    await expect(count(32_768)).rejects.toThrow("value too large to transmit");
  });

  test("holds one command", async () => {
    await expect(sql`select 1; select 2`).rejects.toThrow("cannot insert multiple commands");
  });

  test("fails with Postgres's error fields", async () => {
    await expect(sql`insert into note values (1), (1)`).rejects.toMatchObject({
      code: "23505",
      severity: "ERROR",
      table: "note",
      constraint: "note_pkey",
      detail: "Key (id)=(1) already exists.",
    });
  });
});

describe("a batch", () => {
  test("is one transaction and one round trip", async () => {
    const before = local.gateway.roundTrips;
    const [first, second] = await sql.transaction([sql`select pg_current_xact_id()`, sql`select pg_current_xact_id()`]);
    expect(first).toEqual(second);
    expect(local.gateway.roundTrips - before).toBe(1);
  });

  test("is rolled back whole when a statement fails", async () => {
    const batch = sql.transaction([sql`insert into note values (1)`, sql`select 1 / 0`]);
    await expect(batch).rejects.toMatchObject({ code: "22012" });
    expect(await sql`select id from note`).toEqual([]);
  });

  test("is rolled back when its client hangs up", async () => {
    const blocker = await new pg.Client(local.directUrl).connect();
    onTestFinished(() => blocker.end());
    await blocker.query("select pg_advisory_lock(7)");
    const hangUp = new AbortController();
    const statements = [sql`insert into note values (1)`, sql`select pg_advisory_xact_lock(7)`];
    const batch = sql.transaction(statements, { fetchOptions: { signal: hangUp.signal } });
    const waiting = "select from pg_stat_activity where wait_event = 'advisory' and datname = current_database()";
    await expect.poll(() => sql.query(waiting)).toHaveLength(1);
    hangUp.abort();
    await expect(batch).rejects.toThrow("aborted");
    await sql`select 1`;
    await blocker.query("select pg_advisory_unlock(7)");
    const [, rows] = await sql.transaction([sql`lock table note`, sql`select id from note`]);
    expect(rows).toEqual([]);
  });

  test("obeys the Neon-Batch headers, which a lone query ignores", async () => {
    const query = `select current_setting('transaction_isolation') as level,
      current_setting('transaction_read_only') as read_only, current_setting('transaction_deferrable') as deferrable`;
    const options = { isolationLevel: "Serializable", readOnly: true, deferrable: true } as const;
    const [rows] = await sql.transaction([sql.query(query)], options);
    expect(rows).toEqual([{ level: "serializable", read_only: "on", deferrable: "on" }]);

    const lone = await post(JSON.stringify({ query }), { "neon-batch-read-only": "true" });
    expect(await lone.json()).toMatchObject({ rows: [{ level: "read committed", read_only: "off" }] });
  });
});

describe("a session", () => {
  test("is reset before its connection is used again", async () => {
    const [[dirty] = []] = await sql.transaction([
      sql`select pg_backend_pid() as pid, set_config('app.tenant', 'acme', false), pg_advisory_lock(1)`,
      sql`create temporary table leftover ()`,
      sql`prepare leftover as select 1`,
    ]);
    const inspect = () => sql`select pg_backend_pid() as pid, current_setting('app.tenant', true) as tenant,
      to_regclass('leftover') as temporary, (select count(*) from pg_prepared_statements) as prepared,
      (select count(*) from pg_locks where locktype = 'advisory' and pid = pg_backend_pid()) as locks,
      (select count(*) from note) as notes`;
    // The pool hands out whichever connection it likes, so a lock holds each query until all connections are in use.
    const blocker = await new pg.Client(local.directUrl).connect();
    onTestFinished(() => blocker.end());
    await blocker.query("begin; lock table note");
    const sessions = Promise.all(Array.from({ length: maxConnectionsPerCredential }, inspect));
    const waiting = "select from pg_locks where pg_backend_pid() = any(pg_blocking_pids(pid)) and not granted";
    await expect.poll(async () => (await blocker.query(waiting)).rowCount).toBe(maxConnectionsPerCredential);
    await blocker.query("commit");
    const reused = (await sessions).flat().find(({ pid }) => pid === dirty?.pid);
    expect(reused).toMatchObject({ tenant: "", temporary: null, prepared: "0", locks: "0" });
  });

  test("that was left in a transaction is not used again", async () => {
    await sql`begin`;
    await sql`insert into note values (1)`;
    expect(await queryOnce(local.directUrl, "select id from note")).toEqual([{ id: 1 }]);
  });

  test("waits its turn when the pool is full", async () => {
    const rows = await Promise.all(Array.from({ length: 60 }, () => sql`select pg_backend_pid(), pg_sleep(0.05)`));
    expect(new Set(rows.map(([row]) => row?.pg_backend_pid)).size).toBeLessThanOrEqual(20);
  });
});

describe("the gateway refuses", () => {
  test("a request past 10 MiB with 413", async () => {
    expect(await sql`select length(${"x".repeat(9 * mebibyte)})`).toEqual([{ length: 9 * mebibyte }]);
    await expect(sql`select length(${"x".repeat(10 * mebibyte)})`).rejects.toThrow("HTTP status 413");
  });

  test("a response past 10 MiB with 507, and rolls its batch back", async () => {
    const half = sql`select repeat('x', ${mebibyte}) from generate_series(1, 6)`;
    await expect(sql.transaction([sql`insert into note values (1)`, half, half])).rejects.toThrow("HTTP status 507");
    expect(await sql`select id from note`).toEqual([]);
  });

  test("a wrong password, although the right one has a pool", async () => {
    const wrong = Object.assign(new URL(local.url), { password: "wrong" }).href;
    await expect(neon(wrong)`select 1`).rejects.toMatchObject({ code: "28P01" });
  });

  test.each([
    ["a body that is not JSON", "{", {}],
    ["a body with no query", "{}", {}],
    ["an unknown isolation level", '{"queries": []}', { "neon-batch-isolation-level": "Snapshot" }],
    ["a connection string with no password", '{"queries": []}', { "neon-connection-string": "postgres://a@b/c" }],
  ])("%s with 400", async (_, body, headers) => {
    expect((await post(body, headers)).status).toBe(400);
  });
});

test("an interceptor sees the SQL and can lose the reply after the commit", async () => {
  const seen: unknown[] = [];
  const remove = local.gateway.intercept(async ({ queries }, proceed) => {
    seen.push(...queries);
    await proceed();
    return "drop";
  });
  await expect(sql`insert into note values (${1})`).rejects.toThrow("Error connecting to database");
  remove();
  expect(seen).toMatchObject([{ query: "insert into note values ($1)", params: ["1"] }]);
  expect(await sql`select id from note`).toEqual([{ id: 1 }]);
});
