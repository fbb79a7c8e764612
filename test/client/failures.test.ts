import { createClient } from "kindred-api/client";
import { expect, test } from "vitest";
import { unusedId } from "../http/outcomes.ts";
import { operatorOf } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { newClient } from "./clients.ts";

const stack = useStack();

test("findById gives null for a missing entity, and an error for a wrong URL, version or collection", async () => {
  const { tenant, client } = await newClient(stack);
  const id = unusedId("ord");
  expect(await client.sales.orders.findById(id)).toBeNull();
  const wrong = [{ url: `${stack.url}/backend` }, { url: `${stack.url}/api/v1` }, { url: stack.url, version: "v9" }];
  for (const other of wrong.map((options) => createClient({ ...options, token: tenant.key }))) {
    await expect(other.sales.orders.findById(id)).rejects.toMatchObject({ code: "unknown_route" });
    await expect(other.entities.findById(id)).rejects.toMatchObject({ code: "unknown_route" });
    await expect(other.webhooks.get(unusedId("whk"))).rejects.toMatchObject({ code: "unknown_route" });
  }
  await expect(client.sale.orders.findById(id)).rejects.toMatchObject({ code: "unknown_route" });
});

test.each(["csv", "ndjson", "xlsx"])("an export as %s that is cut off fails when it is read", async (format) => {
  const cutOff = async (send) => {
    const response = await send();
    return new Response((await response.bytes()).slice(0, -50), response);
  };
  const { tenant, client } = await newClient(stack, { between: cutOff });
  await tenant.create("/sales/orders", Array(20).fill({ name: "Tea", items: [{ name: "Chai" }] }));
  const { orders } = client.sales;
  for (const response of [
    await orders.export({ format }),
    await orders.searchByItems.export({ name: "Chai" }, { format }),
  ])
    await expect(response.text()).rejects.toThrow("before the end");
});

test("a whole export is the file and nothing else, and another server's page is no export", async () => {
  const { tenant, client } = await newClient(stack);
  await tenant.create("/sales/orders", { name: "Tea" });
  const response = await client.sales.orders.export();
  expect(response.headers.get("content-type")).toContain("text/csv");
  expect(await response.text()).toBe((await tenant.get("/sales/orders/export")).text);
  const misled = createClient({ url: "", token: "secret", fetch: () => new Response("<html>") });
  await expect(misled.sales.orders.export()).rejects.toThrow("not an export");
});

test("a write whose answer was lost is not reported as refused by a later attempt that never reached it", async () => {
  const lost = new TypeError("fetch failed");
  const between = async (send, attempt) => {
    if (attempt > 0) return send();
    await send();
    await operatorOf(stack).patch(`/tenants/${tenant.id}`, { suspended: true });
    throw lost;
  };
  const { tenant, client } = await newClient(stack, { between });
  await expect(client.sales.orders.create({ name: "Tea" })).rejects.toBe(lost);
  await expect(client.sales.orders.create({ name: "Tea" })).rejects.toMatchObject({ code: "tenant_suspended" });
});
