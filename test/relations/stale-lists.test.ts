import { createClient } from "kindred-api/client";
import { beforeEach, describe, expect, test } from "vitest";
import { order as orderEntity } from "../../src/app/schema.ts";
import api from "../../src/app/worker.ts";
import { invalidBody, namesOf } from "../http/outcomes.ts";
import { PRECONDITION_FAILED, refused, succeeding } from "../repository/write/outcomes.ts";
import { newKey, newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";

const stack = useStack();
let acme, at, chai, miso;
beforeEach(async () => {
  acme = await newTenant(stack, "acme");
  const items = [{ name: "Chai", packages: [{ label: "Tin" }] }, { name: "Miso" }];
  const created = await acme.create("/sales/orders", { name: "Tea", items });
  at = `/sales/orders/${created.id}`;
  [chai, miso] = created.items;
});

async function read(path, query, caller = acme) {
  const { body, headers } = await caller.get(path, query);
  return { body, guard: { "if-match": headers.get("etag") } };
}
const addHoney = () => acme.create(`${at}/items`, { name: "Honey" });

describe.each([
  ["adds an item", addHoney],
  ["changes an item", () => succeeding(acme.patch(`/sales/items/${miso.id}`, { quantity: 2 }))],
  ["deletes an item", () => succeeding(acme.delete(`/sales/items/${miso.id}`))],
  ["replaces an item", () => succeeding(acme.delete(`/sales/items/${miso.id}`)).then(addHoney)],
])("after a colleague %s", (_change, change) => {
  test.each(["PUT", "PATCH"])(
    "a %s of the whole list with the old tag is 412, and with a new one 200",
    async (method) => {
      const send = ({ body, guard }, query = "?prune=items") =>
        acme.send(method, `${at}${query}`, { name: "Tea", items: [{ id: body.items[0].id }] }, guard);
      const old = await read(at, { include: "items" });
      await change();
      expect(await refused(stack, acme, () => send(old))).toEqual(PRECONDITION_FAILED);
      expect(await refused(stack, acme, () => send(old, ""))).toEqual(PRECONDITION_FAILED);
      const fresh = await read(at, { include: "items" });
      const trips = stack.gateway.roundTrips;
      expect(namesOf((await send(fresh)).body.items)).toEqual(["Chai"]);
      expect(stack.gateway.roundTrips - trips).toBe(1);
    },
  );

  test("a write that replaces no list goes ahead", async () => {
    const { guard } = await read(at, { include: "items" });
    await change();
    expect((await acme.patch(at, { items: { create: [{ name: "Rice" }] } }, guard)).status).toBe(200);
  });
});

test("a list that was read without its versions is guarded by its ids", async () => {
  const query = { include: "items", fields: "name,items.name" };
  const old = await read(at, query);
  await addHoney();
  const prune = ({ guard }) => acme.patch(`${at}?prune=items`, { items: [] }, guard);
  expect(await refused(stack, acme, () => prune(old))).toEqual(PRECONDITION_FAILED);
  expect((await prune(await read(at, query))).body.items).toEqual([]);
});

test("an empty list, and a list of grandchildren, are guarded too", async () => {
  const put = ({ body, guard }) => acme.put(`${at}?prune=items,items.packages`, body, guard);
  const old = await read(at, { include: "items.packages" });
  await acme.create(`/sales/items/${miso.id}/packages`, { label: "Jar" });
  expect(await refused(stack, acme, () => put(old))).toEqual(PRECONDITION_FAILED);
  const saved = await put(await read(at, { include: "items.packages" }));
  expect(saved.body.items.map(({ packages }) => namesOf(packages))).toEqual([["Tin"], ["Jar"]]);
  const again = await put({ body: saved.body, guard: { "if-match": saved.headers.get("etag") } });
  expect(again.status, "the tag of a write's answer serves for the next").toBe(200);
});

test("an operation of a batch is guarded", async () => {
  const { body, guard } = await read(at, { include: "items" });
  await addHoney();
  const operations = [{ method: "PUT", path: `${at}?prune=items`, body, ifMatch: guard["if-match"] }];
  expect(await refused(stack, acme, () => acme.post("/batch", { operations }))).toEqual(PRECONDITION_FAILED);
});

test("a role's tag is made of the rows that it sees", async () => {
  const clerk = await newKey(stack, acme, undefined, { role: "clerk" });
  const own = `/sales/orders/${(await clerk.create("/sales/orders", { name: "Own", items: [{ name: "Rice" }] })).id}`;
  const { body, guard } = await read(own, { include: "items" }, clerk);
  expect((await clerk.put(`${own}?prune=items`, { ...body, items: [] }, guard)).body.items).toEqual([]);
});

describe("links", () => {
  let product, tea, green;
  beforeEach(async () => {
    [tea, green] = await acme.create("/sales/tags", [{ name: "Tea" }, { name: "Green" }]);
    const created = await acme.create("/sales/products", { sku: "T1", name: "Sencha", price: 1, tags: [tea.id] });
    product = `/sales/products/${created.id}`;
  });
  const linkGreen = () => succeeding(acme.patch(`/sales/tags/${green.id}`, { products: [product.split("/").at(-1)] }));

  test("that a colleague added from the other end are not removed", async () => {
    const { body, guard } = await read(product, { include: "tags" });
    await linkGreen();
    expect(await refused(stack, acme, () => acme.put(product, body, guard))).toEqual(PRECONDITION_FAILED);
  });

  test("are unchanged when a member is renamed", async () => {
    const { body, guard } = await read(product, { include: "tags" });
    await succeeding(acme.patch(`/sales/tags/${tea.id}`, { name: "Teas" }));
    expect((await acme.put(product, body, guard)).status).toBe(200);
  });

  test("that a filter left out are not removed by sending the rest back", async () => {
    await linkGreen();
    const { body, guard } = await read(product, { include: "tags", "include.tags.filter": '{"name": "Tea"}' });
    expect([namesOf(body.tags), body.truncated]).toEqual([["Tea"], ["tags"]]);
    expect(await refused(stack, acme, () => acme.put(product, body, guard))).toEqual(invalidBody("tags"));
  });
});

describe.each([
  ["the repository", () => api.store(stack.env, acme.id).repo(orderEntity)],
  ["the typed client", () => createClient({ url: stack.url, token: acme.key }).sales.orders],
])("in %s", (_interface, ordersOf) => {
  const save = (tea) =>
    ordersOf().replace(tea.id, { ...tea, items: tea.items.slice(1) }, { prune: ["items"], ifUnchanged: tea });
  const find = async () => structuredClone(await ordersOf().findById(chai.parentId, { include: ["items"] }));

  test("ifUnchanged takes the entity as it was read", async () => {
    const old = await find();
    await addHoney();
    await expect(save(old)).rejects.toMatchObject({ code: "precondition_failed" });
    expect(namesOf((await save(await find())).items)).toEqual(["Miso", "Honey"]);
  });

  test("ifUnchanged guards the entity's own version", async () => {
    const old = await find();
    await succeeding(acme.patch(at, { notes: "Theirs" }));
    const late = ordersOf().update(old.id, { notes: "Mine" }, { ifUnchanged: old });
    await expect(late).rejects.toMatchObject({ code: "precondition_failed" });
  });
});
