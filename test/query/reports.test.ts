import { beforeEach, describe, expect, test } from "vitest";
import { invalidQuery, pagesOf, refusal } from "../http/outcomes.ts";
import { succeeding } from "../repository/write/outcomes.ts";
import { newEstate } from "../rules/trees/estate.ts";
import { useStack } from "../support/stack.ts";

const stack = useStack("estate");
let acme;
beforeEach(async () => {
  acme = await newEstate(stack);
});

const RENTALS = "/rentals/aggregate";
const brief = (groups) =>
  groups.map(({ group, count, sum }) => [...Object.values(group), count, ...Object.values(sum ?? {})]);
const report = async (query, client = acme) => brief(await client.list(RENTALS, query));
const refused = async (query, client = acme) => refusal(await client.get(RENTALS, query));

describe("through a many-to-many relation", () => {
  let tags, desks;
  beforeEach(async () => {
    tags = await acme.create("/tags", [{ name: "quiet" }, { name: "quiet" }, { name: "sunny", isSecret: true }]);
    desks = await acme.create("/desks", [{ tags: tags.map(({ id }) => id) }, { tags: [tags[2].id] }, {}]);
    await acme.create(
      "/rentals",
      [1, 2, 4, 8].map((price, at) => ({ deskId: desks[at]?.id, price: `${price}`, day: `2026-0${at + 1}-01` })),
    );
  });
  const BY_TAG = { groupBy: "desk.tags.name", sum: "price" };

  test("a row counts once in each of its groups, and in the null group if it has none", async () => {
    const groups = [
      ["quiet", 1, "1.00"],
      ["sunny", 2, "3.00"],
      [null, 2, "12.00"],
    ];
    const before = stack.gateway.roundTrips;
    expect(await report(BY_TAG)).toEqual(groups);
    expect(stack.gateway.roundTrips - before).toBe(1);
    expect(await report(BY_TAG, acme.at("/overridden/api/v1"))).toEqual(groups);
    expect(await report({ ...BY_TAG, "having.desk.tags.name.null": false, sort: "-count" })).toEqual([
      groups[1],
      groups[0],
    ]);
  });

  test("two fields of the relation are of the same member, and its count is still one number", async () => {
    expect(await report({ groupBy: "desk.tags.name,desk.tags.isSecret,desk.tags.count", "price.lt": 2 })).toEqual([
      ["quiet", false, 3, 1],
      ["sunny", true, 3, 1],
    ]);
  });

  test("removed links, and tags that the caller can't see, are left out", async () => {
    const without = [
      ["quiet", 1, "1.00"],
      [null, 3, "14.00"],
    ];
    expect(await report(BY_TAG, await acme.as("visitor"))).toEqual(without);
    await succeeding(acme.patch(`/desks/${desks[0].id}`, { tags: [tags[0].id] }));
    await succeeding(acme.patch(`/desks/${desks[1].id}`, { tags: [] }));
    await succeeding(acme.delete(`/tags/${tags[2].id}`));
    expect(await report(BY_TAG)).toEqual(without);
    expect((await (await acme.as("cleaner")).get("/desks/aggregate", { groupBy: "tags.name" })).status).toBe(403);
  });

  test("each tag gets its empty buckets", async () => {
    expect(await report({ groupBy: "desk.tags.name,day.month", fill: true, "day.lt": "2026-03-01" })).toEqual([
      ["quiet", "2026-01-01", 1],
      ["quiet", "2026-02-01", 0],
      ["sunny", "2026-01-01", 1],
      ["sunny", "2026-02-01", 1],
    ]);
  });

  test("no other list, no second such relation and no sum is taken", async () => {
    for (const groupBy of ["desk.tags.desks.name", "desk.rentals.name", "desk.tags", "desk.tags.colour"])
      expect(await refused({ groupBy })).toEqual(invalidQuery("groupBy"));
    expect(await refused({ sum: "desk.tags.version" })).toEqual(invalidQuery("sum"));
  });
});

describe("by a key of a JSON field", () => {
  beforeEach(async () => {
    const { id } = await acme.create("/desks", { features: { lamp: true } });
    const sizes = ["b", 10, "B", 9, "10", 10, true, { a: 1 }, null, undefined];
    await acme.create(
      "/rentals",
      sizes.map((size) => ({ deskId: id, details: { seat: { size } } })),
    );
  });
  const groupBy = "details.seat.size";

  test("values keep their types, and are ordered as in a sort", async () => {
    const groups = [
      [9, 1],
      [10, 2],
      ["10", 1],
      ["b", 1],
      ["B", 1],
      [true, 1],
      [{ a: 1 }, 1],
      [null, 2],
    ];
    expect(await report({ groupBy })).toEqual(groups);
    expect(await report({ groupBy: "desk.features.lamp" })).toEqual([[true, 10]]);
  });

  test.each(["/api/v1", "/overridden/api/v1"])("having and sort take the key, at %s", async (base) => {
    const query = { groupBy, [`having.${groupBy}.gte`]: 9, sort: `-${groupBy}` };
    expect(await report(query, acme.at(base))).toEqual([
      [10, 2],
      [9, 1],
    ]);
    expect(await report({ groupBy, [`having.${groupBy}`]: "b" }, acme.at(base))).toEqual([["b", 1]]);
  });

  test("the field goes by the caller's name for it, and can't be a withheld one", async () => {
    const [first] = await acme.at("/api/v2").list(RENTALS, { groupBy: "extras.seat.size" });
    expect(first.group).toEqual({ "extras.seat.size": 9 });
    expect(await refused({ groupBy }, await acme.as("visitor"))).toEqual(invalidQuery("groupBy"));
  });
});

