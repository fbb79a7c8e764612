import { expect, test } from "vitest";
import { followRenames, recoverPatterns } from "../../src/events/webhooks/renames.ts";
import { newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { redeployable } from "./deployments.ts";
import { startReceiver } from "./receiver.ts";

const stack = useStack("roster");

test.each([
  ["lab.worker.*", "lab.employee", "lab.employee.*", {}],
  ["lab.worker.create", "staff.worker", "staff.worker.create", {}],
  ["lab.*", "staff.employee", "staff.*", {}],
  ["lab.worker.*", "staff.employee", "staff.employee.*", { STORED_WITHOUT_NAMES: "yes" }],
  ["lab.*", "staff.worker", "staff.*", { STORED_WITHOUT_NAMES: "yes" }],
])("a webhook for %s goes on receiving as %s, and shows %s: %j", async (pattern, NAME, renamed, variables) => {
  const [deploy, receiver] = [redeployable(stack, await newTenant(stack, "acme")), await startReceiver()];
  const before = await deploy();
  const { id } = await before.create("/webhooks", { url: receiver.url, events: [pattern] });
  await before.create("/lab/workers", { name: "Ann" });
  await expect.poll(() => before.list(`/webhooks/${id}/deliveries`)).toMatchObject([{ state: "delivered" }]);

  const after = await deploy({ NAME, ...variables });
  await after.create("/plan/skills", { name: "Not listened to" });
  const bob = await after.create(`/${NAME.replace(".", "/")}s`, { name: "Bob" });
  expect((await receiver.until(2)).slice(1)).toMatchObject([{ type: `${NAME}.create`, data: { id: bob.id } }]);
  expect(await after.read(`/webhooks/${id}`)).toMatchObject({ events: [renamed], state: "active" });
});

const BEFORE = { wrk: "lab.worker", skl: "lab.skill", ord: "sales.order" };

test.each([
  ["nothing is renamed", ["*", "lab.*.create", "lab.worker.*"], {}, ["*", "lab.*.create", "lab.worker.*"]],
  ["two entities swap names", ["lab.worker.update"], { wrk: "lab.skill", skl: "lab.worker" }, ["lab.skill.update"]],
  ["one entity leaves its domain", ["lab.*"], { wrk: "sales.worker" }, ["lab.*", "sales.worker.*"]],
  ["a domain joins another", ["sales.*.delete"], { ord: "lab.order" }, ["lab.order.delete"]],
  ["a domain is renamed and grows", ["sales.*"], { ord: "shop.order", crt: "shop.cart" }, ["shop.*"]],
  ["the domain is open", ["*.worker.create"], { wrk: "lab.employee" }, ["lab.employee.create"]],
])("patterns match the same kinds and no others when %s", (_case, patterns, changes, followed) => {
  expect(followRenames(patterns, BEFORE, { ...BEFORE, ...changes })).toEqual(followed);
});

test.each([
  [
    "the prefixes that it listens to",
    ["lab.worker.*", "lab.skill.*"],
    ["wrk", "skl"],
    { wrk: "lab.employee" },
    ["lab.employee.*", "lab.skill.*"],
  ],
  ["an entity's name", ["sales.order.create", "lab.*"], null, { ord: "shop.order" }, ["shop.order.create", "lab.*"]],
  ["nothing, if its entity was dropped", ["lab.tool.*"], ["tol"], {}, ["lab.tool.*"]],
  ["nothing, rather than by a guess", ["hr.*"], null, {}, ["hr.*"]],
])("a webhook with no names and no log is recovered by %s", (_case, patterns, prefixes, changes, recovered) => {
  expect(recoverPatterns(patterns, { logged: {}, prefixes }, { ...BEFORE, ...changes })).toEqual(recovered);
});
