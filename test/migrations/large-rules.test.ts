import { expect, test } from "vitest";
import { encodeId } from "../../src/model/storage/id.ts";
import { largeShop, ORDERS, shapeOf, shop } from "./orders.ts";

const LOOKING = /^Looking for rows of \w+ that break a rule\.$/;
const ordersNamed = (...keys) =>
  `${keys.map((key) => encodeId("ord", String(key))).join(" and ")} of the tenant ${encodeId("ten", "1")}`;

/** The pending migration must name `rows` and change nothing. It must find them between two attempts, with no lock held. */
async function expectRefusal(app, rows, options = {}, looksAhead = true) {
  const stateOf = async () => [
    await app.shape(),
    await app.count("drizzle.__drizzle_migrations"),
    await app.count("kindred.unfinished"),
  ];
  const [before, lines] = [await stateOf(), []];
  const failure = await app.migrate({ ...options, onProgress: (line) => lines.push(line) }).catch((error) => error);
  expect(failure.message).toContain("failed, and nothing was changed");
  expect(failure.message).toContain(rows);
  expect(lines.some((line) => LOOKING.test(line))).toBe(looksAhead);
  expect(lines.join()).not.toContain("Requests for that table wait");
  expect(await stateOf()).toEqual(before);
}

const unique = (field, where) => `unique: [{ fields: ["${field}"], where: ${where} }]`;
const PIECES = "pieces: integer().notNull().default(0)";
const limited = (where = "") => `rollups: { pieces: { sum: "items.quantity", ${where} } },
  checks: ({ pieces }) => ({ most: { condition: sql\`\${pieces} < 20000\`, message: "Too many." } })`;

test("a conditional unique that reads a new column names two rows", async () => {
  const source = shop("isOpen: boolean().notNull().default(true)", unique("name", "{ isOpen: true }"));
  const app = await largeShop();
  await app.query("update orders set name = 'o2' where id in (3, 4)");
  await app.generate(source);
  await expectRefusal(app, `${ordersNamed(2, 4)} have the same name`);
  await app.query("update orders set deleted_at = now() where id = 4");
  await app.migrate();
  expect(await app.shape()).toEqual(await shapeOf(source));
});

test("a duplicate that is written after the search is named by the build, which can be resumed", async () => {
  const source = shop("", unique("name", "{ freight: { gt: 0 } }"));
  const app = await largeShop();
  await app.generate(source);
  const commit = await app.hold("update orders set name = 'o2' where id = 4");
  const { seen, done } = app.start(/^(Building the index|Waiting for a lock)/);
  const failure = done.catch((error) => error.message);
  await seen;
  await commit();
  expect(await failure).toMatch(new RegExp(`${ordersNamed(2, 4)} have the same name.*this part is unfinished`));
  expect(await app.count("pg_index where not indisvalid")).toBe(0);
  await app.query("update orders set freight = 0 where id = 4");
  await app.migrate();
  expect(await app.shape()).toEqual(await shapeOf(source));
});

test("rows are judged as the run's earlier migrations leave them", async () => {
  const app = await largeShop();
  await app.query("update orders set name = 'o2' where id = 4");
  await app.handWrite("update orders set name = 'o6' where id = 4");
  await app.generate(shop("", unique("name", "{ freight: { gt: 0 } }")));
  await expectRefusal(app, ordersNamed(4, 6), {}, false);
  await app.query("update orders set name = null where id = 6");
  await app.migrate();
});

test("a condition on a type that the migration creates is judged too", async () => {
  const app = await largeShop();
  await app.query("update orders set name = 'o2' where id = 4");
  await app.generate(
    `export const mood = pgEnum("mood", ["calm"]); ${shop('mood: mood().default("calm")', unique("name", '{ mood: "calm" }'))}`,
  );
  await expectRefusal(app, ordersNamed(2, 4));
});

test("a check is judged by a rollup that is new, or changed, before that is computed", async () => {
  const app = await largeShop();
  await app.query("update items set quantity = 30000 where id = 4");
  await app.generate(shop(PIECES, limited()));
  await expectRefusal(app, `${ordersNamed(4)} breaks the check "most"`);
  await app.query("update items set quantity = 4 where id = 4");
  await app.declare(shop(PIECES, limited("where: { quantity: { lt: 100 } }")));

  await app.query("update items set quantity = 30000 where id = 6");
  await app.generate(shop(PIECES, limited()));
  await expectRefusal(app, ordersNamed(6));
});

test("a row that breaks a check while its rollup is computed is named, and the run can be resumed", async () => {
  const app = await largeShop();
  await app.generate(shop(PIECES, limited()));
  await expect(app.interrupt(/^Computed the rollups/)).rejects.toThrow("Interrupted");
  await app.query("update items set quantity = 30000 where id = 4");
  await expect(app.migrate()).rejects.toThrow(`${ordersNamed(4)} breaks the check "most"`);
  await app.query("update items set quantity = 4 where id = 4");
  await app.migrate();
  expect(await app.shape()).toEqual(await shapeOf(shop(PIECES, limited())));
});

test("a check on a formula over a rollup of a rollup, across a reference, names a row of a small table", async () => {
  const before = shop("customerId: ref(customer)");
  const app = await largeShop(before);
  await app.query(`
    insert into customers (tenant_id, id) values (1, 1), (1, 2);
    update orders set customer_id = case id when 2 then 1 else 2 end where id in (2, 4, 6)`);
  await app.generate(
    shop(`customerId: ref(customer), ${PIECES}`, 'rollups: { pieces: { sum: "items.quantity" } }').replace(
      "columns: { name: text() }",
      `columns: { name: text(), used: integer().notNull().default(0), spare: integer().generatedAlwaysAs(sql\`9 - used\`) },
       rollups: { used: { sum: "orders.pieces" } }, checks: () => ({ spare: { condition: sql\`spare >= 0\`, message: "None left." } })`,
    ),
  );
  await expectRefusal(app, encodeId("cus", "2"));
  await app.query("delete from items where id = 4");
  await app.migrate();
  expect(await app.query("select spare from customers order by id")).toEqual([{ spare: 7 }, { spare: 3 }]);
});

