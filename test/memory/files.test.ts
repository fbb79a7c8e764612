import { gzipSync } from "node:zlib";
import { beforeEach, expect, test } from "vitest";
import { LIMITS } from "../../src/model/limits.ts";
import { operatorOf } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { download, edited, SHEET, withRows, workbookOf, XLSX } from "../xlsx/workbooks.ts";
import { arrayOf, capped, expectStatus, outcomeOf, TOO_LARGE, times } from "./capped-stack.ts";

const front = capped(useStack());
let acme;
beforeEach(async () => {
  acme = await front.newTenant();
});

const { importBytes, importRows, workbookBytes, bodyBytes } = LIMITS;
const send = (file, type) => acme.post("/go/clubs/import", file, { "content-type": type });
const linesIn = ({ text }) => text.trimEnd().split("\n").length;

/** Each makes a file of these names. */
const FORMATS = {
  "text/csv": (names) => `name\n${names.join("\n")}\n`,
  "application/x-ndjson": (names) => names.map((name) => `{"name":"${name}"}\n`).join(""),
  "application/json": (names) => `[${names.map((name) => `{"name":"${name}"}`)}]`,
};

/** A file of exactly this many rows and bytes. The arrow makes V8 spend two bytes on each character. */
function fileOf(type, rows, bytes): Buffer {
  const room = bytes - Buffer.byteLength(FORMATS[type](times(rows, () => "→")));
  const nameAt = (at) => `→${"x".repeat(Math.floor(room / rows) + (at < room % rows ? 1 : 0))}`;
  return Buffer.from(FORMATS[type](times(rows, nameAt)));
}

test.each(Object.keys(FORMATS))("the largest file of %s is imported, and one more row or byte is not", async (type) => {
  expect((await send(fileOf(type, importRows, importBytes), type)).body).toMatchObject({ created: importRows });
  expect(outcomeOf(await send(fileOf(type, importRows + 1, importBytes), type))).toEqual(TOO_LARGE);
  expect(outcomeOf(await send(fileOf(type, importRows, importBytes + 1), type))).toEqual(TOO_LARGE);
});

test("gzip may unpack to the limit, and no further", async () => {
  const packed = (bytes) => gzipSync(fileOf("text/csv", 4, bytes));
  expect((await send(packed(importBytes), "text/csv")).body).toMatchObject({ created: 4 });
  expect(outcomeOf(await send(packed(importBytes + 1), "text/csv"))).toEqual(TOO_LARGE);
});

test("a workbook with the most rows is imported, and exported in each format", async () => {
  const row = (at) => `<row><c t="inlineStr"><is><t>→ Club ${at} ${"x".repeat(100)}</t></is></c></row>`;
  const header = await workbookOf({ Clubs: [["name"]] });
  const rows = times(importRows, row).join("");
  expect(outcomeOf(await send(withRows(header, rows + row(0), { level: 1 }), XLSX["content-type"]))).toEqual(TOO_LARGE);
  const imported = await send(withRows(header, rows, { level: 1 }), XLSX["content-type"]);
  expect(imported.body).toMatchObject({ created: importRows });
  expect(linesIn(await acme.get("/go/clubs/export"))).toBe(importRows + 1);
  expect(linesIn(await acme.get("/go/clubs/export", { format: "ndjson" }))).toBe(importRows);
  let exportedRows = 0;
  const countRows = (sheet) => {
    exportedRows = sheet.split("</row>").length - 1;
    return "";
  };
  edited((await download(front, acme, "/go/clubs/export?format=xlsx")).bytes, { [SHEET]: countRows });
  expect(exportedRows).toBe(importRows + 1);
});

test("a sheet may unpack to the limit, and no further", async () => {
  const small = await workbookOf({ Clubs: [["name"], ["Kiin"]] });
  const blankRow = `<row>${" ".repeat(989)}</row>`;
  const grown = (bytes) => (sheet) => {
    const room = bytes - Buffer.byteLength(sheet);
    const filling = blankRow.repeat(Math.floor(room / blankRow.length)).padEnd(room);
    return sheet.replace("</sheetData>", `${filling}</sheetData>`);
  };
  const sendOf = (bytes) => send(edited(small, { [SHEET]: grown(bytes) }, { level: 1 }), XLSX["content-type"]);
  expect((await sendOf(workbookBytes)).body).toMatchObject({ created: 1 });
  expect(outcomeOf(await sendOf(workbookBytes + 1))).toEqual(TOO_LARGE);
});

test("an upsert of short rows onto large entities is stored", async () => {
  const email = "x".repeat(1_000_000);
  for (const part of times(8, Number))
    await acme.create(
      "/sales/customers",
      times(5, (at) => ({ code: `C${5 * part + at}`, name: "Ann", email })),
    );
  const file = `code,name\n${times(40, (at) => `C${at},Bea`).join("\n")}`;
  const imported = await acme.post("/sales/customers/import?upsert=code", file, { "content-type": "text/csv" });
  expect(imported.body).toMatchObject({ created: 0, updated: 40 });
});

test("a tenant with the largest values is exported, and imported again", async () => {
  const operator = operatorOf(front);
  const emailOf = (letter) => `→${letter.repeat(bodyBytes - 100)}`;
  const { id } = await acme.create("/sales/customers", { code: "C", name: "Ann", email: emailOf("x") });
  expectStatus(await acme.patch(`/sales/customers/${id}`, { email: emailOf("y") }), 200);
  const player = `{"name":"Shusaku","rank":"4d","profile":${arrayOf(LIMITS.jsonParts - 10, "{}")}}`;
  await acme.create("/go/clubs", `{"name":"Kiin","players":[${player}]}`);
  const { text } = await operator.get(`/tenants/${acme.id}/export`);
  await operator.delete(`/tenants/${acme.id}`);
  const load = (file) => operator.post("/tenants/import", file, { "content-type": "application/x-ndjson" });
  expect(outcomeOf(await load(`${text.slice(0, text.indexOf("\n"))}\n${"x".repeat(importBytes + 1)}`))).toEqual(
    TOO_LARGE,
  );
  expectStatus(await load(`${text.slice(0, text.indexOf("\n"))}\n${arrayOf(5_000_000, "{}")}\n`), 422);
  expectStatus(await load(text), 201);
  expect((await acme.read(`/sales/customers/${id}`)).email === emailOf("y")).toBe(true);
});
