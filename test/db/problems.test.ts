import { randomUUID } from "node:crypto";
import { Client } from "pg";
import { expect, onTestFinished, test } from "vitest";
import { wasNeverSent } from "../../src/db/errors/postgres-error.ts";
import { translateError } from "../../src/db/errors/translate-error.ts";
import { queryOnce } from "../../src/local/postgres/query.ts";
import { migrate } from "../../src/migrations/migrate.ts";
import { keyOf, writingNothing } from "../http/outcomes.ts";
import { clientOf, newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";

const stack = useStack("guarded");
const reference = useStack();

/** The problem, which must hold no SQL, no stack trace and no connection string. */
function problem({ body, text }) {
  expect(text).not.toMatch(/select |selekt|insert into|kindred\.|tenant_id|\.js:\d|:\/\/[^u]|127\.0\.0\.1/i);
  return body;
}
const naming = (words) => ({ status: 503, code: "misconfigured", detail: expect.stringContaining(words) });

test.each([
  ["missing", () => undefined],
  ["no URL", () => "neon"],
  ["of a wrong password", (url) => Object.assign(url, { password: "wrong" }).href],
  ["of no database", (url) => Object.assign(url, { pathname: "/nothing" }).href],
])("a DATABASE_URL that is %s is named", async (_case, spoil) => {
  const { key } = await newTenant(stack, "acme");
  const { url } = await stack.startWorker({ DATABASE_URL: spoil(new URL(stack.env.DATABASE_URL)) });
  for (const [token, path] of [
    [undefined, "/health"],
    [key, "/api/v1/desk/projects"],
    [stack.adminToken, "/admin/tenants"],
  ]) {
    expect(problem(await clientOf(url, token).get(path))).toMatchObject(naming("DATABASE_URL"));
  }
});

test("a missing migration is named, be it the first or the latest", async () => {
  const ownerUrl = await reference.createDatabase();
  const role = { name: `worker_${randomUUID().slice(0, 8)}`, password: randomUUID() };
  await queryOnce(ownerUrl, `create role ${role.name} login password '${role.password}'`);
  const workerUrl = Object.assign(new URL(ownerUrl), { username: role.name, password: role.password }).href;
  const { url } = await reference.startWorker({ DATABASE_URL: reference.gateway.urlFor(workerUrl) });
  expect(problem(await clientOf(url).get("/health"))).toMatchObject(naming("kindred migrate"));

  await migrate({ ownerUrl, folder: "drizzle", role });
  const acme = await newTenant({ url, adminToken: reference.adminToken }, "acme");
  await queryOnce(ownerUrl, "alter table products drop column price; drop table packages; drop function kindred.claim");
  for (const response of [
    await acme.get("/sales/products"),
    await acme.get("/sales/packages"),
    await acme.post("/sales/products", { sku: "A", name: "Chai", price: "1" }),
    await acme.post("/go/clubs", { name: "Tengen" }, { "idempotency-key": "once" }),
  ]) {
    expect(problem(response)).toMatchObject(naming("kindred migrate"));
  }
});

test("a result too big for the driver says what to do, and a write that has one is undone", async () => {
  const acme = await newTenant(reference, "acme");
  const paths = [];
  for (const name of ["Tea", "Coffee", "Rice"]) {
    paths.push(`/sales/orders/${(await acme.create("/sales/orders", { name })).id}`);
  }
  const fill = "update orders set notes = repeat('x', 4000000) where tenant_id = $1";
  await queryOnce(reference.ownerUrl, fill, [keyOf(acme.id)]);
  const tooLarge = (advice) => ({ status: 413, code: "too_large", detail: expect.stringContaining(advice) });
  expect(problem(await acme.get("/sales/orders"))).toMatchObject(tooLarge("smaller `limit`"));
  const operations = paths.map((path) => ({ method: "PATCH", path, body: { freight: "1" } }));
  expect(problem(await acme.post("/batch", { operations }))).toMatchObject(tooLarge("fewer entities"));
  expect(await acme.list("/sales/orders", { fields: "freight" })).toMatchObject(paths.map(() => ({ freight: "0.00" })));
});

test("a statement past the time limit is stopped and not repeated, while other tenants are served", async () => {
  const hasty = { ...(await stack.startWorker({ HASTY: "yes" })), adminToken: stack.adminToken };
  const [acme, globex] = [await newTenant(hasty, "acme"), await newTenant(hasty, "globex")];
  const { id } = await acme.create("/desk/projects", { name: "Launch" });
  const holder = new Client(stack.ownerUrl);
  await holder.connect();
  onTestFinished(() => holder.end());
  await holder.query(`begin; select from projects where id = ${keyOf(id)} for update`);

  const rename = { method: "PATCH", path: `/desk/projects/${id}`, body: { name: "Late" } };
  const waiting = writingNothing(stack, acme, () =>
    Promise.all([
      acme.patch(rename.path, rename.body),
      // With a read in it, a batch is an interactive transaction.
      acme.post("/batch", { operations: [{ method: "GET", path: rename.path }, rename] }),
    ]),
  );
  await globex.create("/desk/projects", { name: "Meanwhile" });
  const responses = await waiting;
  for (const response of responses) expect(problem(response)).toMatchObject({ status: 503, code: "timed_out" });
  expect(responses[0].headers.get("server-timing")).toContain('"1 round trip"');
});

test("a database that never answers is given up, and a write to it has an unknown outcome", async () => {
  const hasty = { ...(await stack.startWorker({ HASTY: "yes" })), adminToken: stack.adminToken };
  const acme = await newTenant(hasty, "acme");
  await acme.list("/desk/projects");
  const before = stack.gateway.roundTrips;
  onTestFinished(stack.gateway.intercept(() => new Promise(() => {})));
  const responses = await Promise.all([acme.get("/desk/projects"), acme.post("/desk/projects", { name: "Launch" })]);
  expect(responses.map((response) => problem(response).code)).toEqual(["unavailable", "outcome_unknown"]);
  expect(stack.gateway.roundTrips - before).toBe(2);
});

test("the application's own faults are a bare 500", async () => {
  const acme = await newTenant(stack, "acme");
  for (const path of ["/bad-sql", "/careless"]) {
    expect(problem(await acme.get(path))).toMatchObject({ status: 500, code: "internal" });
  }
});

test("over a WebSocket, Neon's proxy reports a database that won't wake as an internal error of Postgres", () => {
  const reported = (message) => translateError(Object.assign(new Error(message), { code: "XX000", severity: "ERROR" }));
  expect(reported("Couldn't connect to compute node")).toMatchObject({ code: "unavailable" });
  expect(wasNeverSent(reported("Couldn't connect to compute node"))).toBe(true);
  expect(wasNeverSent(reported("cache lookup failed"))).toBe(false);
});
