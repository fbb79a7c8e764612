import { expect, test } from "vitest";
import { project } from "./project.ts";

const memo = (columns = "", options = "") =>
  `export const memo = entity("memo", { prefix: "mem", columns: { ${columns} }, ${options} });`;
const line = (options = "") => `export const line = entity("line", { prefix: "lin", columns: {}, ${options} });`;
const own = (columns) => `${memo()} export const own = pgTable("own", { key: text(), ${columns} });`;
const counted = (name) =>
  memo(`${name}: integer().notNull().default(0)`, `rollups: { ${name}: { count: "lines" } }`) + line("parent: memo");

test.each([
  ["a column", memo("body: text()"), memo(), "memos.body"],
  ["a column whose name starts with old", memo("oldPrice: text()"), memo(), "memos.old_price"],
  ["an entity", memo() + line(), memo(), "lines"],
  ["a parent", memo() + line("parent: memo"), memo() + line(), "lines.parent_id"],
  ["a table of one's own", own(""), memo(), "own"],
  ["its column root_id", own('rootId: text("root_id")'), own(""), "own.root_id"],
  ["a sequence of Postgres", `${memo()} export const tickets = pgSequence("tickets");`, memo(), "tickets"],
  ["values to a formula", memo("size: integer()"), memo("size: integer().generatedAlwaysAs(sql`1`)"), "memos.size"],
  ["values to a rollup", memo("size: integer()") + line("parent: memo"), counted("size"), "memos.size"],
])("losing %s takes --drop", async (_case, before, after, subject) => {
  const app = await project();
  await app.generate(before);
  await expect(app.generate(after)).rejects.toThrow(new RegExp(`No migration was written.*add --drop ${subject}\\.`));
  expect((await app.generate(after, { drop: [subject] })).notes).toContain("Loses data:");
});

test("a computed column, and a rollup that is renamed, lose nothing", async () => {
  const app = await project();
  await app.generate(counted("size").replace("columns: {", "columns: { one: integer().generatedAlwaysAs(sql`1`),"));
  expect((await app.generate(counted("count"), { rename: ["memos.size=count"] })).notes).not.toContain("Loses data");
});

test("a database that has applied a migration is not given its replacement too", async () => {
  const app = await project();
  await app.declare(memo("price: integer()"));
  await app.query(`
    insert into kindred.tenants (id, name) values (1, 'acme');
    insert into memos (tenant_id, id, price) values (1, 1, 1200)`);
  const convert = ["memos.price=price / 100.0"];
  await app.declare(memo("price: numeric()"), { name: "euros", convert });
  for (const [name, replace] of [
    ["again", "0001_euros"],
    ["once_more", "0001_again"],
  ]) {
    await app.generate(memo("price: numeric()"), { name, replace, convert });
    await expect(app.migrate()).rejects.toThrow(
      "has applied 0001_euros, which `generate --replace` has since taken back",
    );
  }
  expect(await app.query("select price::integer from memos")).toEqual([{ price: 12 }]);
});
