import { cpSync } from "node:fs";
import { expect, test } from "vitest";
import { saveDeployment } from "../../src/local/postgres/deployments.ts";
import { diagnoseDatabase } from "../../src/migrations/doctor.ts";
import { splitSql } from "../../src/migrations/release/split-sql.ts";
import { complaint, kindred } from "../cli/kindred.ts";
import { useStack } from "../support/stack.ts";
import { project, storeOf } from "./project.ts";

const stack = useStack();
const memo = (columns, options = "") =>
  `export const memo = entity("memo", { prefix: "mem", columns: { name: text(), ${columns} }, ${options} });`;
const line = (options = "parent: memo") =>
  `export const line = entity("line", { prefix: "lin", columns: {}, ${options} });`;
const served = (source) =>
  `${source} export const api = createApi({ domains: { notes: [memo ${source.includes("const line") ? ", line" : ""}] } });`;
const BEFORE = { live: { phase: "before" } };
const AFTER = { live: { phase: "after" } };
const drop = ["all"];

/** A database with one memo, and the store of the Worker that is running on it. */
async function running(source, first = {}) {
  const app = await project();
  await app.declare(served(source));
  const old = await storeOf(stack, app);
  const { id } = await old.repo("memo").create({ name: "first", ...first });
  const columns = async () => Object.keys((await app.query("select * from memos"))[0]);
  return { ...app, old, id, columns, change: (next, flags) => app.generate(served(next), flags) };
}

async function expectAsIfMigratedAtOnce(app, source) {
  const fresh = await project();
  await fresh.declare(source);
  expect([await app.shape(), await diagnoseDatabase(app.ownerUrl, app.folder)]).toEqual([await fresh.shape(), []]);
}

test("both Workers work while a required column replaces another, and every row ends up filled", async () => {
  const app = await running(memo("body: text().notNull()", 'unique: ["body"]'), { body: "a" });
  const next = memo("loud: text().notNull()");
  await app.change(next, { drop, fill: ["memos.loud=upper(body)"] });
  expect((await app.migrate(BEFORE)).postponed).toEqual([
    "fills memos.loud in the rows written meanwhile",
    "requires memos.loud",
    expect.stringMatching(/^drops the index mem_unique/),
    "drops memos.body",
  ]);
  const [before, after] = [app.old.repo("memo"), (await storeOf(stack, app)).repo("memo")];
  expect(await before.create({ body: "b" })).toMatchObject({ body: "b" });
  expect(await after.create({ loud: "new" })).toMatchObject({ loud: "new" });
  expect([await before.findById(app.id), await after.findById(app.id)]).toMatchObject([{ body: "a" }, { loud: "A" }]);
  expect(await diagnoseDatabase(app.ownerUrl, app.folder)).toContainEqual(
    expect.stringContaining("drops memos.body is waiting"),
  );

  expect(await app.migrate(AFTER)).toMatchObject({ applied: [], postponed: [] });
  expect((await after.findMany()).data.map(({ loud }) => loud)).toEqual(["A", "B", "new"]);
  await expectAsIfMigratedAtOnce(app, next);
});

test("what the old Worker writes to a column that is to be dropped still reaches the one that is filled from it", async () => {
  const app = await running(memo("body: text()"), { body: "a" });
  const before = app.old.repo("memo");
  const [cleared, edited] = await before.createMany([
    { name: "cleared", body: "b" },
    { name: "edited", body: "c" },
  ]);
  await app.change(memo("loud: text()"), { drop, fill: ["memos.loud=upper(body)"] });
  await app.migrate(BEFORE);
  const after = (await storeOf(stack, app)).repo("memo");
  for (const { id } of [app, edited]) await before.update(id, { body: "later" });
  await before.create({ name: "late", body: "d" });
  await after.update(cleared.id, { loud: null });
  await after.update(edited.id, { loud: "mine" });
  await after.create({ name: "new", loud: "e" });
  await app.migrate(AFTER);
  expect(Object.fromEntries((await after.findMany()).data.map(({ name, loud }) => [name, loud]))).toEqual({
    first: "LATER",
    cleared: null,
    edited: "mine",
    late: "D",
    new: "e",
  });
});

test("a long fill, and what a later migration adds, come before the upload", async () => {
  const app = await running(memo("body: text()"));
  await app.query("insert into memos (tenant_id, id, name) select 1, n, 'm' from generate_series(1, 1500) n");
  await app.change(memo(""), { drop });
  const next = memo(
    "loud: text().notNull()",
    'derive: { loud: { from: ["name"], value: ({ name }) => name.toUpperCase() } }',
  );
  await app.change(next);
  await app.migrate(BEFORE);
  await app.old.repo("memo").create({ name: "late", body: "b" });
  expect(await app.query("select name from memos where loud is null")).toEqual([{ name: "late" }]);
  await app.migrate(AFTER);
  expect(await app.query("select loud from memos where name = 'late'")).toEqual([{ loud: "LATE" }]);
  await expectAsIfMigratedAtOnce(app, next);
});

