import { integer, text } from "drizzle-orm/pg-core";
import { createApi, entity, ref } from "kindred-api";
import { beforeAll, expect, test } from "vitest";
import { clientOf, newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";

const stack = useStack("campus");
const PEOPLE = "/people/people";
let acme, ann, bob;
beforeAll(async () => {
  acme = await newTenant(stack, "acme");
  ann = await acme.create(PEOPLE, { name: "Ann", nickname: "A", badges: 7 });
  bob = await acme.create(PEOPLE, { name: "Bob", mentorId: ann.id });
  await acme.create("/campus/loans", { lenderId: ann.id, borrowerId: bob.id });
  await acme.create("/campus/prizes", { winnerId: ann.id });
  await acme.create("/campus/tallies", [
    { counts: 1, includeId: ann.id },
    { counts: 2, includeId: bob.id },
  ]);
});

test("a reference has a relation back unless it is to its own kind, hidden, unlisted or declined", async () => {
  const { "x-kindred": outline } = await acme.read("/openapi.json");
  const { relations } = outline.kinds.find(({ name }) => name === "person");
  const names = relations.filter(({ type }) => type === "referrers").map(({ name }) => name);
  expect(names.toSorted()).toEqual([
    "credits",
    "enrolments",
    "loans",
    "memberships",
    "offices",
    "prizes",
    "pupils",
    "tallies",
  ]);
  expect(await acme.list(PEOPLE, { badges: 7, counts: "pupils,credits,loans" })).toMatchObject([
    { badges: 7, counts: { pupils: 1, credits: 1, loans: 0 } },
  ]);
});

test("a relation's list is served across domains, by the relation's name", async () => {
  expect(await acme.list(`${PEOPLE}/${ann.id}/credits`)).toMatchObject([{ borrowerId: bob.id }]);
  expect(await acme.list(`${PEOPLE}/${ann.id}/pupils`)).toMatchObject([{ name: "Bob" }]);
  expect((await acme.get(`${PEOPLE}/${ann.id}/votes`)).status).toBe(404);
});

test("the application's middleware takes no relation's route", async () => {
  expect(await acme.list(`${PEOPLE}/${ann.id}/prizes/aggregate`)).toEqual([{ group: {}, count: 1 }]);
});

test.each(["", "/overridden"])(
  "a version's names hold in shaped lists, counts and a relation's route %s",
  async (mount) => {
    const v2 = clientOf(`${stack.url}${mount}/api/v2`, acme.key);
    const shape = { "include.pupils.sort": "-fullName", "include.pupils.filter": '{"fullName": "Bob"}' };
    const found = await v2.list(PEOPLE, {
      "pupils.count": 1,
      "pupils.fullName": "Bob",
      sort: "pupils.count",
      include: "pupils",
      counts: "pupils",
      ...shape,
    });
    expect(found).toMatchObject([{ fullName: "Ann", counts: { pupils: 1 }, pupils: [{ fullName: "Bob" }] }]);
    expect(await v2.list(`${PEOPLE}/${ann.id}/pupils`, { "fullName.ne": "Cy" })).toMatchObject([{ fullName: "Bob" }]);
  },
);

test("a field called counts and a relation called include are filtered with .eq", async () => {
  expect(await acme.list("/campus/tallies", { "counts.eq": 2 })).toMatchObject([{ counts: 2 }]);
  expect(await acme.list("/campus/tallies", { "include.name.eq": "Ann" })).toMatchObject([{ counts: 1 }]);
});

const shelf = entity("shelf", {
  prefix: "shf",
  columns: {
    name: text(),
    state: text({ enum: ["full", "bare"] })
      .notNull()
      .default("full"),
  },
  lifecycle: { field: "state", actions: { empty: { from: "full", to: "bare" } } },
});
const topic = entity("topic", { prefix: "top", columns: {} });
const link = (more) => ({ parent: shelf, columns: { topicId: ref(topic).notNull() }, ...more });

test.each([
  [{ columns: { shelfId: ref(shelf, { inverse: "name" }) } }, /"name" for a relation is taken/],
  [{ columns: { shelfId: ref(shelf, { inverse: "history" }) } }, /"history" for a relation is taken, reserved/],
  [
    { columns: { aId: ref(shelf, { inverse: "all" }), bId: ref(shelf, { inverse: "all" }) } },
    /"all" for a relation is taken/,
  ],
  [
    { columns: { shelfId: ref(shelf, { inverse: "all" }) }, hidden: ["shelfId"] },
    /can't have an inverse, since it is hidden/,
  ],
  [
    { columns: { aId: ref(shelf), bId: ref(shelf) } },
    /"books" for a relation is taken twice, by "aId" and "bId".*\{ inverse/,
  ],
  [{ plural: "name", columns: { shelfId: ref(shelf) } }, /"name" for a relation is taken.*\{ inverse: false \}/],
  [{ parent: shelf, columns: { homeId: ref(shelf) } }, /"books" for a relation is taken/],
  [{ parent: shelf, columns: { count: integer() } }, /"count" is the size of a list of books.*integer\("count"\)/],
  [{ columns: { countId: ref(shelf) } }, /"count" is the size of a list of books.*Rename the relation/],
  [{ columns: { shelfId: ref(shelf, { inverse: "counts" }) } }, /"counts" holds the sizes of its lists/],
  [{ columns: { name: text(), relevance: integer() }, search: ["name"] }, /"relevance" sorts the results of a search/],
  [{ columns: { shelfId: ref(shelf, { inverse: "empty" }) } }, /"empty" names both an action and a relation/],
  [{ parent: shelf, plural: "empty", columns: {} }, /"empty" names both an action and a child/],
  [{ parent: shelf, columns: { homeId: ref(shelf, { inverse: "book" }) } }, /names both a relation and a child/],
  [link({ manyToMany: { topics: "topicId" } }), /a name for each of two fields/],
  [link({ manyToMany: { topics: "topikId", shelves: "parentId" } }), /Did you mean "topicId"/],
  [link({ manyToMany: { name: "topicId", shelves: "parentId" } }), /"name" for a relation is taken/],
  [
    link({ columns: { topicId: ref(topic) }, manyToMany: { topics: "topicId", shelves: "parentId" } }),
    /with .notNull\(\)/,
  ],
  [
    link({ columns: { aId: ref(topic).notNull(), bId: ref(topic).notNull() }, manyToMany: { as: "aId", bs: "bId" } }),
    /parentId as one of its two ends/,
  ],
  [{ columns: { name: text() }, ignoreCase: ["name"] }, /Unknown unique text column "name"/],
])("wrong declaration %# fails at start-up", (options, message) => {
  expect(() => createApi({ domains: { all: [shelf, topic, entity("book", { prefix: "bok", ...options })] } })).toThrow(
    message,
  );
});
