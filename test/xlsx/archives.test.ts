import { TextReader, Uint8ArrayWriter, ZipWriter } from "@zip.js/zip.js";
import { beforeAll, expect, test } from "vitest";
import { newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { importFile } from "../transfer/files.ts";
import { headings, number, partsOf, rawWorkbook, text, zipped } from "./raw-workbook.ts";
import { withRows, workbookOf, XLSX } from "./workbooks.ts";

const stack = useStack("contacts");
let acme;
beforeAll(async () => {
  acme = await newTenant(stack, "acme");
});

const send = async (file, query) =>
  (await importFile(acme, "/crm/contacts", file, { dryRun: true, ...query }, XLSX)).body;
const ROWS = [headings("notes"), text("Ann")];
const CELLS = "cells/my sheet.xml";
const withSheet = (edit) => zipped({ ...partsOf(ROWS), [CELLS]: edit(partsOf(ROWS)[CELLS]) });

async function streamed(parts, options) {
  const writer = new ZipWriter(new Uint8ArrayWriter(), { useWebWorkers: false, dataDescriptor: true, ...options });
  for (const [name, xml] of Object.entries(parts)) await writer.add(name, new TextReader(xml));
  return writer.close();
}

test.each([
  ["has entries for folders, and no shared texts", () => zipped({ "xl/": "", "_rels/": "", ...partsOf(ROWS) })],
  ["keeps its parts outside xl/", () => rawWorkbook(ROWS, { folder: "books/" })],
  ["has a chart as its first sheet", () => rawWorkbook(ROWS, { hasChart: true })],
  ["gives its elements a prefix", () => withSheet((xml) => xml.replace(/<\/?/g, "$&x:").replace("xmlns", "xmlns:x"))],
  ["is a ZIP64 archive", () => streamed(partsOf(ROWS), { zip64: true })],
  [
    "was streamed, and has a ZIP signature in the bytes of a part",
    () => streamed({ "embedded.bin": `PK\x03\x04${"x".repeat(40)}`, ...partsOf(ROWS) }, { level: 0 }),
  ],
])("a workbook that %s is read", async (_case, make) => {
  const { preview, warnings, detail } = await send(await make());
  expect({ preview, warnings, detail }).toMatchObject({ preview: [{ notes: "Ann" }], warnings: undefined });
});

test("an error that another sheet may cure offers the sheets that have cells", async () => {
  const people = [{ parameters: { sheet: "People" } }];
  const charted = rawWorkbook(ROWS, { hasChart: true });
  expect((await send(charted, { sheet: "Chart" })).errors).toMatchObject([
    { message: expect.stringContaining("is a chart"), choices: people },
  ]);
  expect((await send(charted, { sheet: "Sales" })).errors).toMatchObject([{ path: "sheet", choices: people }]);
  for (const Cover of [[], [["Report"]], [["notes", "Region"]]])
    expect((await send(await workbookOf({ Cover, People: [["notes"]] }))).errors).toMatchObject([
      { choices: expect.arrayContaining(people) },
    ]);
  const uncomputed = withRows(await workbookOf({ Cover: [["notes"]], People: [] }), "<row><c><f>1</f></c></row>");
  expect((await send(uncomputed)).errors.map(({ line, choices }) => [line, choices])).toEqual([[2, undefined]]);
});

const times = (length, value) => Array.from({ length }, () => value);
const withByteChanged = () =>
  Buffer.from(zipped(partsOf(ROWS), { level: 0 }))
    .toString("latin1")
    .replace("Ann", "Bnn");

test.each([
  ["has a changed byte", () => Buffer.from(withByteChanged(), "latin1"), 422, "checksum"],
  ["has XML that ends early", () => withSheet((xml) => xml.split("</sheetData>")[0]), 422, "unclosed tag"],
  ["lacks a text", () => rawWorkbook([...ROWS, '<c t="s"><v>3</v></c>']), 422, "row 3 refers to a text"],
  [
    "lacks its sheet",
    () => zipped({ ...partsOf(ROWS), "xl/_rels/book.xml.rels": "<a/>" }),
    422,
    '"People" are missing',
  ],
  ["has a row twice", () => withSheet((xml) => xml.replaceAll("<row>", '<row r="1">')), 422, "Row 1 comes after"],
  ["is nested without end", () => rawWorkbook(["<a>".repeat(100_000)]), 422, "nested too deeply"],
  ["has an endless text", () => rawWorkbook([text("x".repeat(3 * 2 ** 20))]), 413, "One text or tag"],
  [
    "has a cell of endless runs",
    () => rawWorkbook([`<c t="inlineStr"><is>${`<r><t>${"x".repeat(1_000)}</t></r>`.repeat(6_000)}</is></c>`]),
    413,
    "A row may be",
  ],
  [
    "merges a long text over many rows",
    () => rawWorkbook([text("x".repeat(2 ** 20)), ...times(100, `<c/>${number(1)}`)], { merges: ["A1:A1048576"] }),
    413,
    "text of a sheet's cells",
  ],
  [
    "fills a row with control characters",
    () => rawWorkbook(['<c t="s"><v>0</v></c>'.repeat(10)], { texts: [`<t>${"_x0001_".repeat(200_000)}</t>`] }),
    413,
    "A row may be",
  ],
  ["has too many merges", () => rawWorkbook(ROWS, { merges: times(250_001, "A1:A2") }), 413, "merged cells"],
  [
    "has many rows, and one far cell",
    () => rawWorkbook(['<c r="BXX1"><v>1</v></c>', ...times(10_000, number(1))]),
    413,
    "too wide",
  ],
  [
    "has too many parts",
    () => zipped(Object.fromEntries(times(10_001, "").map((empty, at) => [at, empty])), { level: 0 }),
    413,
    "too many parts",
  ],
])("a workbook that %s is refused with that cause", async (_case, make, status, cause) => {
  expect(await send(make())).toMatchObject({ status, detail: expect.stringContaining(cause) });
});
