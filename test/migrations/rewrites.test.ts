import { writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { generate } from "../../src/migrations/generate.ts";
import { kindred } from "../cli/kindred.ts";
import { largeShop, shapeOf, shop } from "./orders.ts";

const INDEXED = shop("", 'indexes: ["freight"]');

test("generate says that an indexed decimal rewrites its table, and migrate refuses a large one without the flag", async () => {
  const app = await largeShop();
  expect((await app.generate(INDEXED)).notes).toContain(
    "orders, for as long as Postgres rewrites it to index freight. If the table is large, that needs --allow-rewrite.",
  );
  // The refusal comes before the table is locked.
  const commit = await app.hold("insert into orders (tenant_id, id) values (1, 0)");
  await expect(app.migrate()).rejects.toThrow(
    /rewrites the large table orders\..*nothing was changed.*--allow-rewrite/,
  );
  await commit();
  await kindred(["migrate", "--folder", app.folder, "--role", app.role.name, "--allow-rewrite"], {
    DATABASE_URL: app.ownerUrl,
  });
  expect(await app.shape()).toEqual(await shapeOf(INDEXED));
});

test("a small table is rewritten without the flag", async () => {
  const app = await largeShop(shop(), 100);
  await app.declare(INDEXED);
  expect(await app.shape()).toEqual(await shapeOf(INDEXED));
});

test("hand-written SQL is judged by what Postgres does with it", async () => {
  const app = await largeShop(shop("code: varchar({ length: 5 })"));
  const [file] = (await generate({ schema: app.schema, folder: app.folder, custom: true })).files;
  const before = await app.shape();
  for (const sql of [
    "alter table orders add token uuid default gen_random_uuid()",
    "alter table orders alter code type varchar(2)",
    "alter table orders add note text; update orders as o set note = (select name from customers limit 1) where o.note is null",
    "do $$ begin alter table orders add number serial; end $$",
    "with changed as (update orders set name = name returning 1) select from changed",
    "alter table orders rename code to label",
    "cluster orders using ord_key",
    "create unique index named on orders (name); create table notes (name text references orders (name))",
  ]) {
    writeFileSync(file, sql);
    await expect(app.migrate(), sql).rejects.toThrow(/the large table orders\..*--allow-rewrite/);
  }
  expect(await app.shape()).toEqual(before);
  writeFileSync(
    file,
    `
    alter table orders add seen timestamptz not null default now(), alter code type varchar(9);
    update orders set name = 'first' where id = 1`,
  );
  expect((await app.migrate()).applied).toHaveLength(1);
});

test("a rewrite that is lost for want of a later lock is tried again with all locks taken first", async () => {
  const app = await largeShop();
  await app.handWrite(`
    alter table orders add number serial;
    select pg_sleep(2), nextval('attempts');
    alter table customers add note text`);
  await app.query("create sequence attempts");
  const commit = await app.hold("insert into customers (tenant_id, id) values (1, 1)");
  let waits = 0;
  const onProgress = (line) => line.startsWith("Waiting for a lock") && ++waits === 3 && commit();
  await app.migrate({ allowRewrite: true, onProgress });
  expect(await app.query("select last_value::integer from attempts")).toEqual([{ last_value: 2 }]);
});

test("a slow statement is stopped once requests queue behind it", async () => {
  const app = await largeShop();
  await app.handWrite("alter table orders add note text; select pg_sleep(60)");
  const { seen, done } = app.start(/^Migrating/);
  const refusal = expect(done).rejects.toThrow("has a slow statement, for which requests were waiting");
  await seen;
  expect(await app.count("orders where id = 1")).toBe(1);
  await refusal;
});

test("more room for a text or a decimal is no rewrite, and numbering the rows is one", async () => {
  const columns = (room) => `code: varchar({ length: ${room} }), cost: numeric({ precision: ${room}, scale: 2 })`;
  const app = await largeShop(shop(columns(5)));
  expect((await app.declare(shop(columns(9)))).notes).toMatch(/Locks:\n {2}- orders, for a moment\.$/);
  const { notes } = await app.generate(shop(`${columns(9)}, number: integer().notNull()`, "sequences: { number: {} }"));
  expect(notes).toContain("rewrites it to number its rows");
  await expect(app.migrate()).rejects.toThrow("numbers the rows of the large table orders");
});
