import { readFile } from "node:fs/promises";
import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { newKey, newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { workbookOf } from "../xlsx/workbooks.ts";
import { button, enter, expectUsable, field, names, sees, useBrowser, visit } from "./browser.ts";
import { choose, rowsOf } from "./files.ts";

const stack = useStack();
const withoutWorkbooks = useStack("garage");
const contacts = useStack("contacts");
const open = useBrowser();
const choicesOf = (page, label) => field(page, label).locator("option").allTextContents();

async function exported(page, choices = {}) {
  await button(page, "Export").click();
  const dialog = page.getByRole("dialog");
  for (const [label, value] of Object.entries(choices)) await field(dialog, label).selectOption(value);
  const [download] = await Promise.all([page.waitForEvent("download"), button(dialog, "Download").click()]);
  return { name: download.suggestedFilename(), buffer: await readFile(await download.path()) };
}

const exportedRows = async (page, choices) =>
  parse((await exported(page, choices)).buffer, { columns: true, bom: true });

test("an import shows its row errors, then its dry run, and stores only when told to", async () => {
  const acme = await newTenant(stack, "acme");
  await acme.create("/sales/products", { sku: "T1", name: "Tea", price: "1" });
  const page = await enter(open, stack.url, acme, "/sales/products/import");
  await field(page, "Rows").selectOption("sku");
  await choose(page, "sku,name,price\nT1,Sencha,7.50\nR1,Rice,cheap\n");
  await rowsOf(page, "Row errors").toEqual([["3", "price", expect.any(String)]]);
  expect(await button(page, "Import").isDisabled()).toBe(true);

  await choose(page, "sku,name,price\nT1,Sencha,7.50\nR1,Rice,2\nM1,Miso,3\n");
  await sees(page, "will create 2 and update 1");
  expect(await acme.list("/sales/products")).toMatchObject([{ name: "Tea" }]);
  await button(page, "Import").click();
  await names(page).toEqual(["Sencha", "Rice", "Miso"].map((name) => expect.stringContaining(name)));
});

test("a date that can be read in two ways is settled by a button, or by its option", async () => {
  const acme = await newTenant(stack, "acme");
  const page = await enter(open, stack.url, acme, "/sales/orders/import");
  await choose(page, "name,orderedOn\nTea,03/04/2026\nRice,05/06/2026\n");
  await button(page, "Day first: 2026-04-03").waitFor();
  await expectUsable(page);
  await button(page, "Month first: 2026-03-04").click();
  await sees(page, "will create 2");
  await page.getByText("How to read the file", { exact: true }).click();
  expect(await field(page, "dateOrder").inputValue()).toBe("mdy");
  await field(page, "dateOrder").selectOption("dmy");
  await button(page, "Import").click();
  await sees(page, "Imported: 2 created");
  expect(await acme.list("/sales/orders")).toMatchObject([{ orderedOn: "2026-04-03" }, { orderedOn: "2026-06-05" }]);
});

test("an export holds every match of the filter in its order, not only the page", async () => {
  const acme = await newTenant(stack, "acme");
  await acme.create(
    "/sales/orders",
    Array.from({ length: 40 }, (_, number) => ({ name: "Tea", number })),
  );
  const page = await enter(open, stack.url, acme, "/sales/orders?number.gte=10&sort=-number");
  const { name, buffer } = await exported(page);
  const rows = parse(buffer, { columns: true, bom: true });
  expect(name).toBe("orders.csv");
  expect(rows.map(({ number }) => Number(number))).toEqual(Array.from({ length: 30 }, (_, index) => 39 - index));
});

test("a finder's screen exports what it found", async () => {
  const acme = await newTenant(stack, "acme");
  const orders = ["Chai", "Miso"].map((name) => ({ name: `Of ${name}`, items: [{ name }] }));
  await acme.create("/sales/orders", orders);
  const page = await enter(open, stack.url, acme, "/sales/orders/searchByItems?finder:name=Miso");
  expect((await exportedRows(page)).map(({ name }) => name)).toEqual(["Of Miso"]);
});

test("an export that was cut off is not saved, even if its response ends as if whole", async () => {
  const acme = await newTenant(stack, "acme");
  await acme.create("/sales/orders", [{ name: "Tea" }, { name: "Rice" }]);
  const page = await enter(open, stack.url, acme, "/sales/orders");
  const downloads = [];
  page.on("download", (download) => downloads.push(download));
  await page.route("**/orders/export?*", async (route) => {
    const response = await route.fetch();
    await route.fulfill({ response, body: (await response.text()).replace(/[^\n]*Rice.*/s, "") });
  });
  await button(page, "Export").click();
  await button(page, "Download").click();
  await sees(page, /The export broke off/);
  expect(downloads).toEqual([]);
});

test("an import that ends after its page was left only says so", async () => {
  const acme = await newTenant(stack, "acme");
  const page = await enter(open, stack.url, acme, "/sales/products/import");
  await choose(page, "sku,name,price\nT1,Tea,1\n");
  await sees(page, "will create 1");
  const held = Promise.withResolvers();
  await page.route("**/products/import", (route) => held.promise.then(() => route.continue()));
  await button(page, "Import").click();
  await visit(page, "/sales/customers/new");
  await field(page, "Name").fill("Lyon Bistro");
  held.resolve();
  await sees(page, "Imported: 1 created");
  expect([new URL(page.url()).hash, await field(page, "Name").inputValue()]).toEqual([
    "#/sales/customers/new",
    "Lyon Bistro",
  ]);
});

test("a refused file shows its warnings beside its errors", async () => {
  const page = await enter(open, stack.url, await newTenant(stack, "acme"), "/sales/orders/import");
  await choose(page, "Orders of May\nname,freight\nTea,cheap\n");
  await rowsOf(page, "Row errors").toEqual([["3", "freight", expect.stringContaining("cheap")]]);
  await rowsOf(page, "Warnings").toEqual([["1", "", expect.stringContaining("above the header")]]);
  await expectUsable(page);
});

test("a list of row errors says when it is cut", async () => {
  const page = await enter(open, stack.url, await newTenant(stack, "acme"), "/sales/orders/import");
  await choose(page, `name,freight\n${"Tea,cheap\n".repeat(150)}`);
  await sees(page, "These are the first 100 errors");
  expect(await page.locator("tbody tr").count()).toBe(100);
});

test.each([
  ["light", { viewport: { width: 1280, height: 1100 } }],
  ["dark", { colorScheme: "dark" }],
  ["phone", { viewport: { width: 390, height: 800 } }],
])("columns are mapped or skipped, with a preview: %s", async (look, options) => {
  const acme = await newTenant(stack, "acme");
  const bistro = await acme.create("/sales/customers", { code: "C1", name: "Lyon Bistro" });
  const page = await open(`${stack.url}/console#key=${acme.key}`, options);
  const check = async (screen) => {
    await expectUsable(page);
    const folder = process.env.KINDRED_SCREENSHOTS;
    if (folder) await page.screenshot({ path: `${folder}/${look}-${screen}.png`, fullPage: true });
  };
  await page.getByRole("heading", { name: "Sales" }).first().waitFor({ state: "attached" });
  await visit(page, "/sales/orders/import");
  await choose(page, "Title,Buyer,Fax,Freight,notes\nTea,C1,555,7,Private\n");
  await sees(page, "Map or skip the marked columns");
  await check("unmapped");
  expect(await choicesOf(page, "Title")).not.toContain("Total");
  await field(page, "Title").selectOption("Name");
  await field(page, "Buyer").selectOption("Customer, by code");
  await button(page, "Skip the unmapped columns").click();
  await field(page, "notes").selectOption("Skip this column");
  await sees(page, "Skipped columns: Fax, notes.");
  await rowsOf(page, "Preview").toEqual([
    expect.arrayContaining(["Tea", expect.stringContaining("Lyon Bistro"), "7.00", "draft"]),
  ]);
  await check("preview");
  await button(page, "Import").click();
  await sees(page, "Imported: 1 created");
  expect(await acme.list("/sales/orders")).toMatchObject([{ name: "Tea", customerId: bistro.id, notes: null }]);
  await button(page, "Export").click();
  await field(page, "Format").selectOption("xlsx");
  await check("export");
});

test("a file none of whose headings match is mapped, and keeps its mapping once it is mended", async () => {
  const acme = await newTenant(stack, "acme");
  const page = await enter(open, stack.url, acme, "/sales/products/import");
  await choose(page, 'Nr,"Ware, kurz",Preis\nT1,Tee,billig\n');
  await field(page, "Nr").selectOption("sku");
  await field(page, "Ware, kurz").selectOption("name");
  await field(page, "Preis").selectOption("price");
  await rowsOf(page, "Row errors").toEqual([["2", "Preis", expect.any(String)]]);
  await choose(page, 'Nr,"Ware, kurz",Preis\nT1,Tee,2\n');
  await button(page, "Import").click();
  await sees(page, "Imported: 1 created");
  expect(await acme.list("/sales/products")).toMatchObject([{ sku: "T1", name: "Tee", price: "2.00" }]);
});

test("an export names references by code, so that another tenant can import its workbook", async () => {
  const [acme, globex] = [await newTenant(stack, "acme"), await newTenant(stack, "globex")];
  const ours = await acme.create("/sales/customers", { code: "C1", name: "Lyon Bistro" });
  const theirs = await globex.create("/sales/customers", { code: "C1", name: "Lyon Bistro" });
  await acme.create("/sales/orders", { name: "Tea", customerId: ours.id });
  const page = await enter(open, stack.url, acme, "/sales/orders");
  const [shown] = await exportedRows(page);
  expect(shown).toMatchObject({ id: expect.stringMatching(/^ord_/), version: "1", name: "Tea", "customer.code": "C1" });
  expect(Object.keys(shown).filter((name) => ["customerId", "createdBy"].includes(name))).toEqual([]);
  expect(await exportedRows(page, { Columns: "all", References: "ids" })).toMatchObject([
    { customerId: ours.id, version: "1" },
  ]);

  const workbook = await exported(page, { Format: "xlsx" });
  const other = await enter(open, stack.url, globex, "/sales/orders/import");
  await field(other, "CSV file").setInputFiles({ ...workbook, mimeType: "application/octet-stream" });
  await sees(other, "will create 1");
  await field(other, "Sheet").fill("Missing");
  await field(other, "Sheet").press("Enter");
  await other.getByRole("alert").getByText("Missing").waitFor();
  await field(other, "Sheet").fill("orders");
  await field(other, "Sheet").press("Enter");
  await button(other, "Import").click();
  await sees(other, "Imported: 1 created");
  expect(await globex.list("/sales/orders")).toMatchObject([{ name: "Tea", customerId: theirs.id }]);
});

test("a reference whose code may be null is exported with its id too", async () => {
  const acme = await newTenant(stack, "acme");
  const order = await acme.create("/sales/orders", { name: "Tea", number: 7, items: [{ name: "Sencha" }] });
  const page = await enter(open, stack.url, acme, "/sales/items");
  expect(await exportedRows(page, { Columns: "all" })).toMatchObject([{ parentId: order.id, "parent.number": "7" }]);
});

test("a key that can't read customers is offered none of their codes", async () => {
  const acme = await newTenant(stack, "acme");
  const { id } = await acme.create("/sales/customers", { code: "C1", name: "Lyon Bistro" });
  await acme.create("/sales/orders", { name: "Tea", customerId: id });
  const clerk = await newKey(stack, acme, ["sales.orders:read", "sales.orders:write"]);
  const page = await enter(open, stack.url, clerk, "/sales/orders");
  expect(await exportedRows(page)).toMatchObject([{ customerId: id }]);
  await visit(page, "/sales/orders/import");
  await choose(page, "name\nRice\n");
  await sees(page, "will create 1");
  expect((await choicesOf(page, "name")).filter((label) => label.startsWith("Customer"))).toEqual(["Customer id"]);
});

test("an API without xlsx is offered none", async () => {
  const acme = await newTenant(withoutWorkbooks, "acme");
  const page = await enter(open, withoutWorkbooks.url, acme, "/shop/parts");
  await button(page, "Export").click();
  await expectUsable(page);
  expect(await choicesOf(page, "Format")).toEqual(["CSV", "NDJSON"]);
  await button(page, "Cancel").click();
  await visit(page, "/shop/parts/import");
  expect(await field(page, "CSV file").getAttribute("accept")).not.toContain("xlsx");
});

test("a role exports the fields that it may read", async () => {
  const acme = await newTenant(contacts, "acme");
  await acme.create("/crm/contacts", { lastName: "Ito", notes: "Private" });
  const intern = await newKey(contacts, acme, undefined, { role: "intern" });
  const page = await enter(open, contacts.url, intern, "/crm/contacts");
  for (const columns of ["shown", "all"]) {
    const [row] = await exportedRows(page, { Columns: columns });
    expect([row.lastName, "notes" in row]).toEqual(["Ito", false]);
  }
});

test("the unknown members of a JSON file are mapped like columns", async () => {
  const acme = await newTenant(stack, "acme");
  const page = await enter(open, stack.url, acme, "/sales/orders/import");
  const buffer = Buffer.from('[{"title": "Tea", "fax": 1}]');
  await field(page, "CSV file").setInputFiles({ name: "orders.json", mimeType: "application/json", buffer });
  expect(await field(page, "fax").inputValue()).toBe("");
  await field(page, "title").selectOption("Name");
  await field(page, "fax").selectOption("Skip this column");
  await button(page, "Import").click();
  await sees(page, "Imported: 1 created");
  expect(await acme.list("/sales/orders")).toMatchObject([{ name: "Tea" }]);
});

test("another sheet, and another encoding for doubtful text, are offered as buttons", async () => {
  const acme = await newTenant(stack, "acme");
  const page = await enter(open, stack.url, acme, "/sales/orders/import");
  const buffer = Buffer.from(await workbookOf({ Cover: [["Report", "May"]], Orders: [["name"], ["Tea"]] }));
  await field(page, "CSV file").setInputFiles({ name: "orders.xlsx", mimeType: "application/octet-stream", buffer });
  await page.getByRole("button", { name: "Sheet Orders" }).click();
  await sees(page, "will create 1");
  expect(await field(page, "Sheet").inputValue()).toBe("Orders");

  await choose(page, Buffer.from("name\nCaf\xe9 de la Gare\n", "latin1"));
  await sees(page, /The file was read as (windows|iso)-/);
  await page.getByText("How to read the file", { exact: true }).click();
  await field(page, "encoding").fill("windows-1252");
  await field(page, "encoding").press("Enter");
  await field(page, "encoding").blur();
  await choose(page, "name\nCafé\n");
  await page.getByLabel("Store this text as it is").waitFor();

  const czech = Buffer.from("name\nDvo\xf8\xe1k\n", "latin1");
  await field(page, "CSV file").setInputFiles({ name: "june.csv", mimeType: "text/csv", buffer: czech });
  await expect.poll(() => field(page, "encoding").inputValue()).toBe("");
  await page.getByLabel("These letters are right").waitFor();
  await expectUsable(page);
  await page.getByRole("button", { name: "Encoding windows-1250: Dvořák" }).click();
  await rowsOf(page, "Preview").toEqual([expect.arrayContaining(["Dvořák"])]);
});
