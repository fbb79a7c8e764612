import { expect, test } from "vitest";
import { diagnoseDatabase } from "../../src/migrations/doctor.ts";
import { largeShop, ORDERS, shapeOf, shop } from "./orders.ts";
import { project } from "./project.ts";

const PIECES = "pieces: integer().notNull().default(0)";
const ROLLUP = shop(PIECES, "rollups: { pieces: { sum: 'items.quantity' } }");
const WRONG_TOTALS = `orders own where pieces <> (
  select coalesce(sum(quantity), 0) from items where (tenant_id, parent_id) = (own.tenant_id, own.id) and live)`;
const BEFORE = { live: { phase: "before" } };
const AFTER = { live: { phase: "after" } };

test("indexes, a check, a reference, a required column and a rollup leave a large table as a new one would be", async () => {
  const source = shop(
    `${PIECES}, region: text().notNull(), customerId: ref(customer)`,
    `unique: ["name"], indexes: ["region"], search: ["name"], rollups: { pieces: { sum: "items.quantity" } },
     checks: ({ freight, pieces }) => ({ freight: sql\`\${freight} > 0\`, pieces: { condition: sql\`\${pieces} >= 0\`, message: "Too few." } })`,
  );
  const app = await largeShop();
  const { notes } = await app.generate(source, { fill: ["orders.region='north'"] });
  expect(notes).toMatch(/- orders, for a moment\. Requests go on while Postgres .*computes a rollup/);
  expect(notes).toMatch(/- items, for a moment\.\n.*customers, for a moment\./s);
  const file = "select pg_relation_filenode('orders')";
  const [before, lines] = [await app.query(file), []];
  await app.migrate({ ...BEFORE, onProgress: (line) => lines.push(line) });
  await app.query("insert into orders (tenant_id, id, name, freight) values (1, 0, 'by the old Worker', 1)");
  await app.migrate({ ...AFTER, onProgress: (line) => lines.push(line) });
  expect(lines).toEqual(
    expect.arrayContaining([
      "Computed the rollups of 10,002 of 10,002 rows of orders.",
      ...["unique_name", "sort_name", "search"].map((name) => `Building the index ord_${name} of orders.`),
      "Validating the constraint ord_ref_customer_id of orders.",
      "Validating the constraint ord_check_freight of orders.",
      'Validating the check "pieces" of orders.',
      "Filled 10,002 of 10,002 rows of orders.region.",
      "Validating a required column of orders.",
    ]),
  );
  expect([await app.shape(), await app.query(file)]).toEqual([await shapeOf(source), before]);
  expect([await app.count(WRONG_TOTALS), await app.count("orders where version > 1")]).toEqual([0, 0]);
  expect(await diagnoseDatabase(app.ownerUrl, app.folder)).not.toContainEqual(expect.stringMatching(/migrat/));
});

test("a rollup can't be read until it is whole, is resumed, and is exact after the writes that went on", async () => {
  const app = await largeShop();
  await app.generate(ROLLUP);
  await expect(app.interrupt(/^Computed the rollups of \d,/)).rejects.toThrow("this part is unfinished");
  await expect(app.query("select pieces from orders")).rejects.toThrow("does not exist");
  expect(await diagnoseDatabase(app.ownerUrl, app.folder)).toContain(
    "A migration has not finished computing the rollup orders.pieces. Run `kindred migrate`.",
  );

  let [isDone, round] = [false, 0];
  const migrating = app.migrate().finally(() => (isDone = true));
  do {
    const key = ((++round * 997) % ORDERS) + 1;
    await app.query(`
      select from orders where id in (${key}, ${ORDERS + 1 - key}) for no key update;
      update items set quantity = quantity + 7 where id = ${key};
      insert into items (tenant_id, id, parent_id, quantity) select tenant_id, ${100_000 + round}, id, 3 from orders where id = ${key};
      update items set deleted_at = now() where id = ${ORDERS + 1 - key}`);
  } while (!isDone);
  await migrating;
  expect([await app.count(WRONG_TOTALS), await app.shape()]).toEqual([0, await shapeOf(ROLLUP)]);
  expect(await app.count("kindred.history where array_to_string(akeys(after), '') ~ 'computing'")).toBe(0);
});

