import { queryOnce } from "../../src/local/postgres/query.ts";
import { migrate } from "../../src/migrations/migrate.ts";
import { keyOf } from "../http/outcomes.ts";
import { queryPooled } from "../support/database.ts";

/** The reference app once more, on a database of its own. It stands in wherever a stack does. */
export async function newDeployment(stack, alteration = "select") {
  const ownerUrl = await stack.createDatabase();
  const { username, password } = new URL(stack.workerUrl);
  await migrate({ ownerUrl, folder: "drizzle", role: { name: username, password } });
  await queryOnce(ownerUrl, alteration);
  const workerUrl = Object.assign(new URL(ownerUrl), { username, password }).href;
  const { url } = await stack.startWorker({ DATABASE_URL: stack.gateway.urlFor(workerUrl) });
  return { url, ownerUrl, adminToken: stack.adminToken };
}

/** Every row of a tenant as the database's owner sees it, less the two columns that number history locally. */
export async function contentsOf({ ownerUrl }, tenant) {
  const tables = await queryPooled(ownerUrl, "select relation::text as name from kindred.entity_tables");
  const selects = [...tables.map(({ name }) => name), "kindred.api_keys", "kindred.history"].map(
    (name) => `select (to_jsonb(t) - 'seq' - 'xid')::text as stored from ${name} t where tenant_id = $1`,
  );
  const own = "select to_jsonb(t)::text from kindred.tenants t where id = $1";
  const rows = await queryPooled(ownerUrl, `${[...selects, own].join(" union all ")} order by 1`, [keyOf(tenant.id)]);
  return rows.map(({ stored }) => stored);
}
