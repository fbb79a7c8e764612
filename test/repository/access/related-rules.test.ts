import { beforeEach, describe, expect, test } from "vitest";
import { newKey, newTenant } from "../../support/client.ts";
import { useStack } from "../../support/stack.ts";
import { beginSql } from "../write/outcomes.ts";

const stack = useStack("office");
let boss, ann;
beforeEach(async () => {
  boss = await newTenant(stack, "acme");
  const kinds = ["teams", "members", "memos", "books", "bills", "desks", "folders", "papers", "seals"];
  ann = await newKey(
    stack,
    boss,
    kinds.map((plural) => `office.${plural}:admin`),
  );
});

describe("a rule on a team's members", () => {
  let team, at;
  beforeEach(async () => {
    team = await boss.create("/office/teams", { members: [{ user: ann.actor }], memos: [{ name: "Plan" }] });
    at = `/office/teams/${team.id}`;
  });

  test("lets a member restore the deleted team", async () => {
    await boss.delete(at);
    expect(await ann.list("/office/memos", { deleted: "only" })).toMatchObject([{ name: "Plan" }]);
    expect((await ann.post(`${at}/restore`)).status).toBe(200);
  });

  test("keeps a former member out of it", async () => {
    await boss.delete(`/office/members/${team.members[0].id}`);
    await boss.delete(at);
    expect(await ann.list("/office/memos", { deleted: "only" })).toEqual([]);
    expect(await ann.list("/changes")).toEqual([]);
    const answers = [
      await ann.get(`${at}/history`),
      await ann.post(`${at}/restore`),
      await ann.delete(`${at}?purge=true`),
    ];
    expect(answers.map(({ status }) => status)).toEqual([404, 404, 404]);
    expect(await boss.list("/office/teams", { deleted: "only" })).toHaveLength(1);
  });
});

describe("when a book's shelf changes hands between a write's check and its change", () => {
  async function meanwhile(write) {
    const shelf = await boss.create("/office/shelves", { owner: ann.actor });
    const book = await boss.create("/office/books", { name: "Atlas", shelfId: shelf.id });
    const script = await beginSql(stack, boss);
    // This lets a row be locked and checked, and holds up its change.
    await script.query("lock table books in share mode");
    const writing = write(`/office/books/${book.id}`);
    await script.holdsUpAnother();
    await script.query("update shelves set owner = 'bob'");
    await script.commit();
    return (await writing).status;
  }

  test("a delete that is acknowledged has been made", async () => {
    expect(await meanwhile((at) => ann.delete(at))).toBe(204);
    expect(await boss.list("/office/books")).toEqual([]);
  });

  test("a patch is refused, since its result would be out of sight", async () => {
    expect(await meanwhile((at) => ann.patch(at, { name: "Almanac" }))).toBe(403);
    expect(await boss.list("/office/books")).toMatchObject([{ name: "Atlas" }]);
  });
});

test("a patch asks the rule of what it refers to only if it sets the reference", async () => {
  const [bill, region] = [await boss.create("/office/bills", {}), await boss.create("/office/regions", {})];
  expect((await ann.patch(`/office/bills/${bill.id}`, { name: "Rent" })).status).toBe(200);
  expect((await ann.patch(`/office/bills/${bill.id}`, { regionId: region.id })).status).toBe(403);
});

test("a hard delete may not erase a deleted descendant that a rule hides", async () => {
  const folder = await boss.create("/office/folders", { papers: [{ seals: [{ secret: true }] }] });
  await boss.delete(`/office/papers/${folder.papers[0].id}`);
  expect((await ann.delete(`/office/folders/${folder.id}`)).status).toBe(403);
  expect(await boss.list("/office/papers", { deleted: "only" })).toHaveLength(1);
});

test.each(["/", "?id="])("a delete at desks%s goes ahead when its hook takes the desk out of sight", async (way) => {
  const { id } = await ann.create("/office/desks", { owner: ann.actor });
  expect((await ann.delete(`/office/desks${way}${id}`)).status).toBeLessThan(300);
  expect(await boss.list("/office/desks", { deleted: "only" })).toMatchObject([{ id, owner: null }]);
});
