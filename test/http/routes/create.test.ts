import { beforeEach, describe, expect, test } from "vitest";
import { clientOf, newTenant } from "../../support/client.ts";
import { useStack } from "../../support/stack.ts";
import { duplicate, invalidBody, namesOf, refusal, type Tenant, unusedId, writingNothing } from "../outcomes.ts";

const stack = useStack();
let acme: Tenant;
beforeEach(async () => {
  acme = await newTenant(stack, "acme");
});

const refuse = async (path, body) => refusal(await writingNothing(stack, acme, () => acme.post(path, body)));

test("a created entity has its values, defaults and stamps, and nothing internal", async () => {
  const order = await acme.create("/sales/orders", { name: "Tea" });
  const item = await acme.create(`/sales/orders/${order.id}/items`, { name: "Chai", quantity: 2, unitPrice: 18 });
  expect(item).toEqual({
    id: expect.stringMatching(/^itm_[0-9A-HJKMNP-TV-Z]{13}$/),
    parentId: order.id,
    productId: null,
    productSku: null,
    name: "Chai",
    quantity: 2,
    unitPrice: "18.00",
    discount: "0.00",
    total: "36.00",
    version: 1,
    createdAt: expect.stringMatching(/^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z$/),
    createdBy: expect.stringMatching(/^key_\w{13}$/),
    updatedAt: item.createdAt,
    updatedBy: item.createdBy,
  });
  expect(await acme.read(`/sales/items/${item.id}`)).toEqual(item);
});

test("Location leads to the new entity, however it was created", async () => {
  const order = await acme.create("/sales/orders", { name: "Tea", items: [{ name: "Chai" }] });
  for (const [path, body] of [
    ["/sales/orders", { name: "Plural" }],
    ["/sales/order/", { name: "Singular" }],
    [`/sales/orders/${order.id}/items`, { name: "Nested" }],
    ["/sales/items", { name: "Flat", parentId: order.id }],
    [`/sales/order/${order.id}/package`, { label: "Skipping a level", parentId: order.items[0].id }],
  ]) {
    const created = await acme.post(path, body);
    expect(created.status, path).toBe(201);
    expect(await clientOf(stack.url, acme.key).read(created.headers.get("location"))).toEqual(created.body);
  }
});

test("children are created inline to three levels, and come back in their order", async () => {
  const order = await acme.create("/sales/orders", {
    name: "Tea",
    items: [
      { name: "Chai", packages: [{ label: "z" }, { label: "a", weightGrams: 250 }] },
      { name: "Assam", packages: [] },
      { name: "Sencha", packages: [{ label: "m" }] },
    ],
  });
  const [chai, , sencha] = order.items;
  expect(order.items).toMatchObject([
    { name: "Chai", parentId: order.id, packages: [{ label: "z", parentId: chai.id }, { weightGrams: 250 }] },
    { name: "Assam", parentId: order.id, packages: [] },
    { name: "Sencha", parentId: order.id, packages: [{ label: "m", parentId: sencha.id }] },
  ]);
  expect(await acme.list(`/sales/orders/${order.id}/packages`)).toEqual([...chai.packages, ...sencha.packages]);
  expect(await acme.read(`/sales/orders/${order.id}`)).not.toHaveProperty("items");
});

test("an array is created in its order, each member under its own parent", async () => {
  const [tea, coffee] = await acme.create("/sales/orders", [{ name: "Tea" }, { name: "Coffee" }]);
  const given = [
    { name: "Mocha", parentId: coffee.id },
    { name: "Chai", parentId: tea.id, packages: [{ label: "Tin" }] },
    { name: "Java", parentId: coffee.id },
  ];
  expect(await acme.create("/sales/items", given)).toMatchObject(given);
  expect(namesOf(await acme.list("/sales/items"))).toEqual(["Mocha", "Chai", "Java"]);
  expect(namesOf(await acme.list(`/sales/orders/${tea.id}/packages`))).toEqual(["Tin"]);
  expect(await acme.list(`/sales/orders/${coffee.id}/packages`)).toEqual([]);
});

test("an empty array creates nothing", async () => {
  expect(await writingNothing(stack, acme, () => acme.create("/sales/items", []))).toEqual([]);
});

