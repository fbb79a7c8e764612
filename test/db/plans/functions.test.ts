import { sql } from "drizzle-orm";
import { beforeEach, expect, test } from "vitest";
import { order } from "../../../src/app/schema.ts";
import api from "../../../src/app/worker.ts";
import { queryOnce } from "../../../src/local/postgres/query.ts";
import { migrate } from "../../../src/migrations/migrate.ts";
import { clientOf, newTenant } from "../../support/client.ts";
import { useStack } from "../../support/stack.ts";
import { tripsOf } from "./trips.ts";

const stack = useStack();
const asOwner = (text) => queryOnce(stack.ownerUrl, text);
const asWorker = (text, values) => queryOnce(stack.workerUrl, text, values);
const functions = () =>
  asOwner(
    "select oid::regproc::text as name, prosecdef, proconfig from pg_proc where pronamespace = 'kindred_plans'::regnamespace order by oid",
  );
const dropFunctions = async () => {
  for (const { name } of await functions()) await asOwner(`drop function ${name}`);
};

let acme;
beforeEach(async () => {
  acme = await newTenant(stack, "acme");
  await dropFunctions();
});

/** A new isolate, as a function that tells how the trips of so many reads went. */
async function isolate(settings = {}, { key } = acme) {
  const client = clientOf(`${(await stack.startWorker(settings)).url}/api/v1/sales`, key);
  await client.read("/tags");
  return async (path, times = 1) => {
    const reads = async () => {
      for (let time = 0; time < times; time++) await client.read(path);
    };
    return (await tripsOf(stack, reads)).trips;
  };
}

const SHAPES = ["name", "notes", "number", "status", "freight", "total"].map((name) => `/orders?fields=${name}`);

test("a shape is kept from its third use, with no further round trip, and isolates share its function", async () => {
  for (const read of [await isolate(), await isolate()])
    expect(await read("/orders", 4)).toEqual(["plain", "offer", "kept", "kept"]);
  expect(await functions()).toEqual([{ name: expect.any(String), prosecdef: false, proconfig: null }]);
});

test("a missing function costs an isolate one round trip, however many are missing", async () => {
  const read = await isolate();
  for (const path of SHAPES) await read(path, 2);
  await dropFunctions();
  expect(await read(SHAPES[0], 4)).toEqual(["kept", "plain", "plain", "offer", "kept"]);
  expect(await read(SHAPES[1], 3)).toEqual(["plain", "offer", "kept"]);
});

test("migrating with nothing to do leaves them", async () => {
  const read = await isolate();
  await read("/orders", 2);
  const { username: name, password } = new URL(stack.workerUrl);
  await migrate({ ownerUrl: stack.ownerUrl, folder: "drizzle", role: { name, password } });
  expect(await read("/orders")).toEqual(["kept"]);
});

test("a database that is read-only, as a replica is, uses the functions that it has and makes none", async () => {
  await (await isolate())(SHAPES[0], 2);
  const database = new URL(stack.ownerUrl).pathname.slice(1);
  await asOwner(`alter database ${database} set default_transaction_read_only = on`);
  try {
    // Another connection string, for new connections.
    const read = await isolate({ DATABASE_URL: `${stack.env.DATABASE_URL}?application_name=replica` });
    expect(await read(SHAPES[0], 3)).toEqual(["plain", "offer", "kept"]);
    expect(await read(SHAPES[1], 4)).toEqual(["plain", "offer", "plain", "plain"]);
  } finally {
    await queryOnce(new URL("postgres", stack.ownerUrl).href, `alter database ${database} reset all`);
  }
});

test("shapes that are offered at once are all kept in the end", async () => {
  const read = await isolate();
  for (let use = 0; use <= SHAPES.length; use++) await Promise.all(SHAPES.map((path) => read(path)));
  expect(await functions()).toHaveLength(SHAPES.length);
});

test("a shape whose every use fails is offered less and less often, and is kept once one succeeds", async () => {
  const client = clientOf(`${(await stack.startWorker()).url}/api/v1/sales`, acme.key);
  const [gone, there] = [
    await client.create("/orders", { name: "Tea" }),
    await acme.create("/sales/orders", { name: "Tea" }),
  ];
  await acme.send("DELETE", `/sales/orders/${gone.id}`);
  const offersAmong = async (times, { id }) => {
    const { trips } = await tripsOf(stack, async () => {
      for (let time = 0; time < times; time++) await client.send("PATCH", `/orders/${id}`, { name: "Coffee" });
    });
    return trips.map((trip) => trip[0]).join("");
  };
  expect(await offersAmong(16, gone)).toBe("poopopppoppppppp");
  expect(await offersAmong(3, there)).toBe("okk");
});

test("turned off, none is made or called", async () => {
  await (await isolate())(SHAPES[0], 2);
  const read = await isolate({ MAX_KEPT_PLANS: "0" });
  expect([...(await read(SHAPES[0], 3)), ...(await read(SHAPES[1], 3))]).toEqual(Array(6).fill("plain"));
});

test("a wrong setting is named", async () => {
  const { url } = await stack.startWorker({ MAX_KEPT_PLANS: "off" });
  const { body } = await clientOf(url, acme.key).get("/api/v1/sales/orders");
  expect(body).toMatchObject({ code: "misconfigured", detail: expect.stringContaining("MAX_KEPT_PLANS") });
});

test("the application's own SQL, and history, are planned each time", async () => {
  const orders = api.store(stack.env, acme.id).repo(order);
  const { id } = await orders.create({ name: "Tea" });
  const { trips } = await tripsOf(stack, async () => {
    for (let use = 0; use < 3; use++) {
      await orders.findMany({ where: ({ name }) => sql`length(${name}) > 2` });
      await orders.query(sql`select * from orders`);
      await orders.history(id);
    }
  });
  expect(trips).toEqual(Array(9).fill("plain"));
});

test("the Worker's role can't make, change or drop one by itself, and what it has made runs with its rights", async () => {
  const body = "begin return current_user; end";
  const [{ name }] = await asWorker("select kindred.install_plans($1, true, 10) as name", [body]);
  const [{ role }] = await asWorker(`select kindred_plans.${name}(1, '', 1, '', 1, '{}') as role`);
  expect(role).toBe(new URL(stack.workerUrl).username);
  for (const command of [
    "create function kindred_plans.mine() returns integer language sql return 1",
    `alter function kindred_plans.${name} security definer`,
    `drop function kindred_plans.${name}`,
  ])
    await expect(asWorker(command)).rejects.toMatchObject({ code: "42501" });
});
