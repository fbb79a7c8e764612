import { beforeEach, expect, test } from "vitest";
import { queryOnce } from "../../../src/local/postgres/query.ts";
import { migrate } from "../../../src/migrations/migrate.ts";
import { packCursor } from "../../../src/query/cursor.ts";
import { invalidQuery, keyOf, refusal } from "../../http/outcomes.ts";
import { newTenant } from "../../support/client.ts";
import { useStack } from "../../support/stack.ts";
import { beginSql, succeeding } from "../write/outcomes.ts";
import { readerOf } from "./feed-reader.ts";

const stack = useStack();
let acme;
beforeEach(async () => {
  acme = await newTenant(stack, "acme");
});

const told = (entries) => entries.map(({ action, kind, version }) => `${action} ${kind} ${version}`);
const newClubs = (count) => acme.create("/go/clubs", Array(count).fill({ name: "Tengen" }));

test("the feed tells each change once, and its cursor waits for more", async () => {
  const catchUp = readerOf(acme, 50);
  expect(await catchUp()).toEqual([]);
  const order = await acme.create("/sales/orders", { name: "Tea", items: [{ name: "Chai" }] });
  const [first, second] = await catchUp();
  expect(first).toEqual({
    kind: "order",
    id: order.id,
    version: 1,
    action: "create",
    at: order.createdAt,
    by: order.createdBy,
  });
  expect(second).toMatchObject({ kind: "item", id: order.items[0].id });
  await (await newTenant(stack, "globex")).create("/go/clubs", { name: "Theirs" });
  expect(await catchUp()).toEqual([]);
  await succeeding(acme.delete(`/sales/orders/${order.id}`));
  expect(told(await catchUp()).sort()).toEqual(["delete item 2", "delete order 2"]);
  await succeeding(acme.post(`/sales/orders/${order.id}/restore`));
  expect(told(await catchUp()).sort()).toEqual(["restore item 3", "restore order 3"]);
});

test.each([1, 2, 3, 50])("read %d at a time, it skips nothing when transactions commit out of order", async (limit) => {
  const [slow, slower, quick] = await newClubs(3);
  const catchUp = readerOf(acme, limit);
  await catchUp();
  const [first, second] = [await beginSql(stack, acme), await beginSql(stack, acme)];
  await first.query("update clubs set name = 'Slower' where id = $1", keyOf(slower.id));
  await second.query("update clubs set name = 'Slow' where id = $1", keyOf(slow.id));
  await succeeding(acme.patch(`/go/clubs/${quick.id}`, { name: "Quick" }));
  const ids = async () => (await catchUp()).map(({ id }) => id);
  expect(await ids()).toEqual([quick.id]);
  await second.commit();
  expect(await ids()).toEqual([slow.id]);
  await first.commit();
  expect(await ids()).toEqual([slower.id]);
  expect(await ids()).toEqual([]);
});

test("an early transaction that commits between two pages is told after them", async () => {
  const script = await beginSql(stack, acme);
  await script.query("insert into clubs (id, name) values (1, 'Early')");
  await newClubs(3);
  const page = await acme.read("/changes", { limit: 2 });
  await script.commit();
  const rest = await acme.list("/changes", { cursor: page.next });
  expect([...page.data, ...rest].map(({ by }) => by === "script")).toEqual([false, false, false, true]);
});

test("a purge leaves one entry for each entity, which holds no values", async () => {
  const order = await acme.create("/sales/orders", { name: "Tea", items: [{ name: "Chai" }] });
  const catchUp = readerOf(acme, 50);
  await catchUp();
  await succeeding(acme.delete(`/sales/orders/${order.id}?purge=true`));
  const tombstone = { version: 2, action: "delete", purged: true, at: expect.any(String), by: order.createdBy };
  const entries = await catchUp();
  expect(entries.toSorted((a, b) => a.kind.localeCompare(b.kind))).toEqual([
    { kind: "item", id: order.items[0].id, ...tombstone },
    { kind: "order", id: order.id, ...tombstone },
  ]);
  expect(await acme.list("/changes")).toEqual(entries);
});

test("a cursor that was edited, is another tenant's or a list's, or is ahead of the database is 400", async () => {
  await newClubs(2);
  for (const cursor of [
    `A${(await acme.read("/changes")).next}`,
    (await (await newTenant(stack, "globex")).read("/changes")).next,
    (await acme.read("/go/clubs", { limit: 1 })).next,
    packCursor(`changes ${keyOf(acme.id)}`, ["9000000000:9000000000:", null, ["0", "", "", "0"]]),
  ]) {
    expect(refusal(await acme.get("/changes", { cursor }))).toEqual(invalidQuery("cursor"));
  }
});

test("after a restore from a cluster that was further on, migrating brings the feed back", async () => {
  const ownerUrl = await stack.createDatabase();
  const { username: name, password } = new URL(stack.workerUrl);
  const migrateIt = () => migrate({ ownerUrl, folder: "drizzle", role: { name, password } });
  await migrateIt();
  const workerUrl = Object.assign(new URL(ownerUrl), { username: name, password }).href;
  const { url } = await stack.startWorker({ DATABASE_URL: stack.gateway.urlFor(workerUrl) });
  const globex = await newTenant({ url, adminToken: stack.adminToken }, "globex");
  const { id } = await globex.create("/go/clubs", { name: "Tengen" });
  await queryOnce(ownerUrl, "update kindred.history set xid = '9000000000'");
  await migrateIt();
  await succeeding(globex.delete(`/go/clubs/${id}`));
  expect(told(await globex.list("/changes"))).toEqual(["create club 1", "delete club 2"]);
});
