import { createApi } from "kindred-api";
import { beforeAll, expect, test } from "vitest";
import { newKeys, seed } from "../../bench/seed.ts";
import * as schema from "../../src/app/schema.ts";
import { queryOnce } from "../../src/local/postgres/query.ts";
import { encodeId } from "../../src/model/storage/id.ts";
import { migratedDatabase, rowsRead } from "../db/databases.ts";
import { keyOf } from "../http/outcomes.ts";
import { clientOf, newKey, newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { csvOf, csvRows, exported, imported } from "./files.ts";

const stack = useStack();
const [FEW, MANY] = [2_000, 20_000];

async function shopOf(orders) {
  const database = await migratedDatabase(stack);
  const keys = newKeys(1);
  await seed(database, { keys, orders, customers: 100 });
  const { url } = await stack.startWorker({ DATABASE_URL: database.DATABASE_URL });
  return { database, acme: clientOf(`${url}/api/v1`, keys[0]) };
}

let shops;
beforeAll(async () => {
  shops = [await shopOf(FEW), await shopOf(MANY)];
}, 120_000);

test.each([
  "",
  "sort=-createdAt",
  "sort=customer.name,-freight",
  "search=order",
  "search=order&sort=-freight",
  "q=order&sort=name",
  "freight.gt=5&sort=name",
  "customer.country=Norway&sort=-orderedOn",
])("ten times the rows cost about ten times the reading: %s", async (query) => {
  const costs = [];
  for (const { database, acme } of shops) {
    // With a path among the fields, a page has 500 rows, so there are ten times the pages too.
    const exporting = () => exported(acme, "/sales/orders", new URLSearchParams(`${query}&fields=customer.code`));
    costs.push((await rowsRead(stack, database, exporting)).rows);
  }
  expect(costs[0]).toBeGreaterThan(FEW);
  expect(costs[1]).toBeLessThan(12 * costs[0]);
  expect(costs[1]).toBeLessThan(10 * MANY);
});

test.each(["", "freight.gt=5&shipCountry=Peru&sort=-createdAt"])(
  "rows that Postgres has no statistics of are read only a few times: %s",
  async (query) => {
    const { database, acme } = await shopOf(0);
    await queryOnce(database.ownerUrl, "alter table orders set (autovacuum_enabled = false)");
    await imported(
      acme,
      "/sales/orders",
      csvOf("name,freight,shipCountry", 10_000, (at) => `Tea,${at},Peru`),
    );
    const exporting = () => exported(acme, "/sales/orders", new URLSearchParams(`${query}&fields=customer.code`));
    expect((await rowsRead(stack, database, exporting)).rows).toBeLessThan(50_000);
  },
);

test("more keys than one round trip brings come in order, each once", async () => {
  const { database, acme } = await shopOf(100_100);
  const rows = csvRows(await exported(acme, "/sales/orders", { sort: "-freight", fields: "id" }));
  const expected = await queryOnce(database.ownerUrl, "select id from orders order by freight desc, id");
  expect(rows.map(({ id }) => id).join()).toBe(expected.map(({ id }) => encodeId("ord", id)).join());
}, 120_000);

const ORDERS = 1_200;
const numbers = Array.from({ length: ORDERS }, (_, at) => at);

async function numberedShop() {
  const acme = await newTenant(stack, "acme");
  const file = csvOf("number,name,freight,shipCountry", ORDERS, (at) => `${at},Tea,${at},Peru`);
  await imported(acme, "/sales/orders", file);
  return acme;
}

/** Runs the statements just before the export reads its second page by keys, and gives the file's rows. */
async function exportDuring(statements, exporting) {
  let [pages, change] = [0, undefined];
  const stop = stack.gateway.intercept(async ({ queries }, proceed) => {
    // A page of more than 50 keys, whether it is sent as a statement or to a kept plan.
    if (/(\d{15,},){51}/.test(JSON.stringify(queries)) && pages++ === 0) change = queryOnce(stack.ownerUrl, statements);
    await change;
    return proceed();
  });
  const rows = csvRows(await exporting().finally(stop));
  expect(pages).toBeGreaterThan(0);
  return rows;
}

const inTenant = (acme) => `tenant_id = ${keyOf(acme.id)}`;
const numbersIn = (rows) => rows.map(({ number }) => Number(number));

test("a row comes once, although its sorted field changes meanwhile", async () => {
  const acme = await numberedShop();
  const reverse = `update orders set freight = ${ORDERS} - freight where ${inTenant(acme)}`;
  const rows = await exportDuring(reverse, () => exported(acme, "/sales/orders", { sort: "freight" }));
  expect(numbersIn(rows)).toEqual(numbers);
  expect(rows.at(-1)).toMatchObject({ freight: "1.00", version: "2" });
});

test("a row that stops matching, or that the caller may no longer see, is left out", async () => {
  const acme = await newTenant(stack, "acme");
  const clerk = await newKey(stack, acme, undefined, { role: "clerk" });
  await imported(
    clerk,
    "/sales/orders",
    csvOf("number,name,shipCountry", ORDERS, (at) => `${at},Thé vert,Peru`),
  );
  const changes = ["ship_country = 'Chad'", "name = 'Rum'", "created_by = 'another'"].map(
    (change, at) => `update orders set ${change} where ${inTenant(acme)} and number = ${1_000 + at}`,
  );
  const unstamped = `alter table orders disable trigger user; ${changes.join(";")}; alter table orders enable trigger user`;
  const query = { shipCountry: "Peru", search: "the", sort: "number" };
  const rows = await exportDuring(unstamped, () => exported(clerk, "/sales/orders", query));
  expect(numbersIn(rows)).toEqual(numbers.toSpliced(1_000, 3));
});

test("a row that is deleted is left out, and a row that is created meanwhile doesn't come", async () => {
  const acme = await numberedShop();
  const change = `delete from orders where ${inTenant(acme)} and number >= 50;
    insert into orders (tenant_id, id, number, name) values (${keyOf(acme.id)}, 1, 5000, 'Late')`;
  const rows = await exportDuring(change, () => exported(acme, "/sales/orders", { sort: "number" }));
  expect(numbersIn(rows)).toEqual(numbers.slice(0, 50));
});

test("an export under way holds no lock, so a migration rewrites its table at once and loses it no row", async () => {
  const acme = await numberedShop();
  const rewrite = `lock table orders nowait;
    alter table orders add column pad float default random(); alter table orders drop column pad`;
  const rows = await exportDuring(rewrite, () => exported(acme, "/sales/orders", { sort: "-number" }));
  expect(numbersIn(rows)).toEqual(numbers.toReversed());
});

test("an override's condition, sort and results and a hook's changes hold on every page", async () => {
  const acme = await numberedShop();
  const limits = [];
  const api = createApi({ domains: { sales: [schema.customer, schema.product, schema.order, schema.item] } }).extend(
    schema.order,
    {
      hooks: { afterLoad: (order) => ({ ...order, name: order.name.toUpperCase() }) },
      methods: (base) => ({
        async findMany({ limit, cursor }) {
          limits.push(limit);
          const page = await base.findMany({ limit, cursor, where: { number: { gte: 100 } }, sort: "freight" });
          return { ...page, data: page.data.filter(({ number }) => number % 2 === 0) };
        },
      }),
      allowBypass: { findMany: "all" },
    },
  );
  const headers = { authorization: `Bearer ${acme.key}` };
  const exporting = async () => (await api.request("/api/v1/sales/orders/export", { headers }, stack.env)).text();
  const rows = await exportDuring(`update orders set freight = ${ORDERS} - freight where ${inTenant(acme)}`, exporting);
  expect(numbersIn(rows)).toEqual(numbers.filter((number) => number >= 100 && number % 2 === 0));
  expect(new Set(rows.map(({ name }) => name))).toEqual(new Set(["TEA"]));
  expect(Math.max(...limits)).toBe(500);
});
