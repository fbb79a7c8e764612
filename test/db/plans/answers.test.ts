import * as fc from "fast-check";
import { createApi } from "kindred-api";
import pg from "pg";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import * as schema from "../../../src/app/schema.ts";
import { parseRecords } from "../../../src/db/records.ts";
import { queryOnce } from "../../../src/local/postgres/query.ts";
import { decodeId } from "../../../src/model/storage/id.ts";
import { clientOf, newKey, newTenant, operatorOf } from "../../support/client.ts";
import { queryPooled } from "../../support/database.ts";
import { useStack } from "../../support/stack.ts";
import { tripsOf } from "./trips.ts";

const stack = useStack();
const AWKWARD = ['a "b", (c);\\ d\n', "", " ", "NULL", "{x}", "$1 $$ '", "𝄞 é"];
let acme, plain, shipped;
beforeAll(async () => {
  acme = await newTenant(stack, "acme");
  plain = clientOf(`${(await stack.startWorker({ MAX_KEPT_PLANS: "0" })).url}/api/v1`, acme.key);
  for (const notes of AWKWARD)
    await plain.create("/sales/orders", { name: "Tea", notes, items: [{ name: `(${notes})` }] });
  shipped = await plain.create("/sales/orders", { name: "Gone", number: 1, items: [{ name: "Chai" }] });
  for (const action of ["place", "ship"]) await plain.post(`/sales/orders/${shipped.id}/${action}`);
});

const newOrder = (more) => plain.create("/sales/orders", { name: "Tea", ...more });
const outcomeOf = ({ status, body }) => ({ status, body: { ...body, requestId: undefined, instance: undefined } });

async function holdLock({ id }) {
  const holder = await new pg.Client(stack.ownerUrl).connect();
  onTestFinished(() => holder.end());
  await holder.query(`begin; select from orders where id = ${decodeId("ord", id)} for update`);
  return holder;
}

test("records are read as Postgres writes them", async () => {
  const cell = fc.option(fc.string({ unit: fc.constantFrom('"', "\\", ",", "(", ")", ";", " ", "\n", "a", "é") }));
  const rows = await fc.sample(fc.tuple(cell, cell), { seed: 19, numRuns: 500 });
  const [{ text }] = await queryPooled(
    stack.ownerUrl,
    "select string_agg(row(a, b)::text, '') as text from unnest($1::text[], $2::text[]) as given (a, b)",
    [rows.map(([a]) => a), rows.map(([, b]) => b)],
  );
  expect(parseRecords(`;${text};()();();`, [["x"], ["a", "b"], [], ["only"]])).toEqual([
    [],
    rows.map(([a, b]) => ({ a, b })),
    [{}, {}],
    [{ only: null }],
  ]);
});

test.each([
  "/sales/orders?count=true",
  "/sales/orders?include=items,customer&counts=items",
  "/sales/orders?sort=-notes&limit=3",
  `/sales/orders?notes=${encodeURIComponent(AWKWARD[0])}`,
  "/sales/orders?search=tea",
  "/sales/orders?name=Nothing",
  "/sales/orders/aggregate?groupBy=notes&sum=freight",
])("%s is the same from kept plans", async (path) => {
  await acme.read(path);
  await acme.read(path);
  const { trips, result } = await tripsOf(stack, () => acme.read(path));
  expect([trips, result]).toEqual([["kept"], await plain.read(path)]);
});

test("a write stores and answers with awkward text as it was given", async () => {
  for (const notes of [...AWKWARD, ...AWKWARD]) {
    const { id } = await acme.create("/sales/orders", { name: "Tea", notes });
    const { body } = await acme.patch(`/sales/orders/${id}`, { name: `<${notes}>` });
    expect(body).toMatchObject({ notes, name: `<${notes}>` });
    expect(await plain.read(`/sales/orders/${id}`)).toEqual(body);
  }
});

