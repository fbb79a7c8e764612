import { beforeEach, expect, test } from "vitest";
import { newTenant } from "../../support/client.ts";
import { useStack } from "../../support/stack.ts";
import { atOnce, beginSql, succeeding, tally } from "./outcomes.ts";

const stack = useStack();
let acme;
beforeEach(async () => {
  acme = await newTenant(stack, "acme");
});

const ROUNDS = 30;
const product = (sku, stock = 0) => ({ sku: String(sku), name: "Chai", price: 1, stock });
const many = (make) => Array.from({ length: ROUNDS }, (_, at) => make(at));

/** Sends two requests at once, and gives their statuses. The rounds take turns in which is sent first. */
async function race(round, ...sends) {
  const started =
    round % 2
      ? sends.map((send) => send())
      : sends
          .toReversed()
          .map((send) => send())
          .reverse();
  return (await Promise.all(started)).map(({ status }) => status);
}

test("200 increments at once give exactly 200", async () => {
  const at = `/sales/products/${(await acme.create("/sales/products", product("A"))).id}`;
  const responses = await atOnce(200, () => acme.post(`${at}/increment`, { stock: 1 }));
  expect(tally(responses)).toEqual({ 200: 200 });
  expect(new Set(responses.map(({ body }) => body.stock)).size).toBe(200);
  expect(await acme.read(at)).toMatchObject({ stock: 200, version: 201 });
});

test("50 buyers of a stock of 10 give 10 sales", async () => {
  const { id } = await acme.create("/sales/products", product("A", 10));
  const operations = [
    { method: "POST", path: "/sales/orders", body: { name: "Sale", items: [{ name: "Chai", productId: id }] } },
    { method: "POST", path: `/sales/products/${id}/increment`, body: { stock: -1 } },
  ];
  expect(tally(await atOnce(50, () => acme.post("/batch", { operations })))).toEqual({ 200: 10, 409: 40 });
  expect(await acme.list("/sales/orders")).toHaveLength(10);
  expect((await acme.read(`/sales/products/${id}`)).stock).toBe(0);
});

test("creating a child while its parent is deleted never leaves it live", async () => {
  const orders = await acme.create(
    "/sales/orders",
    many(() => ({ name: "Tea", items: [{ name: "Chai" }] })),
  );
  let created = 0;
  for (const [round, { id, items }] of orders.entries()) {
    const create = () =>
      round % 4 < 2
        ? acme.post(`/sales/orders/${id}/items`, { name: "Late", packages: [{ label: "Tin" }] })
        : acme.post(`/sales/items/${items[0].id}/packages`, { label: "Tin" });
    const statuses = await race(round, create, () =>
      acme.delete(round % 3 ? `/sales/orders/${id}` : `/sales/orders?id=${id}`),
    );
    expect(statuses).toEqual([expect.toBeOneOf([201, 404]), round % 3 ? 204 : 200]);
    if (statuses[0] === 201) created++;
  }
  expect([await acme.list("/sales/items"), await acme.list("/sales/packages")]).toEqual([[], []]);
  expect(await acme.list("/sales/packages", { deleted: "only" })).toHaveLength(created);
});

test("editing an item while its order ships never changes it afterwards", async () => {
  const orders = await acme.create(
    "/sales/orders",
    many(() => ({ name: "Tea", status: "placed", items: [{ name: "Chai" }] })),
  );
  const edited = [];
  for (const [round, { id, items }] of orders.entries()) {
    const edit = () =>
      acme.patch(round % 3 ? `/sales/items/${items[0].id}` : `/sales/items?parentId=${id}`, { quantity: 2 });
    const statuses = await race(round, edit, () => acme.post(`/sales/orders/${id}/ship`));
    expect(statuses).toEqual([expect.toBeOneOf([200, 409]), 200]);
    if (statuses[0] === 200) edited.push({ item: items[0].id, order: id });
  }
  expect((await acme.list("/sales/items", { quantity: 2 })).map(({ id }) => id)).toEqual(
    edited.map(({ item }) => item),
  );
  const updates = (await acme.list("/changes", { limit: 500 }))
    .filter(({ action }) => action === "update")
    .map(({ id }) => id);
  for (const { item, order } of edited) expect(updates.indexOf(item)).toBeLessThan(updates.indexOf(order));
});

test("of a reference to a row and that row's delete, exactly one succeeds", async () => {
  const products = await acme.create("/sales/products", many(product));
  const order = await acme.create("/sales/orders", { name: "Tea" });
  for (const [round, { id }] of products.entries()) {
    const refer = () => acme.post(`/sales/orders/${order.id}/items`, { name: "Chai", productId: id });
    const statuses = await race(round, refer, () => acme.delete(`/sales/products/${id}`));
    expect(statuses).toBeOneOf([
      [201, 409],
      [422, 204],
    ]);
  }
  const [items, live] = [await acme.list("/sales/items"), await acme.list("/sales/products")];
  expect(items.map(({ productId }) => productId)).toEqual(live.map(({ id }) => id));
});

test("restoring an item while its order is deleted never leaves it live", async () => {
  const orders = await acme.create(
    "/sales/orders",
    many(() => ({ name: "Tea", items: [{ name: "Chai" }] })),
  );
  await succeeding(acme.delete("/sales/items?name=Chai"));
  for (const [round, { id, items }] of orders.entries()) {
    const restore = () => acme.post(`/sales/items/${items[0].id}/restore`);
    expect(await race(round, restore, () => acme.delete(`/sales/orders/${id}`))).toEqual([
      expect.toBeOneOf([200, 409]),
      204,
    ]);
  }
  expect(await acme.list("/sales/items")).toEqual([]);
});

test("batches that write the same groups in opposite orders all succeed", async () => {
  const products = await acme.create("/sales/products", [product("A"), product("B")]);
  const operations = products.map(({ id }) => ({
    method: "POST",
    path: `/sales/products/${id}/increment`,
    body: { stock: 1 },
  }));
  const responses = await atOnce(20, (turn) =>
    acme.post("/batch", { operations: turn % 2 ? operations : operations.toReversed() }),
  );
  expect(tally(responses)).toEqual({ 200: 20 });
  expect(await acme.list("/sales/products")).toMatchObject([{ stock: 20 }, { stock: 20 }]);
});

test.each([
  ["ships it", "status = 'shipped'", {}, 409],
  ["deletes it", "deleted_at = now()", {}, 404],
  ["moves its version", "notes = 'Later'", { version: 1 }, 409],
  ["changes another field", "notes = 'Later'", {}, 200],
])(
  "an order's patch that waits for a write which %s is judged by the outcome",
  async (_case, change, given, status) => {
    const { id } = await acme.create("/sales/orders", { name: "Tea", status: "placed" });
    const first = await beginSql(stack, acme);
    await first.query(`update orders set ${change}`);
    const patched = acme.patch(`/sales/orders/${id}`, { name: "Coffee", ...given });
    await first.holdsUpAnother();
    await first.commit();
    expect((await patched).status).toBe(status);
    expect((await acme.read(`/sales/orders/${id}`, { deleted: "include" })).name).toBe(
      status === 200 ? "Coffee" : "Tea",
    );
  },
);
