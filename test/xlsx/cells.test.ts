import { beforeAll, expect, test } from "vitest";
import { newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { flawsOf, imported, importFile } from "../transfer/files.ts";
import { headings, number, rawWorkbook, text } from "./raw-workbook.ts";
import { XLSX } from "./workbooks.ts";

const stack = useStack("specimens");
const SPECIMENS = "/lab/specimens";
let acme;
beforeAll(async () => {
  acme = await newTenant(stack, "acme");
});

const send = (workbook, query) => importFile(acme, SPECIMENS, workbook, { dryRun: true, ...query }, XLSX);
const read = async (workbook, query) =>
  (await imported(acme, SPECIMENS, workbook, { dryRun: true, ...query }, XLSX)).preview;

/** A sheet with these cells under one heading, beside a column that keeps each row from being blank. */
const columnOf = (field, cells, options) =>
  rawWorkbook([headings("boolean", field), ...cells.map((cell) => text("yes") + cell)], options);
const valuesOf = async (field, cells, options, query) =>
  (await read(columnOf(field, cells, options), query)).map((row) => row[field]);

test("a text cell with no value is null, and not the workbook's first text", async () => {
  const cells = ['<c t="s"><v/></c>', '<c t="s"/>', '<c t="inlineStr"><is/></c>', '<c t="s"><v>0</v></c>'];
  expect(await valuesOf("text", cells, { texts: ["<t>First</t>"] })).toEqual([null, null, null, "First"]);
});

test("text is read as it is shown, with plain line breaks and no furigana", async () => {
  const furigana = '<t>東京</t><rPh sb="0" eb="2"><t>トウキョウ</t></rPh>';
  const texts = [
    furigana,
    "<t>one_x000D_\r\ntwo\r\nthree</t>",
    "<t>a</t><r><rPr><b/></rPr><t> b</t></r><r><t>c</t></r>",
  ];
  const cells = [
    `<c t="inlineStr"><v>東京</v><is>${furigana}</is></c>`,
    ...texts.map((_text, at) => `<c t="s"><v>${at}</v></c>`),
    text("<![CDATA[<a>]]> &amp; _x005F_x0041_"),
  ];
  expect(await valuesOf("text", cells, { texts })).toEqual([
    "東京",
    "東京",
    "one\ntwo\nthree",
    "a bc",
    "<a> & _x0041_",
  ]);
});

test("the spaces around text are dropped, unless its cell has the format Text", async () => {
  expect(await valuesOf("text", [text(" a "), text(" a ", 's="1"')], { formats: ["@"] })).toEqual(["a", " a "]);
});

test("text that looks like damage is meant if it was typed after an apostrophe", async () => {
  const [error, code] = [(style) => text("#N/A", style), (style) => text("1-Mar", style)];
  expect(await valuesOf("text", [error('s="1"'), code('s="1"')])).toEqual(["#N/A", "1-Mar"]);
  expect(flawsOf(await send(columnOf("text", [error()])))).toEqual([422, "2 text"]);
  expect((await send(columnOf("text", [code()]))).body.errors).toMatchObject([{ accept: "changedText" }]);
});

test("an error is refused, whatever its name", async () => {
  for (const error of ["#REF!", "#FIELD!"])
    expect(flawsOf(await send(columnOf("text", [`<c t="e"><v>${error}</v></c>`])))).toEqual([422, "2 text"]);
});

test("a value that is merged over several rows is in each of them, and a wide title stays a title", async () => {
  const rows = [
    text("Visits"),
    headings("integer", "text"),
    number(1) + text("Peru"),
    number(2),
    "",
    number(3),
    number(4),
    number(5) + text("Chile"),
    number(6),
  ];
  const workbook = rawWorkbook(rows, { merges: ["B8:XFD1048576", "A1:B1", "B3:B6"] });
  expect((await read(workbook)).map((row) => row.text)).toEqual(["Peru", "Peru", "Peru", null, "Chile", "Chile"]);
});

test("a text field gets a number as its format shows it, and a number field gets the number", async () => {
  const formats = ['0#" "##" "##" "##" "##', "00000"];
  const cells = [number(612345678, 1), number(123, 2)];
  expect(await valuesOf("text", cells, { formats })).toEqual(["06 12 34 56 78", "00123"]);
  expect(await valuesOf("integer", cells, { formats })).toEqual([612345678, 123]);
});

test("the noise of a formula's arithmetic is dropped, but digits that a format hides are not", async () => {
  const formats = ["0.00"];
  const noisy = '<c s="1"><f>100.1-100</f><v>0.09999999999999432</v></c>';
  expect(await valuesOf("decimal", [noisy], { formats })).toEqual(["0.10"]);
  expect(flawsOf(await send(columnOf("decimal", [number(1.005, 1)], { formats })))).toEqual([422, "2 decimal"]);
});

const amountsIn = (formats) => columnOf("decimal", [number(5, 1), number(6, 2)], { formats });

test.each([
  ['"CHF" 0.00', '0.00 "kr"'],
  ["0.00\\ \\k\\r\\.", "[$CHF-807]\\ #,##0.00"],
  ["#,##0.00 [$zł-415]", "#,##0.00\\ €"],
  ['_-* #,##0.00\\ "Kč"_-;\\-* #,##0.00\\ "Kč"_-', "[$$-409]0"],
])("a column with the formats %s and %s is refused for its two currencies", async (...formats) => {
  const { body } = await send(amountsIn(formats));
  expect(body.errors).toMatchObject([{ line: 3, message: expect.stringContaining("Convert it to one unit") }]);
});

test.each([
  ["[$EUR] 0.00", '0.00 "€"'],
  ["[$USD] 0.00", "$0.00"],
  ["[$-409]0.00", "0.00 €"],
])("a column with the formats %s and %s is in one currency", async (...formats) => {
  expect(await read(amountsIn(formats))).toMatchObject([{ decimal: "5.00" }, { decimal: "6.00" }]);
});

test.each([
  [false, "2023-03-15"],
  [true, "2027-03-16"],
])("times, durations and dates are told apart where date1904 is %s", async (is1904, day) => {
  const options = { is1904, formats: ["h:mm", "[h]:mm", "d-mmm-yy", "mm:ss.0"] };
  const times = [number(0.375, 1), number(0, 1), number(0.375, 2), number(1.5 / 86_400, 4)];
  expect(await valuesOf("time", times, options)).toEqual(["09:00:00", "00:00:00", "09:00:00", "00:00:01.5"]);
  expect(await valuesOf("date", [number(45_000, 3)], options)).toEqual([day]);
  expect(await valuesOf("instant", [number(45_000.999999999, 1)], options)).toEqual([
    new Date(Date.parse(day) + 86_400_000).toJSON(),
  ]);
  expect(await valuesOf("text", [number(1.5, 2), number(-0.25, 2)], options)).toEqual(["36:00:00", "-06:00:00"]);
  for (const field of ["date", "instant", "time", "decimal"])
    expect(flawsOf(await send(columnOf(field, [number(1.5, 2)], options)))).toEqual([422, `2 ${field}`]);
});

test("the days before March 1900 are counted as Excel counts them, and its 29 February is refused", async () => {
  const formats = ["yyyy-mm-dd", 'yyyy-mm-dd "UTC"'];
  const days = [number(1, 1), number(59, 1), number(61, 1), '<c t="d"><v>1899-05-06T00:00:00</v></c>'];
  expect(await valuesOf("date", days, { formats })).toEqual(["1900-01-01", "1900-02-28", "1900-03-01", "1899-05-06"]);
  const unreal = columnOf("instant", [number(60, 1), number(60, 2), number(1e9, 2)], { formats });
  expect(flawsOf(await send(unreal))).toEqual([422, "2 instant", "3 instant", "4 instant"]);
});

test("a date in a text field is a doubt", async () => {
  const [cells, options] = [[number(45_000, 1)], { formats: ["d-mmm"] }];
  expect((await send(columnOf("text", cells, options))).body).toMatchObject({
    code: "needs_confirmation",
    errors: [{ line: 2, column: "text", accept: "changedText" }],
  });
  expect(await valuesOf("text", cells, options, { accept: "changedText" })).toEqual(["2023-03-15"]);
});

test("a zone in a date's format holds over the import's, however a spreadsheet has spelled it", async () => {
  const formats = ['yyyy-mm-dd hh:mm "Asia/Tokyo"', "yyyy\\-mm\\-dd\\ hh:mm\\ \\U\\T\\C", "yyyy-mm-dd h:mm AM/PM"];
  const noons = [1, 2, 3].map((style) => number(45_000.5, style));
  expect(await valuesOf("instant", noons, { formats }, { timeZone: "Europe/Berlin" })).toEqual([
    "2023-03-15T03:00:00.000Z",
    "2023-03-15T12:00:00.000Z",
    "2023-03-15T11:00:00.000Z",
  ]);
});
