import { expect, test } from "vitest";
import { diagnoseDatabase } from "../../src/migrations/doctor.ts";
import { kindred } from "../cli/kindred.ts";
import { project } from "./project.ts";

const bills = (columns = "", options = "", amount = "integer()") => `
  export const bill = entity("bill", { prefix: "bil", columns: { ${columns} }, ${options} });
  export const line = entity("line", { prefix: "lin", parent: bill, columns: { price: integer(), amount: ${amount} } });`;
const TOTAL = "total: integer().notNull().default(0)";
const summing = (where = "") => `rollups: { total: { sum: "lines.amount", ${where} } }`;

/** In the first tenant a bill with a deleted line, and a deleted bill. In the second, one bill. */
async function filled(declaration = bills()) {
  const database = await project();
  await database.declare(declaration);
  await database.query(`
    insert into kindred.tenants (id, name) values (1, 'acme'), (2, 'globex');
    insert into bills (tenant_id, id) values (1, 1), (1, 2), (2, 3);
    insert into lines (tenant_id, parent_id, id, price) values (1, 1, 11, 1), (1, 1, 12, 2), (1, 1, 13, 4), (1, 2, 14, 8), (2, 3, 15, 16);
    ${declaration.includes("generatedAlwaysAs") ? "" : "update lines set amount = price;"}
    update lines set deleted_at = now(), deleted_with = 13 where id = 13;
    with gone as (update lines set deleted_at = now(), deleted_with = 2 where parent_id = 2)
    update bills set deleted_at = now(), deleted_with = 2 where id = 2`);
  return {
    ...database,
    column: async (name) =>
      (await database.query(`select ${name} as value from bills order by id`)).map(({ value }) => value),
    stamps: () =>
      database.query(
        "select id, version, updated_at, updated_by, (select count(*) from kindred.history) from bills order by id",
      ),
  };
}

test("a rollup that is added, changed and removed moves no version, stamp or history", async () => {
  const { declare, query, column, stamps } = await filled();
  const before = await stamps();
  await declare(bills(TOTAL, summing()));
  expect(await column("total")).toEqual([3, 8, 16]);
  await declare(bills(TOTAL, summing("where: { amount: { gt: 1 } }")));
  expect(await column("total")).toEqual([2, 8, 16]);
  await declare(bills(), { drop: ["all"] });
  expect(await stamps()).toEqual(before);

  await query("update lines set amount = 0");
  expect(await query("select tgname from pg_trigger where pg_get_triggerdef(oid) ~ 'rule_|is_quiet'")).toEqual([]);
});

test("a rollup follows a change in how its source is computed", async () => {
  const computed = (times) => bills(TOTAL, summing(), `integer().generatedAlwaysAs(sql\`price * ${times}\`)`);
  const { declare, column } = await filled(computed(1));
  await declare(computed(10));
  expect(await column("total")).toEqual([30, 80, 160]);
});

test("a check that stored rows would break is refused with one of them, and nothing changes", async () => {
  const { declare, column } = await filled();
  const check = 'checks: () => ({ most: { condition: sql`total < 10`, message: "Too much." } })';
  await expect(declare(bills(TOTAL, `${summing()}, ${check}`))).rejects.toThrow(
    /bil_\w+ of the tenant ten_\w+ breaks the check "most" \(Too much.\)/,
  );
  await expect(column("total")).rejects.toThrow("does not exist");
});

test("a new sequence goes on from the numbers that are there, and numbers the other rows", async () => {
  const { declare, query, column, stamps } = await filled(bills("number: integer()"));
  await query("update bills set number = 40 where id = 2");
  const before = await stamps();
  await declare(bills("number: integer()", "sequences: { number: {} }"));
  expect(await stamps()).toEqual(before);
  await query("insert into bills (tenant_id, id) values (1, 4), (2, 5)");
  expect(await column("number")).toEqual([41, 40, 1, 42, 2]);
});

test("the doctor finds a wrong rollup and a disabled rule, and repairs the rollup", async () => {
  const { query, column, stamps, ownerUrl, folder } = await filled(bills(TOTAL, summing()));
  expect(await diagnoseDatabase(ownerUrl, folder)).toEqual([]);
  await query("alter table lines disable trigger kindred_rule_lin_update; update lines set amount = 5 where id = 11");
  expect(await diagnoseDatabase(ownerUrl, folder)).toEqual([
    expect.stringMatching(/rule_lin_update, for a declared rule, is disabled/),
    expect.stringMatching(
      /bills.total is wrong in 1 of its rows. In bil_\w+, of the tenant ten_\w+, it is 3 and should be 7/,
    ),
  ]);

  await query("alter table lines enable trigger kindred_rule_lin_update");
  const before = await stamps();
  expect(await kindred(["doctor", "--repair", "--folder", folder], { DATABASE_URL: ownerUrl })).toMatchObject({
    code: 0,
  });
  expect([await column("total"), await stamps()]).toEqual([[7, 8, 16], before]);
});
