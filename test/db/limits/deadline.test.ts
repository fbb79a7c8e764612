import { setTimeout as pause } from "node:timers/promises";
import { createApi } from "kindred-api";
import { beforeAll, beforeEach, expect, test } from "vitest";
import * as schema from "../../../src/app/schema.ts";
import { queryOnce } from "../../../src/local/postgres/query.ts";
import { writingNothing } from "../../http/outcomes.ts";
import { newTenant } from "../../support/client.ts";
import { useStack } from "../../support/stack.ts";
import { tripsOf } from "../plans/trips.ts";

// Postgres is made to sleep, so that what passes the limit does so on any machine.

const stack = useStack();
const LIMIT_MS = 2_000;
const api = createApi({
  domains: { sales: [schema.customer, schema.product, schema.order, schema.item] },
  statementTimeoutMs: LIMIT_MS,
});
const searchSixTimes = async (repo) => {
  for (let n = 0; n < 6; n++) await repo(schema.customer).findMany({ limit: 1 });
};
api.get("/api/v1/six-searches", async (c) => c.json((await searchSixTimes(c.var.repo)) ?? "Done"));
api.get("/api/v1/slow-partner", async (c) => {
  await pause(LIMIT_MS + 100);
  return c.json(await c.var.repo(schema.order).count());
});

let acme;
beforeAll(() =>
  queryOnce(
    stack.ownerUrl,
    `create policy slow on customers as restrictive for select using ((select pg_sleep(0.4)::text) = '');
     create sequence attempts;
     grant usage on attempts to public;
     create function dawdle() returns trigger language plpgsql as $$
     begin
       perform nextval('attempts'), pg_sleep(new.freight);
       if new.name = 'Collides' then raise serialization_failure; end if;
       return new;
     end $$;
     create trigger dawdle before update on orders for each row execute function dawdle()`,
  ),
);
beforeEach(async () => {
  acme = await newTenant(stack, "acme");
});

async function send(method, path, body) {
  const headers = { authorization: `Bearer ${acme.key}`, "content-type": "application/json" };
  const response = await api.request(`/api/v1${path}`, { method, headers, body: JSON.stringify(body) }, stack.env);
  return response.ok ? response.status : (await response.json()).code;
}
const twelve = (operation) => ({ operations: Array.from({ length: 12 }, (_, at) => operation(at)) });
const newOrder = async () => `/sales/orders/${(await acme.create("/sales/orders", { name: "Tea" })).id}`;

test("the reads of a batch share one limit", async () => {
  await acme.create("/sales/customers", { code: "A", name: "Alfreds" });
  const search = { method: "GET", path: "/sales/customers?search=alfreds" };
  expect(await send(search.method, search.path)).toBe(200);
  expect(
    await send(
      "POST",
      "/batch",
      twelve(() => search),
    ),
  ).toBe("timed_out");
});

test.each([
  ["one round trip", () => false],
  ["an interactive transaction", (at) => at % 2 === 1],
])("so do its writes, in %s, and none of them is kept", async (_way, isRead) => {
  const paths = await Promise.all(Array.from({ length: 12 }, newOrder));
  const batch = twelve((at) =>
    isRead(at) ? { method: "GET", path: paths[at] } : { method: "PATCH", path: paths[at], body: { freight: "0.4" } },
  );
  expect(await writingNothing(stack, acme, () => send("POST", "/batch", batch))).toBe("timed_out");
});

test("retries end when the time does", async () => {
  const path = await newOrder();
  await queryOnce(stack.ownerUrl, "select setval('attempts', 1, false)");
  expect(await send("PATCH", path, { name: "Collides", freight: "1.1" })).toBe("timed_out");
  const [{ last_value }] = await queryOnce(stack.ownerUrl, "select last_value from attempts");
  expect(Number(last_value)).toBeLessThanOrEqual(2);
});

test("a kept plan that is sent again has only the time that is left", async () => {
  const path = await newOrder();
  for (let use = 0; use < 2; use++) await send("PATCH", path, { freight: "0" });
  const { trips, result } = await tripsOf(stack, () => send("PATCH", path, { freight: "1.7" }));
  expect([trips, result]).toEqual([["kept", "plain"], "timed_out"]);
});

test("the calls of an application's route share the limit, and a script's have one each", async () => {
  await acme.create("/sales/customers", { code: "A", name: "Alfreds" });
  expect(await send("GET", "/six-searches")).toBe("timed_out");
  await searchSixTimes(api.store(stack.env, acme.id).repo);
});

test("time that is spent away from the database doesn't count", async () => {
  expect(await send("GET", "/slow-partner")).toBe(200);
});

test("each page of an export has a limit of its own", async () => {
  for (let part = 0; part < 4; part++)
    await acme.create(
      "/sales/customers",
      Array.from({ length: 1_000 }, (_, n) => ({ code: `C${part}-${n}`, name: "Alfreds", email: "x".repeat(1_200) })),
    );
  const headers = { authorization: `Bearer ${acme.key}` };
  const exporting = async () => (await api.request("/api/v1/sales/customers/export", { headers }, stack.env)).text();
  const { trips, result } = await tripsOf(stack, exporting);
  expect(trips.length * 400).toBeGreaterThan(LIMIT_MS);
  expect(result.trim().split("\n")).toHaveLength(4_001);
});