test("a field that is computed anew is also computed for what the old Worker wrote meanwhile", async () => {
  const derived = (value) =>
    memo("loud: text()", `derive: { loud: { from: ["name"], value: ({ name }) => ${value} } }`);
  const app = await running(derived("name"));
  await app.change(derived("name.toUpperCase()"), { recompute: ["memos.loud"] });
  await app.migrate(BEFORE);
  await app.old.repo("memo").create({ name: "late" });
  await app.migrate(AFTER);
  expect(await app.query("select loud from memos order by 1")).toEqual([{ loud: "FIRST" }, { loud: "LATE" }]);
});

test("an entity that is dropped keeps its rows, history and row security until then", async () => {
  const app = await running(memo("") + line());
  await app.change(memo(""), { drop });
  expect((await app.migrate(BEFORE)).postponed).toEqual(["drops the table lines"]);
  const { id } = await app.old.repo("line").create({ parentId: app.id });
  expect((await app.old.repo("line").history(id)).data).toHaveLength(1);
  expect(await diagnoseDatabase(app.ownerUrl, app.folder)).toEqual([expect.stringContaining("is waiting")]);
  await app.migrate(AFTER);
  expect(await app.query("select distinct prefix from kindred.history")).toEqual([{ prefix: "mem" }]);
  await expectAsIfMigratedAtOnce(app, memo(""));
});

test.each([
  ["a new entity and a nullable field", memo(""), memo("size: integer()") + line(), []],
  [
    "a wider decimal",
    memo("price: numeric({ precision: 4, scale: 2 })"),
    memo("price: numeric({ precision: 9, scale: 2 })"),
    [],
  ],
  ["a longer text", memo("code: varchar({ length: 3 })"), memo("code: text()"), []],
  [
    "another formula",
    memo("size: integer().generatedAlwaysAs(sql`1`)"),
    memo("size: integer().generatedAlwaysAs(sql`2`)"),
    [],
  ],
  [
    "a default that goes",
    memo("size: integer().notNull().default(1)"),
    memo("size: integer().notNull()"),
    ["drops the default of memos.size"],
  ],
  ["a dropped enum", memo('mood: pgEnum("mood", ["calm"])()'), memo(""), ["drops memos.mood", "drops the type mood"]],
  [
    "a dropped sequence",
    memo("number: integer().notNull()", "sequences: { number: {} }"),
    memo(""),
    ["drops the index mem_unique_number", "drops memos.number"],
  ],
  [
    "a dropped rollup",
    memo("size: integer().notNull().default(0)", 'rollups: { size: { count: "lines" } }') + line(),
    memo("") + line(),
    ["drops memos.size"],
  ],
  [
    "a dropped, indexed decimal",
    memo("price: numeric().notNull().$defaultFn(() => '1')", 'indexes: ["price"]'),
    memo(""),
    ["drops memos.price~", "drops memos.price"],
  ],
])("%s needs no downtime", async (_case, source, next, postponed) => {
  const app = await running(source);
  await app.change(next, { drop });
  expect((await app.migrate(BEFORE)).postponed).toEqual(postponed);
  expect(await app.old.repo("memo").create({ name: "late" })).toMatchObject({ name: "late" });
  const size = next.includes("size: integer().notNull()") ? { size: 2 } : {};
  expect(await (await storeOf(stack, app)).repo("memo").create({ name: "new", ...size })).toMatchObject({
    name: "new",
  });
  await app.migrate(AFTER);
  await expectAsIfMigratedAtOnce(app, next);
});

test("the reference app's released migrations need no downtime, and leave the same tables in two phases", async () => {
  const [app, fresh] = [await project(), await project()];
  await app.migrate({ folder: "drizzle", until: "0000_entities" });
  await app.migrate({ folder: "drizzle", ...BEFORE });
  await Promise.all([app.migrate({ folder: "drizzle", ...AFTER }), fresh.migrate({ folder: "drizzle" })]);
  expect(await app.shape()).toEqual(await fresh.shape());
});

const states = (first) => memo(`status: text({ enum: ["${first}", "done"] })`);

test.each([
  ["renames memos.body to text", memo("body: text()"), memo("text: text()"), { rename: ["memos.body=text"] }],
  ["renames the table memos to notes", memo(""), memo("").replace('"memo"', '"note"'), {}],
  ["converts memos.size from text to integer", memo("size: text()"), memo("size: integer()"), {}],
  [
    "converts the values of status",
    states("open"),
    states("new"),
    { convert: ["memos.status=replace(status, 'open', 'new')"] },
  ],
  ["drops lines.parent_id", memo("") + line(), memo("") + line(""), { drop }],
  ["adds lines.parent_id", memo("") + line(""), memo("") + line(), { empty: ["lines"] }],
])("a migration that %s needs --allow-downtime", async (reason, source, next, flags) => {
  const app = await running(source);
  const shape = await app.shape();
  await app.change(next, flags);
  await expect(app.migrate(BEFORE)).rejects.toThrow(new RegExp(`${reason}\\. .*nothing was changed.*--allow-downtime`));
  expect(await app.shape()).toEqual(shape);
  await app.migrate({ live: { phase: "before", allowDowntime: true } });
  await app.migrate(AFTER);
  await expectAsIfMigratedAtOnce(app, next);
});

