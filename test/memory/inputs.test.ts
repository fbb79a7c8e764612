import { beforeEach, describe, expect, test } from "vitest";
import { LIMITS } from "../../src/model/limits.ts";
import { useStack } from "../support/stack.ts";
import { arrayOf, capped, expectStatus, outcomeOf, TOO_LARGE, times } from "./capped-stack.ts";

const front = capped(useStack());
let acme;
let players: string;
beforeEach(async () => {
  acme = await front.newTenant();
  players = `/go/clubs/${(await acme.create("/go/clubs", { name: "Kiin" })).id}/players`;
});

/** The player itself is an object with three keys. */
const ROOM = LIMITS.jsonParts - 4;
const playerWith = (profile: string) => `{"name":"Shusaku","rank":"4d","profile":${profile}}`;
const keys = (count, wrap) => times(count, (at) => wrap(`"k${at.toString(36)}":0`)).join();
const NDJSON = { "content-type": "application/x-ndjson" };

/** Each makes JSON with this many objects, arrays and keys. */
const DENSE = {
  "empty objects": (parts) => arrayOf(parts - 1, "{}"),
  "empty arrays": (parts) => arrayOf(parts - 1, "[]"),
  "short keys": (parts) => `{${keys(parts - 1, String)}}`,
  "objects that each have another key": (parts) =>
    `[${keys((parts - 1) >> 1, (key) => `{${key}}`)}${parts % 2 ? "" : ",{}"}]`,
};

describe.each(Object.entries(DENSE))("JSON of %s", (_what, make) => {
  test("is stored, edited and read at the limit, and refused one past it", async () => {
    const created = await acme.post(players, playerWith(make(ROOM)), { "idempotency-key": "once" });
    expectStatus(created, 201);
    expectStatus(await acme.post(players, playerWith(make(ROOM)), { "idempotency-key": "once" }), 201);
    expectStatus(await acme.patch(`${players}/${created.body.id}`, { rating: 1 }), 200);
    expectStatus(await acme.get(`${players}/${created.body.id}/history`), 200);
    const refused = await acme.post(players, playerWith(make(ROOM + 1)));
    expect(refused.body).toMatchObject({ ...TOO_LARGE, detail: expect.stringContaining(String(LIMITS.jsonParts)) });
  });

  test("is imported at the limit, in each of three rows", async () => {
    const imported = await acme.post(`${players}/import`, `${playerWith(make(ROOM))}\n`.repeat(3), NDJSON);
    expect(imported.body).toMatchObject({ created: 3 });
  });
});

test.each([
  ["small numbers", arrayOf(2_600_000, "0")],
  ["small numbers and a long one", `[0.1234567890123456,${arrayOf(2_600_000, "0").slice(1)}`],
  ["objects and a long number", `[0.1234567890123456,${arrayOf(ROOM - 1, "{}").slice(1)}`],
  ["short texts", JSON.stringify(times(740_000, (at) => at.toString(36)))],
  ["a text that looks like JSON", JSON.stringify(arrayOf(1_700_000, "{}"))],
])("the largest body of %s is stored", async (_what, profile) => {
  const created = await acme.post(players, playerWith(profile));
  expectStatus(created, 201);
  expect(created.text.includes(profile)).toBe(true);
});

test.each([
  ["application/x-ndjson", (profile) => `${playerWith(profile)}\n`.repeat(3)],
  ["application/json", (profile) => arrayOf(3, playerWith(profile))],
  ["text/csv", (profile) => `name,rank,profile\n${`Shusaku,4d,"${profile}"\n`.repeat(3)}`],
])("an import in %s of 3 rows, each with a 5 MB array of {}, is refused", async (type, fileOf) => {
  const refused = await acme.post(`${players}/import`, fileOf(arrayOf(1_700_000, "{}")), { "content-type": type });
  expect(outcomeOf(refused)).toEqual(TOO_LARGE);
  expect(await acme.list(players)).toEqual([]);
});

describe("a query that is sent as a body", () => {
  const headers = { "content-type": "application/x-www-form-urlencoded", "x-http-method-override": "GET" };
  const send = (text) => acme.post(players, text, headers);

  test.each([
    ["a filter of empty objects", `filter={"or":${arrayOf(1_700_000, "{}")}}`],
    ["many filters", `filter={"or":${arrayOf(17_000, "{}")}}&`.repeat(100)],
    ["parameters", "a&".repeat(2_600_000)],
    ["members of a list", `name.in=${"a,".repeat(2_600_000)}`],
  ])("is refused if it is 5 MB of %s", async (_what, text) => {
    expect(outcomeOf(await send(text))).toEqual(TOO_LARGE);
  });

  test("may have as many parts as the limit says", async () => {
    // One & joins the body to the URL's own query.
    expectStatus(await send("&".repeat(LIMITS.queryParts - 1)), 200);
    expect(outcomeOf(await send("&".repeat(LIMITS.queryParts)))).toEqual(TOO_LARGE);
    expect((await send("name=a&".repeat(LIMITS.queryParts - 1))).status).toBe(400);
  });

  test("may have the most conditions, each with the longest list", async () => {
    const or = times(LIMITS.conditions, () => ({ name: { in: times(LIMITS.listValues, (at) => `Player ${at}`) } }));
    expectStatus(await send(String(new URLSearchParams({ filter: JSON.stringify({ or }) }))), 200);
  });
});

describe("a body of nearly 5 MiB is stored", () => {
  const text = (share) => `→${"x".repeat(Math.floor(LIMITS.bodyBytes / share) - 120)}`;

  test("as one entity", async () => {
    expectStatus(await acme.post("/sales/customers", { code: "C", name: "Ann", email: text(1) }), 201);
  });

  test("as the longest array", async () => {
    const customers = times(1_000, (at) => ({ code: `C${at}`, name: "Ann", email: text(1_000) }));
    expectStatus(await acme.post("/sales/customers", customers, { "idempotency-key": "once" }), 201);
  });

  test("as the largest tree", async () => {
    const orders = times(5, () => ({ name: "Tea", items: times(999, () => ({ name: text(5_000) })) }));
    expectStatus(await acme.post("/sales/orders", orders), 201);
  });

  test("as the longest batch", async () => {
    const operations = times(100, (at) => ({
      method: "POST",
      path: "/sales/customers",
      body: { code: `C${at}`, name: "Ann", email: text(100) },
    }));
    expectStatus(await acme.post("/batch", { operations }), 200);
  });
});
