import { createHash } from "node:crypto";
import pg from "pg";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { queryOnce } from "../../src/local/postgres/query.ts";
import { invalidQuery, keyOf, namesOf, refusal, type Tenant } from "../http/outcomes.ts";
import { newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";

const stack = useStack();

/** 128,000 characters that don't compress. */
const LONG = Array.from({ length: 2000 }, (_, at) => createHash("sha256").update(`${at}`).digest("hex")).join("");
const NOTES = {
  Long: `${LONG} Needle`,
  French: "L'ÉCOLE élémentaire",
  Russian: "МОСКВА",
  Japanese: "東京都の緑茶",
  Percent: "tea 100% pure",
  Underscore: "tea_pot",
  Backslash: "tea\\pot",
  Plain: "teaxpot 100 pure",
  Needles: null,
};

let acme: Tenant;
beforeAll(async () => {
  const orders = Object.entries(NOTES).map(([name, notes]) => ({ name, notes }));
  acme = await newTenant(stack, "acme");
  await acme.create("/sales/orders", orders);
  await (await newTenant(stack, "globex")).create("/sales/orders", orders);
});

test.each([
  ["any declared field, however long", "nEEdle", ["Long", "Needles"]],
  ["a long text", LONG.slice(60_000, 62_000).toUpperCase(), ["Long"]],
  ["accented letters in any case", "l'école ÉLÉ", ["French"]],
  ["no unaccented letter for an accented one", "ecole", []],
  ["Cyrillic in any case", "москв", ["Russian"]],
  ["Japanese", "都の緑", ["Japanese"]],
  ["one character", "茶", ["Japanese"]],
  ["a literal % in a word", "100% pure", ["Percent"]],
  ["a literal _ in a word", "tea_pot", ["Underscore"]],
  ["a literal \\ in a word", "tea\\", ["Backslash"]],
  ["a lone %", "%", ["Percent"]],
  ["a lone _", "_", ["Underscore"]],
  ["a lone \\", "\\", ["Backslash"]],
  ["everything, if blank", " ", Object.keys(NOTES)],
])("q finds %s", async (_case, q, names) => {
  expect(namesOf(await acme.list("/sales/orders", { q, fields: "name" }))).toEqual(names);
});

test("q combines with filters, follows changes, and leaves out deleted rows unless asked", async () => {
  const initech = await newTenant(stack, "initech");
  const orders = await initech.create(
    "/sales/orders",
    [1, 2, 3].map((number) => ({ name: "Sencha", number })),
  );
  await initech.patch(`/sales/orders/${orders[0].id}`, { name: "Matcha" });
  await initech.delete(`/sales/orders/${orders[1].id}`);
  const numbers = async (query) => (await initech.list("/sales/orders", query)).map(({ number }) => number);
  expect(await numbers({ q: "sench" })).toEqual([3]);
  expect(await numbers({ q: "sench", deleted: "only" })).toEqual([2]);
  expect(await numbers({ q: "cha", "number.lt": 3 })).toEqual([1]);
});

test("a customer is found with or without accents", async () => {
  await acme.create("/sales/customers", { code: "BOLID", name: "Bólido Comidas" });
  for (const q of ["bolido", "BÓLIDO"])
    expect(namesOf(await acme.list("/sales/customers", { q }))).toEqual(["Bólido Comidas"]);
});

test("q is taken where no field is declared for it, and refused with a NUL", async () => {
  expect(await acme.list("/sales/items", { q: "tea" })).toEqual([]);
  expect(refusal(await acme.get("/sales/orders", { q: "te\0a" }))).toEqual(invalidQuery("q"));
});

/** Repeats what the Worker sent for a request, as its role, and counts the scans of the search index. */
async function indexScans(send) {
  let sent = [];
  onTestFinished(
    stack.gateway.intercept((exchange, proceed) => {
      sent = exchange.queries;
      return proceed();
    }),
  );
  const rows = await send();
  const client = new pg.Client(stack.workerUrl);
  await client.connect();
  onTestFinished(() => client.end());
  await client.query("begin");
  for (const { query, params } of sent) await client.query(query, params);
  const counted = await client.query("select pg_stat_get_xact_numscans('ord_search'::regclass)::integer as scans");
  return { names: namesOf(rows), scans: counted.rows[0].scans };
}

test("under row security q uses the trigram index, which contains can't", async () => {
  const initech = await newTenant(stack, "initech");
  await initech.create("/sales/orders", { name: "Gyokuro" });
  await queryOnce(
    stack.ownerUrl,
    "insert into orders (tenant_id, id, name) select $1, n, md5(n::text) from generate_series(1, 10000) n",
    [keyOf(initech.id)],
  );
  await queryOnce(stack.ownerUrl, "vacuum analyze orders");
  const searched = await indexScans(() => initech.list("/sales/orders", { q: "yokur" }));
  expect(searched.names).toEqual(["Gyokuro"]);
  expect(searched.scans).toBeGreaterThan(0);
  const filtered = await indexScans(() => initech.list("/sales/orders", { "name.contains": "yokur" }));
  expect(filtered).toEqual({ names: ["Gyokuro"], scans: 0 });
});
