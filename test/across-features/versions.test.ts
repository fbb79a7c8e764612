import { beforeEach, describe, expect, test } from "vitest";
import { pagesOf, refusal, writingNothing } from "../http/outcomes.ts";
import { clientOf, newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";

const stack = useStack("crossroads");
const CSV = { "content-type": "text/csv" };

describe.each([
  ["the built-in methods", ""],
  ["overrides", "/overridden"],
])("a version over %s", (_methods, mount) => {
  let acme, v1, v2, shop;
  beforeEach(async () => {
    acme = await newTenant(stack, "acme");
    [v1, v2] = ["v1", "v2"].map((version) => clientOf(`${stack.url}${mount}/api/${version}/all`, acme.key));
    shop = await v1.create("/shops", { title: "Acme", motto: "Always fresh", wares: [{ title: "Tea", cents: 250 }] });
  });

  test.each([
    (cents) => ({ wares: { or: [{ cents }] } }),
    (cents) => ({ "wares.or": [{ cents }] }),
    (cents) => ({ "wares.and": [{ "parent.wares.cents": cents }] }),
    (cents) => ({ "wares.not": { not: { cents } } }),
  ])("converts an operand however the filter is spelled (%#)", async (filterOf) => {
    const remove = async (gt) => (await v2.delete(`/shops?filter=${JSON.stringify(filterOf({ gt }))}`)).body;
    expect(await remove(100)).toEqual({ count: 0 });
    expect(await remove(2)).toEqual({ count: 1 });
  });

  test("lists, pages, finds by example and aggregates in its own names", async () => {
    await v2.create(`/shops/${shop.id}/wares`, [{ cents: 10, kilos: "1.5" }, { kilos: "2" }]);
    const pages = await pagesOf(v2, "/wares", { sort: "-kilos", fields: "kilos", "parent.name": "Acme", limit: 1 });
    expect(pages.flat().map(({ id: _id, ...fields }) => fields)).toEqual([
      { kilos: "2" },
      { kilos: "1.5" },
      { kilos: null },
    ]);
    expect(await v2.read(`/shops/${shop.id}`, { fields: "name,wares.cents", include: "wares" })).toMatchObject({
      name: "Acme",
      wares: [{ cents: 2.5 }, { cents: 10 }, { cents: null }],
    });
    expect(await v2.list("/wares/search", { kilos: "1.5", cents: 7, exclude: "cents" })).toMatchObject([{ cents: 10 }]);
    const query = { groupBy: "parent.name", max: "cents", "having.max.cents.gt": 9, sort: "-max.cents" };
    expect(await v2.list("/wares/aggregate", query)).toEqual([
      { group: { "parent.name": "Acme" }, count: 3, max: { cents: 10 } },
    ]);
    expect(await v2.list("/wares/aggregate", { ...query, "having.max.cents.gt": 11 })).toEqual([]);
  });

  test("searches only the fields that it shows", async () => {
    expect([await v1.list("/shops", { q: "fresh" }), await v2.list("/shops", { q: "acm" })].flat()).toHaveLength(2);
    expect(await v2.list("/shops", { q: "fresh" })).toEqual([]);
    expect((await v2.delete("/shops?q=fresh")).body).toEqual({ count: 0 });
  });

  test("names only its own fields in a problem", async () => {
    const taken = await v2.post("/shops", { name: "Acme" });
    expect(taken.body.errors).toEqual([{ path: "name", message: "Another shop has the same name." }]);
    await v1.patch(`/shops/${shop.id}`, { licence: 7 });
    await v1.delete(`/shops/${shop.id}`);
    await v1.create("/shops", { title: "Globex", licence: 7 });
    const problems = [
      await v2.post(`/shops/${shop.id}/restore`),
      await v2.get("/shops", { sort: "hours" }),
      await v2.get("/shops/aggregate", { groupBy: "hours" }),
      await v2.get("/shops/aggregate", { max: "hours" }),
      await v2.post("/shops?upsert=nothing", {}),
    ];
    expect(problems.map(({ status }) => status)).toEqual([409, 400, 400, 400, 400]);
    for (const { body } of problems) expect(JSON.stringify(body.errors)).not.toMatch(/title|motto|secret|licence/);
  });

  test("reads a mapped number in a file by the file's notation", async () => {
    const { status } = await v2.post(`/shops/${shop.id}/wares/import?decimal=comma`, "cents;kilos\n1.200;1.500", CSV);
    expect(status).toBe(200);
    expect((await v1.list("/wares"))[1]).toMatchObject({ cents: 120_000, grams: 1_500_000 });
  });

  test("answers a write with success though a value can't be shown", async () => {
    await v1.patch(`/shops/${shop.id}`, { hours: { open: 9 } });
    const { status, body } = await v2.patch(`/shops/${shop.id}`, { name: "Globex" });
    expect([status, body.name, "hours" in body]).toEqual([200, "Globex", false]);
  });

  test.each([
    ["title.contains=", "title.contains"],
    ["title.startsWith=&licence.null=true", "title.startsWith"],
    ["title.endsWith=", "title.endsWith"],
    ["title.gte=", "title.gte"],
    ["title.gt=", "title.gt"],
    ["title.ne=", "title.ne"],
    ["title.nin=", "title.nin"],
    ["wares.title.contains=", "wares.title.contains"],
    ["q=%20&title=Acme", "q"],
    ['filter={"or":[{"licence":1},{"title":{"contains":""}}]}', "title"],
  ])("refuses a write by the blank condition %s", async (query, path) => {
    for (const send of [() => v1.delete(`/shops?${query}`), () => v1.patch(`/shops?${query}`, { motto: "" })])
      expect(refusal(await writingNothing(stack, acme, send))).toEqual({
        status: 400,
        code: "invalid_query",
        paths: [path],
      });
  });

  test("writes by a condition that means the empty text, or an empty list", async () => {
    for (const filter of [{ motto: { ne: "" } }, { id: { nin: [] } }])
      expect((await v1.patch(`/shops?filter=${JSON.stringify(filter)}`, { licence: 1 })).body).toEqual({ count: 1 });
    expect((await v1.delete("/shops?title=")).body).toEqual({ count: 0 });
  });
});

test("a list pages on when its override chooses the sort", async () => {
  const { key } = await newTenant(stack, "acme");
  const acme = clientOf(`${stack.url}/api/v2/all`, key);
  await acme.create("/accounts", [{ code: "A" }, { code: "B" }]);
  expect(await pagesOf(acme, "/accounts", { limit: 1 })).toMatchObject([[{ code: "B" }], [{ code: "A" }]]);
});
