import { beforeAll, expect, test } from "vitest";
import { newTenant, operatorOf } from "../../support/client.ts";
import { useStack } from "../../support/stack.ts";

const stack = useStack("measures");

// Neighbours that share a float, and values that no float can hold.
const HUGE = `1${"0".repeat(400)}`;
const TINY = `0.${"0".repeat(400)}1`;
const NEAR = "1.00000000000000000001";
const VALUES = [NEAR, null, "1", `-${HUGE}`, "1.00000000000000000002", "0", TINY, `${HUGE}1`, HUGE, "1", null, NEAR];

let acme;
beforeAll(async () => {
  acme = await newTenant(stack, "acme");
  await acme.create(
    "/lab/readings",
    VALUES.map((value) => ({ plain: value, indexed: value })),
  );
});

async function idsOf(query) {
  const { data, next } = await acme.read("/lab/readings", query);
  return [...data.map(({ id }) => id), ...(next ? await idsOf({ ...query, cursor: next }) : [])];
}

test.each([
  ...["eq", "ne", "gt", "gte", "lt", "lte"].flatMap((operator) => [NEAR, HUGE, TINY].map((one) => [operator, one])),
  ["between", `${TINY},${NEAR}`],
  ["in", `${NEAR},${HUGE}`],
  ["null", true],
  ["null", false],
])("an indexed decimal answers %s, and its opposite, as a plain one does (%#)", async (operator, given) => {
  const value = ["between", "in"].includes(operator) ? given.split(",") : given;
  for (const wrap of [(where) => where, (where) => ({ not: where })]) {
    const matches = (field) => idsOf({ filter: JSON.stringify(wrap({ [field]: { [operator]: value } })) });
    const expected = await matches("plain");
    expect(expected).not.toEqual([]);
    expect(await matches("indexed")).toEqual(expected);
  }
});

test.each(["", "-"].flatMap((sign) => [1, 2, 5].map((limit) => [sign, limit])))(
  "sorted by %sindexed in pages of %d, it is in the order of a plain one",
  async (sign, limit) => {
    const expected = await idsOf({ sort: `${sign}plain` });
    expect(await idsOf({ sort: `${sign}indexed`, limit })).toEqual(expected);
    expect(await idsOf({ sort: `${sign}indexed`, offset: 2 * limit })).toEqual(expected.slice(2 * limit));
  },
);

test("a generated decimal is found by its rounded value", async () => {
  expect(await acme.list("/lab/readings?third=0.33")).toHaveLength(5);
});

test("the index follows a change, and its float is shown nowhere", async () => {
  const globex = await newTenant(stack, "globex");
  const { id } = await globex.create("/lab/readings", { indexed: "1" });
  await globex.patch(`/lab/readings/${id}`, { indexed: "2" });
  expect(await globex.list("/lab/readings?indexed=2")).toMatchObject([{ id }]);
  const asOf = new Date(Date.now() + 60_000).toISOString();
  for (const path of ["", `/${id}/history`, `/${id}?asOf=${asOf}`]) {
    expect(JSON.stringify(await globex.read(`/lab/readings${path}`))).not.toContain("~");
  }
  for (const { text } of [
    await globex.get("/lab/readings/export?format=csv"),
    await operatorOf(stack).get(`/tenants/${globex.id}/export`),
  ]) {
    expect(text).toContain("indexed");
    expect(text).not.toContain("~");
  }
  expect((await globex.get("/lab/readings?sort=indexed~")).status).toBe(400);
});
