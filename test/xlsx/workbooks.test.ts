import { build } from "esbuild";
import { strFromU8, unzipSync, zipSync } from "fflate";
import { readSheet } from "read-excel-file/node";
import { expect, test } from "vitest";
import { invalidQuery, refusal, writingNothing } from "../http/outcomes.ts";
import { clientOf, newKey, newTenant, operatorOf } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { CSV, flawsOf, imported, importFile, withoutStamps } from "../transfer/files.ts";
import { download, edited, SHEET, withRows, workbookOf, XLSX } from "./workbooks.ts";

const stack = useStack("contacts");
const CONTACTS = "/crm/contacts";
const stored = async (tenant) => (await tenant.list(CONTACTS)).map(withoutStamps);

async function inBerlin() {
  const tenant = await newTenant(stack, "acme");
  await operatorOf(stack).patch(`/tenants/${tenant.id}`, { timeZone: "Europe/Berlin" });
  return tenant;
}

test("a sheet's numbers, dates and booleans are read as such, and its text as text", async () => {
  const acme = await inBerlin();
  const workbook = await workbookOf({
    People: [
      ["Contacts of May"],
      [],
      ["First Name", "Notes", "Fee (EUR)", "Born On", "Seen At", "Is Active"],
      ["007", "=1+1", 0.1 + 0.2, new Date("1971-03-04Z"), new Date("2026-07-01T12:30:15Z"), true],
      [4006381333931, "'=2", "1.234,50 €", "04.03.1971", "2026-07-01T12:00:00Z", "nein"],
      [" Last ", null, 1234.5],
    ],
  });
  const answer = await imported(acme, CONTACTS, workbook, { decimal: "comma", dateOrder: "dmy" }, XLSX);
  expect(answer).toMatchObject({ created: 3, warnings: [{ line: 1 }] });
  expect(await stored(acme)).toMatchObject([
    {
      firstName: "007",
      notes: "=1+1",
      fee: "0.30",
      bornOn: "1971-03-04",
      seenAt: "2026-07-01T10:30:15.000Z",
      isActive: true,
    },
    {
      firstName: "4006381333931",
      notes: "'=2",
      fee: "1234.50",
      bornOn: "1971-03-04",
      seenAt: "2026-07-01T12:00:00.000Z",
      isActive: false,
    },
    { firstName: "Last", notes: null, fee: "1234.50", isActive: null },
  ]);
});

test("a cell that has lost its value is refused by its row", async () => {
  const acme = await newTenant(stack, "acme");
  const rows = [["firstName", "bornOn", "fee"], [Number("12345678901234567890")], ["a", 45000], [], ["b", null, 1.005]];
  const workbook = withRows(
    await workbookOf({ People: rows }),
    '<row r="9"><c r="A9" t="e"><f>1/0</f><v>#DIV/0!</v></c></row>',
  );
  expect(flawsOf(await importFile(acme, CONTACTS, workbook, {}, XLSX))).toEqual([
    422,
    "2 firstName",
    "3 bornOn",
    "5 fee",
    "9 firstName",
  ]);
});

test("what a cell's value doesn't show is refused, unless its column is skipped", async () => {
  const acme = await newTenant(stack, "acme");
  const sheet = (...rows) => workbookOf({ People: [["firstName", "notes", "fee"], ...rows] });
  const send = (file, query) => importFile(acme, CONTACTS, file, { dryRun: true, ...query }, XLSX);
  const money = (value, format) => ["a", null, { value, format }];
  const mixed = await sheet(money(5, "[$€-407]#,##0"), money(6, '#,##0 "€"'), money(7, '"$"#,##0'));
  expect(flawsOf(await send(mixed))).toEqual([422, "4 fee"]);
  expect((await send(mixed, { columns: '{"fee": null}' })).body.created).toBe(3);

  const formula = (type, value) => `<row r="3"><c r="A3"><v>1</v></c><c r="B3"${type}><f>A1</f>${value}</c></row>`;
  for (const value of ["", "<v></v>", "<v />"])
    expect(flawsOf(await send(withRows(await sheet(["a"]), formula("", value))))).toEqual([422, "3 notes"]);
  expect((await send(withRows(await sheet(["a"]), formula(' t="str"', "<v></v>")))).body.created).toBe(2);
});

