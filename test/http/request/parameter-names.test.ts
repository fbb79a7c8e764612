import { createClient } from "kindred-api/client";
import { beforeAll, expect, test } from "vitest";
import { newTenant } from "../../support/client.ts";
import { useStack } from "../../support/stack.ts";
import { invalidQuery, refusal, writingNothing } from "../outcomes.ts";

const stack = useStack("contacts");
const PREFERENCES = "/crm/preferences";
let acme;
beforeAll(async () => {
  acme = await newTenant(stack, "acme");
  const values = (word, timeZone, place) => ({ search: word, timeZone, having: word, conditions: { word, place } });
  await acme.create(PREFERENCES, [values("tea", "Europe/Oslo", 1), values("tea pot", "Asia/Tokyo", 2)]);
});
const found = async (query, path = "") =>
  (await acme.list(`${PREFERENCES}${path}`, query)).map(({ conditions }) => conditions.place);

test.each(["", "/search"])("a parameter means the parameter, though a field has its name: %s", async (path) => {
  expect(await found({ search: "TEA" }, path)).toEqual([1, 2]);
  expect(await found({ timeZone: "Europe/Oslo" }, path)).toEqual([1, 2]);
});

test.each([
  ["search.eq", "tea"],
  ["timeZone.eq", "Europe/Oslo"],
  ["having.eq", "tea"],
  ["conditions.word", "tea"],
  ["_conditions[search.eq]", "tea"],
])("%s=%s reaches the field, in a list and in an aggregate", async (name, value) => {
  expect(await found({ [name]: value })).toEqual([1]);
  expect(await acme.list(`${PREFERENCES}/aggregate`, { [name]: value })).toEqual([{ group: {}, count: 1 }]);
});

test("having chooses groups", async () => {
  for (const having of [{ "having.count.gt": 2 }, { having: '{"count": {"gt": 2}}' }])
    expect(await acme.list(`${PREFERENCES}/aggregate`, having)).toEqual([]);
});

test("a write by filter that gives only a time zone has no condition, and writes nothing", async () => {
  const { preferences } = createClient({ url: stack.url, token: acme.key }).crm;
  const failure = await writingNothing(stack, acme, () =>
    preferences.deleteMany({ timeZone: "Europe/Oslo" }).catch((error) => error),
  );
  expect([failure.status, failure.code]).toEqual([400, "invalid_query"]);
  expect(refusal(await acme.patch(`${PREFERENCES}?search=`, { having: "x" }))).toEqual(invalidQuery("search"));
});
