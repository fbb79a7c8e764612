import { expect, test } from "vitest";
import { newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { exported, flawsOf, imported, importFile } from "./files.ts";

const stack = useStack();

const CLEAN =
  'name,shipCountry,freight,orderedOn\nCafé Müller,España,1234.5,2026-03-04\n"Tea, 5"" tin",,-7,2026-12-31\n';
const STORED = [
  { name: "Café Müller", shipCountry: "España", freight: "1234.50", orderedOn: "2026-03-04" },
  { name: 'Tea, 5" tin', shipCountry: null, freight: "-7.00", orderedOn: "2026-12-31" },
];

const withDelimiter = (delimiter) => CLEAN.replace(/,(?! )/g, delimiter);
const withHeader = (header) => CLEAN.replace(/.*/, header);
const utf16 = (text) => Buffer.from(text, "utf16le");

test.each([
  ["nothing special", CLEAN],
  ["a byte-order mark", `\ufeff${CLEAN}`],
  ["UTF-16 and tabs, as Excel's Unicode text", utf16(`\ufeff${withDelimiter("\t")}`)],
  ["big-endian UTF-16", utf16(`\ufeff${CLEAN}`).swap16()],
  ["UTF-16 and no mark", utf16(CLEAN)],
  ["Windows-1252", Buffer.from(CLEAN, "latin1")],
  ["Windows-1252, semicolons and CRLF", Buffer.from(withDelimiter(";").replaceAll("\n", "\r\n"), "latin1")],
  ["CRLF", CLEAN.replaceAll("\n", "\r\n")],
  ["CR", CLEAN.replaceAll("\n", "\r")],
  ["mixed line endings, and none at the end", CLEAN.replace("\n", "\r\n").trimEnd()],
  ["semicolons and decimal commas", withDelimiter(";").replace("1234.5", "1.234,5")],
  ["pipes", withDelimiter("|")],
  ["a sep= line", `sep=^\r\n${withDelimiter("^")}`],
  ["a title", `Orders,,,\n"Printed 4 March, 2026"\n\n${CLEAN}`],
  ["a title that is a field's name", `Name\n${CLEAN}`],
  ["empty rows", `\n${CLEAN.replaceAll("\n", "\n,,,\n\n \n")}`],
  ["an empty column on each side", CLEAN.replace(/^.+$/gm, ",$&,")],
  ["a repeated header", CLEAN.replace(/^(.*\n)(.*\n)/, "$1$2$1")],
  ["spaces around cells", withDelimiter(" , ")],
  ["every cell quoted", CLEAN.replace(",,", ',"",').replace("España,1234.5", '"España","1234.5"')],
  [
    "its columns in another order",
    'orderedOn,freight,shipCountry,name\n2026-03-04,1234.5,España,Café Müller\n2026-12-31,-7,,"Tea, 5"" tin"',
  ],
  ["spaced headings", withHeader("Name,Ship Country, Freight ,Ordered On")],
  ["headings in other cases", withHeader("NAME,ship_country,freight,ordered-on")],
  ["thousands separators and brackets", CLEAN.replace("1234.5", '"1,234.50"').replace("-7", "(7.00)")],
  ["US dates", CLEAN.replace("2026-03-04", "3/4/2026").replace("2026-12-31", "12/31/2026")],
  ["German dates", CLEAN.replace("2026-03-04", "04.03.2026").replace("2026-12-31", "31.12.2026")],
])("a file with %s gives the same rows", async (_how, file) => {
  const acme = await newTenant(stack, "acme");
  await imported(acme, "/sales/orders", file);
  expect(await acme.list("/sales/orders")).toMatchObject(STORED);
});

test.each([
  ["is empty", "", "1", /no header/],
  ["has no header", "Tea\n", "1 Tea", /no header.*shipCountry/],
  ["has rows above its header", "Tea,Spain\nname,shipCountry\nRum,Cuba", "1", /header is below it/],
  ["misspells a heading", "name,shipContry\nTea,Spain", "1 shipContry", /Did you mean "shipCountry"/],
  ["looks up by a field that is not unique", "name,customer.name\nTea,A", "1 customer.name", /customer\.code/],
  ["has a column twice", "name,Name\nTea,Rum", "1 Name", /same field/],
  ["leaves a quote open", 'name\nTea\n"Rum\nGin', "3", /never closed/],
  ["has text after a quote", 'name\n"Tea" time', "2", /closing quote/],
  ["has a bare comma in a value", "name,notes\nTea, green,Hot", "2", /"Hot", has no heading/],
  ["is cut off in a row", "name,notes,freight\nTea,Ho", "2", /only 2 of/],
  ["is a broken archive", Buffer.from("PK\x03\x04name"), "1", /workbook is damaged/],
])("a file that %s is refused, with the line and the cause", async (_how, file, where, cause) => {
  const response = await importFile(await newTenant(stack, "acme"), "/sales/orders", file);
  expect(flawsOf(response)).toEqual([422, where]);
  expect(response.body.detail).toMatch(cause);
});

test("a file of one column can name its delimiter, and a JSON body may have a byte-order mark", async () => {
  const acme = await newTenant(stack, "acme");
  await imported(acme, "/go/clubs", "name\nKiin, Tokyo", { delimiter: "semicolon" });
  await acme.create("/go/clubs", '\ufeff{"name":"Kansai"}');
  expect((await acme.list("/go/clubs")).map(({ name }) => name)).toEqual(["Kiin, Tokyo", "Kansai"]);
});

test("spaces inside quotes are kept, and so survive an export and an import", async () => {
  const [acme, globex] = [await newTenant(stack, "acme"), await newTenant(stack, "globex")];
  await imported(acme, "/go/clubs", 'name\n " lead " ');
  await imported(globex, "/go/clubs", await exported(acme, "/go/clubs", { fields: "name" }));
  expect(await globex.list("/go/clubs")).toMatchObject([{ name: " lead " }]);
});
