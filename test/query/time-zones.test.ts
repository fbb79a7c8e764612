import { integer } from "drizzle-orm/pg-core";
import { createApi, entity } from "kindred-api";
import { expect, onTestFinished, test } from "vitest";
import { queryOnce } from "../../src/local/postgres/query.ts";
import { rowsRead } from "../db/databases.ts";
import { invalidBody, invalidQuery, keyOf, refusal } from "../http/outcomes.ts";
import { clientOf, newKey, newTenant, operatorOf } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { imported } from "../transfer/files.ts";

const stack = useStack("contacts");

// Berlin's clocks went forward on 29 March 2026, so that day ran from 23:00 to 22:00 UTC.
const SEEN = {
  a: "2026-03-28T22:59:59.999999Z",
  b: "2026-03-28T23:00:00Z",
  c: "2026-03-29T00:00:00Z",
  d: "2026-03-29T21:59:59.999999Z",
  e: "2026-03-29T22:00:00Z",
  f: null,
};

async function tenantIn(timeZone, seen = SEEN) {
  const tenant = await newTenant(stack, "acme");
  await tenant.create(
    "/crm/contacts",
    Object.entries(seen).map(([firstName, at]) => ({ firstName, seenAt: at, calledAt: at })),
  );
  if (timeZone) await moveTo(tenant, timeZone);
  return tenant;
}

const moveTo = (tenant, timeZone) => operatorOf(stack).patch(`/tenants/${tenant.id}`, { timeZone });
const found = async (caller, query) =>
  (await caller.list(`/crm/contacts${query}`)).map(({ firstName }) => firstName).join("");

test.each([
  ["=2026-03-29", "bcd", "cde"],
  [".ne=2026-03-29", "aef", "abf"],
  [".gte=2026-03-29", "bcde", "cde"],
  [".gt=2026-03-29", "e", ""],
  [".lte=2026-03-29", "abcd", "abcde"],
  [".lt=2026-03-29", "a", "ab"],
  [".between=2026-03-29,2026-03-29", "bcd", "cde"],
  [".between=2026-03-29T00:00:00Z,2026-03-29", "cd", "cde"],
  [".in=2026-03-28,2026-03-30", "ae", "ab"],
  [".nin=2026-03-28,2026-03-30", "bcdf", "cdef"],
  ["=2026-03-29T01:00:00+01:00", "c", "c"],
])("an instant%s finds %s in Berlin, and %s in UTC, which is the default", async (condition, local, inUtc) => {
  const [berlin, nowhere] = [await tenantIn("Europe/Berlin"), await tenantIn()];
  for (const field of ["seenAt", "calledAt"]) {
    expect(await found(berlin, `?${field}${condition}`)).toBe(local);
    expect(await found(nowhere, `?${field}${condition}&timeZone=europe/berlin`)).toBe(local);
    expect(await found(nowhere, `?${field}${condition}`)).toBe(inUtc);
  }
});

// Days that are long past, so that every edition of the zone data agrees on them.
test.each([
  ["25 hours long", "Europe/Berlin", "2023-10-29", "2023-10-28T22:00:00Z", "2023-10-29T23:00:00Z"],
  ["with no midnight", "America/Havana", "2023-03-12", "2023-03-12T05:00:00Z", "2023-03-13T04:00:00Z"],
  ["with two midnights", "America/Havana", "2023-11-05", "2023-11-05T04:00:00Z", "2023-11-06T05:00:00Z"],
])("a day %s is whole", async (_case, zone, day, start, next) => {
  const before = (instant) => new Date(Date.parse(instant) - 1).toJSON();
  const acme = await tenantIn(zone, { a: before(start), b: start, c: before(next), d: next });
  expect(await found(acme, `?seenAt=${day}`)).toBe("bc");
});

test("the request's zone comes first, then the tenant's, then the application's, each in one round trip", async () => {
  const acme = await tenantIn();
  const tokyo = clientOf(`${stack.url}/tokyo/api/v1`, acme.key);
  const zoneOf = async () => (await tokyo.read("/me")).tenant.timeZone;
  expect([await zoneOf(), await found(tokyo, "?seenAt=2026-03-29")]).toEqual(["Asia/Tokyo", "abc"]);
  expect((await moveTo(acme, "Europe/Berlin")).body.timeZone).toBe("Europe/Berlin");
  const trips = stack.gateway.roundTrips;
  expect(await found(tokyo, "?seenAt=2026-03-29")).toBe("bcd");
  expect(stack.gateway.roundTrips - trips).toBe(1);
  expect([await zoneOf(), await found(tokyo, "?seenAt=2026-03-29&timeZone=UTC")]).toEqual(["Europe/Berlin", "cde"]);
  await moveTo(acme, null);
  expect(await found(tokyo, "?seenAt=2026-03-29")).toBe("abc");
});

test("buckets are local", async () => {
  const days = async (caller, field, more) =>
    (await caller.list("/crm/contacts/aggregate", { groupBy: `${field}.day`, ...more })).map(
      ({ group, count }) => `${group[`${field}.day`]} ${count}`,
    );
  const [berlin, nowhere] = [await tenantIn("Europe/Berlin"), await tenantIn()];
  const local = ["2026-03-28 1", "2026-03-29 3", "2026-03-30 1", "null 1"];
  for (const field of ["seenAt", "calledAt"]) {
    expect(await days(berlin, field)).toEqual(local);
    expect(
      await days(clientOf(`${stack.url}/overridden/api/v2`, nowhere.key), field, { timeZone: "Europe/Berlin" }),
    ).toEqual(local);
    expect(await days(nowhere, field)).toEqual(["2026-03-28 2", "2026-03-29 3", "null 1"]);
  }
});

