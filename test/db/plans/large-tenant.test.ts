import pg from "pg";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { newKeys, seed } from "../../../bench/seed.ts";
import { queryOnce } from "../../../src/local/postgres/query.ts";
import { clientOf } from "../../support/client.ts";
import { useStack } from "../../support/stack.ts";
import { migratedDatabase, statementsOf } from "../databases.ts";
import { tripsOf } from "./trips.ts";

// A function plans a large tenant's filters and aggregates anew each time, and reads their rows in another way.

const stack = useStack();
const TOTALS = "/orders/aggregate?groupBy=shipCountry&sum=freight";
let database, large, plain;
beforeAll(async () => {
  database = await migratedDatabase(stack);
  const keys = newKeys(1);
  await seed(database, { keys, orders: 6_000, withRelations: true });
  const clientWith = async (variables) => {
    const { url } = await stack.startWorker({ DATABASE_URL: database.DATABASE_URL, ...variables });
    return clientOf(`${url}/api/v1/sales`, keys[0]);
  };
  [large, plain] = [await clientWith({}), await clientWith({ MAX_KEPT_PLANS: "0" })];
  await plain.create("/orders", { name: "Awkward", shipCountry: "", notes: 'a "b", (c);\\ d\n{x} $1' });
});

async function thirdRead(path) {
  for (let use = 0; use < 2; use++) await large.read(path);
  return tripsOf(stack, () => large.read(path));
}

test.each([
  TOTALS,
  "/orders?name=Awkward",
  "/orders?name=Nothing&count=true",
  "/orders?shipCountry=Norway&sort=-orderedOn,freight&count=true",
  "/orders?freight.gte=5000&include=items.packages,customer&counts=items",
  "/orders?search=door&sort=relevance",
])("%s is the same from its function", async (path) => {
  expect(await thirdRead(path)).toEqual({ trips: ["kept"], result: await plain.read(path) });
});

test("an answer too large for one value is fetched as rows", async () => {
  for (let use = 0; use < 3; use++) await plain.create("/orders", { name: "Long", notes: "x".repeat(400_000) });
  await thirdRead("/orders?name.startsWith=Awk");
  const { trips, result } = await tripsOf(stack, () => large.list("/orders?name.startsWith=Long"));
  expect([trips, result.length]).toEqual([["kept", "plain"], 3]);
});

test("an aggregate gets as many parallel workers as the statement itself would", async () => {
  const connection = await new pg.Client(database.workerUrl).connect();
  onTestFinished(() => connection.end());
  await connection.query("set parallel_setup_cost = 0; set min_parallel_table_scan_size = '512kB'");
  const workersSoFar = async () => {
    await connection.query("select pg_stat_force_next_flush()");
    const counted =
      "select parallel_workers_to_launch as workers from pg_stat_database where datname = current_database()";
    return Number((await queryOnce(database.ownerUrl, counted))[0].workers);
  };
  const workersFor = async (client) => {
    const statements = await statementsOf(stack, () => client.read(TOTALS));
    const before = await workersSoFar();
    await connection.query("begin");
    for (const { query, params } of statements) await connection.query(query, params);
    await connection.query("commit");
    return (await workersSoFar()) - before;
  };

  expect((await thirdRead(TOTALS)).trips).toEqual(["kept"]);
  const expected = await workersFor(plain);
  expect(expected).toBeGreaterThan(0);
  expect(await workersFor(large)).toBe(expected);
});
