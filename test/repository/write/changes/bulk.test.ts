import { beforeEach, expect, test } from "vitest";
import { duplicate, invalidQuery, keyOf, NOT_FOUND, namesOf, unusedId } from "../../../http/outcomes.ts";
import { newTenant } from "../../../support/client.ts";
import { useStack } from "../../../support/stack.ts";
import { beginSql, conflict, refused, succeeding } from "../outcomes.ts";

const stack = useStack();
let acme, orders;
beforeEach(async () => {
  acme = await newTenant(stack, "acme");
  orders = await acme.create("/sales/orders", [
    { name: "Tea", shipCountry: "Peru", items: [{ name: "Chai" }, { name: "Sencha" }] },
    { name: "Rice", shipCountry: "Peru", items: [{ name: "Basmati" }] },
    { name: "Salt", shipCountry: "Chile", status: "shipped", items: [{ name: "Chai" }] },
  ]);
});

const names = async (kind, query) => namesOf(await acme.list(`/sales/${kind}`, query));

test.each([
  ["shipCountry=Peru", ["Tea", "Rice"]],
  ["items.name=Chai", ["Tea", "Salt"]],
  ["q=ric", ["Rice"]],
  ['filter={"not":{"name":"Tea"}}', ["Rice", "Salt"]],
  ["name=Oil", []],
])("PATCH and DELETE with ?%s reach every match, and nothing else", async (query, matches) => {
  expect(await succeeding(acme.patch(`/sales/orders?${query}`, { notes: "Seen" }))).toEqual({ count: matches.length });
  expect(await names("orders", { notes: "Seen", version: 2 })).toEqual(matches);
  expect(await succeeding(acme.delete(`/sales/orders?${query}`))).toEqual({ count: matches.length });
  expect(await names("orders", { deleted: "only" })).toEqual(matches);
});

test("a delete by filter is one delete for each match, which is restored by itself", async () => {
  await succeeding(acme.delete("/sales/orders?shipCountry=Peru"));
  await succeeding(acme.post(`/sales/orders/${orders[1].id}/restore`));
  expect(await names("items")).toEqual(["Basmati", "Chai"]);
});

test("beneath a parent, a filter keeps to that parent", async () => {
  expect(await succeeding(acme.delete(`/sales/orders/${orders[0].id}/items?name=Chai`))).toEqual({ count: 1 });
  expect(await refused(stack, acme, () => acme.delete(`/sales/orders/${unusedId("ord")}/items?name=Chai`))).toEqual(
    NOT_FOUND,
  );
});

test("one match that can't be changed stops them all", async () => {
  const patching = (path, body) => refused(stack, acme, () => acme.patch(path, body));
  expect(await patching("/sales/orders?freight=0", { freight: 1 })).toEqual(conflict("invalid_state", "freight"));
  expect(await patching("/sales/orders?shipCountry=Peru", { number: 1 })).toEqual(duplicate("number"));
});

test.each([
  ["", "filter"],
  ["q=", "q"],
  ["q=%20", "q"],
  ["filter={}", "filter"],
  ['filter={"and":[]}', "filter"],
  ['filter={"or":[{}]}', "filter"],
  ["name=Tea&limit=1", "limit"],
  ["name=Tea&deleted=include", "deleted"],
  ["name=Tea&purge=true", "purge"],
  ["nmae=Tea", "nmae"],
])("?%s is 400 for both", async (query, path) => {
  expect(await refused(stack, acme, () => acme.patch(`/sales/orders?${query}`, { notes: "Seen" }))).toEqual(
    invalidQuery(path),
  );
  expect(await refused(stack, acme, () => acme.delete(`/sales/orders?${query}`))).toEqual(invalidQuery(path));
});

test("a row that stops matching while the write waits for it is left alone", async () => {
  const script = await beginSql(stack, acme);
  await script.query("update orders set ship_country = 'Chile' where id = $1", keyOf(orders[0].id));
  const deleting = acme.delete("/sales/orders?shipCountry=Peru");
  await script.holdsUpAnother();
  await script.commit();
  expect(await succeeding(deleting)).toEqual({ count: 1 });
  expect(await names("orders")).toEqual(["Tea", "Salt"]);
});

test("a patch by filter keeps derived fields in step", async () => {
  await acme.create("/sales/customers", { code: "A", name: "Alfreds" });
  await succeeding(acme.patch("/sales/customers?code=A", { name: "Émile" }));
  expect(await acme.list("/sales/customers")).toMatchObject([{ searchName: "emile" }]);
});

test("where matches break different rules, the refusal doesn't depend on the order of the rows", async () => {
  const frozen = [
    { name: "Oil", freight: "1", status: "shipped" },
    { name: "Wax", freight: "2", status: "shipped" },
  ];
  await acme.create("/sales/orders", [
    ...frozen.map((order) => ({ ...order, shipCountry: "Fiji" })),
    ...frozen.toReversed().map((order) => ({ ...order, shipCountry: "Togo" })),
  ]);
  for (const country of ["Fiji", "Togo"]) {
    const { status, body } = await acme.patch(`/sales/orders?shipCountry=${country}`, { name: "Oil", freight: "2" });
    expect([status, body.errors[0].path]).toEqual([409, "name"]);
  }
});