test.each([
  ["a missing row", 404, { name: "New" }, () => ({ id: "ord_0000000000001" })],
  ["a rule of the lifecycle", 409, { name: "New" }, () => shipped],
  ["a duplicate", 409, { number: 1 }, newOrder],
  ["a missing reference", 422, { customerId: "cus_0000000000001" }, newOrder],
])("%s is refused in the same words", async (_case, status, body, target) => {
  const harmless = Object.fromEntries(Object.keys(body).map((name) => [name, name === "name" ? "New" : null]));
  for (let use = 0; use < 2; use++) await acme.patch(`/sales/orders/${(await newOrder()).id}`, harmless);
  const path = `/sales/orders/${(await target()).id}`;
  const expected = outcomeOf(await plain.patch(path, body));
  const { trips, result } = await tripsOf(stack, () => acme.patch(path, body));
  expect([trips[0], result.status, outcomeOf(result)]).toEqual(["kept", status, expected]);
});

test("a revoked key is refused at once", async () => {
  const key = await newKey(stack, acme, ["*"]);
  for (let use = 0; use < 3; use++) await key.list("/sales/orders");
  await operatorOf(stack).delete(`/tenants/${acme.id}/keys/${key.actor}`);
  const { trips, result } = await tripsOf(stack, () => key.get("/sales/orders"));
  expect([trips, result.status]).toEqual([["kept"], 401]);
});

test("a write that waits for a lock is stamped after the wait", async () => {
  const order = await newOrder();
  const add = () => acme.create(`/sales/orders/${order.id}/items`, { name: "Chai" });
  const rename = async () => (await acme.patch(`/sales/orders/${order.id}`, { name: "Coffee" })).body;
  for (const write of [add, add, rename, rename]) await write();
  const holder = await holdLock(order);
  const writing = tripsOf(stack, () => Promise.all([add(), rename()]));
  const waiting =
    "select from pg_stat_activity where datname = current_database() and cardinality(pg_blocking_pids(pid)) > 0";
  await expect.poll(() => queryPooled(stack.ownerUrl, waiting)).toHaveLength(2);
  const { rows } = await holder.query("select clock_timestamp()::timestamptz(3) as released");
  await holder.query("rollback");
  const { trips, result } = await writing;
  expect(trips).toEqual(["kept", "kept"]);
  for (const { updatedAt } of result) expect(Date.parse(updatedAt)).toBeGreaterThanOrEqual(rows[0].released.getTime());
});

test("the time limit holds, and the statements themselves then decide", async () => {
  const api = createApi({
    domains: { sales: [schema.customer, schema.product, schema.order, schema.item] },
    statementTimeoutMs: 1_000,
  });
  const orders = api.store(stack.env, acme.id).repo(schema.order);
  const order = await newOrder();
  for (let use = 0; use < 2; use++) await orders.update(order.id, { name: "Coffee" });
  await holdLock(order);
  const { trips, result } = await tripsOf(stack, () =>
    orders.update(order.id, { name: "Late" }).catch((error) => error),
  );
  expect([trips, result.code]).toEqual([["kept", "plain"], "timed_out"]);
});

test("an answer too large for one value is fetched as rows, and that tenant's are from then on", async () => {
  const globex = await newTenant(stack, "globex");
  for (let use = 0; use < 3; use++) await globex.create("/sales/orders", { name: "Tea", notes: "x".repeat(400_000) });
  for (let use = 0; use < 2; use++) await acme.list("/sales/orders");
  const list = async (client) => (await tripsOf(stack, () => client.list("/sales/orders"))).trips;
  expect([await list(globex), await list(globex), await list(acme)]).toEqual([["kept", "plain"], ["plain"], ["kept"]]);
  expect(await globex.list("/sales/orders")).toHaveLength(3);
});

test("no value is in the text of a function", async () => {
  const bodies = await queryOnce(stack.ownerUrl, "select prosrc from pg_proc where starts_with(proname, 'batch_')");
  expect(bodies.length).toBeGreaterThan(10);
  expect(bodies.filter(({ prosrc }) => /Tea|Chai|Nothing|\b\d{12}/.test(prosrc))).toEqual([]);
});
