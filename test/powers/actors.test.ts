import { createClient } from "kindred-api/client";
import { expect, test } from "vitest";
import { newKey, newTenant, operatorOf } from "../support/client.ts";
import { useStack } from "../support/stack.ts";

const stack = useStack("trade");

test("an API with no members or shares names its keys too, revoked ones included", async () => {
  const acme = await newTenant(stack, "acme");
  const gone = await newKey(stack, acme, ["*"], { name: "Warehouse" });
  const foreign = await newKey(stack, await newTenant(stack, "globex"), ["*"]);
  const { createdBy } = await gone.create("/sales/orders", { name: "Tea" });
  await operatorOf(stack).delete(`/tenants/${acme.id}/keys/${gone.actor}`);
  const { actors } = createClient({ url: stack.url, token: acme.key });
  expect((await actors.list([createdBy, foreign.actor])).data).toEqual([{ id: gone.actor, name: "Warehouse" }]);
  expect((await acme.read("/me/outline")).routes).toContain("GET /me/actors");
  expect((await acme.get("/actors", { id: createdBy })).body.code).toBe("unknown_route");
});