test("while a rollup changes, each total is right by its old rule or by its new one", async () => {
  const app = await largeShop(ROLLUP);
  await app.generate(shop(PIECES, "rollups: { pieces: { count: 'items' } }"));
  await expect(app.interrupt(/^Computed the rollups/)).rejects.toThrow("Interrupted");
  await app.query("insert into items (tenant_id, id, parent_id, quantity) values (2, 0, 9001, 5)");
  await app.query("update items set quantity = 1 where id = 9003");
  expect(await app.query("select pieces from orders where id in (9001, 9003, 9005) order by id")).toEqual(
    [2, 1, 9005].map((pieces) => ({ pieces })),
  );
  await app.migrate();
  expect(await app.count("orders where pieces <> 1")).toBe(1);
});

test("a rollup of a new rollup is exact", async () => {
  const nested = (hasRollups) => `
    export const customer = entity("customer", { prefix: "cus", ${hasRollups ? `columns: { ${PIECES} }, rollups: { pieces: { sum: "orders.pieces" } }` : "columns: {}"} });
    export const order = entity("order", { prefix: "ord", parent: customer, ${hasRollups ? `columns: { ${PIECES} }, rollups: { pieces: { count: "items" } }` : "columns: {}"} });
    export const item = entity("item", { prefix: "itm", parent: order, columns: {} });`;
  const app = await project();
  await app.declare(nested(false));
  await app.query(`
    insert into kindred.tenants (id, name) values (1, 'acme');
    insert into customers (tenant_id, id) values (1, 1);
    insert into orders (tenant_id, id, parent_id) select 1, n, 1 from generate_series(1, 2500) n;
    insert into items (tenant_id, id, parent_id, root_id) select 1, n, n, 1 from generate_series(1, 2500) n`);
  await app.declare(nested(true));
  expect(await app.query("select pieces from customers")).toEqual([{ pieces: 2500 }]);
});

test("writes go on while an index waits to be built, and the invalid leftover of a killed build is replaced", async () => {
  const source = shop("", 'indexes: ["name"]');
  const app = await largeShop();
  await app.generate(source);
  const commit = await app.hold("insert into orders (tenant_id, id) values (1, 0)");
  const { seen, done } = app.start(/^Building the index .*waiting for writers/);
  await seen;
  await app.query("update orders set name = 'meanwhile' where id = 1");
  const failure = expect(done).rejects.toThrow(/^Building the index ord_\w+ of orders failed/);
  await app.query(
    "select pg_terminate_backend(pid) from pg_stat_progress_create_index where datname = current_database()",
  );
  await failure;
  await commit();
  expect(await app.count("pg_index where not indisvalid")).toBe(1);
  await Promise.all([app.migrate(), app.migrate()]);
  expect(await app.shape()).toEqual(await shapeOf(source));
});

test("an index that changes serves until its replacement is built", async () => {
  const app = await largeShop(shop("note: text()", 'search: ["name"]'));
  const source = shop("note: text()", 'search: ["name", "note"]');
  await app.generate(source);
  await expect(app.interrupt(/^Building/)).rejects.toThrow("Interrupted");
  expect(await app.count("pg_indexes where indexname = 'ord_search'")).toBe(1);
  await app.migrate();
  expect(await app.shape()).toEqual(await shapeOf(source));
});

test("a check that rows break is unfinished, until they are corrected or it is taken back", async () => {
  const [source, app] = [shop("", "checks: () => ({ name: sql`name <> 'o2'` })"), await largeShop()];
  const reason = /violated by some row.*binds only new writes/;
  await expect(app.declare(source)).rejects.toThrow(reason);
  await expect(app.migrate()).rejects.toThrow("Its migration is applied, but this part is unfinished");
  await app.declare(shop());
  expect(await app.shape()).toEqual(await shapeOf(shop()));

  await expect(app.declare(source)).rejects.toThrow(reason);
  await app.query("update orders set name = 'x' || id where name = 'o2'");
  await app.migrate();
  expect(await app.shape()).toEqual(await shapeOf(source));
});

