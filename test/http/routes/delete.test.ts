import { beforeEach, expect, test } from "vitest";
import { queryOnce } from "../../../src/local/postgres/query.ts";
import { newTenant } from "../../support/client.ts";
import { useStack } from "../../support/stack.ts";
import { invalidBody, keyOf, NOT_FOUND, namesOf, refusal, type Tenant, writingNothing } from "../outcomes.ts";

const stack = useStack();
let acme: Tenant;
beforeEach(async () => {
  acme = await newTenant(stack, "acme");
});

const packed = (name) => ({ name, packages: [{ label: `${name} tin` }] });
const asOwner = (text) => queryOnce(stack.ownerUrl, text, [keyOf(acme.id)]);

test("DELETE answers 204, hides the entity and its descendants, and keeps their rows", async () => {
  const [tea] = await acme.create("/sales/orders", [
    { name: "Tea", items: [packed("Chai")] },
    { name: "Coffee", items: [packed("Mocha")] },
  ]);
  expect(await acme.delete(`/sales/orders/${tea.id}`)).toMatchObject({ status: 204, text: "" });
  expect(await acme.read("/sales/orders", { count: true })).toMatchObject({ data: [{ name: "Coffee" }], total: 1 });
  expect(namesOf(await acme.list("/sales/items"))).toEqual(["Mocha"]);
  expect(namesOf(await acme.list("/sales/packages"))).toEqual(["Mocha tin"]);
  expect(await asOwner("select label, deleted_by from packages where tenant_id = $1 order by id")).toEqual([
    { label: "Chai tin", deleted_by: tea.createdBy },
    { label: "Mocha tin", deleted_by: null },
  ]);
});

test("deleting a child leaves its parent and its siblings", async () => {
  const tea = await acme.create("/sales/orders", { name: "Tea", items: [packed("Chai"), packed("Assam")] });
  await acme.delete(`/sales/orders/${tea.id}/items/${tea.items[0].id}`);
  expect(namesOf(await acme.list(`/sales/orders/${tea.id}/items`))).toEqual(["Assam"]);
  expect(namesOf(await acme.list(`/sales/orders/${tea.id}/packages`))).toEqual(["Assam tin"]);
});

test("a deleted entity can't be read, changed, deleted again or given children", async () => {
  const tea = await acme.create("/sales/orders", { name: "Tea", items: [{ name: "Chai" }] });
  const path = `/sales/orders/${tea.id}`;
  await acme.delete(path);
  await writingNothing(stack, acme, async () => {
    for (const [method, target, body] of [
      ["GET", path],
      ["PUT", path, { name: "Back" }],
      ["PATCH", path, { name: "Back" }],
      ["DELETE", path],
      ["GET", `${path}/items`],
      ["POST", `${path}/items`, { name: "Late" }],
      ["PATCH", `/sales/items/${tea.items[0].id}`, { name: "Back" }],
    ]) {
      expect(refusal(await acme.send(method, target, body)), `${method} ${target}`).toEqual(NOT_FOUND);
    }
    expect(refusal(await acme.post("/sales/items", { name: "Late", parentId: tea.id }))).toEqual(
      invalidBody("parentId"),
    );
  });
});

test("a deleted entity's unique value is free again", async () => {
  const first = await acme.create("/sales/customers", { code: "A", name: "First" });
  await acme.delete(`/sales/customers/${first.id}`);
  await acme.create("/sales/customers", { code: "A", name: "Second" });
  expect(namesOf(await acme.list("/sales/customers"))).toEqual(["Second"]);
});

test("an entity can't be deleted while a live one refers to it", async () => {
  const customer = await acme.create("/sales/customers", { code: "A", name: "Alfreds" });
  const order = await acme.create("/sales/orders", { name: "Tea", customerId: customer.id });
  const refused = await writingNothing(stack, acme, () => acme.delete(`/sales/customers/${customer.id}`));
  expect(refusal(refused)).toMatchObject({ status: 409, code: "still_referenced" });
  expect(refused.body.detail).toContain("orders");
  await acme.delete(`/sales/orders/${order.id}`);
  expect((await acme.delete(`/sales/customers/${customer.id}`)).status).toBe(204);
});

test("creating children while their order is being deleted leaves none of them live", async () => {
  const given = Array.from({ length: 15 }, () => ({ name: "Tea", items: [{ name: "Chai" }] }));
  for (const { id, items } of await acme.create("/sales/orders", given)) {
    const [nested, deleted, flat] = await Promise.all([
      acme.post(`/sales/orders/${id}/items`, packed("Assam")),
      acme.delete(`/sales/orders/${id}`),
      acme.post("/sales/packages", { label: "Tin", parentId: items[0].id }),
    ]);
    expect(deleted.status).toBe(204);
    expect([201, 404]).toContain(nested.status);
    expect([201, 422]).toContain(flat.status);
  }
  expect(await acme.list("/sales/items")).toEqual([]);
  expect(await acme.list("/sales/packages")).toEqual([]);
});

test("deleting a customer while an order is being made for it lets just one of the two through", async () => {
  const given = Array.from({ length: 15 }, (_, at) => ({ code: `C${at}`, name: "Alfreds" }));
  for (const { id } of await acme.create("/sales/customers", given)) {
    const responses = await Promise.all([
      acme.delete(`/sales/customers/${id}`),
      acme.post("/sales/orders", { name: "Tea", customerId: id }),
    ]);
    expect(["204,422", "409,201"]).toContain(responses.map(({ status }) => status).join());
  }
});
