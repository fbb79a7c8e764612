import { beforeEach, expect, test } from "vitest";
import { writingNothing } from "../http/outcomes.ts";
import { useStack } from "../support/stack.ts";
import { newCallers } from "./callers.ts";

const stack = useStack("crossroads");
let acme, boss, ann;
beforeEach(async () => {
  ({ acme, boss, ann } = await newCallers(stack));
});

/** Deletes the entity at a later instant than it was last changed, and gives that earlier one. */
async function deleteLater(path, { updatedAt }) {
  await expect.poll(() => Date.now()).toBeGreaterThan(Date.parse(updatedAt) + 1);
  await boss.delete(path);
  return updatedAt;
}

test("a blocked caller is not shown a deleted file's past, nor its children's", async () => {
  const file = await boss.create("/files", { blocks: [{ who: ann.actor }], pages: [{ text: "Secret" }] });
  const asOf = await deleteLater(`/files/${file.id}`, file.pages[0]);
  for (const path of [`/files/${file.id}`, `/pages/${file.pages[0].id}`]) {
    expect((await boss.get(path, { asOf })).status).toBe(200);
    const answers = [
      await ann.get(path, { asOf }),
      await ann.get(`${path}/history`),
      await ann.get(path, { deleted: "include" }),
    ];
    expect(answers.map(({ status }) => status)).toEqual([404, 404, 404]);
  }
});

test("a member is shown the deleted team's past, and finds its children by id", async () => {
  const team = await boss.create("/teams", { name: "Red", members: [{ who: ann.actor }] });
  const [member] = team.members;
  const asOf = await deleteLater(`/teams/${team.id}`, member);
  expect(await ann.read(`/teams/${team.id}`, { asOf })).toMatchObject({ name: "Red" });
  expect(await ann.find(member.id, { deleted: "include" })).toMatchObject({
    path: `/api/v1/all/teams/${team.id}/members/${member.id}`,
  });
});

test("a rule judges a new team with its inline members, and with what its hooks add", async () => {
  expect((await ann.post("/teams", { members: [{ who: ann.actor }] })).status).toBe(201);
  expect((await ann.post("/teams", { name: "Founded" })).status).toBe(201);
  expect((await writingNothing(stack, acme, () => ann.post("/teams", { members: [{ who: "bob" }] }))).status).toBe(403);
});

test.each([
  ["a patch", ({ id }) => ann.patch(`/members/${id}`, { who: "bob" })],
  ["a patch by filter", ({ who }) => ann.patch(`/members?who=${who}`, { who: "bob" })],
  ["an upsert", ({ id }) => ann.post("/members?upsert=id", { id, who: "bob" })],
])("one's own membership can't be given away by %s", async (_way, giveAway) => {
  const { members } = await boss.create("/teams", { members: [{ who: ann.actor }] });
  expect((await writingNothing(stack, acme, () => giveAway(members[0]))).status).toBe(403);
  expect((await ann.delete(`/members/${members[0].id}`)).status).toBe(204);
});
