import { createClient } from "kindred-api/client";
import { expect, test } from "vitest";
import { newKey, newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";

const stack = useStack();
const clientFor = ({ key }) => createClient({ url: stack.url, token: key });

test("duplicate makes a draft with copies of the items and packages, and no number", async () => {
  const acme = await newTenant(stack, "acme");
  const items = [{ name: "Chai", quantity: 2, unitPrice: "3", packages: [{ label: "Box" }] }, { name: "Rice" }];
  const source = await acme.create("/sales/orders", { number: 7, name: "Tea", freight: "4", items });
  for (const action of ["place", "ship"]) await acme.post(`/sales/orders/${source.id}/${action}`);

  const { status, body } = await acme.post(`/sales/orders/${source.id}/duplicate`);
  const copy = { name: "Tea", status: "draft", number: null, invoiceNumber: null, freight: "4.00", total: "6.00" };
  expect([status, body]).toMatchObject([201, copy]);
  expect(await acme.read(`/sales/orders/${body.id}`, { include: "items.packages" })).toMatchObject({
    items: [
      { name: "Chai", quantity: 2, packages: [{ label: "Box" }] },
      { name: "Rice", packages: [] },
    ],
  });
  expect(await acme.list("/sales/items")).toHaveLength(4);
});

test("ranking gives the customers that spent the most, and a clerk may duplicate but not rank", async () => {
  const acme = await newTenant(stack, "acme");
  const [a, b, c] = await acme.create(
    "/sales/customers",
    ["A", "B", "C"].map((code) => ({ code, name: code })),
  );
  const orders = [
    [a, "9"],
    [b, "10"],
    [a, "2"],
    [c, "1"],
    [{}, "99"],
  ];
  const [foreign] = await acme.create(
    "/sales/orders",
    orders.map(([{ id }, unitPrice]) => ({ name: "Tea", customerId: id, items: [{ name: "Chai", unitPrice }] })),
  );
  expect(await clientFor(acme).sales.customers.queries.ranking({ top: 2 })).toEqual({
    data: [
      { customerId: a.id, name: "A", spent: "11.00" },
      { customerId: b.id, name: "B", spent: "10.00" },
    ],
  });

  const { sales } = clientFor(await newKey(stack, acme, undefined, { role: "clerk" }));
  const own = await sales.orders.create({ name: "Own" });
  expect(await sales.orders.commands.duplicate(own.id, { name: "Again" })).toMatchObject({ name: "Again" });
  await expect(sales.orders.commands.duplicate(foreign.id)).rejects.toMatchObject({ status: 404 });
  await expect(sales.customers.queries.ranking()).rejects.toMatchObject({ status: 403 });
});
