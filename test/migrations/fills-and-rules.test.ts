import { expect, test } from "vitest";
import { encodeId } from "../../src/model/storage/id.ts";
import { useStack } from "../support/stack.ts";
import { project, storeOf } from "./project.ts";

const stack = useStack();

const declared = (name, columns, options = "") =>
  `export const ${name} = entity("${name}", { prefix: "${name.slice(0, 3)}", columns: { ${columns} }, ${options} });`;
const bill = (columns, options) => declared("bill", columns, options);
const line = (columns, options = "") => declared("line", columns, `parent: bill, ${options}`);
const STATE = 'state: text({ enum: ["draft", "issued"] }).notNull().default("draft")';
const LIFECYCLE = 'lifecycle: { field: "state", actions: { issue: { from: "draft", to: "issued" } } }';

async function withBills(declaration, more = "") {
  const database = await project();
  await database.declare(declaration);
  await database.query(`
    insert into kindred.tenants (id, name) values (1, 'acme');
    insert into bills (tenant_id, id) values (1, 1), (1, 2), (1, 3); ${more}`);
  const column = async (name) =>
    (await database.query(`select ${name} as value from bills order by id`)).map(({ value }) => value);
  return { ...database, column };
}

test.each([
  ["a new", "old: text()", { drop: ["bills.old"] }],
  ["an existing", "old: text(), number: integer()", {}],
])("a sequence goes on from the numbers that %s column is filled with", async (_case, columns, flags) => {
  const { declare, query, column } = await withBills(bill(columns), "update bills set old = id * 100");
  const numbered = bill("number: integer().notNull()", "sequences: { number: {} }");
  await declare(numbered, { fill: ["bills.number=old::integer"], drop: ["all"], ...flags });
  await query("insert into bills (tenant_id, id) values (1, 4)");
  expect(await column("number")).toEqual([100, 200, 300, 301]);
});

test("an action's sequence goes on past a filled number that is in the recycle bin", async () => {
  const deleting = "update bills set deleted_at = now() where id = 3";
  const { declare, query, column } = await withBills(bill(STATE, LIFECYCLE), deleting);
  const numbered = bill(`number: integer(), ${STATE}`, `${LIFECYCLE}, sequences: { number: { on: "issue" } }`);
  await declare(numbered, { fill: ["bills.number=id + 100"] });
  await query("insert into bills (tenant_id, id) values (1, 4); update bills set state = 'issued' where id = 4");
  expect(await column("number")).toEqual([101, 102, 103, 104]);
});

const NUMBERED = bill("number: integer()", "sequences: { number: {} }");
const YEARLY = bill("number: integer(), year: integer()", 'sequences: { number: { year: "year" } }');

test("a sequence's year is what it is filled with", async () => {
  const { declare, query, column } = await withBills(NUMBERED);
  await declare(YEARLY, { fill: ["bills.year=2019"] });
  await query("insert into bills (tenant_id, id) values (1, 4)");
  expect([await column("number"), await column("year = 2019")]).toEqual([
    [1, 2, 3, 1],
    [true, true, true, false],
  ]);
});

test.each([
  ["gains", NUMBERED, YEARLY],
  ["loses", YEARLY, NUMBERED],
])("a sequence that %s its year frees no purged number", async (_case, before, after) => {
  const { declare, query, column } = await withBills(before, "delete from bills where id = 3");
  await declare(after, { drop: ["all"] });
  await query("insert into bills (tenant_id, id) values (1, 4)");
  expect(await column("number")).toEqual([1, 2, 4]);
});

const linesNumbered = (options) =>
  bill("name: text()") + line("number: integer(), year: integer()", `sequences: { number: { ${options} } }`);

test.each([
  ["the parent", "", 'per: "parent"', [13], [1, 2, 4, 4, 4]],
  ["the parent, by year", 'year: "year"', 'year: "year", per: "parent"', [14], [1, 2, 3, 5, 5]],
  ["the parent, with none purged", "", 'per: "parent"', [], [1, 2, 3, 4, 1, 1]],
  ["the tenant", 'per: "parent"', "", [14], [1, 2, 3, 5, 6]],
])("a sequence that comes to count by %s frees no purged number", async (_case, before, after, purged, numbers) => {
  const { declare, query } = await withBills(
    linesNumbered(before),
    `insert into lines (tenant_id, parent_id, id) select 1, 1, id from generate_series(11, 14) id;
     delete from lines where id = any('{${purged}}')`,
  );
  await declare(linesNumbered(after));
  await query("insert into lines (tenant_id, parent_id, id) values (1, 2, 15), (1, 3, 16)");
  expect((await query("select number from lines order by id")).map(({ number }) => number)).toEqual(numbers);
});

