import { expect, test } from "vitest";
import { newKey, newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";

const stack = useStack("planner");

test("a refused delete doesn't tell the state of a descendant that the role has no entry for", async () => {
  const acme = await newTenant(stack, "acme");
  const overseer = await newKey(stack, acme, undefined, { role: "overseer" });
  const { id } = await acme.create("/work/projects", { name: "Tea", tasks: [{ title: "Brew", state: "done" }] });
  const path = `/work/projects/${id}`;
  expect([(await overseer.delete(path)).status, (await acme.delete(path)).status]).toEqual([403, 409]);
});