test("the first sheet that shows is read, the others are named, and sheet= chooses", async () => {
  const acme = await newTenant(stack, "acme");
  const sheets = Object.fromEntries(
    ["Hidden", "R&D", "2025"].map((name) => [
      name,
      [
        ["notes", "bornOn"],
        [name, new Date("2000-01-01Z")],
      ],
    ]),
  );
  const hide = (xml) => xml.replace(/name="(Hidden|2025)"/g, '$& state="hidden"');
  const workbook = edited(await workbookOf(sheets), { "xl/workbook.xml": hide });
  const read = (query, file = workbook) => imported(acme, CONTACTS, file, { dryRun: true, ...query }, CSV);
  expect(await read({})).toMatchObject({
    preview: [{ notes: "R&D" }],
    warnings: [{ message: expect.stringContaining('not "2025", "Hidden"') }],
  });
  for (const [sheet, notes] of [
    ["r&d", "R&D"],
    ["2025", "2025"],
    ["2", "Hidden"],
  ])
    expect((await read({ sheet })).preview).toMatchObject([{ notes }]);
  expect(refusal(await importFile(acme, CONTACTS, workbook, { sheet: "Sales" }, XLSX))).toEqual(invalidQuery("sheet"));
  const covered = await workbookOf({ Cover: [["Report"]], People: [["notes"]] });
  expect((await importFile(acme, CONTACTS, covered, {}, XLSX)).body.detail).toContain('not "People". Choose another');
  const from1904 = edited(
    workbook,
    {
      "xl/workbook.xml": (xml) =>
        xml.replace(/(<workbookPr[^>]*>)?<sheets/, '<workbookPr date1904="1"/><sheets').replace("<workbookPr/>", ""),
    },
    { level: 0 },
  );
  expect((await read({}, from1904)).preview).toMatchObject([{ bornOn: "2004-01-02" }]);
});

const VALUES = [
  {
    firstName: "=1+1",
    lastName: "007",
    notes: "two\r\nlines _x0041_ \u0001<&>",
    fee: "12.50",
    bornOn: "1971-03-04",
    seenAt: "2026-07-01T10:30:15.123Z",
    isActive: true,
    profile: { a: [1] },
  },
  {
    firstName: "'quoted",
    fee: "1234567890123456789.01",
    bornOn: "1815-12-10",
    seenAt: "2026-07-01T10:30:15.123456Z",
    profile: "text",
  },
];

test("an export has real numbers and local dates, keeps as text what they can't hold, and imports back", async () => {
  const [acme, globex] = [await inBerlin(), await inBerlin()];
  await acme.create(CONTACTS, VALUES);
  const { headers, bytes } = await download(
    stack,
    acme,
    `${CONTACTS}/export?format=xlsx&fields=firstName,lastName,fee,bornOn,seenAt,isActive`,
  );
  expect([headers.get("content-type"), headers.get("content-disposition")]).toEqual([
    XLSX["content-type"],
    'attachment; filename="contacts.xlsx"',
  ]);
  const rows = (await readSheet(bytes)).map((row) =>
    row.slice(1).map((cell) => (cell instanceof Date ? new Date(Math.round(cell / 1000) * 1000) : cell)),
  );
  expect(rows).toEqual([
    ["firstName", "lastName", "fee", "bornOn", "seenAt", "isActive"],
    ["=1+1", "007", 12.5, new Date("1971-03-04Z"), new Date("2026-07-01T12:30:15Z"), true],
    ["'quoted", null, VALUES[1].fee, "1815-12-10", VALUES[1].seenAt, null],
  ]);
  expect(strFromU8(unzipSync(bytes)[SHEET])).not.toContain("<f");
  await acme.create(CONTACTS, { firstName: "#N/A", lastName: "'1E+10", seenAt: "2026-10-25T00:30:00.000Z" });
  await imported(globex, CONTACTS, (await download(stack, acme, `${CONTACTS}/export?format=xlsx`)).bytes, {}, XLSX);
  expect(await stored(globex)).toEqual(await stored(acme));
});

