import { beforeEach, expect, test } from "vitest";
import {
  duplicate,
  invalidBody,
  keyOf,
  NOT_FOUND,
  namesOf,
  pagesOf,
  refusal,
  storedRows,
} from "../../../http/outcomes.ts";
import { newTenant } from "../../../support/client.ts";
import { useStack } from "../../../support/stack.ts";
import { beginSql, conflict, refused, succeeding } from "../outcomes.ts";

const stack = useStack();
let acme, order, at;
beforeEach(async () => {
  acme = await newTenant(stack, "acme");
  const items = ["Chai", "Sencha", "Assam"].map((name) => ({ name, packages: [{ label: `${name} tin` }] }));
  order = await acme.create("/sales/orders", { name: "Tea", items });
  at = `/sales/orders/${order.id}`;
});

const remove = (path) => succeeding(acme.delete(path));
const restore = (path) => succeeding(acme.post(`${path}/restore`));
const itemAt = (place) => `/sales/items/${order.items[place].id}`;
const names = async (path, query) => namesOf(await acme.list(path, query));
const CHAI = { sku: "T1", name: "Chai", price: "18" };

test("a delete stamps the whole subtree with who and when", async () => {
  await remove(at);
  const bins = await Promise.all(
    ["orders", "items", "packages"].map((kind) => acme.list(`/sales/${kind}`, { deleted: "only" })),
  );
  expect(bins.map((bin) => bin.length)).toEqual([1, 3, 3]);
  const { deletedAt } = bins[0][0];
  expect(Date.parse(deletedAt)).toBeGreaterThanOrEqual(Date.parse(order.createdAt));
  for (const row of bins.flat()) expect(row).toMatchObject({ deletedAt, deletedBy: order.createdBy, version: 2 });
  expect(bins[0][0].actions).toEqual([]);
});

test("a restore revives only what that delete took", async () => {
  await remove(itemAt(1));
  await remove(at);
  const restored = await restore(at);
  expect(restored).toMatchObject({ id: order.id, version: 3, actions: ["place", "cancel"] });
  expect(Object.keys(restored).filter((name) => name.startsWith("deleted"))).toEqual([]);
  expect(await names("/sales/items")).toEqual(["Chai", "Assam"]);
  expect(await names("/sales/packages")).toEqual(["Chai tin", "Assam tin"]);
  await restore(itemAt(1));
  expect(await names("/sales/packages")).toEqual(["Chai tin", "Sencha tin", "Assam tin"]);
});

test("what is live, or under a deleted parent, can't be restored", async () => {
  const restoring = (path) => refused(stack, acme, () => acme.post(`${path}/restore`));
  expect(await restoring(at)).toEqual(conflict("not_restorable"));
  await remove(itemAt(0));
  await remove(at);
  for (const path of [itemAt(0), itemAt(1), `${at}/items/${order.items[1].id}`]) {
    expect(await restoring(path)).toEqual(conflict("not_restorable"));
  }
});

test("a child can be restored by itself after hand-written SQL revived only its parent", async () => {
  await remove(at);
  const script = await beginSql(stack, acme);
  await script.query("update orders set deleted_at = null");
  await script.commit();
  expect(await restore(itemAt(0))).toMatchObject({ name: "Chai", version: 3 });
  expect(await names("/sales/items")).toEqual(["Chai"]);
});

test("a deleted entity's unique value is free, and it can't be restored while that is taken", async () => {
  const first = await acme.create("/sales/customers", { code: "A", name: "First" });
  await remove(`/sales/customers/${first.id}`);
  const second = await acme.create("/sales/customers", { code: "A", name: "Second" });
  expect(await refused(stack, acme, () => acme.post(`/sales/customers/${first.id}/restore`))).toEqual(
    duplicate("code"),
  );
  await remove(`/sales/customers/${second.id}`);
  expect(await restore(`/sales/customers/${first.id}`)).toMatchObject({ name: "First" });
});

test.each(["", "?purge=true"])(
  "a tree can't be restored once a row that it refers to has had DELETE%s",
  async (how) => {
    const product = await acme.create("/sales/products", CHAI);
    await succeeding(acme.patch(itemAt(2), { productId: product.id }));
    await remove(at);
    await remove(`/sales/products/${product.id}${how}`);
    expect(await refused(stack, acme, () => acme.post(`${at}/restore`))).toEqual(conflict("not_restorable"));
  },
);

test("a row that live rows refer to can't be deleted in any way, and the problem names their kind", async () => {
  const product = await acme.create("/sales/products", CHAI);
  await succeeding(acme.patch(itemAt(0), { productId: product.id }));
  for (const ending of [`/${product.id}`, `/${product.id}?purge=true`, "?sku=T1"]) {
    const { status, body } = await acme.delete(`/sales/products${ending}`);
    expect({ status, ...body }).toMatchObject({ status: 409, code: "still_referenced", kind: "item" });
    expect(body.detail).toContain("items");
  }
  expect(await acme.list("/sales/products")).toEqual([product]);
});

test("a deleted row can't be referred to", async () => {
  const { id: productId } = await acme.create("/sales/products", CHAI);
  await remove(`/sales/products/${productId}`);
  for (const send of [
    () => acme.post(`${at}/items`, { name: "Chai", productId }),
    () => acme.patch(itemAt(0), { productId }),
    () => acme.patch("/sales/items?name=Chai", { productId }),
  ]) {
    expect(await refused(stack, acme, send)).toEqual(invalidBody("productId"));
  }
});

