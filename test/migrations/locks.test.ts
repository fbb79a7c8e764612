import { expect, test } from "vitest";
import { diagnoseDatabase, judgeVersion } from "../../src/migrations/doctor.ts";
import { encodeId } from "../../src/model/storage/id.ts";
import { useStack } from "../support/stack.ts";
import { largeShop, shop } from "./orders.ts";
import { storeOf } from "./project.ts";

const stack = useStack();
const IMPORT = "insert into orders (tenant_id, id, name) values (1, 900000, 'imported')";

test("a new column waits for one tenant's import, and another tenant's requests don't", async () => {
  const app = await largeShop(shop(), 4);
  const globex = (await storeOf(stack, app, "2")).repo("order");
  await app.generate(shop("note: text()"));
  const commit = await app.hold(IMPORT);
  const { seen, done } = app.start(/^Waiting for a lock that/);
  await seen;
  for (let round = 0; round < 5; round++) {
    await globex.create({ name: "meanwhile" });
    expect((await globex.findById(encodeId("ord", "1"))).name).toBe("o1");
  }
  expect(await app.count("pg_attribute where attname = 'note'")).toBe(0);
  await commit();
  expect((await done).applied).toHaveLength(1);
});

test("a migration lets go of one table while it waits for the next", async () => {
  const app = await largeShop(shop(), 4);
  await app.handWrite("alter table customers add note text; alter table orders add note text");
  const commit = await app.hold(IMPORT);
  const { seen, done } = app.start(/^Waiting for a lock/);
  await seen;
  await app.query("insert into customers (tenant_id, id) values (2, 1)");
  await commit();
  await done;
  expect(await app.count("customers where note is null")).toBe(1);
});

test("a run with nothing pending gives way too", async () => {
  const app = await largeShop(shop(), 4);
  const commit = await app.hold("update kindred.tenants set name = 'renamed' where id = 2");
  const { seen, done } = app.start(/^Waiting for a lock/);
  await seen;
  await app.query("update kindred.tenants set suspended = true where id = 1");
  await commit();
  expect((await done).applied).toEqual([]);
});

test("a drop that waited for the deploy gives way, and takes its column out of a long history in steps", async () => {
  const app = await largeShop(shop("note: text().default('private')"));
  await app.generate(shop(), { drop: ["orders.note"] });
  await app.migrate({ live: { phase: "before" } });
  const commit = await app.hold(IMPORT);
  const { seen, done } = app.start(/^Waiting for a lock/, { live: { phase: "after" } });
  await seen;
  await app.query("update orders set name = 'meanwhile' where id = 1");
  await commit();
  expect((await done).finished).toEqual(["drops orders.note"]);
  expect(await app.count("kindred.history where after ? 'note'")).toBe(0);
  expect(await app.count("kindred.history where after ? '~note'")).toBe(await app.count("orders"));
});

test("a dropped entity is erased from a long history in steps", async () => {
  const app = await largeShop();
  const lines = [];
  await app.generate(
    shop()
      .replace(/export const item .*/, "")
      .replace(", item]", "]"),
    { drop: ["items"] },
  );
  await app.migrate({ onProgress: (line) => lines.push(line) });
  expect(lines).toContain("Erasing the history of the dropped entity with the prefix itm.");
  expect(await app.query("select distinct prefix from kindred.history")).toEqual([{ prefix: "ord" }]);
});

test("a repair of rollups gives way to a write that holds one of the rows", async () => {
  const app = await largeShop(
    shop("pieces: integer().notNull().default(0)", "rollups: { pieces: { sum: 'items.quantity' } }"),
    4,
  );
  await app.query("set kindred.quiet = on; update orders set pieces = 0");
  const commit = await app.hold("update orders set name = 'held' where id = 3");
  const waiting = Promise.withResolvers();
  const onProgress = (line) => line.startsWith("Waiting") && waiting.resolve(line);
  const repairing = diagnoseDatabase(app.ownerUrl, app.folder, { repair: true, onProgress });
  await waiting.promise;
  await app.query("update orders set name = 'meanwhile' where id = 2");
  await commit();
  expect([await repairing, await app.count("orders where pieces = id")]).toEqual([[], 4]);
});

test("doctor says that Postgres 15 keeps no plan", () => {
  expect(judgeVersion(150_014)).toEqual([expect.stringContaining("On Postgres 15 no plan is kept")]);
  expect(judgeVersion(160_000)).toEqual([]);
});
