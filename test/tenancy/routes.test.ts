import { expect, test } from "vitest";
import { invalidBody, namesOf, refusal, unusedId, writingNothing } from "../http/outcomes.ts";
import { newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { createFamily, ENDPOINT_PROBES, KINDS, PROBES } from "./probes.ts";
import { MODEL, WALKS, walkRoute } from "./route-walk.ts";

const stack = useStack();
const twoTenants = () => Promise.all(["acme", "globex"].map((name) => newTenant(stack, name)));

test("probes.ts has a row for every generated route, finder, action, endpoint and kind", () => {
  expect(new Set(Object.keys({ ...PROBES, ...ENDPOINT_PROBES }))).toEqual(new Set(WALKS.map(([name]) => name)));
  expect(new Set([...Object.keys(KINDS), "setting"])).toEqual(new Set(MODEL.kinds.map(({ name }) => name)));
});

test("a single kind has the same id in every tenant, and each tenant reaches only its own entity", async () => {
  const [acme, globex] = await twoTenants();
  const { id } = (await globex.patch("/venue/setting", { currency: "NOK" })).body;
  await acme.put(`/venue/settings/${id}`, { currency: "CHF" });
  expect(JSON.stringify(await acme.list(`/venue/settings/${id}/history`))).not.toContain("NOK");
  expect([await acme.read("/venue/setting"), await globex.read("/venue/setting")]).toMatchObject([
    { id, currency: "CHF", version: 2 },
    { id, currency: "NOK", version: 2 },
  ]);
});

test.each(WALKS)("%s shows and changes nothing of another tenant's", (_name, route) => walkRoute(stack, route));

test.each([
  ["customer", "orders"],
  ["product", "items"],
  ["product", "tags"],
  ["tag", "products"],
])("another tenant's %s has no %s to list, search, aggregate or export", async (kind, relation) => {
  const [acme, globex] = await twoTenants();
  const path = `/sales/${kind}s/${(await createFamily(globex, "Globex"))[kind]}/${relation}`;
  for (const below of ["", "/search", "/aggregate", "/export"])
    expect([(await globex.get(path + below)).status, (await acme.get(path + below)).status]).toEqual([200, 404]);
});

test("each tenant lists and counts its own rows, and has unique values of its own", async () => {
  const [acme, globex] = await twoTenants();
  await acme.create("/sales/customers", [
    { code: "A", name: "Alfreds" },
    { code: "B", name: "Berglunds" },
  ]);
  const theirs = await globex.create("/sales/customers", { code: "A", name: "Antonio" });
  expect(await globex.read("/sales/customers", { count: true })).toEqual({ data: [theirs], next: null, total: 1 });
  const filter = JSON.stringify({ or: [{ id: theirs.id }, { code: { null: false } }] });
  const { data, total } = await acme.read("/sales/customers", { filter, count: true });
  expect({ names: namesOf(data), total }).toEqual({ names: ["Alfreds", "Berglunds"], total: 2 });
});

test("a reference to another tenant's entity is answered like one to an id that never existed", async () => {
  const [acme, globex] = await twoTenants();
  const [own, theirs] = [await createFamily(acme, "Acme"), await createFamily(globex, "Globex")];
  const items = (productId) => [own.product, productId].map((id) => ({ name: "Chai", productId: id }));
  for (const [method, path, bodyWith, at] of [
    ["POST", "/sales/orders", (ids) => ({ name: "Tea", customerId: ids.customer }), "customerId"],
    ["POST", "/sales/orders", (ids) => ({ name: "Tea", items: items(ids.product) }), "items.1.productId"],
    ["PUT", `/sales/orders/${own.order}`, (ids) => ({ name: "Tea", customerId: ids.customer }), "customerId"],
    ["PATCH", `/sales/items/${own.item}`, (ids) => ({ productId: ids.product }), "productId"],
  ]) {
    const foreign = await writingNothing(stack, acme, () => acme.send(method, path, bodyWith(theirs)));
    const missing = await acme.send(method, path, bodyWith({ customer: unusedId("cus"), product: unusedId("prd") }));
    expect(refusal(foreign)).toEqual(invalidBody(at));
    expect(foreign.body).toEqual({ ...missing.body, requestId: expect.any(String) });
  }
});

test("requests of two tenants that run at once each get their own tenant's rows", async () => {
  const tenants = await twoTenants();
  const clubs = await Promise.all(tenants.map((tenant) => tenant.create("/go/clubs", { name: tenant.id })));
  const turns = Array.from({ length: 40 }, (_, at) => at % 2);
  expect(await Promise.all(turns.map((turn) => tenants[turn].list("/go/clubs")))).toEqual(
    turns.map((turn) => [clubs[turn]]),
  );
});
