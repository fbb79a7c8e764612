import { text } from "drizzle-orm/pg-core";
import { entity, ref } from "kindred-api";
import { expect, test } from "vitest";
import { diagnoseDatabase } from "../../../src/migrations/doctor.ts";
import { project } from "../../migrations/project.ts";

const bills = (options = "") => `
  export const bill = entity("bill", { prefix: "bil", columns: {} });
  export const line = entity("line", { prefix: "lin", parent: bill, columns: {}, ${options} });`;

test("ordered numbers stored rows oldest first, survives a rename, is mended by doctor and can be removed", async () => {
  const { declare, query, ownerUrl, folder } = await project();
  await declare(bills());
  await query(`
    insert into kindred.tenants (id, name) values (1, 'acme');
    insert into bills (tenant_id, id) values (1, 1), (1, 2);
    insert into lines (tenant_id, parent_id, id) values (1, 1, 13), (1, 1, 12), (1, 1, 11), (1, 2, 14), (1, 2, 15);
    update lines set deleted_at = now() where id = 12;
    update lines set deleted_at = now(), deleted_with = 2 where parent_id = 2;
    update bills set deleted_at = now() where id = 2`);
  const stamps = () => query("select sum(version), (select count(*) from kindred.history) from lines");
  const positions = async (table = "lines") =>
    (await query(`select position from ${table} order by id`)).map((row) => row.position);
  const before = await stamps();
  await declare(bills("ordered: true"));
  expect([await positions(), await stamps()]).toEqual([[1, 2, 2, 1, 2], before]);

  await query("set kindred.quiet = on; update lines set position = 7 where id = 11");
  expect(await diagnoseDatabase(ownerUrl, folder)).toContainEqual(
    expect.stringContaining("lines have gaps or repeats in 1"),
  );
  expect((await diagnoseDatabase(ownerUrl, folder, { repair: true })).join()).not.toContain("gaps");
  expect([await positions(), await stamps()]).toEqual([[2, 2, 1, 1, 2], before]);

  await declare(bills('ordered: true, table: "rows"'));
  await query("insert into rows (tenant_id, parent_id, id, position) values (1, 1, 16, 1)");
  expect(await positions("rows")).toEqual([3, 2, 2, 1, 2, 1]);
  await declare(bills('table: "rows"'), { drop: ["rows.position"] });
  await query("insert into rows (tenant_id, parent_id, id) values (1, 1, 17)");
  expect(await query("select from pg_trigger where tgname like 'kindred_rule%'")).toEqual([]);
}, 120_000);

test("a column of the application's own that is named position decides the order", async () => {
  const { declare, query } = await project();
  await declare(bills().replace(/columns: {}, +}\);$/, "columns: { position: integer() } });"));
  await query(`
    insert into kindred.tenants (id, name) values (1, 'acme');
    insert into bills (tenant_id, id) values (1, 1);
    insert into lines (tenant_id, parent_id, id, position) values (1, 1, 11, 20), (1, 1, 12, 0), (1, 1, 13, 10)`);
  await declare(bills("ordered: true"));
  expect((await query("select position from lines order by id")).map(({ position }) => position)).toEqual([3, 1, 2]);
}, 120_000);

const shelf = entity("shelf", { prefix: "shf", columns: {} });

test.each([
  [{}, "only a child or a link can be ordered"],
  [
    { columns: { aId: ref(shelf), bId: ref(shelf) }, manyToMany: { as: "aId", bs: "bId" } },
    "ordered within its parent",
  ],
  [{ parent: shelf, columns: { position: text() } }, "Remove your own column"],
  [{ parent: shelf, unique: [["parentId", "position"]] }, "Remove it from unique"],
  [{ parent: shelf, sequences: { position: {} } }, "Remove it from sequences"],
  [
    { parent: shelf, columns: { label: text() }, derive: { label: { from: ["position"], value: String } } },
    "can't be derived",
  ],
])("a declaration that can't be ordered is refused: %#", (options, message) => {
  expect(() => entity("book", { prefix: "bok", columns: {}, ordered: true, ...options })).toThrow(message);
});
