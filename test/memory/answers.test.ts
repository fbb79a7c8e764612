import { beforeEach, describe, expect, test } from "vitest";
import { queryOnce } from "../../src/local/postgres/query.ts";
import { LIMITS } from "../../src/model/limits.ts";
import { decodeId } from "../../src/model/storage/id.ts";
import { operatorOf } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { arrayOf, capped, expectStatus, MiB, outcomeOf, TOO_LARGE, times } from "./capped-stack.ts";

const stack = useStack();
const front = capped(stack);
let acme;
beforeEach(async () => {
  acme = await front.newTenant();
});

/** One character outside Latin-1 makes V8 spend two bytes on each. */
const textOf = (length) => `→${"x".repeat(length - 1)}`;
const batch = (operations, headers?) => acme.post("/batch", { operations }, headers);
const newCustomer = (email, code = "C") => acme.create("/sales/customers", { code, name: "Ann", email });
const NEW_TAG = { method: "POST", path: "/sales/tags", body: { name: "New" } };

/** Stores a value that is given as SQL, as an earlier release or the application's own SQL could have. */
async function store(table, column, value, entities) {
  const keys = entities.map(({ id }) => decodeId(id.slice(0, 3), id));
  await queryOnce(stack.ownerUrl, `update ${table} set ${column} = ${value} where id in (${keys})`);
}

async function customersWith(count, email) {
  const customers = await acme.create(
    "/sales/customers",
    times(count, (at) => ({ code: `C${at}`, name: "Ann" })),
  );
  await store("customers", "email", email, customers);
  return customers;
}

async function playersWith(count, emptyObjects) {
  const { players } = await acme.create("/go/clubs", {
    name: "Kiin",
    players: times(count, () => ({ name: "Shusaku", rank: "4d" })),
  });
  await store("players", "profile", `('[' || repeat('{},', ${emptyObjects - 1}) || '{}]')::jsonb`, players);
  return players;
}

describe("a batch", () => {
  test("of 100 GETs of 1.5 MB is refused, and writes nothing", async () => {
    const { id } = await newCustomer(textOf(1_500_000));
    const gets = (count) => times(count, () => ({ method: "GET", path: `/sales/customers/${id}` }));
    expect(outcomeOf(await batch(gets(100)))).toEqual(TOO_LARGE);
    const refused = await batch([NEW_TAG, ...gets(12)]);
    expect(refused.body).toMatchObject({ ...TOO_LARGE, index: 12, detail: expect.stringMatching(/16 MiB.*Divide/) });
    expect(await acme.list("/sales/tags")).toEqual([]);
    expectStatus(await batch([NEW_TAG, ...gets(11)]), 200);
  });

  test("of GETs of a short JSON value with many objects is refused", async () => {
    const [{ id }] = await playersWith(1, 100_000);
    expect(outcomeOf(await batch(times(100, () => ({ method: "GET", path: `/go/players/${id}` }))))).toEqual(TOO_LARGE);
  });

  test.each([{}, { "idempotency-key": "once" }])(
    "of small writes to a large entity is rolled back, with %o",
    async (headers) => {
      const { id } = await newCustomer(textOf(1_500_000));
      const edits = (count) =>
        times(count, (at) => ({ method: "PATCH", path: `/sales/customers/${id}`, body: { country: `${at}` } }));
      const before = front.gateway.roundTrips;
      const refused = await batch(edits(40), headers);
      expect(refused.body).toMatchObject({ ...TOO_LARGE, detail: expect.stringContaining("Nothing was written") });
      expect(front.gateway.roundTrips - before).toBe(1);
      expect(await acme.read(`/sales/customers/${id}`, { fields: "version" })).toMatchObject({ version: 1 });
      expectStatus(await batch(edits(11), headers), 200);
    },
  );

  test("whose kept answer is too large for HTTP is still replayed", async () => {
    const { id } = await newCustomer('"'.repeat(MiB));
    const operations = [NEW_TAG, ...times(5, () => ({ method: "GET", path: `/sales/customers/${id}` }))];
    const first = await batch(operations, { "idempotency-key": "once" });
    expectStatus(first, 200);
    const second = await batch(operations, { "idempotency-key": "once" });
    expect(second.headers.get("idempotent-replayed")).toBe("true");
    expect(second.text === first.text).toBe(true);
  });
});