test("the zone reaches examples, finders, writes by filter, the past, imports and sequences", async () => {
  const acme = await tenantIn("Europe/Berlin");
  expect(await found(acme, "/search?seenAt=2026-03-29")).toBe("bcd");
  expect(await found(acme, "/searchByDay?day=2026-03-29&timeZone=UTC")).toBe("cde");
  expect((await acme.patch("/crm/contacts?seenAt=2026-03-29&timeZone=Asia/Tokyo", { notes: "x" })).body).toEqual({
    count: 3,
  });
  await imported(acme, "/crm/contacts", "firstName,seenAt\ng,2026-07-01 12:00");
  const [{ id, seenAt, createdAt }] = await acme.list("/crm/contacts?firstName=g");
  expect(seenAt).toBe("2026-07-01T10:00:00.000Z");
  expect((await acme.get(`/crm/contacts/${id}?asOf=${createdAt.slice(0, 10)}&timeZone=UTC`)).status).toBe(200);

  await moveTo(acme, "Pacific/Auckland");
  const firm = await acme.create("/crm/firms", {});
  const insert =
    "insert into desks (tenant_id, parent_id, id, created_at) values ($1, $2, 1, '2026-12-31 12:00Z') returning year";
  expect(await queryOnce(stack.ownerUrl, insert, [keyOf(acme.id), keyOf(firm.id)])).toEqual([{ year: 2027 }]);
});

test("where nobody names a zone, today's rows are found by today's date, and an import is in UTC", async () => {
  const acme = await newTenant(stack, "acme");
  await imported(acme, "/crm/contacts", "firstName,seenAt\na,2026-07-01 12:00");
  const [{ id, seenAt, createdAt }] = await acme.list("/crm/contacts");
  const today = createdAt.slice(0, 10);
  expect([seenAt, (await acme.read("/me")).tenant.timeZone]).toEqual(["2026-07-01T12:00:00.000Z", "UTC"]);
  expect([await found(acme, `?createdAt=${today}`), await found(acme, `?createdAt.lte=${today}`)]).toEqual(["a", "a"]);
  expect((await acme.get(`/crm/contacts/${id}?asOf=${today}`)).status).toBe(200);
});

test("a sequence's year turns in the tenant's zone, or else in the application's", async () => {
  const acme = await tenantIn();
  const tokyo = clientOf(`${stack.url}/tokyo/api/v1`, acme.key);
  const firm = await acme.create("/crm/firms", {});
  const owner = (statement) => queryOnce(stack.ownerUrl, statement);
  const [{ clock }] = await owner("select pg_get_functiondef('kindred.now'::regproc) as clock");
  await owner("create or replace function kindred.now() returns timestamptz return timestamptz '2026-12-31 20:00Z'");
  onTestFinished(() => owner(clock));
  // From the third on, the statements go as a function that keeps their plans.
  const years = async (caller) => {
    const made = [];
    for (let turn = 0; turn < 4; turn++) made.push((await caller.create("/crm/desks", { parentId: firm.id })).year);
    return [...new Set(made)];
  };
  expect([await years(tokyo), await years(acme)]).toEqual([[2027], [2026]]);
  await moveTo(acme, "UTC");
  expect(await years(tokyo)).toEqual([2026]);
});

test("a rollup's condition refuses a bare date against an instant, whose day would depend on the tenant", () => {
  const rollups = { visitCount: { count: "visits", where: { createdAt: { lte: "2026-03-29" } } } };
  const site = entity("site", { prefix: "sit", columns: { visitCount: integer().notNull().default(0) }, rollups });
  const visit = entity("visit", { prefix: "vis", parent: site, columns: {} });
  expect(() => createApi({ domains: { web: [site, visit] } })).toThrow('such as "2026-03-29T00:00:00Z"');
});

test("a caller can't move the day that its role is confined to", async () => {
  const clerk = await newKey(stack, await tenantIn("Europe/Berlin"), undefined, { role: "clerk" });
  expect(await found(clerk, "?timeZone=Asia/Tokyo")).toBe("bcd");
});

test("a local day is read by the field's index", async () => {
  const acme = await tenantIn("Europe/Berlin");
  await queryOnce(
    stack.ownerUrl,
    `insert into contacts (tenant_id, id, seen_at)
     select ${keyOf(acme.id)}, n, timestamptz '2020-01-01Z' + n * interval '1 hour' from generate_series(1, 20000) n`,
  );
  await queryOnce(stack.ownerUrl, "vacuum analyze contacts");
  const { from, rows } = await rowsRead(stack, stack, () => acme.read("/crm/contacts?seenAt=2021-12-01"));
  expect([from, rows < 100]).toEqual([["con_index_seen_at"], true]);
});

test.each(["Mars/Olympus", "+02:00", "CET", "UTC'; --"])("%s is no zone", async (timeZone) => {
  const acme = await newTenant(stack, "acme");
  expect(refusal(await acme.get("/crm/contacts", { timeZone }))).toEqual(invalidQuery("timeZone"));
  expect(refusal(await moveTo(acme, timeZone))).toEqual(invalidBody("timeZone"));
  expect(() => createApi({ domains: {}, timeZone })).toThrow("timeZone: Unknown time zone");
});

test("a tenant's zone moves with it", async () => {
  const [acme, operator] = [await tenantIn("Europe/Berlin"), operatorOf(stack)];
  const { text } = await operator.get(`/tenants/${acme.id}/export`);
  await operator.delete(`/tenants/${acme.id}`);
  const moved = await operator.post("/tenants/import", text, { "content-type": "application/x-ndjson" });
  expect([moved.body.timeZone, await found(acme, "?seenAt=2026-03-29")]).toEqual(["Europe/Berlin", "bcd"]);
});
