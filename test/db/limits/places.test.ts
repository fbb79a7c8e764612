import { createApi } from "kindred-api";
import { beforeEach, expect, test } from "vitest";
import * as schema from "../../../src/app/schema.ts";
import { queryOnce } from "../../../src/local/postgres/query.ts";
import { keyOf } from "../../http/outcomes.ts";
import { atOnce, tally } from "../../repository/write/outcomes.ts";
import { clientOf, newTenant } from "../../support/client.ts";
import { useStack } from "../../support/stack.ts";
import { keptFunctionOf } from "../databases.ts";
import { holding } from "./holder.ts";

const stack = useStack();
const domains = { sales: [schema.customer, schema.product, schema.order, schema.item] };
let acme, globex, order, path;
beforeEach(async () => {
  [acme, globex] = [await newTenant(stack, "acme"), await newTenant(stack, "globex")];
  order = await acme.create("/sales/orders", { name: "Tea" });
  path = `/sales/orders/${order.id}`;
});

const lockOrder = () => holding(stack, `select from orders where id = ${keyOf(order.id)} for update`);
const inNewIsolate = async (variables) => clientOf(`${(await stack.startWorker(variables)).url}/api/v1`, acme.key);

/** Resolves when the database has had so many more round trips. */
async function afterTrips(count) {
  let trips = 0;
  const stop = stack.gateway.intercept((_request, proceed) => proceed().finally(() => trips++));
  await expect
    .poll(() => trips, { timeout: 10_000 })
    .toBeGreaterThanOrEqual(count)
    .finally(stop);
}

test("writes that wait for a lock hold eight connections, whatever isolate they come from, and keep no read out", async () => {
  const callers = [acme, await inNewIsolate()];
  const holder = await lockOrder();
  const patching = atOnce(40, (at) => callers[at % 2].patch(path, { notes: `Note ${at}` }));
  await holder.untilWaiting(8);
  await afterTrips(40);
  expect(await holder.waiting()).toBeLessThanOrEqual(8);
  expect((await acme.read(path)).version).toBe(1);
  await globex.create("/sales/orders", { name: "Meanwhile" });
  await holder.commit();
  expect(tally(await patching)).toEqual({ 200: 40 });
  expect((await acme.read(path)).version).toBe(41);
});

test("two reads of many rows run at once, and keep no look-up out", async () => {
  const caller = await inNewIsolate({ MAX_KEPT_PLANS: "0" });
  const holder = await holding(stack, "lock table customers");
  const searching = atOnce(30, () => caller.get("/sales/customers?search=tea&sort=relevance"));
  await holder.untilWaiting(2);
  await afterTrips(30);
  expect(await holder.waiting()).toBe(2);
  expect((await caller.read(path)).name).toBe("Tea");
  expect(await globex.list("/sales/orders", { search: "tea" })).toEqual([]);
  await holder.commit();
  expect(tally(await searching)).toEqual({ 200: 30 });
});

test("a kept plan takes a place for many rows too, where the tenant has that many", async () => {
  const insert = `insert into tags (tenant_id, id, name) select $1, n, 'Tag ' || n from generate_series(1, 6000) n`;
  await queryOnce(stack.ownerUrl, insert, [keyOf(acme.id)]);
  await queryOnce(stack.ownerUrl, "analyze tags");
  const search = () => acme.get("/sales/tags?name.contains=5999");
  for (let use = 0; use < 2; use++) await search();
  const take = `kindred.take_processor(${keyOf(acme.id)})`;
  const holders = [await holding(stack, `select ${take}`), await holding(stack, `select ${take}`)];
  const trips = [];
  const stop = stack.gateway.intercept(async ({ queries }, proceed) => {
    const reply = await proceed();
    trips.push([keptFunctionOf(queries) !== undefined, JSON.parse(reply.body).code]);
    if (trips.length === 1) await holders[0].commit();
    return reply;
  });
  expect((await search().finally(stop)).body.data).toHaveLength(1);
  expect(trips).toEqual([
    [true, "KD429"],
    [true, undefined],
  ]);
});

test("a burst of a hundred quick requests all succeed", async () => {
  const kinds = [
    () => acme.get(path),
    () => acme.get("/sales/orders?search=tea"),
    (at) => acme.patch(path, { notes: `Note ${at}` }),
    (at) =>
      acme.post("/batch", {
        operations: [
          { method: "GET", path },
          { method: "PATCH", path, body: { number: at } },
        ],
      }),
  ];
  expect(tally(await atOnce(100, (at) => kinds[at % 4](at)))).toEqual({ 200: 100 });
});

test("a request whose turn doesn't come is 429, with a time to try again, and has changed nothing", async () => {
  const store = createApi({ domains }).store(stack.env, acme.id);
  const { promise: released, resolve: release } = Promise.withResolvers();
  let open = 0;
  const transactions = atOnce(8, () =>
    store.transaction(async (inner) => {
      await inner.repo(schema.order).count();
      open++;
      await released;
    }),
  );
  await expect.poll(() => open, { timeout: 10_000 }).toBe(8);
  const hasty = createApi({ domains, statementTimeoutMs: 2_000 });
  const send = (method, to, body) => {
    const headers = { authorization: `Bearer ${acme.key}`, "content-type": "application/json" };
    return hasty.request(`/api/v1${to}`, { method, headers, body: JSON.stringify(body) }, stack.env);
  };
  const operations = [
    { method: "GET", path },
    { method: "PATCH", path, body: { name: "Late" } },
  ];
  const responses = await Promise.all([send("PATCH", path, { name: "Late" }), send("POST", "/batch", { operations })]);
  release();
  await transactions;
  for (const response of responses)
    expect([response.status, response.headers.get("retry-after"), (await response.json()).code]).toEqual([
      429,
      "1",
      "busy",
    ]);
  expect((await acme.read(path)).version).toBe(1);
});

test("transactions that hold every place can still write through another store", async () => {
  const api = createApi({ domains });
  const { promise: allOpen, resolve } = Promise.withResolvers();
  let open = 0;
  await atOnce(8, (at) =>
    api.store(stack.env, acme.id).transaction(async (inner) => {
      await inner.repo(schema.order).count();
      if (++open === 8) resolve();
      await allOpen;
      await api
        .store(stack.env, acme.id)
        .repo(schema.order)
        .create({ name: `Beside ${at}` });
    }),
  );
  expect(await acme.list("/sales/orders")).toHaveLength(9);
});