describe("a page", () => {
  test("counts an included entity each time that it is shown", async () => {
    const customer = await newCustomer(textOf(300_000));
    await acme.create(
      "/sales/orders",
      times(500, () => ({ name: "Tea", customerId: customer.id })),
    );
    const refused = await acme.get("/sales/orders", { limit: 500, include: "customer" });
    expect(refused.body).toMatchObject({ ...TOO_LARGE, detail: expect.stringMatching(/16 MiB.*`limit`/) });
    expect(await acme.list("/sales/orders", { limit: 55, include: "customer" })).toHaveLength(55);
    expect(outcomeOf(await acme.get("/sales/orders", { limit: 56, include: "customer" }))).toEqual(TOO_LARGE);
    const exported = await acme.get("/sales/orders/export", { fields: "customer.email", format: "ndjson" });
    expect(exported.text.split("\n")).toHaveLength(501);
  });

  test("may come close to the limit, and is refused past it, over HTTP and in a transaction", async () => {
    await customersWith(60, `'→' || repeat('x', ${MiB - 2_000})`);
    const both = async (parameters) => [
      await acme.get(`/sales/customers?${parameters}`),
      await batch([{ method: "GET", path: `/sales/customers?${parameters}` }]),
    ];
    for (const response of await both("limit=15")) expectStatus(response, 200);
    for (const parameters of ["limit=17", "limit=500", "limit=500&include=orders"])
      expect((await both(parameters)).map(outcomeOf)).toEqual([TOO_LARGE, TOO_LARGE]);
    expect(await acme.list("/sales/customers", { limit: 500, fields: "name" })).toHaveLength(60);
  });

  test("counts the escapes of its text", async () => {
    const customer = await newCustomer("\u0001".repeat(100_000));
    await acme.create(
      "/sales/orders",
      times(100, () => ({ name: "Tea", customerId: customer.id })),
    );
    expect(outcomeOf(await acme.get("/sales/orders", { limit: 100, include: "customer" }))).toEqual(TOO_LARGE);
  });

  test("counts the objects of its JSON values, and an export takes smaller pages", async () => {
    await playersWith(9, 400_000);
    expect(outcomeOf(await acme.get("/go/players"))).toEqual(TOO_LARGE);
    expect(outcomeOf(await acme.get("/go/clubs", { include: "players" }))).toEqual(TOO_LARGE);
    expect(outcomeOf(await batch([{ method: "GET", path: "/go/players" }]))).toEqual(TOO_LARGE);
    expect(await acme.list("/go/players", { limit: 2 })).toHaveLength(2);
    expect((await acme.get("/go/players/export", { format: "ndjson" })).text.split("\n")).toHaveLength(10);
  });

  test("of one entity doesn't fail for the size of the next", async () => {
    const customers = await customersWith(2, `repeat('x', ${9 * MiB})`);
    const first = await acme.read("/sales/customers", { limit: 1, count: true });
    const second = await acme.read("/sales/customers", { limit: 1, cursor: first.next });
    expect([...first.data, ...second.data].map(({ id }) => id)).toEqual(customers.map(({ id }) => id));
    expect([first.total, second.next]).toEqual([2, null]);
    expect((await acme.get("/sales/customers/export")).text.length).toBeGreaterThan(18 * MiB);
  });

  test("may include as many entities as the limit says", async () => {
    for (const _part of times(5, String))
      await acme.create(
        "/sales/orders",
        times(8, () => ({ name: "Tea", items: times(500, () => ({ name: "Chai" })) })),
      );
    const orders = await acme.list("/sales/orders", { include: "items", "include.items.limit": 500 });
    expect(orders.flatMap(({ items }) => items)).toHaveLength(LIMITS.includedTotal);
    await acme.create("/sales/orders", { name: "Tea", items: [{ name: "Chai" }] });
    expect((await acme.get("/sales/orders", { include: "items", "include.items.limit": 500 })).status).toBe(400);
  });

  test("of groups is refused with advice that its route accepts", async () => {
    await customersWith(20, `id || repeat('x', ${MiB - 2_000})`);
    const refused = await acme.get("/sales/customers/aggregate", { groupBy: "email" });
    expect(refused.body).toMatchObject({ ...TOO_LARGE, detail: expect.stringMatching(/`limit`.*`groupBy`/) });
    expect(await acme.list("/sales/customers/aggregate", { groupBy: "email", limit: 14 })).toHaveLength(14);
  });
});

