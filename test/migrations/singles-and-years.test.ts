import { expect, test } from "vitest";
import { diagnoseDatabase } from "../../src/migrations/doctor.ts";
import { loadSchema } from "../../src/migrations/load-schema.ts";
import { encodeId } from "../../src/model/storage/id.ts";
import { useStack } from "../support/stack.ts";
import { project, storeOf } from "./project.ts";

const stack = useStack("hotel");

const settings = (options = "") => `
  export const setting = entity("setting", { prefix: "set", ${options}
    columns: { nights: integer().notNull().default(1), days: integer().notNull().default(0) }, rollups: { days: { count: "holidays" } } });
  export const holiday = entity("holiday", { prefix: "hol", parent: setting, columns: { number: integer() }, sequences: { number: { per: "parent" } } });
  export const hour = entity("hour", { prefix: "hou", parent: holiday, columns: {} });
  export const notice = entity("notice", { prefix: "not", columns: { settingId: ref(setting) } });
  export const api = createApi({ domains: { hotel: [setting, holiday, hour, notice] } });`;
const SINGLE = "single: true,";

/** The first tenant has a live row with descendants and a referrer, and a deleted row. The second has none. */
async function filled() {
  const database = await project();
  await database.declare(settings());
  await database.query(`
    insert into kindred.tenants (id, name) values (1, 'acme'), (2, 'globex');
    insert into settings (tenant_id, id) values (1, 10), (1, 11);
    update settings set nights = 3 where id = 10;
    update settings set deleted_at = now() where id = 11;
    insert into holidays (tenant_id, parent_id, id) values (1, 10, 20), (1, 10, 21);
    delete from holidays where id = 21;
    insert into hours (tenant_id, root_id, parent_id, id) values (1, 10, 20, 30);
    insert into notices (tenant_id, id, setting_id) values (1, 40, 10)`);
  return database;
}

async function expectSettled(database) {
  const [acme, globex] = [await storeOf(stack, database), await storeOf(stack, database, "2")];
  const setting = await acme.repo("setting").get({ include: ["holidays.hours"] });
  expect(setting).toMatchObject({
    nights: 3,
    days: 1,
    version: 2,
    holidays: [{ version: 1, hours: [{ version: 1 }] }],
  });
  expect((await acme.repo("setting").history()).data.map(({ action }) => action)).toEqual(["create", "update"]);
  const notice = await acme.repo("notice").findOne();
  expect(notice).toMatchObject({ settingId: setting.id, version: 1 });
  expect((await acme.repo("notice").history(notice.id)).data[0].changes.settingId.to).toBe(setting.id);
  expect(await acme.repo("holiday").create({ parentId: setting.id })).toMatchObject({ number: 3 });
  expect((await globex.repo("setting").history()).data).toMatchObject([{ action: "create", by: "system" }]);
  expect(await diagnoseDatabase(database.ownerUrl, database.folder)).toEqual([]);
}

test("a kind that becomes single keeps each tenant's row with all that leads to it, is renamed, and stops being single", async () => {
  const database = await filled();
  await database.declare(settings(SINGLE));
  await expectSettled(database);
  await expect(database.query("update settings set deleted_at = null where id = 11")).rejects.toThrow("exactly one");

  await database.declare(settings(`${SINGLE} table: "options",`));
  await database.query("insert into kindred.tenants (id, name) values (3, 'initech')");
  await database.declare(settings('table: "options",'));
  await database.query(
    "insert into kindred.tenants (id, name) values (4, 'hooli'); delete from options where tenant_id = 2",
  );
  expect(await database.query("select tenant_id from options where live order by 1")).toEqual([
    { tenant_id: "1" },
    { tenant_id: "3" },
  ]);
});

test("a tenant with two rows is named with one of them, and nothing changes", async () => {
  const { declare, query } = await filled();
  await query("insert into settings (tenant_id, id) values (2, 12), (2, 13)");
  await expect(declare(settings(SINGLE))).rejects.toThrow(
    `The tenant ${encodeId("ten", "2")} has 2 rows in settings, and a single kind has one. Delete all but one first, such as ${encodeId("set", "13")}`,
  );
  expect((await query("select id from settings order by 1")).map(({ id }) => id)).toEqual(["10", "11", "12", "13"]);
});

