import { beforeEach, expect, test } from "vitest";
import { queryOnce } from "../../src/local/postgres/query.ts";
import { keyOf } from "../http/outcomes.ts";
import { succeeding } from "../repository/write/outcomes.ts";
import { newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { listen } from "./receiver.ts";

const stack = useStack("roster");
let acme, site, skill;
beforeEach(async () => {
  acme = await newTenant(stack, "acme");
  [site, skill] = [await acme.create("/plan/sites", {}), await acme.create("/plan/skills", {})];
});

const dataOf = async (receiver, count) => (await receiver.until(count)).map(({ data }) => data);
const calls = async () => (await acme.list("/plan/receipts")).map(({ call }) => JSON.parse(call));

test("every event of a child has its parentId, at any depth, and a purge keeps no other value", async () => {
  const receiver = await listen(acme, ["plan.pause.*"]);
  const { id: parentId } = await acme.create("/plan/shifts", { parentId: site.id });
  const { id } = await acme.create("/plan/pauses", { parentId });
  await succeeding(acme.patch(`/plan/pauses/${id}`, { skillId: skill.id }));
  await succeeding(acme.delete(`/plan/pauses/${id}`));
  await receiver.until(3);
  await succeeding(acme.delete(`/plan/sites/${site.id}?purge=true`));
  const events = await dataOf(receiver, 4);
  expect(events).toMatchObject(["create", "update", "delete", "delete"].map((action) => ({ action, parentId })));
  expect([events[3].purged, events[3].changes, "skillId" in events[3]]).toEqual([true, {}, false]);
  const kept = await queryOnce(stack.ownerUrl, "select akeys(before) from kindred.history where entity_id = $1", [
    keyOf(id),
  ]);
  expect(kept).toEqual([{ akeys: ["parent_id"] }]);
});

test("a root's event has no parentId", async () => {
  const receiver = await listen(acme, ["plan.site.*"]);
  await acme.create("/plan/sites", {});
  expect(Object.keys((await dataOf(receiver, 1))[0])).toEqual([
    "kind",
    "id",
    "version",
    "action",
    "at",
    "by",
    "changes",
  ]);
});

test.each([
  ["need", "skills", () => ({ parentId: site.id, skillId: skill.id })],
  ["lesson", "topics", () => ({ venueId: site.id, topicId: skill.id })],
])("the events of the link %s name both ends, on delete too", async (link, list, ends) => {
  const receiver = await listen(acme, [`plan.${link}.*`]);
  await succeeding(acme.patch(`/plan/sites/${site.id}`, { [list]: [skill.id] }));
  await receiver.until(1);
  await succeeding(acme.patch(`/plan/sites/${site.id}`, { [list]: [] }));
  expect(await dataOf(receiver, 2)).toMatchObject(["create", "delete"].map((action) => ({ action, ...ends() })));
});

test("an event that is sent late has the ends of its own version", async () => {
  const [receiver, other] = [await listen(acme, ["plan.lesson.*"]), await acme.create("/plan/skills", {})];
  await succeeding(acme.patch(receiver.path, { state: "disabled" }));
  const { id } = await acme.create("/plan/lessons", { venueId: site.id, topicId: skill.id });
  await succeeding(acme.patch(`/plan/lessons/${id}`, { topicId: other.id }));
  await succeeding(acme.patch(receiver.path, { state: "active" }));
  const events = await dataOf(receiver, 2);
  expect(events.map(({ topicId }) => topicId)).toEqual([skill.id, other.id]);
});

test("a subscriber is given them too", async () => {
  await acme.create("/plan/shifts", { parentId: site.id });
  await expect.poll(calls).toMatchObject([{ kind: "shift", parentId: site.id }]);
  const { id } = await acme.create("/plan/lessons", { venueId: site.id, topicId: skill.id });
  await succeeding(acme.delete(`/plan/lessons/${id}`));
  await expect.poll(calls).toMatchObject([{}, { id, purged: true, venueId: site.id, topicId: skill.id }]);
});
