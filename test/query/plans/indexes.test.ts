import { beforeAll, expect, test } from "vitest";
import { newKeys, seed } from "../../../bench/seed.ts";
import { queryOnce } from "../../../src/local/postgres/query.ts";
import { encodeId } from "../../../src/model/storage/id.ts";
import { migratedDatabase, rowsRead } from "../../db/databases.ts";
import { clientOf } from "../../support/client.ts";
import { useStack } from "../../support/stack.ts";

const ORDERS = 40_000;
/** A page is 51 rows. Ties, and conditions that the index doesn't hold, may add some. */
const FEW = 500;

const stack = useStack();
let database, acme;
beforeAll(async () => {
  database = await migratedDatabase(stack);
  const keys = newKeys(1);
  await seed(database, { keys, orders: ORDERS });
  const { url } = await stack.startWorker({ DATABASE_URL: database.DATABASE_URL });
  acme = clientOf(`${url}/api/v1/sales`, keys[0]);
  await acme.read("/orders");
});

const readingOf = (request) => rowsRead(stack, database, request);

test("a filter that no index serves reads the whole tenant", async () => {
  expect((await readingOf(() => acme.read("/orders?name.contains=zzz"))).rows).toBeGreaterThanOrEqual(ORDERS);
});

test.each([
  ["number=777", "ord_unique_number"],
  ["orderedOn=2020-02-03", "ord_index_ordered_on"],
  ["shipCountry=Peru", "ord_index_ship_country"],
  ["freight=1047.29", "ord_index_freight"],
  ["freight.in=1047.29,2094.58", "ord_index_freight"],
  ["freight.between=500,510", "ord_index_freight"],
  ["freight.gt=9990", "ord_index_freight"],
  ["freight.gte=5000&sort=freight", "ord_index_freight"],
  ["freight.lt=5000&sort=-freight", "ord_index_freight"],
  ["sort=orderedOn", "ord_index_ordered_on"],
  ["sort=-orderedOn", "ord_index_ordered_on"],
  ["q=porcelain", "ord_search"],
  ["q=porcelain&sort=name&count=true", "ord_search"],
  ["q=door", expect.stringMatching(/^ord_(live|key)$/)],
])("%s reads a few rows, by an index", async (query, index) => {
  const { from, rows } = await readingOf(() => acme.read(`/orders?${query}`));
  expect(from).toContainEqual(index);
  expect(rows).toBeLessThan(FEW);
});

// A tenth of the dates are null, so a page at 35,975 holds the last dates and the first nulls.
test.each(
  [
    ["id", "id"],
    ["freight", "freight, id"],
    ["-freight", "freight desc, id"],
    ["shipCountry", "ship_country, id"],
    ["orderedOn", "ordered_on, id"],
    ["-orderedOn", "ordered_on desc nulls last, id"],
  ].flatMap(([sort, order]) => [20_000, 35_975, ORDERS - 50].map((place) => [sort, place, order])),
)("sorted by %s, the page after row %d is right, and reads a few rows", async (sort, place, order) => {
  const found = await queryOnce(
    database.ownerUrl,
    `select number from orders order by ${order} offset ${place - 1} limit 51`,
  );
  const [last, ...expected] = found.map(({ number }) => number);
  const { next: cursor } = await acme.read("/orders", { sort, "number.in": `${last},${expected[0]}`, limit: 1 });
  const page = () => acme.list("/orders", { sort, cursor });
  expect((await page()).map(({ number }) => number)).toEqual(expected);
  expect((await readingOf(page)).rows).toBeLessThan(FEW);
});

test("a common word pages by cursor and by offset, past deleted rows, and counts every match", async () => {
  const numbers = ({ data }) => data.map(({ number }) => number);
  await acme.delete(`/orders/${encodeId("ord", "16")}`);
  const first = await acme.read("/orders?q=door&limit=2&count=true");
  expect([numbers(first), first.total]).toEqual([[12, 20], ORDERS / 4 - 3]);
  expect(numbers(await acme.read(`/orders?q=door&limit=2&cursor=${first.next}`))).toEqual([24, 28]);
  expect(numbers(await acme.read("/orders?q=door&limit=2&offset=3"))).toEqual([28, 32]);
  expect(numbers(await acme.read("/orders?q=door&limit=2&deleted=include"))).toEqual([12, 16]);
  expect(numbers(await acme.read("/orders?q=door&limit=2&number.gt=1000"))).toEqual([1004, 1008]);
});
