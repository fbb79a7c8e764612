import { afterAll, beforeEach, expect, onTestFinished, test } from "vitest";
import { product, tag } from "../../../src/app/schema.ts";
import api from "../../../src/app/worker.ts";
import { newTenant } from "../../support/client.ts";
import { deadlocksOf, slowDown } from "../../support/races.ts";
import { useStack } from "../../support/stack.ts";
import { atOnce, beginSql, succeeding, tally } from "./outcomes.ts";

const stack = useStack();
const contacts = useStack("contacts");

let acme;
beforeEach(async () => {
  await slowDown(stack, "products", "tags", "orders");
  acme = await newTenant(stack, "acme");
});
afterAll(async () => {
  expect([await deadlocksOf(stack), await deadlocksOf(contacts)]).toEqual([0, 0]);
});

/** The numbers below `count`, in an order of the client's own. */
function orderOf(client, count = 200) {
  const turned = Array.from({ length: count }, (_, at) => (at + (client >> 1) * 23) % count);
  return client % 2 ? turned.toReversed() : turned;
}
const chai = (sku) => ({ sku: `S${sku}`, name: "Chai", price: 1 });

test("four clients upsert the same 200 new SKUs, and each is answered in its own order", async () => {
  const responses = await atOnce(4, (client) => acme.post("/sales/products?upsert=sku", orderOf(client).map(chai)));
  expect(tally(responses)).toEqual({ 200: 4 });
  for (const [client, { body }] of responses.entries())
    expect(body.data.map((one) => (one.data ?? one).sku)).toEqual(orderOf(client).map((at) => `S${at}`));
  expect(await acme.list("/sales/products", { limit: "500" })).toHaveLength(200);
});

test("of eight clients that create the same 200 tags, in either case, one succeeds, and ids rise in its order", async () => {
  const tagsOf = (client) => orderOf(client).map((at) => ({ name: `${client % 3 ? "tag" : "TAG"} ${at}` }));
  const responses = await atOnce(8, (client) => acme.post("/sales/tags", tagsOf(client)));
  expect(tally(responses)).toEqual({ 201: 1, 409: 7 });
  expect(await acme.list("/sales/tags", { limit: "500" })).toMatchObject(
    tagsOf(responses.findIndex(({ status }) => status === 201)),
  );
});

test("writers that agree on one unique key and cross on another", async () => {
  await slowDown(contacts, "firms");
  const globex = await newTenant(contacts, "globex");
  const firmsOf = (client) =>
    orderOf(client).map((at, place) => ({
      code: `${client} ${place}`,
      taxNumber: `T${at}`,
      desks: [{ name: "Front" }],
    }));
  expect(tally(await atOnce(4, (client) => globex.post("/crm/firms", firmsOf(client))))).toEqual({ 201: 1, 409: 3 });
});

test("batches of single creates, of two kinds, with and without an idempotency key", async () => {
  const operationOf = (at) =>
    at < 30
      ? { method: "POST", path: "/sales/tags", body: { name: `T${at}` } }
      : { method: "POST", path: "/sales/products", body: chai(at) };
  const send = (client) =>
    acme.post(
      "/batch",
      { operations: orderOf(client, 60).map(operationOf) },
      client > 1 ? { "idempotency-key": `k${client}` } : {},
    );
  expect(tally(await atOnce(4, send))).toEqual({ 200: 1, 409: 3 });
});

test("updates that move different rows to the same new values", async () => {
  const rows = await acme.create("/sales/products", orderOf(0, 400).map(chai));
  const movesOf = (client) =>
    orderOf(client, 100).map((at, place) => ({ id: rows[client * 100 + place].id, sku: `New ${at}` }));
  expect(tally(await atOnce(4, (client) => acme.post("/sales/products?upsert=id", movesOf(client))))).toEqual({
    200: 1,
    409: 3,
  });
});

test("imports of several chunks, beside an array of the same values", async () => {
  const csvOf = (client) => ["sku,name,price", ...orderOf(client, 1_500).map((at) => `S${at},Chai,1`)].join("\n");
  const responses = await atOnce(3, (client) =>
    client < 2
      ? acme.post("/sales/products/import?upsert=sku", csvOf(client), { "content-type": "text/csv" })
      : acme.post(
          "/sales/products?upsert=sku",
          orderOf(1).map((at) => chai(at * 7)),
        ),
  );
  expect(tally(responses)).toEqual({ 200: 3 });
});

test("transactions that write two kinds in opposite orders", async () => {
  const holdsFirst = [Promise.withResolvers(), Promise.withResolvers()];
  const outcomes = await Promise.allSettled(
    holdsFirst.map(({ resolve }, client) =>
      api.store(stack.env, acme.id).transaction(async (store) => {
        const writes = [() => store.repo(tag).create({ name: "Tea" }), () => store.repo(product).create(chai(1))];
        await writes[client]();
        resolve(true);
        await holdsFirst[1 - client].promise;
        await writes[1 - client]();
      }),
    ),
  );
  expect(outcomes.map((outcome) => outcome.reason?.code ?? "stored").sort()).toEqual(["duplicate", "stored"]);
});

test("a writer of other values doesn't wait for the one that has the turn, and takes one round trip", async () => {
  const script = await beginSql(stack, acme);
  await script.query("select kindred.await_turns('{tag}')");
  await acme.list("/sales/tags");
  const before = stack.gateway.roundTrips;
  await acme.create("/sales/tags", [{ name: "Red" }, { name: "Green" }]);
  expect(stack.gateway.roundTrips - before).toBe(1);
  await script.commit();
});

test("a create with one unique value, an update of other fields and a delete send nothing about turns", async () => {
  const sent = [];
  const stop = stack.gateway.intercept(({ queries }, proceed) => {
    sent.push(...queries.map(({ query }) => query));
    return proceed();
  });
  onTestFinished(stop);
  const { id } = await acme.create("/sales/orders", {
    name: "Tea",
    number: 1,
    items: [{ name: "Chai" }, { name: "Chang" }],
  });
  await succeeding(acme.patch(`/sales/orders/${id}`, { name: "Coffee" }));
  await succeeding(acme.delete(`/sales/orders/${id}`));
  expect(sent.join()).toContain("insert into");
  expect(sent.join()).not.toContain("turns");
});