describe("with fill", () => {
  beforeEach(() =>
    acme.create("/rentals", [
      { name: "a", day: "2026-02-10", price: "3", startsAt: "2026-03-28T23:30:00Z" },
      { name: "b", day: "2026-04-30", price: "5", startsAt: "2026-03-30T22:30:00Z" },
    ]),
  );
  const MONTHS = { groupBy: "day.month", fill: true };
  const counts = async (query, client?) =>
    (await report(query, client)).map(([day, count]) => `${day.slice(5)}:${count}`).join(" ");

  test.each([
    [{}, "02-01:1 03-01:0 04-01:1"],
    [{ "day.gte": "2026-01-31" }, "01-01:0 02-01:1 03-01:0 04-01:1"],
    [{ "day.gt": "2026-01-31", "day.lt": "2026-06-01" }, "02-01:1 03-01:0 04-01:1 05-01:0"],
    [{ "day.lte": "2026-03-01" }, "02-01:1 03-01:0"],
    [{ "day.between": "2026-07-15,2026-08-01" }, "07-01:0 08-01:0"],
    [{ "day.in": "2026-01-01,2026-02-10" }, "01-01:0 02-01:1"],
    [{ filter: '{"or": [{"day": {"lte": "2026-12-01"}}, {"name": "a"}]}' }, "02-01:1 03-01:0 04-01:1"],
    [{ "day.gte": "2026-07-15" }, ""],
    [{ "day.gte": "2026-07-15", "day.lte": "2026-07-14" }, ""],
    [{ fill: false }, "02-01:1 04-01:1"],
  ])("the filter %j gives the buckets %j", async (filter, expected) => {
    expect(await counts({ ...MONTHS, ...filter })).toBe(expected);
  });

  test("an override and a version keep the range", async () => {
    expect(await counts({ ...MONTHS, "day.lte": "2026-03-01" }, acme.at("/overridden/api/v1"))).toBe("02-01:1 03-01:0");
    expect(await counts({ groupBy: "on.month", fill: true, "on.lte": "2026-03-01" }, acme.at("/api/v2"))).toBe(
      "02-01:1 03-01:0",
    );
  });

  test("an empty bucket has sums of zero, and no average or extreme, in one round trip", async () => {
    const before = stack.gateway.roundTrips;
    const asked = { sum: "price", avg: "price", min: "name", max: "day", countDistinct: "name" };
    const { data, total } = await acme.read(RENTALS, {
      ...MONTHS,
      ...asked,
      "day.between": "2026-02-01,2026-04-30",
      count: true,
    });
    expect([total, stack.gateway.roundTrips - before]).toEqual([3, 1]);
    expect(data[1]).toEqual({
      ...{ group: { "day.month": "2026-03-01" }, count: 0, sum: { price: "0.00" }, avg: { price: null } },
      ...{ min: { name: null }, max: { day: null }, countDistinct: { name: 0 } },
    });
  });

  test("buckets follow the time zone across a change of the clocks", async () => {
    const days = { groupBy: "startsAt.day", fill: true, timeZone: "Europe/Berlin" };
    expect(await counts(days)).toBe("03-29:1 03-30:0 03-31:1");
    const instants = { "startsAt.gte": "2026-03-27T23:00:00Z", "startsAt.lt": "2026-04-01T22:00:00Z" };
    expect(await counts({ ...days, ...instants })).toBe("03-28:0 03-29:1 03-30:0 03-31:1 04-01:0");
    const dates = { "startsAt.gt": "2026-03-26", "startsAt.lte": "2026-03-29", timeZone: "America/New_York" };
    expect(await counts({ ...days, ...dates })).toBe("03-27:0 03-28:1 03-29:0");
    expect(await counts({ ...days, groupBy: "startsAt.week", "startsAt.gte": "2026-03-22" })).toBe(
      "03-16:0 03-23:1 03-30:1",
    );
  });

  test("having, sort and paging see the empty buckets, and rows with no date keep their group", async () => {
    await acme.create("/rentals", { name: "a" });
    expect(await report({ ...MONTHS, "having.count": 0 })).toEqual([["2026-03-01", 0]]);
    const pages = await pagesOf(acme, RENTALS, { ...MONTHS, sort: "-day.month", limit: 3 });
    expect(brief(pages.flatMap((page) => page.data ?? page))).toEqual([
      ["2026-04-01", 1],
      ["2026-03-01", 0],
      ["2026-02-01", 1],
      [null, 1],
    ]);
  });

  test("too many buckets are refused, whether the filter or the rows give the range", async () => {
    const days = { groupBy: "day.day", fill: true };
    expect(await refused({ ...days, "day.between": "0001-01-01,9999-12-31" })).toEqual(invalidQuery("fill"));
    expect(await refused({ ...days, "day.gte": "1900-01-01" })).toEqual(invalidQuery("fill"));
    await acme.create(
      "/rentals",
      Array.from({ length: 30 }, (_, at) => ({ name: `${at}`, day: "2026-01-01" })),
    );
    expect(await refused({ ...days, groupBy: "day.day,name", "day.gte": "2000-01-01" })).toEqual(invalidQuery("fill"));
  });

  test("it needs exactly one bucket", async () => {
    for (const groupBy of ["", "day", "day.year,day.month"])
      expect(await refused({ groupBy, fill: true })).toEqual(invalidQuery("fill"));
  });
});
