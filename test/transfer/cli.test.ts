import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { showProgress } from "../../src/cli/transfer/progress.ts";
import { complaint, kindred } from "../cli/kindred.ts";
import { unusedId } from "../http/outcomes.ts";
import { newTenant, operatorOf } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { workbookOf } from "../xlsx/workbooks.ts";
import { csvOf, exported, ndjsonRows } from "./files.ts";

const stack = useStack();
const run = (words, env, url = stack.url) => kindred([...words, "--url", url], env);

function newFolder() {
  const folder = mkdtempSync(join(tmpdir(), "kindred-transfer-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

/** A server that starts a file, and leaves the rest to `finish`. */
async function serving(start, finish) {
  const server = createServer((_request, response) =>
    response.setHeader("End-Mark", "the-end").write(start, () => finish(response)),
  );
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

test("a file goes in, with its bad rows named first, and a filtered list comes out", async () => {
  const [acme, folder] = [await newTenant(stack, "acme"), newFolder()];
  const [source, saved] = [join(folder, "orders.csv"), join(folder, "large.ndjson")];
  const env = { KINDRED_API_KEY: acme.key };
  writeFileSync(source, "Name;Ordered On;Freight\nTea;03/04/2026;1,5\nCafé;05/06/2026;20", "latin1");
  const refused = await run(["import", "sales/orders", source], env);
  expect(refused.code).toBe(1);
  expect(refused.stderr.split("\n")).toEqual([
    expect.stringMatching(/orders\.csv:2: Ordered On: .*\(--date-order dmy\)/),
    expect.stringContaining("orders.csv:3: Ordered On: "),
    "Nothing was imported.",
    "",
  ]);
  const words = ["import", "sales/orders", source, "--date-order", "dmy"];
  expect((await run([...words, "--dry-run"], env)).stdout).toBe(
    "Dry run, nothing stored: 2 created, 0 updated, 0 unchanged.\n",
  );
  expect(await run(words, env)).toEqual({
    code: 0,
    stdout: "2 created, 0 updated, 0 unchanged.\n",
    stderr: expect.stringMatching(/^The file was read as windows-125\d\. --encoding names another\.\n$/),
  });
  expect(await run(["export", "sales/orders", saved, "--query", "freight.gt=2"], env)).toMatchObject({
    code: 0,
    stderr: "",
  });
  expect(ndjsonRows(readFileSync(saved, "utf8"))).toMatchObject([{ name: "Café", orderedOn: "2026-06-05" }]);
  await run(["export", "sales/orders", saved, "--query", "fields=name"], env);
  expect(Object.keys(ndjsonRows(readFileSync(saved, "utf8"))[0])).toEqual(["id", "name", "version"]);
});

test("a tenant is saved, erased and loaded again, but not over itself", async () => {
  const [acme, file] = [await newTenant(stack, "acme"), join(newFolder(), "acme.ndjson")];
  const club = await acme.create("/go/clubs", { name: "Kiin" });
  const env = { ADMIN_TOKEN: stack.adminToken };
  expect(await run(["tenant", "export", acme.id, file], env)).toMatchObject({ code: 0, stderr: "" });
  expect(complaint(await run(["tenant", "import", file], env))).toMatch(/exists here/);
  await operatorOf(stack).delete(`/tenants/${acme.id}`);
  expect(JSON.parse((await run(["tenant", "import", file], env)).stdout)).toMatchObject({ id: acme.id });
  expect(await acme.list("/go/clubs")).toEqual([club]);
});

test("a mistake is one line, and leaves no file", async () => {
  const [folder, large] = [newFolder(), join(newFolder(), "large.csv")];
  const [file, env] = [join(folder, "out.csv"), { KINDRED_API_KEY: (await newTenant(stack, "acme")).key }];
  writeFileSync(
    large,
    csvOf("name", 17, () => "x".repeat(2 ** 20)),
  );
  for (const [words, variables, cause] of [
    [["export", "sales/orders", file], {}, /KINDRED_API_KEY/],
    [["export", "../../admin/tenants", file], env, /sales\/orders/],
    [["export", "sales/orders", file, "--query", "nmae=Tea"], env, /Did you mean "name"/],
    [["export", "sales/orders", folder], env, /not a plain file/],
    [["import", "sales/orders", file], env, /no file/],
    [["import", "sales/orders", large], env, /at most 16 MiB/],
  ])
    expect(complaint(await run(words, variables))).toMatch(cause);
  expect(readdirSync(folder)).toEqual([]);
});

test("an export that breaks off keeps the older file, even where the break looks like an end", async () => {
  const folder = newFolder();
  const file = join(folder, "out.ndjson");
  writeFileSync(file, "older");
  const env = { KINDRED_API_KEY: "key", ADMIN_TOKEN: "token" };
  const aborting = await serving("{}\n", (response) => response.destroy());
  expect(complaint(await run(["export", "go/clubs", file], env, aborting))).toMatch(/broke off/);
  const archive = await exported(operatorOf(stack), `/tenants/${(await newTenant(stack, "acme")).id}`);
  const ending = await serving(archive.replace(/.*\n$/, ""), (response) => response.end());
  expect(complaint(await run(["tenant", "export", unusedId("ten"), file], env, ending))).toMatch(
    /broke off.*before the end/,
  );
  expect([readdirSync(folder), readFileSync(file, "utf8")]).toEqual([["out.ndjson"], "older"]);
});

test("an export that is interrupted leaves nothing", async () => {
  const folder = newFolder();
  const url = await serving("id,name\r\n", () => child.kill("SIGINT"));
  const words = ["src/cli/main.ts", "export", "go/clubs", join(folder, "out.csv"), "--url", url];
  const child = spawn(process.execPath, words, { env: { KINDRED_API_KEY: "key" }, timeout: 50_000 });
  expect(await once(child, "exit")).toEqual([null, "SIGINT"]);
  expect(readdirSync(folder)).toEqual([]);
});

test("on a terminal the bar shows how much has gone, and is wiped at the end", async () => {
  const written = [];
  const progress = showProgress(4e6, { isTTY: true, write: (text) => written.push(text) });
  await Array.fromAsync(progress.count([new Uint8Array(2e6)]));
  await expect.poll(() => written.at(-1)).toMatch(/^\r\[={15} {15}\] 2\.0 MB of 4\.0 MB/);
  progress.clear();
  expect(written.at(-1)).toBe("\r\x1b[K");
});

test("a workbook's columns are mapped and previewed, and a list is saved as one", async () => {
  const [acme, folder] = [await newTenant(stack, "acme"), newFolder()];
  const [source, saved] = [join(folder, "in.xlsx"), join(folder, "out.xlsx")];
  const env = { KINDRED_API_KEY: acme.key };
  writeFileSync(source, await workbookOf({ Empty: [["x"]], May: [["Report"], ["Titel", "Fax"], ["Tea", 1]] }));
  const words = ["import", "sales/orders", source, "--sheet", "May"];
  expect((await run(words, env)).stderr).toContain(`--columns '{"Titel": "number"}'`);
  const { stderr } = await run(
    [...words, "--columns", '{"Titel": "name"}', "--unknown-columns", "skip", "--dry-run"],
    env,
  );
  expect(stderr.split("\n")).toEqual([
    "The file was read as utf-8. --encoding names another.",
    `${source}:1: warning: Is above the header, and was left out.`,
    "Not stored: Fax.",
    "Titel is read as name.",
    expect.stringContaining('"name":"Tea"'),
    "",
  ]);
  await acme.create("/sales/orders", { name: "Tea" });
  await run(["export", "sales/orders", saved], env);
  expect((await run(["import", "sales/orders", saved, "--upsert", "id"], env)).stdout).toBe(
    "0 created, 0 updated, 1 unchanged.\n",
  );
});
