import pg from "pg";
import { beforeEach, expect, onTestFinished, test } from "vitest";
import { API, WORKLOADS } from "../../../bench/workloads.ts";
import { queryOnce } from "../../../src/local/postgres/query.ts";
import { keyOf } from "../../http/outcomes.ts";
import { clientOf, newTenant } from "../../support/client.ts";
import { useStack } from "../../support/stack.ts";
import { keptFunctionOf } from "../databases.ts";
import { tripsOf } from "./trips.ts";

const stack = useStack();
const asOwner = (text) => queryOnce(stack.ownerUrl, text);
const functions = () =>
  asOwner("select oid, proname from pg_proc where pronamespace = 'kindred_plans'::regnamespace order by oid");

let acme;
let globex;
beforeEach(async () => {
  [acme, globex] = [await newTenant(stack, "acme"), await newTenant(stack, "globex")];
  await asOwner("select kindred.forget_plans(); delete from kindred.shapes");
});

/** A new isolate, as a function that reads a path so many times, and tells how the last read went. */
async function isolate({ key }, settings = {}) {
  const client = clientOf(`${(await stack.startWorker(settings)).url}/api/v1/sales`, key);
  await client.read("/tags");
  return async (path, times = 1) => {
    for (let time = 1; time < times; time++) await client.read(path);
    return (await tripsOf(stack, () => client.read(path))).trips.join();
  };
}

const FIELDS = ["name", "notes", "number", "status", "freight", "total", "shipCountry", "orderedOn"];
const fieldsOf = (n) => FIELDS.filter((_, bit) => (n + 1) & (1 << bit)).join();
const shape = (n) => `/orders?fields=${fieldsOf(n)}`;
/** One large slot, two of the middle size, and five small ones. */
const EIGHT = { MAX_KEPT_PLANS: "8" };

test("a shape that is used more takes the slot of the least used, and rare shapes take none", async () => {
  const read = await isolate(acme, EIGHT);
  for (let n = 0; n < 8; n++) await read(shape(n), n === 3 ? 2 : 12);
  const before = await functions();
  for (let n = 8; n < 20; n++) expect(await read(shape(n), 3)).toBe("plain");
  expect(await read(shape(20), 11)).toBe("kept");
  for (const n of [0, 1, 2, 4, 5, 6, 7]) expect(await read(shape(n))).toBe("kept");
  expect(await read(shape(3))).toBe("kept,plain");
  expect((await functions()).map(({ oid }) => oid)).toEqual(before.map(({ oid }) => oid));
});

test("uses in other isolates count, and old uses fade", async () => {
  const ONE = { MAX_KEPT_PLANS: "1" };
  await (await isolate(acme, ONE))(shape(0), 70);
  expect(await (await isolate(acme, ONE))(shape(1), 43)).toBe("plain");
  await asOwner("update kindred.shapes set counted_at = now() - interval '1 day'");
  expect(await (await isolate(acme, ONE))(shape(1), 11)).toBe("kept");
});

test("a tenant's busy shapes don't push out another's quiet ones", async () => {
  const [quiet, busy] = [await isolate(globex, EIGHT), await isolate(acme, EIGHT)];
  for (const n of [0, 1]) await quiet(shape(n), 2);
  for (let n = 2; n < 14; n++) await busy(shape(n), 11);
  expect([await quiet(shape(0)), await quiet(shape(1))]).toEqual(["kept", "kept"]);
});

test("a tenant that came first and took every slot gives way to another", async () => {
  const [busy, late] = [await isolate(acme, EIGHT), await isolate(globex, EIGHT)];
  for (let n = 0; n < 8; n++) await busy(shape(n), 20);
  expect(await late(shape(8), 11)).toBe("kept");
});

