import { beforeAll, expect, test } from "vitest";
import type { Tenant } from "../http/outcomes.ts";
import { newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";

const stack = useStack("specimens");

const ORDERED = {
  text: "Ab",
  varchar: "Ab",
  char: "Ab",
  pgEnum: "medium",
  textEnum: "it's",
  smallint: 3,
  bigint: "1000000000000000001",
  decimal: "2.30",
  real: 0.1,
  double: 0.1,
  date: "2026-01-05",
  time: "09:30:00",
  instant: "2026-01-05T10:00:00.000001Z",
  zoneless: "2026-01-05T23:00:00.000Z",
};
const OTHERS = { uuid: "7c9c1d52-3f0e-4c55-9d0b-52a6f0f4f7a1", boolean: false };
const UNORDERED = { json: { a: [1] }, varcharList: ["a", "b"], decimalList: ["2.30"] };

let acme: Tenant;
let stored: Record<string, unknown>;
beforeAll(async () => {
  acme = await newTenant(stack, "acme");
  [stored] = await acme.create("/lab/specimens", [{ ...ORDERED, ...OTHERS, ...UNORDERED }, {}]);
});

const aggregate = (query) => acme.list("/lab/specimens/aggregate", query);
const storedValues = (given) => Object.fromEntries(Object.keys(given).map((name) => [name, stored[name]]));

test.each(["exact", "contains", "startsWith", "endsWith"])(
  "an entity matches itself as an example: %s",
  async (match) => {
    for (const ignoreCase of [true, false]) {
      expect((await acme.post("/lab/specimens/search", { example: stored, match, ignoreCase })).body.data).toEqual([
        stored,
      ]);
    }
  },
);

test("a field of any type that was given no value is null to a filter", async () => {
  const query = Object.keys({ ...ORDERED, ...OTHERS, ...UNORDERED }).map((name) => [`${name}.null`, "true"]);
  expect(await acme.list("/lab/specimens", query)).toMatchObject([{ text: null, json: null }]);
});

test("groups and extremes have their field's own form", async () => {
  const grouped = { ...ORDERED, ...OTHERS };
  expect((await aggregate({ groupBy: Object.keys(grouped) }))[0].group).toEqual(storedValues(grouped));
  const [{ min, max }] = await aggregate({ min: Object.keys(ORDERED), max: Object.keys(ORDERED) });
  expect([min, max]).toEqual([storedValues(ORDERED), storedValues(ORDERED)]);
});

test("any number adds up, any value can be counted, and any date has buckets", async () => {
  const [{ sum, countDistinct }] = await aggregate({
    sum: "smallint,real,double",
    countDistinct: "json,varcharList,uuid",
  });
  expect([sum, countDistinct]).toEqual([
    { smallint: "3", real: "0.1", double: "0.1" },
    { json: 1, varcharList: 1, uuid: 1 },
  ]);
  const [{ group }] = await aggregate({ groupBy: "date.week,zoneless.day" });
  expect(group).toEqual({ "date.week": "2026-01-05", "zoneless.day": "2026-01-05" });
});
