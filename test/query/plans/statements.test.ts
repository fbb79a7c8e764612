import { beforeAll, expect, test } from "vitest";
import { statementsOf } from "../../db/databases.ts";
import { clientOf, newTenant } from "../../support/client.ts";
import { useStack } from "../../support/stack.ts";

const stack = useStack();
const item = { name: "Chai", packages: [{ label: "Tin" }, { label: "Box" }] };
let acme, plain, order;
beforeAll(async () => {
  acme = await newTenant(stack, "acme");
  order = await acme.create("/sales/orders", { name: "Tea", items: [item, item] });
  plain = clientOf(`${(await stack.startWorker({ MAX_KEPT_PLANS: "0" })).url}/api/v1`, acme.key);
  await plain.list("/sales/orders");
});

// The first statement of a request checks the key and sets the tenant. The last of a write asks for its listeners.
// Between two others, one passes on the time that is left. A read of several ends with a check of its snapshot.
test.each([
  ["a get", 2, "GET", "/sales/orders/@"],
  ["a list", 2, "GET", "/sales/orders"],
  ["a filtered and sorted list", 2, "GET", "/sales/orders?freight.gte=0&sort=-orderedOn"],
  ["a list with includes", 2, "GET", "/sales/orders?include=customer,items.packages"],
  ["a list beneath a parent", 5, "GET", "/sales/orders/@/items"],
  ["an aggregate", 2, "GET", "/sales/orders/aggregate?groupBy=shipCountry&sum=freight"],
  ["a create", 3, "POST", "/sales/orders", { name: "Tea" }],
  // One for each level, and one that reads the order's rollups.
  ["a three-level create", 9, "POST", "/sales/orders", { name: "Tea", items: [item, item, item] }],
  ["a patch", 5, "PATCH", "/sales/orders/@", { name: "Coffee" }],
  ["an action", 5, "POST", "/sales/orders/@/place"],
  ["a delete", 7, "DELETE", "/sales/orders/@"],
])("%s is one round trip: of %d statements, or from its third use of one", async (_case, count, method, path, body) => {
  const send = async (client) => {
    const { id } = method === "GET" ? order : await plain.create("/sales/orders", { name: "Tea", items: [item] });
    const before = stack.gateway.roundTrips;
    const statements = await statementsOf(stack, async () => {
      expect((await client.send(method, path.replace("@", id), body)).status).toBeLessThan(300);
    });
    expect(stack.gateway.roundTrips - before).toBe(1);
    return statements.length;
  };
  expect([await send(plain), await send(plain), await send(plain)]).toEqual([count, count, count]);
  await send(acme);
  await send(acme);
  expect(await send(acme)).toBe(1);
});