test("with --allow-downtime a drop still waits, unless a later migration renames its table", async () => {
  const app = await running(memo("body: text(), size: text()"));
  const live = { phase: "before", allowDowntime: true };
  await app.change(memo("size: integer()"), { drop });
  expect((await app.migrate({ live })).postponed).toEqual(["drops memos.body"]);
  const next = memo("size: integer()").replace('"memo"', '"note"');
  await app.change(next);
  expect((await app.migrate({ live })).postponed).toEqual([]);
  await expectAsIfMigratedAtOnce(app, next);
});

test.each([
  "alter table memos add column loud text; update memos set loud = upper(body) || ';'; -- Done; at last\n alter table memos drop body",
  "ALTER TABLE memos DROP COLUMN body, ADD COLUMN loud text NOT NULL DEFAULT 'A;'; ALTER TABLE memos ALTER loud DROP DEFAULT;",
])("by hand, only the drop waits in: %s", async (sql) => {
  const app = await running(memo("body: text().notNull()"), { body: "a" });
  await app.handWrite(sql);
  await app.migrate(BEFORE);
  expect(await app.query("select body, loud from memos")).toEqual([{ body: "a", loud: "A;" }]);
  expect(await app.old.repo("memo").create({ body: "b" })).toMatchObject({ body: "b" });
  await app.migrate(AFTER);
  expect(await app.columns()).not.toContain("body");
});

test.each([
  ["do $$ begin execute 'alter table memos drop body'; end $$", "in a statement that does more"],
  ["alter table memos drop body; alter table memos add body text", "can't go on until it drops memos.body"],
  ["alter table memos drop body; alter table memos add if not exists body text", "drops memos.body and makes it again"],
  ["alter table memos rename body to text", "renames memos.body"],
])("by hand, this needs --allow-downtime: %s", async (sql, reason) => {
  const app = await running(memo("body: text()"), { body: "a" });
  await app.handWrite(sql);
  await expect(app.migrate(BEFORE)).rejects.toThrow(reason);
  expect(await app.query("select body from memos")).toEqual([{ body: "a" }]);
  expect((await app.migrate({ live: { phase: "before", allowDowntime: true } })).postponed).toEqual([]);
});

test("after a failed release, an older commit runs none of its steps, and a newer one can take a requirement back", async () => {
  const app = await running(memo("body: text(), size: integer()"), { size: 1 });
  const older = `${app.folder}-older`;
  cpSync(app.folder, older, { recursive: true });
  await app.change(memo("size: integer().notNull()"), { drop });
  await app.migrate(BEFORE);
  expect(await app.migrate({ ...AFTER, folder: older })).toMatchObject({ finished: [], postponed: [] });
  expect(await app.columns()).toContain("body");
  await app.change(memo("size: integer()"));
  expect((await app.migrate(BEFORE)).postponed).toEqual(["drops memos.body"]);
  await app.migrate(AFTER);
  await expectAsIfMigratedAtOnce(app, memo("size: integer()"));
});

test("`kindred migrate` and `kindred dev` drop nothing unasked in a deployed Worker's database", async () => {
  const app = await running(memo("body: text()"));
  await saveDeployment(app.ownerUrl, { worker: "shop", database: "ep-1.neon.tech/shop", subscribers: true });
  await app.change(memo(""), { drop });
  const run = (command, ...flags) =>
    kindred([command, "--folder", app.folder, "--schema", app.schema, ...flags], {
      DATABASE_URL: app.ownerUrl,
      KINDRED_DATA_DIR: `${app.folder}-data`,
    });
  const migrate = (...flags) => run("migrate", "--role", app.role.name, ...flags);
  expect(complaint(await run("dev"))).toMatch(/the deployed Worker shop.*add --remote/);
  expect(complaint(await migrate())).toMatch(/drops memos.body.*If you meant the local database, unset it/);
  expect((await migrate("--before-deploy")).stdout).toMatch(/--after-deploy.*Drops memos.body/s);
  expect((await migrate()).code).toBe(0);
  expect(await app.columns()).toContain("body");
  expect((await migrate("--after-deploy")).stdout).toContain("Drops memos.body");
  expect(await app.columns()).not.toContain("body");
});

test.each(["postgres://owner:sesame@db.invalid/shop", "postgres://owner:sesame@localhost/shop?host=db.invalid"])(
  "`kindred dev` refuses %s before it connects",
  async (DATABASE_URL) => {
    expect(complaint(await kindred(["dev"], { DATABASE_URL }))).toMatch(/^DATABASE_URL names db.invalid, .*--remote/);
  },
);

test("SQL is split only where a semicolon or a comma is code", () => {
  const whole = [
    "select ';', E'\\';', \"a;b\" /* ; */",
    " do $x$ begin perform 1; end $x$",
    " create function f() returns int begin atomic select case when true then 1 end; end",
  ];
  expect(splitSql(`${whole.join(";")};`)).toEqual(whole);
  expect(splitSql('alter table "a b" add c numeric(4, 2), drop d;')).toEqual([
    'alter table "a b" add c numeric(4, 2)',
    'alter table "a b"  drop d',
  ]);
});
