import { beforeAll, expect, test } from "vitest";
import { queryOnce } from "../../src/local/postgres/query.ts";
import { migrate } from "../../src/migrations/migrate.ts";
import { keyOf } from "../http/outcomes.ts";
import { newTenant, operatorOf } from "../support/client.ts";
import { useStack } from "../support/stack.ts";

const stack = useStack();
const owner = (text, values) => queryOnce(stack.ownerUrl, text, values);
const importFile = (file) =>
  operatorOf(stack).post("/tenants/import", file, { "content-type": "application/x-ndjson" });

beforeAll(async () => {
  await owner(`
    create table visits (
      id integer primary key generated always as identity, tenant_id text not null, page text, tags text[],
      letters integer generated always as (length(page)) stored, previous integer references visits);
    create table "Clicks" ("tenantId" bigint not null, visit integer references visits)`);
  const { username: name, password } = new URL(stack.workerUrl);
  await migrate({ ownerUrl: stack.ownerUrl, folder: "drizzle", role: { name, password } });
});

async function tenantWithVisits(count) {
  const tenant = await newTenant(stack, "acme");
  await owner(
    "insert into visits (tenant_id, page, tags) select $1, '/' || n, '{a,NULL}' from generate_series(1, $2) n",
    [tenant.id, count],
  );
  await owner("update visits set previous = (select max(id) from visits) where tenant_id = $1", [tenant.id]);
  await owner(`insert into "Clicks" select $1, id from visits where tenant_id = $2`, [keyOf(tenant.id), tenant.id]);
  return tenant;
}
const stored = () => owner(`select v::text from visits v union all select c::text from "Clicks" c order by 1`);

test("a tenant's rows in the application's own tables move with it, and no other tenant's", async () => {
  const [globex, acme] = [await tenantWithVisits(2), await tenantWithVisits(2_500)];
  const before = await stored();
  const { text: file } = await operatorOf(stack).get(`/tenants/${acme.id}/export`);
  expect(file).not.toContain(globex.id);
  await operatorOf(stack).delete(`/tenants/${acme.id}`);
  await owner("alter table visits alter id restart with 3");
  expect(await stored()).toHaveLength(4);

  const { status, text } = await importFile(file);
  expect(status, text).toBe(201);
  expect(await stored()).toEqual(before);
  expect(await owner("insert into visits (tenant_id) values ($1) returning id", [acme.id])).toEqual([{ id: 2_503 }]);
});

test("a row whose key another tenant has taken refuses the whole file", async () => {
  const [globex, acme] = [await newTenant(stack, "globex"), await tenantWithVisits(1)];
  const [{ id }] = await owner("select id from visits where tenant_id = $1", [acme.id]);
  const { text: file } = await operatorOf(stack).get(`/tenants/${acme.id}/export`);
  await operatorOf(stack).delete(`/tenants/${acme.id}`);
  await owner("insert into visits (id, tenant_id) overriding system value values ($1, $2)", [id, globex.id]);
  expect((await importFile(file)).body).toMatchObject({ status: 409, detail: expect.stringContaining("visits_pkey") });
  expect((await operatorOf(stack).get(`/tenants/${acme.id}`)).status).toBe(404);
});
