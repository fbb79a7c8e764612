import { createApi } from "kindred-api";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import * as schema from "../../../src/app/schema.ts";
import { listen } from "../../events/receiver.ts";
import { clientOf, newKey, newTenant, operatorOf } from "../../support/client.ts";
import { useStack } from "../../support/stack.ts";
import { tripsOf } from "../plans/trips.ts";
import { holding } from "./holder.ts";

const stack = useStack();
let acme, plain, tea;
beforeAll(async () => {
  acme = await newTenant(stack, "acme");
  plain = clientOf(`${(await stack.startWorker({ MAX_KEPT_PLANS: "0" })).url}/api/v1`, acme.key);
  tea = await acme.create("/sales/orders", { name: "Tea", items: [{ name: "Chai" }] });
  await acme.create(
    "/sales/orders",
    Array.from({ length: 1_000 }, (_, n) => ({ name: `Order ${n}` })),
  );
});

const rewriting = (table) =>
  holding(stack, `alter table ${table} add column pad float default random(); alter table ${table} drop column pad`);

/** What `read` gives if it begins while the table is being rewritten. */
async function duringRewrite(table, read) {
  const migration = await rewriting(table);
  const reading = read();
  await migration.untilWaiting(1);
  await migration.commit();
  return reading;
}

/** Has the table rewritten under the first round trip that `matches`. Resolves when that is over. */
function rewriteUnder(table, matches) {
  const { promise, resolve } = Promise.withResolvers();
  const stop = stack.gateway.intercept(({ queries }, proceed) => {
    if (!matches(queries.map(({ query }) => query).join(";"))) return proceed();
    stop();
    return duringRewrite(table, proceed).finally(resolve);
  });
  onTestFinished(stop);
  return promise;
}

describe.each([
  ["a kept plan", () => acme, "kept"],
  ["statements", () => plain, "plain"],
])("a read that waits behind a rewrite, sent as %s", (_way, caller, trip) => {
  test.each([
    ["an entity", "orders", () => `/sales/orders/${tea.id}`],
    ["a count", "orders", () => "/sales/orders?count=true&limit=1"],
    ["an include", "items", () => `/sales/orders/${tea.id}?include=items`],
    ["the children of a parent", "orders", () => `/sales/orders/${tea.id}/items`],
    ["an aggregate", "orders", () => "/sales/orders/aggregate?groupBy=status"],
  ])("gives %s", async (_what, table, path) => {
    let expected;
    for (let use = 0; use < 3; use++) expected = await caller().read(path());
    const { trips, result } = await tripsOf(stack, () => duringRewrite(table, () => caller().read(path())));
    expect(result).toEqual(expected);
    expect(new Set(trips)).toEqual(new Set([trip]));
  });
});

test.each(["orders", "kindred.history"])("the feed skips nothing while %s is rewritten", async (table) => {
  const clerk = await newKey(stack, acme, undefined, { role: "clerk" });
  const { id } = await clerk.create("/sales/orders", { name: "Mine" });
  const { data } = await duringRewrite(table, () => clerk.read("/changes", { kinds: "order" }));
  expect(data).toMatchObject([{ id }]);
});

test("an export holds every row, although the table was rewritten between two of its pages", async () => {
  const { text } = await plain.get("/sales/orders/export");
  let pages = 0;
  const rewritten = rewriteUnder("orders", (sent) => sent.includes('"orders"') && ++pages === 2);
  expect((await plain.get("/sales/orders/export")).text).toBe(text);
  await rewritten;
});

test("a tenant's export holds every row", async () => {
  const rowsOf = async () => (await operatorOf(stack).get(`/tenants/${acme.id}/export`)).text.split("\n").slice(1, -2);
  const expected = await rowsOf();
  expect(expected.length).toBeGreaterThan(2_000);
  expect(await duringRewrite("orders", rowsOf)).toEqual(expected);
});

test("an event is delivered", async () => {
  const receiver = await listen(acme, ["sales.order.create"]);
  await acme.create("/sales/orders", { name: "First" });
  await receiver.until(1);
  await expect.poll(receiver.deliveries).toMatchObject([{ state: "delivered" }]);
  const rewritten = rewriteUnder("kindred.history", (sent) => sent.includes("pg_visible_in_snapshot"));
  const { id } = await acme.create("/sales/orders", { name: "Second" });
  await rewritten;
  expect((await receiver.until(2))[1].data.id).toBe(id);
});

test.each(["repeatable read", "serializable"])("a %s transaction never sees the table empty", async (isolation) => {
  const api = createApi({ domains: { sales: [schema.customer, schema.product, schema.order, schema.item] } });
  const counts = [];
  const count = async (store) => counts.push(await store.repo(schema.item).count());
  await duringRewrite("items", () => api.store(stack.env, acme.id).transaction(count, { isolation }));
  expect(counts).toEqual([1]);
});

test("a write that waits behind a rewrite finds its row", async () => {
  for (const caller of [acme, acme, acme, plain]) {
    const { status } = await duringRewrite("orders", () => caller.patch(`/sales/orders/${tea.id}`, { notes: "Green" }));
    expect(status).toBe(200);
  }
});
