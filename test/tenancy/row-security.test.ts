import { sql } from "drizzle-orm";
import pg from "pg";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { order } from "../../src/app/schema.ts";
import api from "../../src/app/worker.ts";
import type { Store } from "../../src/index.ts";
import { queryOnce } from "../../src/local/postgres/query.ts";
import { snakeCase } from "../../src/model/storage/sql-names.ts";
import { keyOf, refusal, type Tenant, writingNothing } from "../http/outcomes.ts";
import { clientOf, newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { createFamily, KINDS, pluralOf } from "./probes.ts";

// The second layer alone: SQL with no tenant predicate.

const stack = useStack();
const TABLES = Object.keys(KINDS).map((kind) => snakeCase(pluralOf(kind)));
let acme: Tenant;
let globex: Tenant;
let db: Store["db"];
beforeAll(async () => {
  [acme, globex] = [await newTenant(stack, "acme"), await newTenant(stack, "globex")];
  await Promise.all([createFamily(acme, "Acme"), createFamily(globex, "Globex")]);
  db = api.store(stack.env, acme.id).db;
});

test.each([...TABLES, "kindred.api_keys"])("a SELECT from %s with no WHERE sees one tenant only", async (table) => {
  expect(await db.execute(sql.raw(`select distinct tenant_id::text from ${table}`))).toEqual([
    { tenant_id: keyOf(acme.id) },
  ]);
});

test("an UPDATE with no WHERE reaches one tenant only", async () => {
  await writingNothing(stack, globex, () => db.update(order.table).set({ notes: "Everywhere" }));
  expect(await acme.list("/sales/orders")).toMatchObject([{ notes: "Everywhere" }]);
});

test.each([
  ["add a row for", (tenant) => sql`insert into clubs (tenant_id, id, name) values (${tenant}, 1, 'Planted')`],
  ["hand a row to", (tenant) => sql`update customers set tenant_id = ${tenant}`],
])("a tenant's SQL can't %s another", async (_case, statement) => {
  const error = await writingNothing(stack, globex, () => db.execute(statement(keyOf(globex.id))).catch((e) => e));
  expect(rootCause(error).message).toContain("violates row-level security policy");
});

test("with no tenant set no row is visible, on a new connection or on one that a tenant has used", async () => {
  const connection = new pg.Client(stack.workerUrl);
  await connection.connect();
  onTestFinished(() => connection.end());
  const visible = async () =>
    (await connection.query(TABLES.map((table) => `select distinct tenant_id from ${table}`).join(" union all ")))
      .rowCount;

  expect(await visible()).toBe(0);
  await connection.query("begin");
  await connection.query("select kindred.enter($1, 'test', null, null, 10000)", [keyOf(acme.id)]);
  expect(await visible()).toBe(TABLES.length);
  await connection.query("commit");
  expect(await visible()).toBe(0);
  await connection.query("begin; select kindred.enter_as_operator()");
  expect(await visible()).toBe(0);
});

test("every table that holds tenants' rows has row security, and the Worker's role can't truncate it", async () => {
  const tables = await queryOnce(
    stack.workerUrl,
    `select relname, row_security_active(oid) and not has_table_privilege(oid, 'truncate') as guarded
     from pg_class join pg_attribute on attrelid = oid where attname = 'tenant_id' and relkind = 'r'`,
  );
  expect(tables.map(({ relname }) => relname)).toEqual(expect.arrayContaining(TABLES));
  expect(tables.filter(({ guarded }) => !guarded)).toEqual([]);
});

test("a Worker connected as the owner refuses to serve, and says why", async () => {
  const { url } = await stack.startWorker({ DATABASE_URL: stack.gateway.urlFor(stack.ownerUrl) });
  const responses = await writingNothing(stack, acme, () =>
    Promise.all([
      clientOf(url).get("/health"),
      clientOf(url, acme.key).get("/api/v1/sales/orders"),
      clientOf(url, acme.key).post("/api/v1/sales/orders", { name: "Tea" }),
      clientOf(url, stack.adminToken).post("/admin/tenants", { name: "initech" }),
    ]),
  );
  for (const response of responses) {
    expect(refusal(response)).toMatchObject({ status: 503, code: "misconfigured" });
    expect(response.body.detail).toMatch(/DATABASE_URL.*bypasses row security/);
    expect(response.text).not.toContain(new URL(stack.ownerUrl).password);
  }
});

test("a script connected as the owner is refused too", async () => {
  const store = api.store({ DATABASE_URL: stack.gateway.urlFor(stack.ownerUrl) }, acme.id);
  await expect(store.repo(order).count()).rejects.toMatchObject({ code: "misconfigured" });
});

function rootCause(error) {
  return error.cause ? rootCause(error.cause) : error;
}
