import { randomUUID } from "node:crypto";
import { beforeAll, beforeEach, expect, test } from "vitest";
import { queryOnce } from "../../src/local/postgres/query.ts";
import { diagnoseDatabase } from "../../src/migrations/doctor.ts";
import { migrate } from "../../src/migrations/migrate.ts";
import { createDatabase, newDatabaseName } from "../support/database.ts";
import { complaint, kindred } from "./kindred.ts";

let ownerUrl;
let workerUrl;
let role;
const urlOf = (username, password) => Object.assign(new URL(ownerUrl), { username, password }).href;
const migrated = () => migrate({ ownerUrl, folder: "drizzle", role });

// A copy of a migrated database is quicker than a migration. Its role is shut out, so that each test has only its own.
const template = newDatabaseName();
beforeAll(async () => {
  const url = await createDatabase(template);
  await migrate({ ownerUrl: url, folder: "drizzle", role: { name: template, password: randomUUID() } });
  await queryOnce(url, `revoke usage on schema kindred from ${template}`);
});

beforeEach(async () => {
  ownerUrl = await createDatabase(newDatabaseName(), template);
  role = { name: `worker_${randomUUID().slice(0, 8)}`, password: randomUUID() };
  workerUrl = urlOf(role.name, role.password);
  await migrated();
});

/** The tests' Postgres gives its superuser the owner's password. */
const damage = (sql) => queryOnce(urlOf("postgres", new URL(ownerUrl).password), sql.replaceAll("WORKER", role.name));

test.each([
  ["alter role WORKER superuser", /worker_\w+ is a superuser/],
  ["alter role WORKER bypassrls", /worker_\w+ has BYPASSRLS/],
  ["create role WORKER_admins bypassrls role WORKER", /member of worker_\w+_admins, which has BYPASSRLS/],
  ["alter table orders owner to WORKER", /worker_\w+ owns a table/],
  ["grant truncate on orders to WORKER", /may truncate orders/],
  ["alter table orders disable row level security", /orders .* row security off/],
  ["alter table kindred.tenants disable row level security", /kindred.tenants .* row security off/],
  ["create table invoices (tenant_id bigint)", /invoices .* does not keep them apart/],
  ["drop policy kindred_ord on orders", /orders lacks its tenant policy/],
  ["alter policy kindred_ord on orders using (true)", /orders lacks its tenant policy/],
  ["alter policy kindred_ord on orders with check (true)", /orders lacks its tenant policy/],
  ["create policy reports on orders for select using (true)", /policy reports on orders widens/],
  ["create policy reports on kindred.history using (true)", /policy reports on kindred.history widens/],
  ["drop trigger kindred_updates on items", /kindred_updates on items is missing/],
  ["alter table items disable trigger kindred_stamp", /kindred_stamp on items is disabled/],
  ["delete from kindred.migrations where name = '0002_search'", /kindred\/0002_search is pending/],
  ["comment on schema kindred is 'Functions of an older release'", /kindred\/functions is pending/],
  ["delete from drizzle.__drizzle_migrations where id = 1", /0000_entities is pending/],
])("`%s` is found, by the owner and by the Worker's role", async (sql, finding) => {
  await damage(sql);
  for (const url of [ownerUrl, workerUrl])
    expect(await diagnoseDatabase(url, "drizzle")).toEqual([expect.stringMatching(finding)]);
});

test("a restrictive policy, a table without tenants and a global one are in order", async () => {
  await damage(`
    create policy narrower on orders as restrictive using (true);
    create table countries (code text);
    create table invoices (tenant_id bigint);
    create policy kindred_global_table on invoices as restrictive using (true)`);
  for (const url of [ownerUrl, workerUrl]) expect(await diagnoseDatabase(url, "drizzle")).toEqual([]);
});

test("a database that lacks a Worker's role, or was never migrated, says so", async () => {
  await damage("revoke usage on schema kindred from WORKER");
  expect(await diagnoseDatabase(ownerUrl, "drizzle")).toEqual([expect.stringContaining("No role")]);
  expect(await diagnoseDatabase(workerUrl, "drizzle")).toEqual([expect.stringContaining("--role")]);
  expect(await diagnoseDatabase(await createDatabase(), "drizzle")).toEqual([
    expect.stringContaining("never been migrated"),
  ]);
});

test("the command fails while there is a finding, and passes once it is mended", async () => {
  await damage("drop trigger kindred_stamp on orders");
  const doctor = () => kindred(["doctor"], { DATABASE_URL: workerUrl });
  expect(await doctor()).toEqual({ code: 1, stdout: expect.stringContaining("kindred migrate"), stderr: "" });
  await migrated();
  expect(await doctor()).toEqual({ code: 0, stdout: expect.stringContaining("in order"), stderr: "" });
});

test("a missing or refused DATABASE_URL is named, without its password", async () => {
  expect(complaint(await kindred(["doctor"], {}))).toContain("Set DATABASE_URL");
  const refused = complaint(await kindred(["doctor"], { DATABASE_URL: urlOf(role.name, "sesame") }));
  expect(refused).toContain("Cannot connect to DATABASE_URL");
  expect(refused).not.toContain("sesame");
});
