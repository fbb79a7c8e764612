import { expect, test } from "vitest";
import { JSON_SAMPLES, SAMPLES } from "../model/samples.ts";
import { clientOf, newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { judgeOf, operationsOf } from "./documents.ts";

const reference = useStack();
const specimens = useStack("specimens");
const evolved = useStack("evolved");

/** A new tenant's way to call an operation by its id. It holds both the request and the answer against the document. */
async function callerOf(stack, version = "v1", mount = "") {
  const document = await clientOf(stack.url, stack.adminToken).read(`${mount}/api/${version}/openapi.json`);
  const [operations, judge] = [operationsOf(document), judgeOf(document)];
  const server = clientOf(
    new URL(document.servers[0].url, stack.url).href.replace(/\/$/, ""),
    (await newTenant(stack, "acme")).key,
  );
  const call = async (operationId, { id, query, body } = {}) => {
    const operation = operations.find((one) => one.operationId === operationId);
    const response = await server.send(
      operation.method,
      `${operation.path.replace("{id}", id)}?${new URLSearchParams(query)}`,
      body,
    );
    expect(
      [...judge.request(operation, { query, body }), ...judge.response(operation, response)],
      response.text,
    ).toEqual([]);
    expect(response.status, response.text).toBeLessThan(300);
    return response.body;
  };
  return Object.assign(call, { document });
}

test("values of every column type, and arrays of them, are as described, under a mount path too", async () => {
  const call = await callerOf(specimens, "v1", "/museum");
  expect(call.document.servers).toEqual([{ url: "/museum" }]);
  const samples = Object.entries(SAMPLES).flatMap(([name, { ascending }]) => [
    ...ascending.map((value) => ({ [name]: value })),
    { [`${name}List`]: ascending },
  ]);
  const { data } = await call("lab.specimens.create", {
    body: [...samples, ...JSON_SAMPLES.map((json) => ({ json }))],
  });
  await call("lab.specimens.findMany", { query: { limit: 500 } });
  await call("lab.specimens.history", { id: data[0].id });
  await call("lab.cultures.blank");
  await call("lab.cultures.create", { body: {} });
});

test("a mapped field is as described in each version", async () => {
  for (const [version, rank] of [
    ["v1", "5d"],
    ["v2", { level: 5, class: "dan" }],
  ]) {
    const call = await callerOf(reference, version);
    const { players } = await call("go.clubs.create", { body: { name: "Kiseido", players: [{ name: "Ada", rank }] } });
    await call("go.clubs.findMany", { query: { include: "players" } });
    await call("go.players.history", { id: players[0].id });
    await call("go.players.blank");
  }
});

test("renamed and omitted fields are as described", async () => {
  const call = await callerOf(evolved);
  const { wares } = await call("trade.shops.create", {
    body: { name: "Corner", wares: [{ name: "Tea", price: 2.5 }] },
  });
  await call("trade.wares.increment", { id: wares[0].id, body: { stock: 1 } });
  await call("trade.wares.history", { id: wares[0].id });
  expect(JSON.stringify(call.document)).not.toMatch(/motto|\bcents|onHand/);
});

test.each(["v1", "v2"])("in %s, the example of a body that needs no other entity creates one", async (version) => {
  const call = await callerOf(reference, version);
  const standsAlone = ({ parent, singleId, fields }) =>
    !parent && !singleId && !fields.some(({ required, target }) => required && target);
  for (const { id, domain, plural } of call.document["x-kindred"].kinds.filter(standsAlone)) {
    await call(`${domain}.${plural}.create`, { body: call.document.components.schemas[`${id}.create`].examples[0] });
  }
});

test("a required reference's example is an id of its kind", async () => {
  const { schemas } = (await callerOf(reference)).document.components;
  expect(schemas["sales.productTag.create"].examples).toEqual([{ tagId: expect.stringMatching(/^tag_[0-9A-Z]{13}$/) }]);
});