test("files from before the kind was single give each tenant exactly one row", async () => {
  const database = await filled();
  await database.query(
    "insert into kindred.tenants (id, name) values (3, 'initech'); insert into settings (tenant_id, id) values (3, 12), (3, 13)",
  );
  const admin = async (method, path, body = undefined) => {
    const { api } = (await loadSchema(database.schema)).exports;
    const workerUrl = Object.assign(new URL(database.ownerUrl), {
      username: database.role.name,
      password: database.role.password,
    });
    const env = { ...stack.env, DATABASE_URL: stack.gateway.urlFor(workerUrl.href) };
    const headers = { authorization: `Bearer ${stack.adminToken}`, "content-type": "application/x-ndjson" };
    const response = await api.fetch(
      new Request(`http://localhost/admin/tenants/${path}`, { method, headers, body }),
      env,
      { waitUntil() {} },
    );
    return { status: response.status, text: await response.text() };
  };
  const files = [];
  for (const key of ["1", "2", "3"]) {
    files.push((await admin("GET", `${encodeId("ten", key)}/export`)).text);
    await admin("DELETE", encodeId("ten", key));
  }
  await database.declare(settings(SINGLE));
  for (const file of files.slice(0, 2)) expect(await admin("POST", "import", file)).toMatchObject({ status: 201 });
  expect(await admin("POST", "import", files[2])).toMatchObject({
    status: 422,
    text: expect.stringContaining("has 2 rows in settings"),
  });
  await expectSettled(database);
});

test("defaults that break a check are refused, and the doctor finds and repairs a missing row", async () => {
  const { declare, query, ownerUrl, folder } = await project();
  await declare(settings(SINGLE));
  await query("insert into kindred.tenants (id, name) values (1, 'acme'); truncate settings cascade");
  expect(await diagnoseDatabase(ownerUrl, folder)).toEqual([expect.stringContaining("exactly one row in settings")]);
  expect(await diagnoseDatabase(ownerUrl, folder, { repair: true })).toEqual([]);
  expect(await query("select version from settings")).toEqual([{ version: 2 }]);
  await query("update settings set nights = 2");
  await expect(declare(settings(`${SINGLE} checks: () => ({ nights: sql\`nights > 1\` }),`))).rejects.toThrow(
    "No new tenant could be made",
  );
});

const bills = (options = "") => `
  export const bill = entity("bill", { prefix: "bil", columns: { number: integer(), year: integer(), day: date() }, ${options} });`;

test("a sequence numbers stored rows in the years of their dates, or names a row whose date doesn't fit", async () => {
  const { declare, migrate, query, ownerUrl, folder } = await project();
  await declare(bills());
  await query(`
    insert into kindred.tenants (id, name) values (1, 'acme');
    insert into bills (tenant_id, id, number, year, day)
    values (1, 1, 7, null, '2019-01-01'), (1, 2, null, null, '2019-02-02'), (1, 3, null, null, null), (1, 4, 1, 2018, '2021-01-01')`);
  await expect(declare(bills('sequences: { number: { year: "year", yearFrom: "day" } }'))).rejects.toThrow(
    encodeId("bil", "3"),
  );
  await query("update bills set day = '2020-01-01' where id = 3");
  await expect(migrate()).rejects.toThrow(encodeId("bil", "4"));
  await query("update bills set day = '2018-01-01' where id = 4");
  await migrate();
  const numbers = await query("select year || '/' || number as whole from bills order by id");
  expect(numbers.map(({ whole }) => whole)).toEqual(["2019/7", "2019/8", "2020/1", "2018/1"]);

  await query("set kindred.quiet = on; update bills set day = '2000-01-01' where id = 2");
  expect(await diagnoseDatabase(ownerUrl, folder)).toEqual([expect.stringContaining(encodeId("bil", "2"))]);
});
