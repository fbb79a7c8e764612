import { createApi } from "kindred-api";
import { beforeEach, expect, test } from "vitest";
import { pagesOf, refusal } from "../../http/outcomes.ts";
import { clientOf, newTenant } from "../../support/client.ts";
import { shop, ware } from "../../support/models/evolved/schema.ts";
import { useStack } from "../../support/stack.ts";

const stack = useStack("evolved");
let old;
let current;
let acme;

beforeEach(async () => {
  old = await newTenant(stack, "acme");
  current = clientOf(`${stack.url}/api/v2`, old.key);
  const wares = [{ name: "tea", price: 2.5 }, { name: "rice", price: 10 }, { name: "air" }];
  acme = await old.create("/trade/shops", { name: "Acme", wares });
});

const names = (rows) => rows.map((row) => row.name);

test("an old client writes and reads under its own names and units", async () => {
  expect(acme.wares).toMatchObject([{ name: "tea", price: 2.5, stock: 0 }, { price: 10 }, { price: null }]);
  expect(Object.keys(acme)).not.toContain("title");
  expect((await old.post(`/trade/wares/${acme.wares[0].id}/increment`, { stock: 3 })).body.stock).toBe(3);
  expect((await current.list("/trade/wares"))[0]).toMatchObject({ title: "tea", cents: 250, onHand: 3 });
  expect(await old.read("/trade/wares/new")).toEqual({ parentId: null, name: null, price: null, stock: 0 });
});

test("its filters, sorts, projections, examples and aggregates use them too", async () => {
  expect(names(await old.list("/trade/wares", { "price.gt": 3, "parent.name": "Acme" }))).toEqual(["rice"]);
  expect(names((await pagesOf(old, "/trade/wares", { sort: "-price,name", limit: 1 })).flat())).toEqual([
    "rice",
    "tea",
    "air",
  ]);
  expect(await old.list("/trade/shops", { fields: "name,wares.price", include: "wares" })).toEqual([
    { id: acme.id, name: "Acme", wares: acme.wares.map(({ id, price }) => ({ id, price })) },
  ]);
  expect(names(await old.list("/trade/wares/search", { price: 2.5, name: "" }))).toEqual(["tea"]);
  const query = {
    groupBy: "parent.name",
    max: "price",
    countDistinct: "price",
    sum: "stock",
    "having.max.price.gte": 10,
    sort: "-max.price",
  };
  expect(await old.list("/trade/wares/aggregate", query)).toEqual([
    {
      group: { "parent.name": "Acme" },
      count: 3,
      max: { price: 10 },
      countDistinct: { price: 2 },
      sum: { stock: "0" },
    },
  ]);
});

test("its PUT and its upsert keep a field that it has never heard of", async () => {
  await current.patch(`/trade/shops/${acme.id}`, { motto: "Always fresh" });
  expect((await old.put(`/trade/shops/${acme.id}`, { name: "Acme Ltd" })).status).toBe(200);
  expect((await old.post("/trade/shops?upsert=name", { name: "Acme Ltd" })).status).toBe(200);
  expect(await current.read(`/trade/shops/${acme.id}`)).toMatchObject({ title: "Acme Ltd", motto: "Always fresh" });
  expect((await old.get(`/trade/shops/${acme.id}/history`)).text).not.toMatch(/motto|fresh|title/);
});

test("stored, omitted and hidden names are unknown to it", async () => {
  for (const name of ["title", "motto", "secret"]) {
    expect(refusal(await old.get("/trade/shops", { [name]: "x" }))).toMatchObject({ status: 400, paths: [name] });
    expect(refusal(await old.patch(`/trade/shops/${acme.id}`, { [name]: "x" }))).toMatchObject({ status: 422 });
  }
  expect(refusal(await old.get("/trade/wares/aggregate", { sum: "price" }))).toMatchObject({
    status: 400,
    paths: ["sum"],
  });
});

test("problems point at its names, in a batch too", async () => {
  const body = { name: "Globex", wares: [{ price: 1 }] };
  expect(refusal(await old.post("/trade/shops", body)).paths).toEqual(["wares.0.name"]);
  expect(refusal(await old.post("/trade/shops", { name: "Acme" })).paths).toEqual(["name"]);
  const failed = await old.post("/batch", { operations: [{ method: "POST", path: "/trade/shops", body }] });
  expect(failed.body).toMatchObject({ index: 0, errors: [{ path: "wares.0.name" }] });
});

test.each([
  [{ omit: ["title"] }, /"title" is required/],
  [{ rename: { title: "motto" } }, /"motto" is taken/],
  [{ rename: { title: "version" } }, /"version" is taken, reserved/],
  [{ rename: { secret: "open" } }, /Unknown column that can be mapped "secret"/],
  [{ omitt: [] }, /Did you mean "omit"/],
])("the mapping %j fails at start-up", (mapping, message) => {
  expect(() => createApi({ domains: { trade: [shop, ware] } }).version("v2", shop, mapping)).toThrow(message);
});
