import { expect, test } from "vitest";
import { readText } from "../../src/transfer/file-text.ts";
import { namesOf } from "../http/outcomes.ts";
import { newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { flawsOf, imported, importFile } from "./files.ts";

const stack = useStack();
const CLUBS = "/go/clubs";

/** Node only decodes code pages, so each character is looked up among all codes of one and two bytes. */
function encode(text: string, encoding: string): Buffer {
  if (encoding === "utf-8") return Buffer.from(text);
  if (encoding === "utf-16le") return Buffer.from(text, "utf16le");
  if (encoding === "utf-16be") return Buffer.from(text, "utf16le").swap16();
  const decoder = new TextDecoder(encoding);
  const codes = new Map<string, number[]>();
  for (let code = encoding === "shift_jis" ? 0x9fff : 0xff; code >= 0; code--) {
    const bytes = code > 0xff ? [code >> 8, code & 0xff] : [code];
    codes.set(decoder.decode(Uint8Array.from(bytes)), bytes);
  }
  return Buffer.from([...text].flatMap((character) => codes.get(character)));
}

const fileOf = (names, encoding) => encode(`name\r\n${names.join("\r\n")}`, encoding);
const ENGLISH = Array(40).fill("The club at the end of the street and in the old station");

test.each([
  ["utf-8", "ASCII alone", ["Tea +ZeVnLIqe-"]],
  ["utf-8", "one accent among much English", [...ENGLISH, "Café"]],
  ["utf-8", "an emoji", ["😀"]],
  ["utf-16le", "no byte-order mark", ["Café", "東京"]],
  ["utf-16be", "no byte-order mark", ["Café", "東京"]],
  ["windows-1252", "a euro sign and curly quotes", ["€ d’or", "“Leave at the door” – 5 €"]],
  ["windows-1252", "German", ["Müller und Söhne", "Bäckerei an der Straße"]],
  ["windows-1251", "Russian", ["Иван Петров", "Москва", "Ольга Смирнова", "Казань"]],
  ["shift_jis", "Japanese", ["山田太郎", "玄関の前に置いてください", "午前中にお願いします"]],
])("a file in %s with %s is read as that, and the answer says so", async (encoding, _what, names) => {
  const acme = await newTenant(stack, "acme");
  const { status, headers } = await importFile(acme, CLUBS, fileOf(names, encoding));
  expect([status, headers.get("import-encoding")]).toEqual([200, encoding]);
  expect(namesOf(await acme.list(CLUBS, { limit: 100 }))).toEqual(names);
});

test.each(["utf-8", "windows-1252"])("%s whose only accent is the last character of 15 MiB", async (encoding) => {
  const acme = await newTenant(stack, "acme");
  const blanks = Buffer.from(`name\n${`${" ".repeat(1023)}\n`.repeat(15 * 1024)}`);
  await imported(acme, CLUBS, Buffer.concat([blanks, encode("Café", encoding)]));
  expect(namesOf(await acme.list(CLUBS))).toEqual(["Café"]);
});

test("UTF-8 is read as UTF-8 wherever chardet's sample ends", () => {
  const text = `${ENGLISH[0]} € `.repeat(400);
  const encodings = Array.from({ length: 64 }, (_, shift) => readText(Buffer.from(" ".repeat(shift) + text)).encoding);
  expect(new Set(encodings)).toEqual(new Set(["utf-8"]));
});

test("the parameter or a charset names the encoding, and the parameter comes first", async () => {
  const acme = await newTenant(stack, "acme");
  const file = fileOf(["Łódź"], "windows-1250");
  const typed = (charset) => ({ "content-type": `text/csv; charset=${charset}` });
  const answers = [
    await importFile(acme, CLUBS, file, { encoding: "cp1250" }, typed("utf-8")),
    await importFile(acme, CLUBS, file, {}, typed("windows-1250")),
  ];
  expect(answers.map(({ headers }) => headers.get("import-encoding"))).toEqual(["windows-1250", "windows-1250"]);
  expect(namesOf(await acme.list(CLUBS))).toEqual(["Łódź", "Łódź"]);
  expect((await importFile(acme, CLUBS, file, { encoding: "klingon" })).status).toBe(400);
});

test("Windows-1252 that is said to be UTF-8 is refused, with its line and a choice that reads it", async () => {
  const acme = await newTenant(stack, "acme");
  const file = fileOf(["Café noir"], "windows-1252");
  const response = await importFile(acme, CLUBS, file, { encoding: "utf-8" });
  expect(flawsOf(response)).toEqual([422, "2"]);
  const [{ parameters, reading }] = response.body.errors[0].choices;
  expect([parameters, reading]).toEqual([{ encoding: "windows-1252" }, "Café noir"]);
  await imported(acme, CLUBS, file, parameters);
  expect(namesOf(await acme.list(CLUBS))).toEqual(["Café noir"]);
});

test.each([
  ["UTF-16 that is cut off in a character", [fileOf(["Tea", "Rum"], "utf-16le"), [0x41]], "3", /not utf-16le/],
  ["UTF-32", [[0xff, 0xfe, 0, 0, 110, 0, 0, 0]], "1", /UTF-32/],
])("%s is refused, with the line and the cause", async (_how, parts, line, cause) => {
  const file = Buffer.concat(parts.map((part) => Buffer.from(part)));
  const response = await importFile(await newTenant(stack, "acme"), CLUBS, file);
  expect(flawsOf(response)).toEqual([422, line]);
  expect(response.body.detail).toMatch(cause);
});

test.each([
  ["windows-1251", ["Tea", "Москва"], 3],
  ["windows-1250", ["Tea", "Małgorzata"], 3],
  ["windows-1250", ["Café", "Dvořák"], 3],
  ["windows-1250", ["Tea", "Němec"], 3],
  ["windows-1254", [...ENGLISH, "Yılmaz"], 42],
  ["windows-1252", ["Åsa"], 2],
  ["macintosh", ["Tea", "Côte de Blaye"], 3],
  ["windows-1252", Array(20).fill("Café crème €"), 2],
])("a file in %s that chardet misreads is refused, with a choice that reads it: %j", async (encoding, names, line) => {
  const acme = await newTenant(stack, "acme");
  const file = fileOf(names, encoding);
  const { body } = await importFile(acme, CLUBS, file);
  const doubt = body.errors.find(({ accept }) => accept === "guessedEncoding");
  expect([body.code, doubt.line]).toEqual(["needs_confirmation", line]);
  const { reading } = doubt.choices.find(({ parameters }) => parameters.encoding === encoding);
  expect(names.at(-1)).toContain(reading);
  await imported(acme, CLUBS, file, { encoding });
  expect(namesOf(await acme.list(CLUBS, { limit: 100 }))).toEqual(names);
});

test("UTF-8 with one stray byte is refused, and the choice of UTF-8 leads to its line", async () => {
  const acme = await newTenant(stack, "acme");
  const file = Buffer.concat([Buffer.from(`name\n${"Café\n".repeat(20)}`), Buffer.from([0xe9, 0x20])]);
  const { body } = await importFile(acme, CLUBS, file);
  expect(body.errors[0].choices).toContainEqual({ parameters: { encoding: "utf-8" }, reading: "Café" });
  expect(flawsOf(await importFile(acme, CLUBS, file, { encoding: "utf-8" }))).toEqual([422, "22"]);
});

test("a guess that is right can be confirmed, in JSON too", async () => {
  const acme = await newTenant(stack, "acme");
  const file = encode('{"name": "Ísafjörður"}', "windows-1252");
  const ndjson = { "content-type": "application/x-ndjson" };
  expect((await importFile(acme, CLUBS, file, {}, ndjson)).body.errors).toMatchObject([{ accept: "guessedEncoding" }]);
  expect((await importFile(acme, CLUBS, file, { accept: "guessedEncoding" }, ndjson)).status).toBe(200);
  expect(namesOf(await acme.list(CLUBS))).toEqual(["Ísafjörður"]);
});