test("stamps and computed fields in the body are ignored", async () => {
  const given = { version: 9, createdAt: "2000-01-01T00:00:00.000Z", createdBy: "nobody" };
  const order = await acme.create("/sales/orders", { name: "Tea", items: [{ name: "Chai", total: "99", ...given }] });
  expect(order.items).toMatchObject([
    { total: "0.00", version: 1, createdAt: expect.not.stringMatching(/^2000/), createdBy: order.createdBy },
  ]);
});

describe("a refused create names each fault and writes nothing", () => {
  const named = (more) => ({ name: "Tea", ...more });
  test.each([
    ["a required field left out", "orders", {}, invalidBody("name")],
    ["an id of another kind", "orders", named({ id: unusedId("itm") }), invalidBody("id")],
    ["a member that is no object", "orders", [named(), 7], invalidBody("1")],
    ["children that are no array", "orders", named({ items: { name: "Chai" } }), invalidBody("items")],
    ["a bad child", "orders", named({ items: [named(), named({ quantity: 0 })] }), invalidBody("items.1.quantity")],
    [
      "faults at three levels",
      "orders",
      [named(), { name: 1, items: [named({ discount: "x", packages: [{ label: "a" }, {}] })] }],
      invalidBody("1.name", "1.items.0.discount", "1.items.0.packages.1.label"),
    ],
    ["a missing customer", "orders", named({ customerId: unusedId("cus") }), invalidBody("customerId")],
    ["a reference of another kind", "orders", named({ customerId: unusedId("prd") }), invalidBody("customerId")],
    ["a flat child with no parent", "items", named(), invalidBody("parentId")],
    ["a flat child of a missing parent", "items", named({ parentId: unusedId("ord") }), invalidBody("parentId")],
    ["a parent for a root", "orders", named({ parentId: unusedId("ord") }), invalidBody("parentId")],
    ["a repeat in one array", "orders", [1, null, null, 1].map((number) => named({ number })), duplicate("3.number")],
  ])("%s", async (_case, plural, body, expected) => {
    expect(await refuse(`/sales/${plural}`, body)).toEqual(expected);
  });

  test("a missing or deleted product, among good ones", async () => {
    const products = ["kept", "gone"].map((sku) => ({ sku, name: sku, price: "1" }));
    const [kept, gone] = await acme.create("/sales/products", products);
    await acme.delete(`/sales/products/${gone.id}`);
    const items = [kept.id, unusedId("prd"), null, gone.id].map((productId) => named({ productId }));
    expect(await refuse("/sales/orders", named({ items }))).toEqual(
      invalidBody("items.1.productId", "items.3.productId"),
    );
  });

  test("a unique value that is taken", async () => {
    await acme.create("/sales/customers", named({ code: "A" }));
    expect(await refuse("/sales/customers", named({ code: "A" }))).toEqual(duplicate("code"));
    expect(await refuse("/sales/customers", [named({ code: "B" }), named({ code: "A" })])).toEqual(duplicate("1.code"));
  });

  test("a parentId that contradicts the path", async () => {
    const [tea, coffee] = await acme.create("/sales/orders", [named({ items: [named()] }), named()]);
    const beneathCoffee = `/sales/orders/${coffee.id}`;
    expect(await refuse(`${beneathCoffee}/items`, named({ parentId: tea.id }))).toEqual(invalidBody("parentId"));
    expect(await refuse(`${beneathCoffee}/packages`, [{ label: "Tin", parentId: tea.items[0].id }])).toEqual(
      invalidBody("0.parentId"),
    );
  });
});

test("of several creates at once with one unique value, one succeeds", async () => {
  const attempts = Array.from({ length: 4 }, () => acme.post("/sales/customers", { code: "A", name: "Alfreds" }));
  expect((await Promise.all(attempts)).map(({ status }) => status).sort()).toEqual([201, 409, 409, 409]);
});

test("/new gives an unsaved entity with its defaults, which can be filled in and posted", async () => {
  const order = await acme.create("/sales/orders", { name: "Tea" });
  const blank = await writingNothing(stack, acme, () => acme.read(`/sales/orders/${order.id}/items/new`));
  expect(blank).toMatchObject({ parentId: order.id, quantity: 1, unitPrice: "0.00", discount: "0.00" });
  expect(blank).not.toHaveProperty("id");
  expect(await acme.create("/sales/items", { ...blank, name: "Chai" })).toMatchObject({ ...blank, name: "Chai" });
  expect(await acme.read("/sales/orders/new")).toMatchObject({ status: "draft", freight: "0.00", notes: null });
});
