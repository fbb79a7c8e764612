import { beforeAll, expect, test } from "vitest";
import { queryOnce } from "../../src/local/postgres/query.ts";
import { migrate } from "../../src/migrations/migrate.ts";
import { duplicate, refusal } from "../http/outcomes.ts";
import { newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { WALKS, walkRoute } from "./route-walk.ts";

// The first layer alone: the Worker runs over a database whose entity tables have no row security.

const stack = useStack();
let unguarded: Record<"url" | "ownerUrl" | "workerUrl" | "adminToken", string>;
beforeAll(async () => {
  const ownerUrl = await stack.createDatabase();
  const { username: name, password } = new URL(stack.workerUrl);
  await migrate({ ownerUrl, folder: "drizzle", role: { name, password } });
  const tables = await queryOnce(ownerUrl, "select tablename from pg_tables where schemaname = 'public'");
  for (const { tablename } of tables) await queryOnce(ownerUrl, `alter table ${tablename} disable row level security`);
  const workerUrl = Object.assign(new URL(ownerUrl), { username: name, password }).href;
  const { url } = await stack.startWorker({ DATABASE_URL: stack.gateway.urlFor(workerUrl) });
  unguarded = { url, ownerUrl, workerUrl, adminToken: stack.adminToken };
});

test.each(WALKS)("without row security, %s still keeps to its tenant", (_name, route) => walkRoute(unguarded, route));

test("without row security, totals and conflicts still leave out the rows that plain SQL now sees", async () => {
  const [acme, globex] = [await newTenant(unguarded, "acme"), await newTenant(unguarded, "globex")];
  await acme.create("/sales/orders", { name: "Counted", number: 1 });
  await globex.create("/sales/orders", { name: "Counted", number: 2 });
  expect(await queryOnce(unguarded.workerUrl, "select from orders where name = 'Counted'")).toHaveLength(2);

  expect((await acme.read("/sales/orders", { count: true })).total).toBe(1);
  const orders = [2, 1].map((number) => ({ name: "Tea", number }));
  expect(refusal(await acme.post("/sales/orders", orders))).toEqual(duplicate("1.number"));
});
