import { sql } from "drizzle-orm";
import { expect, test } from "vitest";
import { queryOnce } from "../../src/local/postgres/query.ts";
import { diagnoseDatabase } from "../../src/migrations/doctor.ts";
import { encodeId } from "../../src/model/storage/id.ts";
import { useStack } from "../support/stack.ts";
import { project, storeOf } from "./project.ts";

const stack = useStack();
const [ACME, GLOBEX] = ["9007199254740993123", "2"];
const BASE = `
  export const memo = entity("memo", { prefix: "mem", columns: {} });
  export const api = createApi({ domains: { notes: [memo] } });`;
const visits = (column, extras = "") =>
  `${BASE} export const visits = pgTable("visits", { tenantId: ${column}, page: text() }, () => [${extras}]);`;
const idOf = (key) => encodeId("ten", key);

async function withTenants(source) {
  const app = await project();
  await app.declare(source);
  await app.query(`insert into kindred.tenants (id, name) values (${ACME}, 'acme'), (${GLOBEX}, 'globex')`);
  const workerUrl = Object.assign(new URL(app.ownerUrl), { username: app.role.name, password: app.role.password }).href;
  const asAcme = async (text) => (await storeOf(stack, app, ACME)).db.execute(sql.raw(text));
  return {
    ...app,
    asAcme,
    add: (form) => app.query(`insert into visits values ('${form(ACME)}', 'ours'), ('${form(GLOBEX)}', 'theirs')`),
    seen: async () => (await asAcme("select page from visits order by 1")).map((row) => Object.values(row)[0]),
    asNoTenant: (text) => queryOnce(workerUrl, text),
    erase: (key) => queryOnce(workerUrl, `select kindred.enter_as_operator(), kindred.erase_tenant(${key})`),
    findings: () => diagnoseDatabase(app.ownerUrl, app.folder),
  };
}

test.each([
  ['bigint("tenant_id", { mode: "bigint" })', String],
  ['numeric("tenant_id")', String],
  ['text("tenant_id")', idOf],
  ['text("tenant_id")', String],
  ["varchar({ length: 17 })", idOf],
])("with the column %s, a tenant reads and writes only its rows, and is erased with them", async (column, form) => {
  const app = await withTenants(visits(column));
  await app.add(form);
  expect([await app.seen(), await app.asNoTenant("select from visits"), await app.findings()]).toEqual([
    ["ours"],
    [],
    [],
  ]);
  await app.asAcme(`insert into visits values ('${form(ACME)}', 'more')`);
  await expect(app.asAcme(`insert into visits values ('${form(GLOBEX)}', 'forged')`)).rejects.toThrow();
  await app.erase(ACME);
  expect(await app.query("select page from visits")).toEqual([{ page: "theirs" }]);
});

test("a table that is there already gets it from the next run, unless that would hide rows", async () => {
  const app = await withTenants(BASE);
  await app.query("create table visits (tenant_id text, page text); insert into visits values ('acme'), (null)");
  await app.add(idOf);
  expect(await app.findings()).toEqual([expect.stringMatching(/visits .* Run `kindred migrate`/)]);
  await expect(app.migrate()).rejects.toThrow(/would hide 2 of the rows of visits.*globalTable\(\)/);
  await app.query("delete from visits where page is null");
  await app.migrate();
  expect([await app.seen(), await app.findings()]).toEqual([["ours"], []]);
});

test.each(["uuid", "integer"])(
  "a column of the type %s is refused, until the table is declared global",
  async (type) => {
    const app = await withTenants(BASE);
    await expect(app.declare(visits(`${type}("tenant_id")`))).rejects.toThrow(
      `visits.tenant_id is of the type ${type}, which can't hold a tenant`,
    );
    await app.declare(visits(`${type}("tenant_id")`, "globalTable()"));
    expect([await app.seen(), await app.findings()]).toEqual([[], []]);
  },
);

test("a global table is shared and outlives a tenant, for as long as it is declared so", async () => {
  const app = await withTenants(visits('text("tenant_id")'));
  await app.add(idOf);
  await app.declare(visits('text("tenant_id")', "globalTable()"));
  expect([await app.seen(), await app.findings()]).toEqual([["ours", "theirs"], []]);
  await app.declare(visits('text("tenant_id")'));
  expect(await app.seen()).toEqual(["ours"]);
  await app.declare(visits('text("tenant_id")', "globalTable()"));
  await app.erase(GLOBEX);
  expect(await app.asNoTenant("select from visits")).toHaveLength(2);
});

test("a policy of the application's narrows what a tenant sees, and can't widen it", async () => {
  const app = await withTenants(visits('text("tenant_id")'));
  await app.add(idOf);
  await app.asAcme("insert into visits values (kindred.tenant_id(), 'secret')");
  await app.declare(visits('text("tenant_id")', "pgPolicy('open', { using: sql`page <> 'secret'` })"));
  expect(await app.seen()).toEqual(["ours"]);
});

test("the column can change its type, and can go", async () => {
  const app = await withTenants(visits('bigint("tenant_id", { mode: "bigint" })'));
  await app.add(String);
  await app.declare(visits('text("tenant_id")'));
  expect(await app.seen()).toEqual(["ours"]);
  await app.declare(`${BASE} export const visits = pgTable("visits", { page: text() });`, { drop: ["all"] });
  expect(await app.seen()).toEqual(["ours", "theirs"]);
});

test("a migration names each table that it gives row security, once", async () => {
  const app = await withTenants(BASE);
  await app.query("create table visits (tenant_id text)");
  expect([(await app.migrate()).applied, (await app.migrate()).applied]).toEqual([
    ["row security for your table visits"],
    [],
  ]);
});
