import { expect, test } from "vitest";
import { LIMITS } from "../../src/model/limits.ts";
import { useStack } from "../support/stack.ts";
import { capped, MiB } from "./capped-stack.ts";

const front = capped(useStack());

const send = async (file, query = "") =>
  (await front.newTenant()).post(`/go/clubs/import${query}`, file, { "content-type": "application/octet-stream" });
const filled = (start, unit) => start + unit.repeat(Math.floor((15 * MiB) / Buffer.byteLength(unit)));

test.each([
  ["a line of only commas", "name\n", ",", 422, /^Line 2: A row may be at most/],
  ["a quote that is never closed", 'name\n"', "→x\n", 422, /^Line 2: .* Is a quote left open/],
  ["empty lines", "name\n", "\n", 413, /at most 100,000 rows/],
  ["blank rows of uneven width", "name\n", ",\n\n,,\n", 413, /at most 100,000 rows/],
  ["short rows", "name\n", "a\n", 413, /at most 100,000 rows/],
  ["empty objects", "[", "{},", 413, /at most 100,000 rows/],
  ["opening brackets", '[{"name":', "[", 422, /^Line 1: A row may be at most/],
  ["escapes in one JSON string", '[{"name":"', "\\n", 422, /^Line 1: A row may be at most/],
  ["one line of NDJSON", '{"name":"', "→", 422, /^Line 1: /],
])("a file of 15 MiB that holds %s is refused", async (_what, start, unit, status, cause) => {
  const { body } = await send(filled(start, unit));
  expect([body.status, body.detail]).toEqual([status, expect.stringMatching(cause)]);
});

test("a sheet that was saved with its million blank rows is imported", async () => {
  const { body } = await send(`name,\r\nKiin,\r\n${",\r\n".repeat(2 ** 20 - 2)}`);
  expect(body).toMatchObject({ created: 1 });
});

test("the largest file of euro signs in Windows-1252, which is three times as long in UTF-8, is imported", async () => {
  const file = Buffer.from(`name\n${`Club ${"\x80".repeat(161)}\n`.repeat(LIMITS.importRows)}`, "latin1");
  const { body, headers } = await send(file, "?encoding=windows-1252");
  expect([body.created, headers.get("import-encoding")]).toEqual([LIMITS.importRows, "windows-1252"]);
});