describe("history", () => {
  test("after 50 edits of a text of 120 KB comes in shorter pages", async () => {
    const { id } = await newCustomer(textOf(120_000));
    for (const at of times(50, Number)) await acme.patch(`/sales/customers/${id}`, { email: textOf(120_001 + at) });
    const pages = [await acme.read(`/sales/customers/${id}/history`, { count: true })];
    while (pages.at(-1).next)
      pages.push(await acme.read(`/sales/customers/${id}/history`, { cursor: pages.at(-1).next }));
    expect(pages[0].total).toBe(51);
    expect(pages[0].data.length).toBeLessThan(50);
    expect(pages.flatMap(({ data }) => data.map(({ version, changes }) => [version, changes.email.to.length]))).toEqual(
      times(51, (at) => [at + 1, 120_000 + at]),
    );
  });

  test("shows an edit from one largest text to another, and leads past an entry that is larger still", async () => {
    const customer = await newCustomer(textOf(5 * MiB - 100));
    const path = `/sales/customers/${customer.id}`;
    expectStatus(await acme.patch(path, { email: textOf(5 * MiB - 101) }), 200);
    await store("customers", "email", `repeat('y', ${12 * MiB})`, [customer]);
    await acme.patch(path, { country: "Peru" });
    const second = await acme.read(`${path}/history`, { offset: 1 });
    expect(second.data.map(({ version }) => version)).toEqual([2]);
    const refused = await acme.get(`${path}/history`, { cursor: second.next });
    expect(refused.body).toMatchObject({ ...TOO_LARGE, detail: expect.stringMatching(/Version 3.*`cursor`/) });
    expect(await acme.read(`${path}/history`, { cursor: refused.body.next })).toMatchObject({
      data: [{ version: 4 }],
      next: null,
    });
  });
});

test("a transaction gives up on a row that would not fit in memory, and writes nothing", async () => {
  const [{ id }] = await customersWith(1, `'→' || repeat('x', ${70 * MiB})`);
  expect(outcomeOf(await batch([NEW_TAG, { method: "GET", path: `/sales/customers/${id}` }]))).toEqual(TOO_LARGE);
  expect(await acme.list("/sales/tags")).toEqual([]);
});

test("a write whose numbers grow when they are stored is rolled back", async () => {
  const players = `[{"name":"Shusaku","rank":"4d","profile":${arrayOf(100_000, "1e300")}}]`;
  expect(outcomeOf(await acme.post("/go/clubs", `{"name":"Kiin","players":${players}}`))).toEqual(TOO_LARGE);
  expect(await acme.list("/go/clubs")).toEqual([]);
});

test("a 5 MB array of {} that an earlier release stored can be read, exported and cleared", async () => {
  const count = 1_740_000;
  const [{ id }] = await playersWith(1, count);
  const path = `/go/players/${id}`;
  expect((await acme.read(path)).profile.length).toBe(count);
  expectStatus(await batch([{ method: "GET", path }]), 200);
  expect((await acme.read(`${path}/history`, { offset: 1 })).data[0].changes.profile.to.length).toBe(count);
  for (const format of ["csv", "ndjson"])
    expect((await acme.get("/go/players/export", { format })).text.includes(arrayOf(count, "{}"))).toBe(true);
  const archive = await operatorOf(front).get(`/tenants/${acme.id}/export`);
  expect(archive.text.includes("{}, ".repeat(count - 1))).toBe(true);
  expect(outcomeOf(await acme.patch(path, { rating: 1 }))).toEqual(TOO_LARGE);
  expect((await acme.patch(path, { profile: null })).body).toMatchObject({ rating: 0, profile: null });
});
