import { randomUUID } from "node:crypto";
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { beforeEach, expect, test } from "vitest";
import { queryOnce } from "../../src/local/postgres/query.ts";
import { type MigrateOptions, migrate } from "../../src/migrations/migrate.ts";
import { createDatabase } from "../support/database.ts";

let options: MigrateOptions;
beforeEach(async () => {
  const folder = mkdtempSync(join(tmpdir(), "kindred-migrations-"));
  cpSync("drizzle", folder, { recursive: true });
  const role = { name: `worker-${randomUUID()}`, password: "it's a secret" };
  options = { ownerUrl: await createDatabase(), folder, role };
  return () => rmSync(folder, { recursive: true });
});

const asOwner = (text, values) => queryOnce(options.ownerUrl, text, values);

function asWorker(text) {
  const { name, password } = options.role;
  return queryOnce(Object.assign(new URL(options.ownerUrl), { username: name, password }).href, text);
}

function addMigration(tag, statements, when) {
  const path = join(options.folder, "meta/_journal.json");
  const journal = JSON.parse(readFileSync(path, "utf8"));
  const last = journal.entries.at(-1);
  journal.entries.push({ ...last, idx: last.idx + 1, when: when ?? last.when + 1, tag });
  writeFileSync(path, JSON.stringify(journal));
  writeFileSync(join(options.folder, `${tag}.sql`), statements.join(";\n--> statement-breakpoint\n"));
}

/** Every schema, table, index, function and trigger that the owner has made, and the Worker's role. */
async function inventory() {
  const rows = await asOwner(
    `select nspname::text as name from pg_namespace where nspowner = current_user::regrole
     union all select oid::regclass::text from pg_class where relowner = current_user::regrole
     union all select proname from pg_proc where proowner = current_user::regrole
     union all select tgname || ' on ' || tgrelid::regclass from pg_trigger where not tgisinternal
     union all select rolname from pg_roles where rolname = $1
     order by name`,
    [options.role.name],
  );
  return rows.map(({ name }) => name);
}

test("a second run changes nothing, not even the role's password", async () => {
  expect(await migrate(options)).toMatchObject({
    applied: expect.arrayContaining(["0000_entities"]),
    roleCreated: true,
  });
  const before = await inventory();
  const again = await migrate({ ...options, role: { ...options.role, password: "another" } });
  expect(again).toMatchObject({ applied: [], roleCreated: false });
  expect(await inventory()).toEqual(before);
  expect(await asWorker("select from orders")).toEqual([]);
});

test("of several runs at once, one does the work and all succeed", async () => {
  const runs = await Promise.all([migrate(options), migrate(options), migrate(options)]);
  expect(runs.filter(({ applied }) => applied.length > 0)).toHaveLength(1);
  expect(runs.filter(({ roleCreated }) => roleCreated)).toHaveLength(1);
});

test("a failing first run leaves nothing, and names the migration and the cause", async () => {
  addMigration("broken", ["create table memos (id int)", "select 1 / 0"]);
  await expect(migrate(options)).rejects.toThrow(/broken failed.*division by zero/);
  expect(await inventory()).toEqual([]);
});

test("a failing later run also undoes the good migration before it, and can be mended", async () => {
  await migrate(options);
  const before = await inventory();
  addMigration("good", ["create table memos (id int)"]);
  addMigration("broken", ["select 1 / 0"]);
  await expect(migrate(options)).rejects.toThrow("broken failed");
  expect(await inventory()).toEqual(before);
  writeFileSync(join(options.folder, "broken.sql"), "select 1");
  expect((await migrate(options)).applied).toEqual(["good", "broken"]);
});

test("a migration that is older than the last one applied, as after a merge, is not skipped", async () => {
  await migrate(options);
  addMigration("from_a_branch", ["create table memos (id serial)"], 1);
  expect((await migrate(options)).applied).toEqual(["from_a_branch"]);
  expect(await asWorker("insert into memos default values returning id")).toEqual([{ id: 1 }]);
});

test("a data migration moves versions, even in the run that made the table", async () => {
  addMigration("data", [
    "insert into kindred.tenants (id, name) values (1, 'acme')",
    "insert into clubs (tenant_id, id, name) values (1, 1, 'tengen')",
    "update clubs set name = initcap(name)",
  ]);
  await migrate(options);
  expect(await asOwner("select name, version from clubs")).toEqual([{ name: "Tengen", version: 2 }]);
});

test("the Worker's role is plain: it can't bypass row security, truncate or change tables", async () => {
  await migrate(options);
  const powers = "select rolsuper or rolbypassrls or rolcreaterole as any from pg_roles where rolname = current_user";
  expect(await asWorker(powers)).toEqual([{ any: false }]);
  for (const command of [
    "truncate packages",
    "alter table orders disable row level security",
    "create table memos (id int)",
    "delete from kindred.migrations",
  ]) {
    await expect(asWorker(command), command).rejects.toMatchObject({ code: "42501" });
  }
});

test("a folder without migrations says how to make them", async () => {
  await expect(migrate({ ...options, folder: join(options.folder, "none") })).rejects.toThrow("kindred generate");
  expect(await inventory()).toEqual([]);
});

test("entity tables are analysed early, unless their owner has said when", async () => {
  await migrate(options);
  await asOwner("alter table items set (autovacuum_analyze_scale_factor = 0.2)");
  await migrate(options);
  expect(
    await asOwner("select reloptions from pg_class where relname in ('items', 'orders') order by relname"),
  ).toEqual([
    { reloptions: ["autovacuum_analyze_scale_factor=0.2"] },
    { reloptions: ["autovacuum_analyze_scale_factor=0.01"] },
  ]);
});

test("a failure gives Postgres's detail", async () => {
  addMigration("unique", ["create table memos as values (1), (1)", "create unique index on memos (column1)"]);
  await expect(migrate(options)).rejects.toThrow("Key (column1)=(1) is duplicated");
});

test("an enum's new value can be used after a run that stops where it is added", async () => {
  addMigration("moods", ["create type mood as enum ('calm')"]);
  await migrate(options);
  addMigration("glad", ["alter type mood add value 'glad'"]);
  addMigration("memos", ["create table memos (mood mood default 'glad')"]);
  await expect(migrate(options)).rejects.toThrow("kindred migrate --until");
  await expect(migrate({ ...options, until: "glod" })).rejects.toThrow('Did you mean "glad"?');
  expect((await migrate({ ...options, until: "glad" })).applied).toEqual(["glad"]);
  expect((await migrate(options)).applied).toEqual(["memos"]);
});

test("a dropped entity's history goes with it, and no other", async () => {
  await migrate(options);
  await asOwner(`
    insert into kindred.tenants (id, name) values (1, 'acme');
    insert into tags (tenant_id, id, name) values (1, 1, 'Green');
    insert into products (tenant_id, id, sku, name, price) values (1, 1, 'A', 'Tea', 1);
    insert into product_tags (tenant_id, id, parent_id, tag_id) values (1, 1, 1, 1)`);
  addMigration("no_links", ["drop table product_tags"]);
  await migrate(options);
  expect(await asOwner("select prefix from kindred.history order by 1")).toEqual([
    { prefix: "prd" },
    { prefix: "set" },
    { prefix: "tag" },
  ]);
});
