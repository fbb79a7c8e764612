import { expect, test } from "vitest";
import { diagnoseDatabase } from "../../src/migrations/doctor.ts";
import { project } from "./project.ts";

const payers = (columns = "", options = "") => `
  export const payer = entity("payer", { prefix: "pay", columns: { ${columns} }, ${options} });
  export const bill = entity("bill", { prefix: "bil", columns: { payerId: ref(payer), amount: integer() } });`;
const OWED = "owed: integer().notNull().default(0)";
const SUMMING = 'rollups: { owed: { sum: "bills.amount", where: { amount: { lt: 100 } } } }';

/** Each payer has bills of 1, 2 and 400, and a deleted one of 8. */
async function filled(count) {
  const database = await project();
  await database.declare(payers());
  await database.query(`
    insert into kindred.tenants (id, name) values (1, 'acme');
    insert into payers (tenant_id, id) select 1, n from generate_series(1, ${count}) n;
    insert into bills (tenant_id, id, payer_id, amount)
    select 1, 1000 * id + amount, id, amount from payers, unnest(array[1, 2, 400, 8]) amount;
    update bills set deleted_at = now() where amount = 8`);
  return database;
}

test.each([3, 2_500])("a rollup across a reference is computed for %i stored holders, and then kept", async (count) => {
  const { declare, query } = await filled(count);
  await declare(payers(OWED, SUMMING));
  await query("update bills set payer_id = 2 where id = 1001");
  expect(await query("select owed, version, count(*)::integer from payers group by 1, 2 order by 1")).toEqual([
    { owed: 2, version: 1, count: 1 },
    { owed: 3, version: 1, count: count - 2 },
    { owed: 4, version: 1, count: 1 },
  ]);
});

test("its check names a row that breaks it, and the doctor finds a wrong value", async () => {
  const { declare, query, ownerUrl, folder } = await filled(1);
  await declare(payers(OWED, SUMMING));
  await query("set kindred.quiet = on; update payers set owed = 9");
  expect(await diagnoseDatabase(ownerUrl, folder)).toEqual([expect.stringMatching(/it is 9 and should be 3/)]);
  const check = 'checks: () => ({ most: { condition: sql`owed < 3`, message: "Too much." } })';
  await expect(declare(payers(OWED, `${SUMMING}, ${check}`))).rejects.toThrow(/pay_\w+ of the tenant ten_\w+ breaks/);
});
