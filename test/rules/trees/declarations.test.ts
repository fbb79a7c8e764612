import { expect, test } from "vitest";
import { createApi, entity, ref } from "../../../src/index.ts";
import { diagnoseDatabase } from "../../../src/migrations/doctor.ts";
import { project } from "../../migrations/project.ts";

const other = entity("other", { prefix: "oth", columns: {} });

test.each([
  ["to another kind", () => ({ upId: ref(other, { tree: true }) }), /must refer to "node", and not to "other"/],
  ["that is required", (self) => ({ upId: ref(self, { tree: true }).notNull() }), /Remove .notNull\(\)/],
  ["beside another", (self) => ({ upId: ref(self, { tree: true }), bossId: ref(self, { tree: true }) }), /can't both/],
])("a tree %s stops start-up", (_how, columnsOf, message) => {
  const node = entity("node", { prefix: "nod", columns: columnsOf(() => node) as never });
  expect(() => createApi({ domains: { all: [node, other] } })).toThrow(message);
});

const nodes = (tree, name = "upId") =>
  `export const node = entity("node", { prefix: "nod", columns: { ${name}: ref(() => node, { tree: ${tree} }) } });`;

test("a tree is added only to rows with no circle, survives a rename, and can be removed", async () => {
  const { declare, query, migrate } = await project();
  await declare(nodes(false));
  await query(`
    insert into kindred.tenants (id, name) values (1, 'acme'), (2, 'globex');
    insert into nodes (tenant_id, id, up_id) values (1, 1, 2), (1, 2, null), (2, 1, 2), (2, 2, 3), (2, 3, 2)`);
  await expect(declare(nodes(true))).rejects.toThrow(
    /nodes.up_id has 2 of its rows in a circle, such as nod_\w+ of the tenant ten_/,
  );
  await query("update nodes set up_id = id where id = 1; update nodes set up_id = 2 where id = 1");
  await query("update nodes set up_id = null where id = 2");
  await migrate();
  await expect(query("update nodes set up_id = 1 where id = 2")).rejects.toThrow("would form a circle");
  await declare(nodes(true, "aboveId"), { rename: ["nodes.up_id=above_id"] });
  await expect(query("update nodes set above_id = 1 where id = 2")).rejects.toThrow("would form a circle");
  await declare(nodes(false, "aboveId"));
  expect(await query("update nodes set above_id = 1 where id = 2 returning id")).toHaveLength(2);
});

test("the doctor finds a circle", async () => {
  const { declare, query, ownerUrl, folder } = await project();
  await declare(nodes(true));
  const circles = async () => (await diagnoseDatabase(ownerUrl, folder)).filter((line) => line.includes("circle"));
  await query(
    "insert into kindred.tenants (id, name) values (1, 'acme'); insert into nodes (tenant_id, id) values (1, 1)",
  );
  expect(await circles()).toEqual([]);
  await query("alter table nodes disable trigger kindred_rule_nod_tree_update; update nodes set up_id = 1");
  expect(await circles()).toEqual([expect.stringMatching(/has 1 of its rows in a circle, such as nod_/)]);
});