test("calls of kept plans write nothing, but for a rare report of their counts", async () => {
  const read = await isolate(acme);
  await read(shape(0), 2);
  const { trips } = await tripsOf(stack, async () => {
    const client = clientOf(`${stack.url}/api/v1/sales`, acme.key);
    for (let time = 0; time < 300; time++) await client.read(shape(0));
  });
  expect(trips.filter((trip) => trip === "offer")).toHaveLength(2);
  expect(trips).toHaveLength(301);
});

test("a call that found a function under its last name doesn't run the new body", async () => {
  await (await isolate(acme))(shape(0), 2);
  const [{ name }] = await asOwner("select name from kindred.shapes where slot is not null");
  await asOwner(`alter function kindred_plans.${name} rename to earlier`);
  onTestFinished(() => asOwner(`alter function kindred_plans.earlier rename to ${name}`));
  const call = queryOnce(stack.workerUrl, "select kindred_plans.earlier(1, '', null, null, 1000, '{}')");
  await expect(call).rejects.toMatchObject({ code: "42883", message: "undefined_function" });
});

test("the benchmark's workloads all get kept plans", async () => {
  for (const { id } of [acme, globex])
    await asOwner(
      `insert into orders (tenant_id, id, name) select ${keyOf(id)}, n, 'Tea' from generate_series(1, 30) as n`,
    );
  const { url } = await stack.startWorker();
  const last = [];
  for (let n = 0; n < 3; n++)
    for (const [at, { writes, requests }] of WORKLOADS.entries()) {
      const { method = "GET", path, body } = requests(n)[0];
      const client = clientOf(url, (writes ? globex : acme).key);
      const { trips, result } = await tripsOf(stack, () => client.send(method, path, body));
      expect(result.status, `${path.replace(API, "")} ${result.text}`).toBeLessThan(300);
      last[at] = trips.join();
    }
  expect(last).toEqual(Array(8).fill("kept"));
});

test("a connection stays under 32 MB, as small and large shapes replace each other", async () => {
  const connection = new pg.Client(Object.assign(new URL(stack.ownerUrl), { username: "postgres" }).href);
  await connection.connect();
  onTestFinished(() => connection.end());
  await acme.create("/sales/orders", { name: "Tea", items: [{ name: "Chai", packages: [{ label: "Tin" }] }] });
  const conditions = (count) =>
    `filter=${encodeURIComponent(JSON.stringify({ or: Array.from({ length: count }, (_, at) => ({ freight: { gt: at }, name: `N${at}` })) }))}`;
  // Each nearly fills a slot of its size.
  const sizes = [
    ...Array(2).fill(conditions(38)),
    ...Array(2).fill("include=customer,items.packages,items.product&counts=items"),
    ...Array(8).fill(conditions(16)),
    ...Array(20).fill(conditions(2)),
  ];
  const called = new Set();
  const megabytes = [];
  for (let round = 0; round < 5; round++) {
    // The slots are freed by a migration in one round, and lost to newer shapes in the others.
    await asOwner(
      round === 2 ? "select kindred.forget_plans()" : "update kindred.shapes set counted_at = now() - interval '1 day'",
    );
    const client = clientOf(`${(await stack.startWorker()).url}/api/v1/sales`, acme.key);
    const stop = stack.gateway.intercept(async ({ queries }, proceed) => {
      const name = keptFunctionOf(queries);
      if (name && !called.has(name)) {
        called.add(name);
        await connection.query(`set role "${new URL(stack.workerUrl).username}"`);
        await connection.query(queries[0].query, queries[0].params);
        await connection.query("reset role");
      }
      return proceed();
    });
    for (const [at, more] of sizes.entries())
      for (let use = 0; use < (round % 2 || round === 4 ? 11 : 3); use++)
        await client.read(`${shape(round * 32 + at)}&${more}`);
    stop();
    const { rows } = await connection.query("select sum(total_bytes) / 1e6 as total from pg_backend_memory_contexts");
    megabytes.push(Number(rows[0].total));
  }
  expect(called.size).toBeGreaterThan(140);
  expect(Math.max(...megabytes)).toBeLessThan(32);
}, 240_000);
