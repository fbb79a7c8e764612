import { sql } from "drizzle-orm";
import { createApi } from "kindred-api";
import * as v from "valibot";
import { beforeEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { customer, item, itemPackage, order, product } from "../../../src/app/schema.ts";
import { queryOnce } from "../../../src/local/postgres/query.ts";
import { LruCache } from "../../../src/model/lru-cache.ts";
import { decodeId } from "../../../src/model/storage/id.ts";
import { isGuard, sqlOf } from "../../db/databases.ts";
import { clientOf, newTenant, operatorOf } from "../../support/client.ts";
import { useStack } from "../../support/stack.ts";

const stack = useStack();
const domains = { sales: [customer, product, order, item, itemPackage] };
let acme;
let chai;

beforeEach(async () => {
  acme = await newTenant(stack, "acme");
  chai = await acme.create("/sales/products", { sku: "P1", name: "Chai", price: "18", stock: 5 });
});

/** Gives what `read` gave, with how it was answered: by the query, from memory after a check, or with no round trip. */
async function served(read) {
  const trips = [];
  const remove = stack.gateway.intercept(async ({ queries }, proceed) => {
    const reply = await proceed();
    trips.push(await howServed(queries, JSON.parse(reply.body)));
    return reply;
  });
  const value = await read().finally(remove);
  return [trips.join() || "memory", value];
}

async function howServed(queries, { results, rows }) {
  if (!(await sqlOf(stack, queries)).includes("kindred.generation")) return "uncached";
  if (!results) return /^\(t,[^)]*\);+$/.test(rows[0][0]) ? "hit" : "miss";
  const at = queries.findIndex(({ query }) => query.includes("kindred.generation"));
  const [check, ...asked] = results.filter((_result, place) => place >= at && !isGuard(queries[place]));
  return check.rows[0][0] === "t" && asked.every((result) => result.rows.length === 0) ? "hit" : "miss";
}

describe("a cached entity", () => {
  test.each([
    ["a get", () => `/sales/products/${chai.id}`],
    ["a list", () => "/sales/products?sort=-price&count=true"],
    ["a search by example", () => "/sales/products/search?name=Chai"],
    ["an aggregate", () => "/sales/products/aggregate?sum=stock"],
  ])("answers %s again in one round trip that fetches no row", async (_name, path) => {
    const [first, body] = await served(() => acme.read(path()));
    expect([first, await served(() => acme.read(path()))]).toEqual(["miss", ["hit", body]]);
  });

  test.each([
    ["a PATCH in another isolate", (other) => other.patch(`/sales/products/${chai.id}`, { stock: 6 }), [6]],
    ["an increment", (other) => other.post(`/sales/products/${chai.id}/increment`, { stock: 2 }), [7]],
    ["a bulk update", (other) => other.patch("/sales/products?sku=P1", { stock: 8 }), [8]],
    ["a create", (other) => other.create("/sales/products", { sku: "P2", name: "Chang", price: "1" }), [5, 0]],
    ["a delete", (other) => other.delete(`/sales/products/${chai.id}`), []],
    ["a purge", (other) => other.delete(`/sales/products/${chai.id}?purge=true`), []],
    [
      "the owner's own SQL",
      () => queryOnce(stack.ownerUrl, "update products set stock = 9 where id = $1", [decodeId("prd", chai.id)]),
      [9],
    ],
  ])("is not stale after %s", async (_name, write, stocks) => {
    await acme.list("/sales/products");
    await write(clientOf(`${(await stack.startWorker()).url}/api/v1`, acme.key));
    expect((await acme.list("/sales/products")).map(({ stock }) => stock)).toEqual(stocks);
  });

  test("sees a write that began before it was read, and committed after a later one", async () => {
    const store = createApi({ domains }).store(stack.env, acme.id);
    const stock = async () => (await acme.read(`/sales/products/${chai.id}`)).stock;
    await store.transaction(async (tx) => {
      await tx.repo(product).update(chai.id, { stock: 1 });
      expect((await tx.repo(product).findById(chai.id)).stock).toBe(1);
      await acme.create("/sales/orders", { name: "Later" });
      expect([await stock(), await stock()]).toEqual([5, 5]);
    });
    expect(await stock()).toBe(1);
  });

  test("stays cached through writes to other kinds and other tenants, and is each tenant's own", async () => {
    await acme.list("/sales/products");
    const globex = await newTenant(stack, "globex");
    const theirs = await globex.create("/sales/products", { sku: "P1", name: "Secret", price: "1" });
    await acme.create("/sales/orders", { name: "Tea" });
    expect(await globex.list("/sales/products")).toEqual([theirs]);
    expect(await served(() => acme.list("/sales/products"))).toEqual(["hit", [chai]]);
  });

  test("is not served to a key that lacks the scope, is confined to another group, or was revoked", async () => {
    const keys = `/tenants/${acme.id}/keys`;
    const { id: group } = await acme.create("/sales/orders", { name: "Tea" });
    const holder = async (options) => {
      const { id, key } = await operatorOf(stack).create(keys, { name: "other", scopes: ["*"], ...options });
      return { id, ...clientOf(`${stack.url}/api/v1`, key) };
    };
    const [narrow, confined, revoked] = [
      await holder({ scopes: ["go:read"] }),
      await holder({ group }),
      await holder({}),
    ];
    expect(await revoked.list("/sales/products")).toEqual([chai]);
    await operatorOf(stack).delete(`${keys}/${revoked.id}`);
    expect((await narrow.get("/sales/products")).status).toBe(403);
    expect(await confined.list("/sales/products")).toEqual([]);
    expect((await revoked.get("/sales/products")).status).toBe(401);
  });
});