test("an export of many pages is whole, holds only what the role may read, and fails as any other does", async () => {
  const acme = await newTenant(stack, "acme");
  await acme.create(
    CONTACTS,
    Array.from({ length: 700 }, (_, at) => ({ lastName: `${at}`, notes: "Secret" })),
  );
  const intern = await newKey(stack, acme, undefined, { role: "intern" });
  const rows = await readSheet((await download(stack, intern, `${CONTACTS}/export?format=xlsx`)).bytes);
  expect([rows.length, /Secret|notes/.test(rows.join())]).toEqual([701, false]);
  expect(refusal(await acme.get(`${CONTACTS}/export?format=xlsx&sort=nothing`))).toEqual(invalidQuery("sort"));
  await acme.create(CONTACTS, { firstName: "Long", notes: "x".repeat(40_000) });
  expect((await acme.get(`${CONTACTS}/export?format=xlsx&firstName=Long`)).body.detail).toMatch(
    /notes of con_\w+ is longer than a cell/,
  );
});

/** Has the archive's list claim that the sheet is small. */
function understated(workbook) {
  const bytes = Buffer.from(workbook);
  bytes.writeUInt32LE(2_000, bytes.lastIndexOf(SHEET) - 46 + 24);
  return bytes;
}

const padded = (workbook) => withRows(workbook, " ".repeat(65 * 2 ** 20), { level: 1 });
const withTexts = (workbook, xml) =>
  edited(workbook, { "xl/sharedStrings.xml": (texts) => texts.replace("</sst>", `${xml}</sst>`) });

test.each([
  ["unpacks to 65 MiB", padded, 413, "at most 64 MiB when it is unpacked"],
  ["understates its size", (workbook) => understated(padded(workbook)), 422, "damaged"],
  ["has too many texts", (workbook) => withTexts(workbook, "<si><t/></si>".repeat(700_000)), 413, "different texts"],
  [
    "repeats one long text",
    (workbook) =>
      withRows(
        withTexts(workbook, `<si><t>${"x".repeat(2 ** 20)}</t></si>`),
        `<row>${'<c t="s"><v>1</v></c>'.repeat(1_000)}</row>`,
      ),
    413,
    "cells",
  ],
  [
    "has cells far to the right",
    (workbook) => withRows(workbook, '<row><c r="XFD1"><v>1</v></c></row>'.repeat(50_000)),
    413,
    "too wide",
  ],
  ["has a million empty rows", (workbook) => withRows(workbook, "<row/>".repeat(1_000_000)), 413, "empty ones"],
  ["is one endless row", (workbook) => withRows(workbook, `<row>${"<c/>".repeat(1_000_000)}</row>`), 413, "too wide"],
  ["is cut off", (workbook) => workbook.subarray(0, -30), 422, "damaged"],
  ["is another kind of archive", () => zipSync({ "a.csv": Buffer.from("notes\na") }), 422, "no .xlsx workbook"],
  ["has a password", () => Buffer.from("d0cf11e0a1b11ae1", "hex"), 422, "password"],
])("a workbook that %s is refused", async (_case, spoil, status, cause) => {
  const [acme, file] = [await newTenant(stack, "acme"), spoil(await workbookOf({ People: [["notes"]] }))];
  const { body } = await writingNothing(stack, acme, () => importFile(acme, CONTACTS, file, {}, XLSX));
  expect([body.status, body.detail]).toEqual([status, expect.stringContaining(cause)]);
});

test("an API that doesn't ask for xlsx says how to, and has none of it in its bundle", async () => {
  const plain = clientOf(`${stack.url}/tokyo/api/v1`, (await newTenant(stack, "acme")).key);
  const answers = [
    await importFile(plain, CONTACTS, await workbookOf({ People: [["notes"]] }), {}, XLSX),
    await plain.get(`${CONTACTS}/export?format=xlsx`),
  ];
  for (const { body } of answers) expect(body.detail).toContain('"kindred-api/xlsx"');
  expect((await plain.get("/openapi.json")).text).not.toContain("spreadsheetml");
  const hasLibrary = async (entry) => {
    const { metafile } = await build({
      entryPoints: [entry],
      bundle: true,
      format: "esm",
      write: false,
      metafile: true,
    });
    return Object.keys(metafile.inputs).some((path) => /hucre|src\/xlsx/.test(path));
  };
  expect([await hasLibrary("src/index.ts"), await hasLibrary("src/app/worker.ts")]).toEqual([false, true]);
});