test("a tenant that was exported before its sequence had a year is dated as it is loaded", async () => {
  const { query, column } = await withBills(YEARLY);
  await query(`
    set kindred.operator = on; set kindred.loading = on;
    insert into bills (tenant_id, id, number) values (1, 4, 7)`);
  await query("insert into bills (tenant_id, id) values (1, 5)");
  expect(await column("number")).toEqual([1, 2, 3, 7, 8]);
});

test("a column becomes a required copy by a fill, which the totals over it follow", async () => {
  const model = (required) =>
    declared("article", "price: integer().notNull()") +
    bill("total: integer().notNull().default(0)", 'rollups: { total: { sum: "lines.twice" } }') +
    line(
      `articleId: ref(article).notNull(), price: integer()${required}, twice: integer().generatedAlwaysAs(sql\`price * 2\`)`,
      required && 'copies: { price: "article.price" }',
    );
  const adding = `
    insert into articles (tenant_id, id, price) values (1, 21, 5);
    insert into lines (tenant_id, parent_id, id, article_id) values (1, 1, 11, 21)`;
  const { declare, column } = await withBills(model(""), adding);
  await declare(model(".notNull()"), { fill: ["lines.price=21"] });
  expect(await column("total")).toEqual([42, 0, 0]);
});

test("a new check on a rollup is judged once what it rolls up has been filled", async () => {
  const adding = "insert into lines (tenant_id, parent_id, id, quantity) select 1, id, 10 + id, 5 from bills";
  const checked =
    bill(
      "total: integer().notNull().default(0)",
      'rollups: { total: { sum: "lines.amount" } }, ' +
        'checks: () => ({ least: { condition: sql`total >= 10`, message: "Too small." } })',
    ) + line("quantity: integer(), amount: integer().notNull()");
  const [enough, short] = [
    await withBills(bill("") + line("quantity: integer()"), adding),
    await withBills(bill("") + line("quantity: integer()"), adding),
  ];
  await enough.declare(checked, { fill: ["lines.amount=quantity * 2"] });
  expect(await enough.column("total")).toEqual([10, 10, 10]);
  await expect(enough.query("delete from lines")).rejects.toThrow("Too small.");
  await expect(short.declare(checked, { fill: ["lines.amount=quantity"] })).rejects.toThrow(/breaks the check "least"/);
});

test("a rule's trigger that differs from this release's is made anew, and the others are left", async () => {
  const { query, migrate, shape } = await withBills(NUMBERED);
  const triggers = () => query("select oid from pg_trigger where tgname ~ 'rule' order by tgname");
  const [wanted, before] = [await shape(), await triggers()];
  await query(`
    drop trigger kindred_rule_bil_number_insert on bills;
    create trigger kindred_rule_bil_number_insert before insert on bills for each row when (false)
    execute function kindred.rule_bil_number_insert()`);
  await migrate();
  expect(await shape()).toEqual(wanted);
  expect((await triggers()).slice(0, -1)).toEqual(before.slice(0, -1));
});

test.each([
  ["renamed", "name: text()", { rename: ["memos.title=name"] }, { name: "hello" }],
  ["converted", "title: jsonb()", { convert: ["memos.title=jsonb_build_array(title)"] }, { title: ["hello"] }],
])("an idempotency key's answer follows a %s column, and only in its own kind", async (_case, column, flags, shown) => {
  const model = (own) =>
    `${declared("memo", `${own}, size: integer()`)} ${declared("book", "title: text(), size: integer()")}
     export const api = createApi({ domains: { desk: [memo, book] } });`;
  const database = await project();
  await database.declare(model("title: text()"));
  const write = async () =>
    (await storeOf(stack, database)).batch(
      (repo) => [
        repo("memo").update(encodeId("mem", "7"), { size: 1 }),
        repo("book").update(encodeId("boo", "8"), { size: 1 }),
      ],
      { idempotencyKey: "once" },
    );
  await storeOf(stack, database);
  await database.query(`
    insert into memos (tenant_id, id, title) values (1, 7, 'hello');
    insert into books (tenant_id, id, title) values (1, 8, 'world')`);
  await write();
  await database.declare(model(column), flags);
  expect(await write()).toMatchObject([
    { ...shown, version: 2 },
    { title: "world", version: 2 },
  ]);
});
