import { beforeEach, expect, test } from "vitest";
import { clientOf, newTenant } from "../../support/client.ts";
import { useStack } from "../../support/stack.ts";

const stack = useStack("office");
let v1, v2, v3;
beforeEach(async () => {
  const { key } = await newTenant(stack, "acme");
  [v1, v2, v3] = ["v1", "v2", "v3"].map((version) => clientOf(`${stack.url}/api/${version}/office`, key));
});

test("a patch replaces a mapped value that is stored as an object, and merges where it is not mapped", async () => {
  const { id } = await v2.create("/wines", { flags: ["red", "dry"] });
  expect((await v2.patch(`/wines/${id}`, { flags: ["sweet"] })).body.flags).toEqual(["sweet"]);
  expect((await v1.patch(`/wines/${id}`, { flags: { old: true } })).body.flags).toEqual({ sweet: true, old: true });
  await v2.patch(`/wines?id=${id}`, { flags: [] });
  expect((await v2.read(`/wines/${id}`)).flags).toEqual([]);
});

test("an aggregate tells renamed fields from its own count and from date buckets", async () => {
  await v1.create(
    "/wines",
    [1, 1, 1, 50].map((count) => ({ count, year: 2000 + count, boughtOn: "2026-03-04" })),
  );
  const groups = async (client, query) => (await client.list("/wines/aggregate", query)).map(({ group }) => group);
  expect(await groups(v2, { groupBy: "bottles", "having.bottles.gt": 2 })).toEqual([{ bottles: 50 }]);
  expect(await groups(v2, { groupBy: "bottles", "having.count.gt": 2 })).toEqual([{ bottles: 1 }]);
  expect(await groups(v2, { groupBy: "bottles", sort: "-bottles" })).toEqual([{ bottles: 50 }, { bottles: 1 }]);
  expect(await groups(v2, { groupBy: "vintage", sum: "bottles", "having.sum.bottles.gt": 3 })).toEqual([
    { vintage: 2050 },
  ]);
  expect(await groups(v2, { groupBy: "boughtOn.year" })).toEqual([{ "boughtOn.year": "2026-01-01" }]);
  expect(await groups(v3, { groupBy: "boughtOn.month" })).toEqual([{ "boughtOn.month": "2026-03-01" }]);
  expect(await groups(v3, { groupBy: "count", sort: "count" })).toEqual([{ count: 2050 }, { count: 2001 }]);
  expect(await groups(v3, { groupBy: "count", sort: "group.count" })).toEqual([{ count: 2001 }, { count: 2050 }]);
});

test("an import's error names a stored name as it was sent", async () => {
  const { body } = await v2.post("/wines/import", '{"year": 1999}', { "content-type": "application/x-ndjson" });
  expect(body.errors).toMatchObject([{ line: 1, column: "year", path: "0.year" }]);
});