test("a unique index that a late row breaks is unfinished, and can be taken back", async () => {
  const app = await largeShop();
  await app.generate(shop("", 'unique: ["name"]'));
  await expect(app.interrupt(/^Building/)).rejects.toThrow("Interrupted");
  await app.query("update orders set name = 'o2' where id = 4");
  await expect(app.migrate()).rejects.toThrow(/ord_\w+ and ord_\w+ .* have the same name.*this part is unfinished/);
  expect(await app.count("pg_index where not indisvalid")).toBe(0);
  await app.declare(shop());
  expect(await app.shape()).toEqual(await shapeOf(shop()));
});

test("a column that is to be required after the deploy stops the deploy if a row has no value", async () => {
  const app = await largeShop(shop("note: text()"));
  await app.generate(shop("note: text().notNull()"));
  await expect(app.migrate(BEFORE)).rejects.toThrow("orders.note is null in some rows");
  await app.query("update orders set note = ''");
  expect((await app.migrate(BEFORE)).postponed).toEqual(["requires orders.note"]);
});

test("a fill finds the rows that are written after its last sweep", async () => {
  const source = shop("region: text().notNull()");
  const app = await largeShop();
  await app.generate(source, { fill: ["orders.region='north'"] });
  await expect(app.interrupt(/^Filled 2,000/)).rejects.toThrow("What is filled stays");
  const commit = await app.hold("insert into orders (tenant_id, id) values (1, 0)");
  const { seen, done } = app.start(/^Waiting for a lock/);
  await seen;
  await commit();
  await done;
  expect([await app.count("orders where region = 'north'"), await app.shape()]).toEqual([
    ORDERS + 1,
    await shapeOf(source),
  ]);
});

test("hand-written statements are taken apart in the same way, and end as they would on a small table", async () => {
  const [large, small, lines] = [await largeShop(), await largeShop(shop(), 2), []];
  for (const app of [large, small]) {
    await app.handWrite(`
      create index concurrently on orders (lower(name)); -- and more
      alter table orders add unique (tenant_id, name), add check (freight > 0), add code integer default 1, alter name set not null;
      ALTER TABLE public.orders ADD CONSTRAINT "Positive" CHECK (code > 0) NOT VALID;
      alter table orders validate constraint "Positive"`);
    await app.migrate({ onProgress: (line) => /^(Building|Validating)[^:]*$/.test(line) && lines.push(line) });
  }
  expect(lines).toEqual([
    "Building the index orders_lower_idx of orders.",
    "Building the index orders_tenant_id_name_key of orders.",
    "Validating the constraint orders_freight_check of orders.",
    "Validating a required column of orders.",
    "Validating the constraint Positive of orders.",
  ]);
  expect(await large.shape()).toEqual(await small.shape());
});

test("the migrations that earlier releases generated for the reference app need no flag on large tables", async () => {
  const [app, fresh, lines] = [await project(), await project(), []];
  await app.migrate({ folder: "drizzle", until: "0001_tags" });
  await app.query(`
    insert into kindred.tenants (id, name) values (1, 'acme');
    insert into orders (tenant_id, id, number, name) select 1, n, n, 'o' from generate_series(1, ${ORDERS}) n;
    insert into items (tenant_id, id, parent_id, name, quantity, unit_price) select 1, id, id, 'i', 2, 3 from orders`);
  await app.migrate({ ...BEFORE, folder: "drizzle", onProgress: (line) => lines.push(line) });
  await fresh.migrate({ folder: "drizzle" });
  expect(lines).toContain("Building the index ord_search of orders.");
  expect(await app.query("select distinct total, item_count from orders")).toEqual([{ total: "6.00", item_count: 1 }]);
  expect(await app.shape()).toEqual(await fresh.shape());
});
