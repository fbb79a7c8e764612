import { expect, test } from "vitest";
import { project } from "./project.ts";

const memo = (columns, options = "") =>
  `export const memo = entity("memo", { prefix: "mem", columns: { name: text(), ${columns} }, ${options} });`;
const INDEXED = 'indexes: ["amount", ["name", "amount"]]';
const decimal = (precision) => `amount: numeric({ precision: ${precision}, scale: 2 })`;
const computed = (times) =>
  memo(
    `${decimal(6)}.generatedAlwaysAs(sql\`length(name) * ${times}\`), code: text().generatedAlwaysAs(sql\`name || '${times}'\`)`,
    `${INDEXED}, unique: ["code"], search: ["code"], checks: ({ amount }) => ({ amount: sql\`\${amount} > 0\` })`,
  );

const doubled = (precision) =>
  memo(
    `${decimal(precision)}.default("1"), twice: numeric().notNull().generatedAlwaysAs(sql\`amount * 2\`)`,
    'indexes: ["twice"]',
  );
const moods = (values, usual) =>
  memo(`mood: pgEnum("mood", ${JSON.stringify(values)})().default("${usual}")`, 'indexes: ["mood"]');
const withOwnTable = (name, type) => `${memo("")}
  export const own = pgTable("${name}", { key: text().notNull(), size: ${type} });
  export const sizes = pgView("sizes").as((query) => query.select().from(own));`;

test.each([
  ["widening a decimal that a generated column uses", doubled(6), doubled(10)],
  ["making a generated column a plain one", doubled(6), memo(`${decimal(6)}, twice: numeric()`)],
  [
    "making searched, unique text a number",
    memo("code: text()", 'search: ["code"], unique: ["code"]'),
    memo("code: integer()", 'unique: ["code"]'),
  ],
  ["removing a value of an enum", moods(["calm", "sad"], "calm"), moods(["calm"], "calm")],
  ["adding a value of an enum, and using it at once", moods(["calm"], "calm"), moods(["calm", "glad"], "glad")],
  ["renaming an entity", memo("").replace('entity("memo"', 'entity("note"'), memo("")],
  [
    "renaming an indexed decimal",
    memo("price: numeric()", 'indexes: ["price"]'),
    memo("amount: numeric()", INDEXED),
    { rename: ["memos.price=amount"] },
  ],
  [
    "renaming and retyping under a view of one's own",
    withOwnTable("old", "text()"),
    withOwnTable("own", "integer()"),
    { rename: ["old=own"] },
  ],
  ["widening an indexed decimal", memo(decimal(6), INDEXED), memo(decimal(10), INDEXED)],
  ["making it an integer", memo(decimal(6), INDEXED), memo("amount: integer()", INDEXED)],
  ["making an indexed integer a decimal", memo("amount: integer()", INDEXED), memo(decimal(6), INDEXED)],
  ["dropping an indexed decimal", memo(decimal(6), INDEXED), memo(""), { drop: ["memos.amount"] }],
  ["changing how indexed, unique and checked columns are computed", computed(2), computed(3)],
  [
    "dropping an entity with the reference to it",
    `export const tag = entity("tag", { prefix: "tag", columns: {} }); ${memo("tagId: ref(tag)")}`,
    memo(""),
    { drop: ["tags", "memos.tagId"] },
  ],
  ["using an enum that is not exported", memo(""), memo('moods: pgEnum("mood", ["calm"])().array()')],
])("%s keeps the rows, and leaves the table as a first migration would", async (_case, before, after, flags) => {
  const [changed, fresh] = [await project(), await project()];
  await changed.declare(before);
  await changed.query(`
    insert into kindred.tenants (id, name) values (1, 'acme');
    insert into ${before.includes('"note"') ? "notes" : "memos"} (tenant_id, id, name) values (1, 1, 'Tea')`);
  await Promise.all([changed.declare(after, flags), fresh.declare(after)]);
  expect(await changed.shape()).toEqual(await fresh.shape());
  expect(await changed.query("select name from memos")).toEqual([{ name: "Tea" }]);
});
