import { expect, test } from "vitest";
import { invalidQuery, refusal, writingNothing } from "../http/outcomes.ts";
import { newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { exported, flawsOf, imported, importFile, NDJSON, ndjson } from "./files.ts";

const stack = useStack();
const [ORDERS, PRODUCTS, CUSTOMERS] = ["/sales/orders", "/sales/products", "/sales/customers"];

async function shop() {
  const acme = await newTenant(stack, "acme");
  const customer = await acme.create(CUSTOMERS, { code: "ALFKI", name: "Alfreds" });
  return { acme, customer, order: await acme.create(ORDERS, { name: "First", number: 10248 }) };
}

const tried = (acme, path, file, query, headers) => imported(acme, path, file, { dryRun: true, ...query }, headers);
const refused = (acme, ...request) => writingNothing(stack, acme, () => importFile(acme, ...request));

test.each([
  [
    ["$1,234.50", "-$5", "($7.25)", "$ -", "-", "USD 3", "4 US$"],
    ["1234.50", "-5.00", "-7.25", "0.00", "0.00", "3.00", "4.00"],
  ],
  [
    ["1.234,50 €", "12,- €", "EUR 0,5", "7,5\u00a0€"],
    ["1234.50", "12.00", "0.50", "7.50"],
  ],
  [
    ["15%", "7 %", "0", "0.2", "-100%"],
    ["0.15", "0.07", "0.00", "0.20", "-1.00"],
  ],
  [
    ['="12.50"', "CHF 1'200.–"],
    ["12.50", "1200.00"],
  ],
])("amounts %j are read as %j", async (cells, freights) => {
  const { acme } = await shop();
  const { preview } = await tried(acme, ORDERS, ["name\tfreight", ...cells.map((cell) => `a\t${cell}`)].join("\n"));
  expect(preview.map(({ freight }) => freight)).toEqual(freights);
});

test.each([
  ["freight", ["$5", "€5"], "is in €, but its column is in $"],
  ["freight", ["USD 5", "CAD 5"], "is in CAD"],
  ["freight", ["$5", "CA$6"], "is in CA$"],
  ["Freight (USD)", ["$5", "£5"], "its column is in USD"],
  ["freight", ["$5", "5%"], "is in %"],
  ["freight", ["15%", "15"], "both with and without %"],
  ["freight", ["5", "XYZ 5"], "is not a number"],
  ["freight", ["5", "12.5%"], "with and without %"],
  ["freight", ["1%", "12.5%"], "at most 2 decimal places"],
  ["number", ["5", "100%"], "not a whole number"],
  ["freight", ["5", "#DIV/0!"], "a spreadsheet's error"],
  ["notes", ["ok", "#N/A"], "a spreadsheet's error"],
  ["notes", ["4E5", "4.00638E+12"], "has lost digits"],
  ["orderedOn", ["2026-01-05", "45000"], "own number for a date"],
  ["Customer", ["ALFKI", "4,00638E+12"], "has lost digits"],
  ["Customer ID", ["", "ALFKI"], 'columns={"Customer ID": "customer.code"}'],
])("under %s, the last of %j is refused: %s", async (heading, cells, cause) => {
  const { acme } = await shop();
  const response = await refused(acme, ORDERS, [`name\t${heading}`, ...cells.map((cell) => `a\t${cell}`)].join("\n"));
  expect([flawsOf(response), response.body.detail]).toEqual([[422, `3 ${heading}`], expect.stringContaining(cause)]);
});

test("a damaged code is not stored over the real one, and text that only looks damaged survives an export", async () => {
  const { acme } = await shop();
  const names = ["4.00638E+12", "#N/A", "'#N/A", '="007"'];
  await acme.create(
    PRODUCTS,
    names.map((name, at) => ({ sku: `400638133393${at}`, name, price: 1 })),
  );
  const file = await exported(acme, PRODUCTS);
  expect(
    flawsOf(await refused(acme, PRODUCTS, file.replace("4006381333930", "4.00638E+12"), { upsert: "id" })),
  ).toEqual([422, "2 sku"]);
  expect(
    (await tried(await newTenant(stack, "globex"), PRODUCTS, file, { columns: '{"id": null}' })).preview.map(
      ({ name }) => name,
    ),
  ).toEqual(names);
});

test("headings may have a currency, and name a reference by its relation or its parent's kind", async () => {
  const { acme, customer, order } = await shop();
  expect(await tried(acme, PRODUCTS, "SKU,Name,Price (USD)\nA,Tea,$5")).toMatchObject({
    columns: { SKU: "sku", Name: "name", "Price (USD)": "price" },
    preview: [{ price: "5.00" }],
  });
  for (const [cell, name] of [
    ["ALFKI", "customer.code"],
    [customer.id, "customerId"],
  ]) {
    const expected = { columns: { Customer: name }, preview: [{ customerId: null }, { customerId: customer.id }] };
    expect(await tried(acme, ORDERS, `Name,Customer\na,\nb,${cell}`)).toMatchObject(expected);
    const lines = ndjson({ name: "a", Customer: null }, { name: "b", Customer: cell });
    expect(await tried(acme, ORDERS, lines, {}, NDJSON)).toMatchObject(expected);
  }
  const product = await acme.create(PRODUCTS, { sku: "P1", name: "Tea", price: 1 });
  const items = await tried(acme, `${ORDERS}/${order.id}/items`, "Name,Product SKU\nTea,P1");
  expect(items.preview).toMatchObject([{ productId: product.id, productSku: "P1" }]);
  for (const heading of ["Order Number", "parent_number"])
    expect((await tried(acme, "/sales/items", `${heading},Name\n10248,Tea`)).preview).toMatchObject([
      { parentId: order.id },
    ]);
  expect((await refused(acme, "/sales/items", "Order,Name\n10248,Tea")).body.detail).toContain(
    "Could be parent.number or parent.invoiceNumber",
  );
});

test("a heading with a remark is another column than the plain one beside it", async () => {
  const { acme } = await shop();
  expect(flawsOf(await refused(acme, ORDERS, "Name (old),Name\na,b"))).toEqual([422, "1 Name (old)"]);
});

test("columns, titles and repeated headers are never dropped without a word", async () => {
  const { acme } = await shop();
  const file = "Orders of May\nName,Created At\na,x\nName,Created At\nb,y\nName,Created At";
  expect(await imported(acme, ORDERS, file)).toEqual({
    ...{ created: 2, updated: 0, unchanged: 0 },
    ignored: ["Created At"],
    warnings: [
      { line: 1, message: "Is above the header, and was left out." },
      { line: 4, message: "Repeats the header, and was left out. The same problem is on 1 other line." },
    ],
  });
  const lines = ndjson({ name: "a", total: "1", items: [{ name: "Tea", total: "1" }] });
  expect((await imported(acme, ORDERS, lines, {}, NDJSON)).ignored).toEqual(["total", "items.total"]);
});

const GERMAN = "Kundennummer;Firma;Telefon\nBONAP;Bon app';555";

test("headings that match nothing are listed, with the way to map them", async () => {
  const { acme } = await shop();
  const { detail } = (await refused(acme, CUSTOMERS, GERMAN)).body;
  expect(detail).toContain('No heading matches a field: "Kundennummer", "Firma", "Telefon".');
  expect(detail).toContain('columns={"Kundennummer": "code"}');
});

test.each([
  [{ columns: '{"Kundennummer": "code", "firma": "name", "Telefon": null}' }],
  [{ columns: '{"Kundennummer": "code", "Firma": "name"}', unknownColumns: "skip" }],
  [{ "columns[Kundennummer]": "code", "columns[Firma]": "name", "columns[Telefon]": "" }],
])("%j maps and skips columns, and a dry run shows how", async (query) => {
  const { acme } = await shop();
  const lines = ndjson({ Kundennummer: "BONAP", Firma: "Bon app'", Telefon: 555 });
  for (const [file, headers] of [[GERMAN], [lines, NDJSON]]) {
    const { preview, ...rest } = await writingNothing(stack, acme, () => tried(acme, CUSTOMERS, file, query, headers));
    const columns = { Kundennummer: "code", Firma: "name", Telefon: null };
    expect(rest).toEqual({ created: 1, updated: 0, unchanged: 0, ignored: ["Telefon"], columns, changes: [] });
    expect(preview).toMatchObject([{ code: "BONAP", name: "Bon app'", searchName: "bon app'" }]);
    expect(preview[0]).not.toHaveProperty("id");
  }
});

test("a wrong mapping is refused, or warned of", async () => {
  const { acme } = await shop();
  for (const columns of ['{"Firma": "nmae"}', '{"Firma": 1}', "Firma=name"])
    expect(refusal(await refused(acme, CUSTOMERS, GERMAN, { columns }))).toEqual(invalidQuery("columns"));
  expect(flawsOf(await refused(acme, ORDERS, "name,notes\na,b", { columns: '{"notes": "name"}' }))).toEqual([
    422,
    "1 notes",
  ]);
  expect(
    (await tried(acme, ORDERS, ",name\n0,a", { columns: '{"Fax": null}', unknownColumns: "skip" })).warnings,
  ).toEqual([
    { line: 1, message: 'No column has the heading "Fax", which is mapped.' },
    { line: 2, message: "Cell 1 has no heading, and was left out." },
  ]);
});

test("a mapping is about one column, and not about another that is spelled much like it", async () => {
  const { acme } = await shop();
  const { preview } = await tried(acme, ORDERS, "name,Freight,Freight %\na,5,10", { columns: '{"Freight %": null}' });
  expect(preview).toMatchObject([{ freight: "5.00" }]);
  const twins = await refused(acme, ORDERS, "name,Freight,freight\na,5,10", { columns: '{"freight": null}' });
  expect(flawsOf(twins)).toEqual([422, "1 Freight"]);
});
