import { createClient } from "kindred-api/client";
import { expect, test } from "vitest";
import { newKey, newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { namesIn, newClient } from "./clients.ts";

const stack = useStack();

test("ids that are made offline ascend, and a tree with them is stored once", async () => {
  const { client, sent } = await newClient(stack);
  const { orders, items } = client.sales;
  const names = Array.from({ length: 50 }, (_, at) => `Item ${at}`);
  const lines = names.map((name) => ({ id: items.newId("itm"), name }));
  const tree = { id: orders.newId("ord"), name: "Tea", items: lines.toReversed() };
  expect(sent).toEqual([]);
  expect(await orders.create(tree)).toMatchObject(tree);
  await expect(orders.create(tree)).rejects.toMatchObject({ status: 409, code: "duplicate" });
  expect(namesIn((await items.findMany({ limit: 100 })).data)).toEqual(names);
});

test("without a prefix, the client asks for the prefixes once", async () => {
  const { client, sent } = await newClient(stack);
  const [id, customerId] = await Promise.all([client.sales.orders.newId(), client.sales.customers.newId()]);
  const itemId = await client.sales.items.under(id).newId();
  expect([id, customerId, itemId].map((one) => one.split("_")[0])).toEqual(["ord", "cus", "itm"]);
  expect(sent.map(({ url }) => url.pathname)).toEqual(["/api/v1/me/prefixes"]);
  expect((await client.sales.orders.create({ id, name: "Tea" })).id).toBe(id);
});

test("a failure to learn the prefixes is not kept", async () => {
  const between = (send, at) => (at === 0 ? Promise.reject(new TypeError("Offline")) : send());
  const { client } = await newClient(stack, { between, retries: 0 });
  await expect(client.sales.orders.newId()).rejects.toThrow();
  expect(await client.sales.orders.newId()).toMatch(/^ord_/);
});

test("a caller is told the prefixes only of the kinds that it may use", async () => {
  const narrow = await newKey(stack, await newTenant(stack, "acme"), ["sales.orders:write"]);
  expect(await narrow.read("/me/prefixes")).toEqual({ "sales.orders": "ord" });
  const client = createClient({ url: stack.url, token: narrow.key });
  await expect(client.sales.products.newId()).rejects.toMatchObject({ code: "forbidden" });
});