test("a deleted entity takes no write but restore and purge", async () => {
  await remove(at);
  for (const [method, ending, body] of [
    ["PUT", "", { name: "Rice" }],
    ["PATCH", "", { name: "Rice" }],
    ["DELETE", ""],
    ["POST", "/increment", { freight: 1 }],
    ["POST", "/place"],
    ["POST", "/items", { name: "Rice" }],
  ]) {
    expect(await refused(stack, acme, () => acme.send(method, `${at}${ending}`, body))).toEqual(NOT_FOUND);
  }
  expect((await acme.patch("/sales/orders?name=Tea", { notes: "Late" })).body).toEqual({ count: 0 });
});

test("deleted rows are absent from every read", async () => {
  await remove(itemAt(0));
  expect(refusal(await acme.get(itemAt(0)))).toEqual(NOT_FOUND);
  expect(refusal(await acme.get(`/entities/${order.items[0].id}`))).toEqual(NOT_FOUND);
  expect(await acme.read("/sales/items", { count: true, limit: 1 })).toMatchObject({
    data: [{ name: "Sencha" }],
    total: 2,
  });
  expect(await names(`${at}/packages`)).toEqual(["Sencha tin", "Assam tin"]);
  expect(await names("/sales/items/search", { name: "Chai" })).toEqual([]);
  expect(await names("/sales/orders", { "items.name": "Chai" })).toEqual([]);
  expect(await names("/sales/orders/searchByItems", { name: "Chai" })).toEqual([]);
  expect(namesOf((await acme.read(at, { include: "items" })).items)).toEqual(["Sencha", "Assam"]);
  expect(await acme.list("/sales/items/aggregate", { sum: "quantity" })).toMatchObject([
    { count: 2, sum: { quantity: "2" } },
  ]);
});

test("the recycle bin is paged, sorted, filtered, counted and summed like any list", async () => {
  await remove(itemAt(2));
  await remove(itemAt(0));
  const pages = async (query) => (await pagesOf(acme, "/sales/items", { limit: 1, ...query })).map(namesOf);
  expect(await pages({ deleted: "only" })).toEqual([["Chai"], ["Assam"]]);
  expect(await pages({ deleted: "only", sort: "deletedAt" })).toEqual([["Assam"], ["Chai"]]);
  expect(await pages({ deleted: "include", sort: "-deletedAt" })).toEqual([["Chai"], ["Assam"], ["Sencha"]]);
  expect(await names("/sales/items", { deleted: "only", "name.startsWith": "a" })).toEqual(["Assam"]);
  expect(await names("/sales/items", { deleted: "include", deletedBy: order.createdBy })).toEqual(["Chai", "Assam"]);
  expect((await acme.read(`${at}/items`, { deleted: "only", count: true })).total).toBe(2);
  expect(await acme.list("/sales/items/aggregate", { deleted: "only" })).toMatchObject([{ count: 2 }]);
  expect(await acme.read(itemAt(0), { deleted: "include" })).toMatchObject({ name: "Chai" });
  expect(refusal(await acme.get(itemAt(1), { deleted: "only" }))).toEqual(NOT_FOUND);
});

test("a deleted order shows, and is found by, its deleted descendants", async () => {
  await remove(at);
  const [binned] = await acme.list("/sales/orders", { deleted: "only", include: "items.packages" });
  expect(namesOf(binned.items)).toEqual(["Chai", "Sencha", "Assam"]);
  expect(namesOf(binned.items[0].packages)).toEqual(["Chai tin"]);
  expect(await names("/sales/orders", { deleted: "only", "items.name": "Chai" })).toEqual(["Tea"]);
  expect(await names(`${at}/items`, { deleted: "only" })).toEqual(["Chai", "Sencha", "Assam"]);
});

test.each([
  ["live", async () => {}],
  ["deleted", () => remove(at)],
])("purging a %s order erases it, its descendants and their history", async (_state, prepare) => {
  const other = await acme.create("/sales/orders", { name: "Rice", items: [{ name: "Basmati" }] });
  await remove(itemAt(0));
  await prepare();
  expect((await acme.delete(`${at}?purge=true`)).status).toBe(204);
  expect((await storedRows(stack.ownerUrl, acme)).filter((row) => /Tea|Chai|Sencha|Assam/.test(row))).toEqual([]);
  expect(refusal(await acme.get(`${at}/history`))).toEqual(NOT_FOUND);
  expect(refusal(await acme.post(`${at}/restore`))).toEqual(NOT_FOUND);
  expect(await acme.read(`/sales/orders/${other.id}`, { include: "items" })).toMatchObject(other);
});

test("a delete that waits for a child to be created takes that child too", async () => {
  const script = await beginSql(stack, acme);
  await script.query("select from orders for no key update");
  await script.query("insert into items (id, parent_id, name) values (1, $1, 'Late')", keyOf(order.id));
  const deleting = acme.delete(at);
  await script.holdsUpAnother();
  await script.commit();
  await succeeding(deleting);
  expect(await names("/sales/items")).toEqual([]);
});

// Otherwise a restore that commits between its statements would let it go on without the lock.
test.each([
  ["an edit of a deleted item", () => acme.patch(itemAt(0), { quantity: 2 })],
  ["a create beneath a deleted item", () => acme.post(`${itemAt(0)}/packages`, { label: "Box" })],
])("%s waits for the group's lock", async (_case, send) => {
  await remove(itemAt(0));
  const script = await beginSql(stack, acme);
  await script.query("select from orders for no key update");
  await script.query("update items set deleted_at = null where live is null");
  const writing = send();
  await script.holdsUpAnother();
  await script.commit();
  await succeeding(writing);
});