test("a check on a formula refuses no write for a rollup that is not computed yet", async () => {
  const payment = 'export const payment = entity("payment", { prefix: "pay", columns: { orderId: ref(order) } });';
  const paidShop = (...options) => shop(...options).replace(/export const api.*/, payment);
  const app = await largeShop(paidShop(), 2_500);
  await app.generate(
    paidShop(
      `${PIECES}, paid: integer().notNull().default(0), due: integer().generatedAlwaysAs(sql\`pieces - paid\`)`,
      `rollups: { pieces: { sum: "items.quantity" }, paid: { count: "payments" } },
       checks: () => ({ due: { condition: sql\`due >= 0\`, message: "Paid too often." } })`,
    ),
  );
  await expect(app.interrupt(/^Computing/)).rejects.toThrow("Interrupted");
  const pay = (key) => app.query(`insert into payments (tenant_id, id, order_id) values (2, ${key}, 1)`);
  await pay(1);
  await app.migrate();
  await expect(pay(2)).rejects.toThrow("Paid too often.");
});

test("a noOverlap names its rows before it locks the table", async () => {
  const columns = "startsOn: date(), endsOn: date()";
  const app = await largeShop(shop(columns));
  await app.query(
    "update orders set starts_on = '2030-01-05', ends_on = date '2030-01-02' + id::integer where id in (2, 4, 6)",
  );
  await app.generate(shop(columns, 'noOverlap: [{ from: "startsOn", to: "endsOn" }]'));
  await expectRefusal(app, `${ordersNamed(2)} has ends_on before starts_on`, { allowRewrite: true });
  await app.query("update orders set ends_on = starts_on where id = 2");
  await expectRefusal(app, `${ordersNamed(4, 6)} overlap`, { allowRewrite: true });
});

test("a tree names a circle before it locks the table, and one that is written later too", async () => {
  const nested = (options) => shop(`partOfId: ref(() => order, { ${options} })`);
  const app = await largeShop(nested(""));
  await app.query("update orders set part_of_id = 6 - id where id in (2, 4)");
  await app.generate(nested("tree: true"));
  await expectRefusal(app, ordersNamed(2));
  await app.query("update orders set part_of_id = null where id = 2");
  await expect(app.migrate()).rejects.toThrow(/looks for circles in the large table orders.*--allow-rewrite/);

  const commit = await app.hold("update orders set part_of_id = 6 where id = 6");
  const { seen, done } = app.start(/^Waiting for a lock/, { allowRewrite: true });
  const failure = done.catch((error) => error.message);
  await seen;
  await commit();
  expect(await failure).toMatch(new RegExp(`nothing was changed.*${ordersNamed(6)}`));
  await app.query("update orders set part_of_id = null where id = 6");
  await app.migrate({ allowRewrite: true });
  await expect(app.query("update orders set part_of_id = 4 where id = 2")).rejects.toThrow("circle");
});

test.each([
  ["no positions", ""],
  ["positions of its own", ", position: integer().notNull().default(7)"],
])("a list with %s is numbered only with the flag", async (_case, column) => {
  const app = await largeShop(shop().replace("quantity: integer().notNull()", `$&${column}`));
  await app.query("insert into items (tenant_id, id, parent_id, quantity) values (1, 20000, 2, 1)");
  await app.generate(shop().replace("parent: order,", "$& ordered: true,"));
  const before = await app.shape();
  await expect(app.migrate()).rejects.toThrow(/the large table items.*nothing was changed.*--allow-rewrite/);
  expect(await app.shape()).toEqual(before);
  await app.migrate({ allowRewrite: true });
  expect(await app.query("select position, version, count(*)::integer from items group by 1, 2 order by 1")).toEqual([
    { position: 1, version: 1, count: ORDERS },
    { position: 2, version: 1, count: 1 },
  ]);
});

test("a single kind names a row that is one too many", async () => {
  const app = await largeShop();
  await app.generate(shop("", "single: true"));
  await expectRefusal(app, `Delete all but one first, such as ${encodeId("ord", String(ORDERS))}`);
});

test("a sequence names a row that has no date, and two that have the same number", async () => {
  const columns = "number: integer(), year: integer(), day: date()";
  const app = await largeShop(shop(columns));
  await app.query("update orders set number = id, year = 2030, day = case when id <> 2 then date '2030-01-01' end");
  await app.generate(shop(columns, 'sequences: { number: { year: "year", yearFrom: "day" } }'));
  await expectRefusal(app, `${ordersNamed(2)} that is null`);
  await app.query("update orders set number = 4, day = '2030-01-01' where id = 2");
  await expectRefusal(app, `${ordersNamed(2, 4)} have the same`);
  await app.query("update orders set number = 2 where id = 2");
  await app.migrate();
});

test("a small table's repeated numbers are named by their rows too", async () => {
  const app = await largeShop(shop("number: integer()"), 4);
  await app.query("update orders set number = 1 where id in (2, 4)");
  await app.generate(shop("number: integer()", "sequences: { number: {} }"));
  await expectRefusal(app, `${ordersNamed(2, 4)} have the same number`, {}, false);
});