test("an entity that is not cached sends no check", async () => {
  expect(await served(() => acme.list("/sales/orders"))).toEqual(["uncached", []]);
});

describe("a cache for all entities", () => {
  const ordersOf = () => {
    const api = createApi({ domains, cache: true }).extend(order, {
      finders: { searchByItems: { params: { name: v.string() }, where: ({ name }) => ({ items: { name } }) } },
    });
    return api.store(stack.env, acme.id).repo(order);
  };

  test("notices a change to what a finder or an include reaches", async () => {
    const orders = ordersOf();
    const tea = await orders.create({ name: "Tea", items: [{ name: "Chai", productId: chai.id }] });
    const find = async () => (await orders.searchByItems({ name: "Chai" }, { include: ["items.product"] })).data;
    const found = await find();
    expect(await served(find)).toEqual(["hit", found]);
    await acme.patch(`/sales/products/${chai.id}`, { stock: 1 });
    expect((await find())[0].items[0].product.stock).toBe(1);
    await acme.patch(`/sales/items/${tea.items[0].id}`, { name: "Chang" });
    expect(await find()).toEqual([]);
  });

  test("gives each caller entities of its own to change", async () => {
    const orders = ordersOf();
    const { id } = await orders.create({ name: "Tea" });
    (await orders.findById(id)).name = "Changed";
    expect(await served(() => orders.findById(id))).toMatchObject(["hit", { name: "Tea" }]);
  });

  test("leaves out queries that hold the application's own SQL", async () => {
    const orders = ordersOf();
    expect(await served(() => orders.count({ where: ({ createdAt }) => sql`${createdAt} < now()` }))).toEqual([
      "uncached",
      0,
    ]);
    expect(await served(() => orders.query(sql`select * from orders`))).toEqual(["uncached", []]);
  });
});

describe("maxAge", () => {
  let api;
  const list = async (key) => {
    const response = await api.request(
      "/api/v1/sales/orders",
      { headers: { authorization: `Bearer ${key}` } },
      stack.env,
    );
    return response.ok ? (await response.json()).data.length : response.status;
  };
  const aMinuteLater = () => vi.setSystemTime(Date.now() + 60_000);

  beforeEach(() => {
    api = createApi({ domains, cache: { maxAge: 60 } });
    const quiet = vi.spyOn(console, "log").mockImplementation(() => {});
    onTestFinished(() => {
      quiet.mockRestore();
      vi.useRealTimers();
    });
  });

  test("answers with no round trip until the answer is that old, or this isolate writes", async () => {
    await list(acme.key);
    await acme.create("/sales/orders", { name: "From another isolate" });
    expect(await served(() => list(acme.key))).toEqual(["memory", 0]);
    aMinuteLater();
    expect(await served(() => list(acme.key))).toEqual(["miss", 1]);
    await api.store(stack.env, acme.id).repo(order).create({ name: "From this one" });
    expect(await served(() => list(acme.key))).toEqual(["miss", 2]);
  });

  test("delays a revocation by that long and no longer, however often another key asks", async () => {
    const { id, key } = await operatorOf(stack).create(`/tenants/${acme.id}/keys`, { name: "second", scopes: ["*"] });
    await list(key);
    await operatorOf(stack).delete(`/tenants/${acme.id}/keys/${id}`);
    expect(await list(key)).toBe(0);
    aMinuteLater();
    expect([await list(acme.key), await list(key)]).toEqual([0, 401]);
  });

  test("must be a number of seconds", () => {
    expect(() => createApi({ domains, cache: { maxAge: "60s" } })).toThrow(/maxAge/);
  });
});

test("memory is bounded by weight, and what was used longest ago goes first", () => {
  const recent = new LruCache(10);
  for (const key of ["a", "b", "c"]) recent.set(key, key, 3);
  recent.get("a");
  recent.set("d", "d", 4);
  expect(["a", "b", "c", "d"].map((key) => recent.get(key))).toEqual(["a", undefined, "c", "d"]);
});
