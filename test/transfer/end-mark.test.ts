import { once } from "node:events";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { wholeFileOf } from "../../src/client/transport/whole-file.ts";
import { complaint, kindred } from "../cli/kindred.ts";
import { sqlOf } from "../db/databases.ts";
import { newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";

const stack = useStack();
let acme;
beforeAll(async () => {
  acme = await newTenant(stack, "acme");
  await acme.create("/go/clubs", Array(120).fill({ name: "Tengen" }));
});

const fetchExport = (format, headers) =>
  fetch(`${stack.url}/api/v1/go/clubs/export?format=${format}`, {
    headers: { authorization: `Bearer ${acme.key}`, ...headers },
  });

/** Stands before the Worker, and ends each response as if it were whole, after what `keep` leaves of it. */
async function smoothingProxy(keep = (bytes) => bytes) {
  const server = createServer(async (request, response) => {
    const { authorization, "end-mark": asked = "" } = request.headers;
    const headers = { authorization, "end-mark": asked, "accept-encoding": "identity" };
    const answer = await fetch(stack.url + request.url, { headers });
    const pieces = [];
    await answer.body.pipeTo(new WritableStream({ write: (piece) => void pieces.push(piece) })).catch(() => {});
    response.writeHead(answer.status, { "end-mark": answer.headers.get("end-mark") ?? "" });
    response.end(keep(Buffer.concat(pieces)));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

async function save(words, name, url) {
  const folder = mkdtempSync(join(tmpdir(), "kindred-end-mark-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const env = { KINDRED_API_KEY: acme.key, ADMIN_TOKEN: stack.adminToken };
  const result = await kindred([...words, join(folder, name), "--url", url], env);
  return { result, files: readdirSync(folder).map((file) => readFileSync(join(folder, file))) };
}

test.each(["csv", "ndjson", "xlsx"])("as %s, the mark is added only if asked for, and never saved", async (format) => {
  const [plain, marked] = [await fetchExport(format), await fetchExport(format, { "End-Mark": "true" })];
  const [file, mark] = [Buffer.from(await plain.arrayBuffer()), marked.headers.get("end-mark")];
  const received = Buffer.from(await marked.arrayBuffer());
  expect(plain.headers.has("end-mark")).toBe(false);
  expect(String(received.subarray(-mark.length))).toBe(mark);
  const { files } = await save(["export", "go/clubs"], `clubs.${format}`, stack.url);
  // A workbook may hold the time at which it was packed. Its last 22 bytes are the zip's closing record.
  if (format === "xlsx") expect(files[0].subarray(-22, -18).toString()).toBe("PK\x05\x06");
  else expect(files).toEqual([file]);
});

test.each(["csv", "ndjson", "xlsx"])(
  "the CLI saves no %s whose second page failed, however it ends",
  async (format) => {
    let pages = 0;
    const restore = stack.gateway.intercept(async ({ queries }, proceed) => {
      if ((await sqlOf(stack, queries)).includes('"clubs"') && ++pages === 1) stack.gateway.refuse("quota", 1);
      return proceed();
    });
    onTestFinished(restore);
    const { result, files } = await save(["export", "go/clubs"], `clubs.${format}`, await smoothingProxy());
    expect(complaint(result)).toMatch(/broke off \(the API stopped before the end/);
    expect(files).toEqual([]);
  },
);

test("nor a tenant's file that was cut off", async () => {
  const url = await smoothingProxy((bytes) => bytes.subarray(0, bytes.indexOf("\n", 2000) + 1));
  const { result, files } = await save(["tenant", "export", acme.id], "acme.ndjson", url);
  expect(complaint(result)).toMatch(/broke off \(the API stopped before the end/);
  expect(files).toEqual([]);
});

test("the mark is found however the body is divided, and a body is whole only with all of it", async () => {
  const read = (pieces, headers = { "end-mark": "mark" }) => {
    const body = ReadableStream.from(pieces.map((piece) => Buffer.from(piece)));
    return new Response(wholeFileOf(new Response(body, { headers }))).text();
  };
  expect(await read([..."a,mark\nmark"])).toBe("a,mark\n");
  expect(await read(["ma", "", "rk"])).toBe("");
  for (const pieces of [[], ["a,b\n"], ["a,b\nmar"]]) await expect(read(pieces)).rejects.toThrow("before the end");
  expect(() => read(["a,", "b\n"], {})).toThrow("no End-Mark header");
});
