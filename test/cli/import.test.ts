import { execFile } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { expect, onTestFinished, test } from "vitest";
import { newKey, newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { exported } from "../transfer/files.ts";
import { kindred } from "./kindred.ts";

const stack = useStack();
const DOUBTFUL = "name,Freight (cents)\nTea,10\nRice,20\nTotal,30\n";
const AS_TERMINAL = "data:text/javascript,process.stdin.isTTY=process.stderr.isTTY=true";
const CTRL_C = "\x03";

function saved(text) {
  const folder = mkdtempSync(join(tmpdir(), "kindred-import-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, "rows.csv"), text);
  return join(folder, "rows.csv");
}

const run = ({ key }, ...words) => kindred(["import", ...words, "--url", stack.url], { KINDRED_API_KEY: key });

/** Runs an import of orders as on a terminal, and types the next answer at each question. */
function runAnswering({ key }, file, answers) {
  const words = ["--import", AS_TERMINAL, "src/cli/main.ts", "import", "sales/orders", file, "--url", stack.url];
  const env = { NODE_COMPILE_CACHE: process.env.NODE_COMPILE_CACHE, KINDRED_API_KEY: key };
  return new Promise((resolve) => {
    let questions = 0;
    const child = execFile(process.execPath, words, { env, timeout: 100_000 }, (error, stdout, stderr) =>
      resolve({ code: error ? error.code : 0, questions, stdout, stderr: stripVTControlCharacters(stderr) }),
    );
    child.stderr.on("data", (text) => {
      if (!text.includes("[y/N]")) return;
      child.stdin.write(answers[questions++]);
      if (questions === answers.length) child.stdin.end();
    });
  });
}

async function exportedProducts() {
  const acme = await newTenant(stack, "acme");
  const rows = ["Tea", "Rice", "Miso"].map((name) => ({ sku: name[0], name, price: "1" }));
  const [tea, rice] = await acme.create("/sales/products", rows);
  return { acme, tea, rice, text: await exported(acme, "/sales/products") };
}

test("an edited export updates by itself, shows its old and new values, and keeps a colleague's edit", async () => {
  const { acme, tea, text } = await exportedProducts();
  await acme.patch(`/sales/products/${tea.id}`, { price: "2" });
  const file = saved(text.replace("Tea", "Sencha"));
  const dryRun = await run(acme, "sales/products", file, "--dry-run");
  expect(dryRun.stdout).toBe("Dry run, nothing stored: 0 created, 1 updated, 2 unchanged.\n");
  expect(dryRun.stderr.split("\n")).toEqual(
    expect.arrayContaining([
      `The file has the ids of existing entities, so it updates them. For copies, use --columns '{"id":null}'.`,
      "The file was read as utf-8. --encoding names another.",
      `${file}:2: ${tea.id}: name: "Tea" → "Sencha"`,
    ]),
  );
  expect(await acme.read(`/sales/products/${tea.id}`)).toMatchObject({ name: "Tea" });
  expect((await run(acme, "sales/products", file)).stdout).toBe("0 created, 1 updated, 2 unchanged.\n");
  expect(await acme.read(`/sales/products/${tea.id}`)).toMatchObject({ name: "Sencha", price: "2.00" });
});

test("a conflict shows both values, and nothing is stored", async () => {
  const { acme, tea, rice, text } = await exportedProducts();
  await acme.patch(`/sales/products/${tea.id}`, { name: "Matcha" });
  const file = saved(text.replace("Tea", "Sencha").replace("Rice", "Basmati"));
  const { code, stderr } = await run(acme, "sales/products", file);
  expect(code).toBe(1);
  expect(stderr).toContain(`${file}:2: conflict: name: The file has "Sencha", but someone has changed it to "Matcha"`);
  expect(await acme.read(`/sales/products/${rice.id}`)).toMatchObject({ name: "Rice" });
});

test("the user's own --columns or --upsert wins over updating by id", async () => {
  const acme = await newTenant(stack, "acme");
  await acme.create("/sales/orders", { name: "Tea", number: 1 });
  const file = saved((await exported(acme, "/sales/orders", { fields: "name,number" })).replace(",1", ",2"));
  const byNumber = await run(acme, "sales/orders", file, "--upsert", "number");
  expect(byNumber).toMatchObject({ code: 1, stderr: expect.stringContaining("--upsert id") });
  const copied = await run(acme, "sales/orders", file, "--columns", '{"id":null}');
  expect(copied.stdout).toBe("1 created, 0 updated, 0 unchanged.\n");
  expect(await acme.list("/sales/orders")).toMatchObject([{ number: 1 }, { number: 2 }]);
});

test("another tenant's export is created, and a role that may only update needs no option", async () => {
  const { acme, text } = await exportedProducts();
  const file = saved(text.replace("Tea", "Sencha"));
  const globex = await newTenant(stack, "globex");
  expect((await run(globex, "sales/products", file)).stdout).toBe("3 created, 0 updated, 0 unchanged.\n");
  const clerk = await newKey(stack, acme, undefined, { role: "clerk" });
  expect((await run(clerk, "sales/products", file)).stdout).toBe("0 created, 1 updated, 2 unchanged.\n");
});

test("without a terminal, a doubt fails the command, which names the whole value of --accept", async () => {
  const [acme, file] = [await newTenant(stack, "acme"), saved(DOUBTFUL)];
  const refused = await run(acme, "sales/orders", file, "--accept", "totalsRow");
  expect(refused).toMatchObject({ code: 1, stderr: expect.stringMatching(/add --accept totalsRow,unitInHeading\n$/) });
  const accepted = await run(acme, "sales/orders", file, "--accept", "totalsRow,unitInHeading");
  expect(accepted.stdout).toBe("3 created, 0 updated, 0 unchanged.\n");
});

test("on a terminal, each doubt is shown and confirmed", async () => {
  const [acme, file] = [await newTenant(stack, "acme"), saved(DOUBTFUL)];
  const { stderr, ...outcome } = await runAnswering(acme, file, ["y\n", "YES\n"]);
  expect(outcome).toEqual({ code: 0, questions: 2, stdout: "3 created, 0 updated, 0 unchanged.\n" });
  expect(stderr).toMatch(/rows\.csv:1: Freight \(cents\): .*\[y\/N\].*rows\.csv:4: .*\[y\/N\]/s);
});

test.each([
  ["a no", ["y\n", "n\n"]],
  ["Enter alone", ["\n"]],
  ["Ctrl+C", [CTRL_C]],
])("on a terminal, %s stores nothing", async (_name, answers) => {
  const acme = await newTenant(stack, "acme");
  expect(await runAnswering(acme, saved(DOUBTFUL), answers)).toMatchObject({
    code: 1,
    questions: answers.length,
    stderr: expect.stringMatching(/Nothing was imported\.\n$/),
  });
  expect(await acme.list("/sales/orders")).toEqual([]);
});

test("a file that has errors too raises no question", async () => {
  const file = saved(DOUBTFUL.replace("20", "much"));
  expect(await runAnswering(await newTenant(stack, "acme"), file, [])).toMatchObject({ code: 1, questions: 0 });
});
