import { queryOnce } from "../../src/local/postgres/query.ts";
import { clientOf, newTenant } from "../support/client.ts";

/** A tenant whose paths start after the domain. */
export async function newKeeper(stack, mount = "") {
  const { id, key } = await newTenant(stack, "acme");
  return { id, key, ...clientOf(`${stack.url}${mount}/api/v1/stock`, key) };
}

const over = (value, table, key, also = "true") =>
  `(select ${value} from ${table} s where (s.tenant_id, s.${key}) = (h.tenant_id, h.id) and s.live and ${also})`;
const SUM = "coalesce(sum(units), 0)";

const TRUE_VALUES = [
  ["regions", "owed", over("coalesce(sum(balance), 0)", "clients", "region_id")],
  ["clients", "balance", over(SUM, "jobs", "client_id", "not is_paid")],
  ["clients", "job_count", over("count(*)", "jobs", "client_id")],
  ["clients", "last_due", over("max(due_on)", "jobs", "client_id")],
  ["clients", "sponsored_count", over("count(*)", "clients", "sponsor_id")],
  ["goods", "received", over(SUM, "receipts", "good_id")],
  ["goods", "used", over(SUM, "uses", "good_id")],
];

/** The rollups across references that are wrong in some row of any tenant. */
export async function wrongRollups({ ownerUrl }) {
  const queries = TRUE_VALUES.map(
    ([table, column, value]) => `select '${column}' as name from ${table} h where ${column} is distinct from ${value}`,
  );
  return (await queryOnce(ownerUrl, queries.join(" union "))).map(({ name }) => name);
}
