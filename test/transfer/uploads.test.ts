import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { namesOf, writingNothing } from "../http/outcomes.ts";
import { newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { CSV, flawsOf, imported, importFile, ndjson } from "./files.ts";

const stack = useStack();
const ORDERS = "/sales/orders";
const ROWS = [{ name: 'a,"]}' }, { name: "b" }];
const FILES = { csv: 'name\n"a,""]}"\nb', ndjson: ndjson(...ROWS), json: JSON.stringify(ROWS, null, 2) };
const typed = (type, more) => ({ "content-type": type, ...more });

async function formOf(parts) {
  const form = new FormData();
  for (const [name, value] of parts) form.append(name, value);
  const encoded = new Response(form);
  return [await encoded.bytes(), {}, typed(encoded.headers.get("content-type"))];
}

const withQuery = ([file, , headers], query) => [file, query, headers];

test.each([
  ["a JSON array", () => [FILES.json, {}, typed("application/json")]],
  ["gzipped CSV", () => [gzipSync(FILES.csv), {}, typed("text/csv", { "content-encoding": "gzip" })]],
  ["gzip that doesn't say so", () => [gzipSync(FILES.csv), {}, CSV]],
  ...Object.entries(FILES).flatMap(([format, file]) => [
    [`a .${format}.gz file`, () => [gzipSync(file), {}, typed("application/gzip")]],
    [`a form with a .${format} file`, () => formOf([["upload", new File([file], "orders", { type: "text/plain" })]])],
  ]),
])("%s is imported", async (_case, request) => {
  const acme = await newTenant(stack, "acme");
  expect(await imported(acme, ORDERS, ...(await request()))).toEqual({ created: 2, updated: 0, unchanged: 0 });
  expect(namesOf(await acme.list(ORDERS))).toEqual(namesOf(ROWS));
});

test("a form's other fields are parameters, and a retry with another boundary is a replay", async () => {
  const acme = await newTenant(stack, "acme");
  const file = ["file", new File([FILES.csv], "orders.csv")];
  const dry = await formOf([file, ["dryRun", "on"], ["decimal", ""]]);
  expect((await writingNothing(stack, acme, () => imported(acme, ORDERS, ...dry))).preview).toHaveLength(2);
  expect((await importFile(acme, ORDERS, ...withQuery(dry, { dryRun: false }))).status).toBe(400);
  for (const replayed of [null, "true"]) {
    const [body, query, headers] = await formOf([file]);
    const response = await importFile(acme, ORDERS, body, query, { ...headers, "idempotency-key": "once" });
    expect([response.status, response.headers.get("idempotent-replayed")]).toEqual([200, replayed]);
  }
});

const JSON_TYPE = typed("application/json");
const file = new File(["name\na"], "a.csv");

test.each([
  ["a form with no file", () => formOf([["file", "name\na"]]), 422, "holds 0"],
  [
    "a form with two",
    () =>
      formOf([
        ["a", file],
        ["b", file],
      ]),
    422,
    "holds 2",
  ],
  [
    "a form with an unknown field",
    () =>
      formOf([
        ["a", file],
        ["dry", "true"],
      ]),
    400,
    "dryRun",
  ],
  ["a broken form", () => ["--x\r\nnonsense", {}, typed("multipart/form-data; boundary=x")], 400, "multipart"],
  ["gzip that is cut off", () => [gzipSync(FILES.csv).subarray(0, -6), {}, CSV], 422, "cut off"],
  [
    "gzip that unpacks to 300 MiB",
    () => [gzipSync(Buffer.alloc(300 * 2 ** 20, "a"), { level: 1 }), {}, CSV],
    413,
    "unpacked",
  ],
  [
    "gzip with a wrong checksum",
    () => [gzipSync(FILES.csv).map((byte, at, all) => (at === all.length - 8 ? ~byte : byte)), {}, CSV],
    422,
    "damaged",
  ],
  ["gzip inside gzip", () => [gzipSync(gzipSync(FILES.csv)), {}, CSV], 422, "twice"],
  ["another coding", () => [FILES.csv, {}, typed("text/csv", { "content-encoding": "br" })], 415, "gzip"],
  ["an object for an array", () => ['{"data": []}', {}, JSON_TYPE], 422, "Must be an array"],
  ["an array that is cut off", () => [FILES.json.slice(0, -1), {}, JSON_TYPE], 422, "cut off"],
  ["two arrays", () => [FILES.json + FILES.json, {}, JSON_TYPE], 422, "goes on after"],
  ["a sheet of a CSV file", () => [FILES.csv, { sheet: "1" }, CSV], 400, "Only a workbook"],
])("%s is refused", async (_case, request, status, cause) => {
  const [acme, sent] = [await newTenant(stack, "acme"), await request()];
  const { body } = await writingNothing(stack, acme, () => importFile(acme, ORDERS, ...sent));
  expect([body.status, body.detail]).toEqual([status, expect.stringContaining(cause)]);
});

test("a JSON array's errors name their lines, and an empty one stores nothing", async () => {
  const acme = await newTenant(stack, "acme");
  const array = '[\n{"name": "a"},\n\n{"name":\n 7},\n3,\n]';
  expect(flawsOf(await importFile(acme, ORDERS, array, {}, JSON_TYPE))).toEqual([422, "4 name", "6", "7"]);
  expect(await imported(acme, ORDERS, " [ ] ", {}, JSON_TYPE)).toEqual({ created: 0, updated: 0, unchanged: 0 });
});
