import { execFile } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { build } from "esbuild";
import { astToString, createClient, openapiTypes } from "type-generator";
import { expect, onTestFinished, test } from "vitest";
import { newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { tsc } from "../types/tsc.ts";

const stack = useStack();
const node = (...args) => promisify(execFile)(process.execPath, args, { timeout: 50_000 });

const HEY_PROGRAM = `
  import { client } from "./shop/client.gen.ts";
  import * as shop from "./shop/index.ts";

  client.setConfig({ baseUrl: process.argv[2], auth: process.argv[3] });

  const { data: created } = await shop.salesOrdersCreate({ body: [{ name: "Tea", freight: 12.5, items: [{ name: "Chai" }] }, { name: "Milk" }] });
  const path = { id: (created && "data" in created && created.data[0]?.id) || "" };
  const page = await shop.salesOrdersFindMany({ query: { conditions: { "freight.gte": "10" }, include: ["items"], fields: ["name", "freight"] } });
  const found = await shop.salesOrdersSearchByItems({ query: { name: "Chai" } });
  const stale = await shop.salesOrdersUpdate({ path, body: { notes: "Urgent" }, headers: { "If-Match": '"7"' } });
  const placed = await shop.salesOrdersActPlace({ path, headers: { "If-Match": '"1"' } });
  const copy = await shop.salesOrdersDuplicate({ path, body: { name: "More tea" }, throwOnError: true });
  const name: string = copy.data.name;
  const alike = await shop.salesOrdersFindByExample({ query: { conditions: { name: "mil" }, matching: { match: "startsWith", ignoreCase: true } } });
  const ranking = await shop.salesCustomersRanking({ query: { top: 3 } });
  copy.data.version.toFixed();
  // @ts-expect-error: a replacement needs a name
  await shop.salesOrdersReplace({ path, body: { notes: "Urgent" } });
  const tag = await shop.salesTagsCreate({ body: { name: "Green" }, throwOnError: true });
  if ("id" in tag.data) tag.data.name.trim();
  // @ts-expect-error: an item needs its parent
  await shop.salesItemsCreate({ body: { name: "Chai" } });
  // @ts-expect-error: a name is text
  const refused = await shop.salesOrdersDuplicate({ path, body: { name: 7 } });

  console.log(JSON.stringify({
    listed: page.data?.data.map(({ name, freight, items }) => [name, freight, items?.[0]?.name]),
    found: found.data?.data.map(({ name }) => name),
    alike: alike.data?.data.map(({ name }) => name),
    stale: stale.error?.code,
    placed: placed.data?.status,
    copy: [copy.response.status, name, copy.data.status],
    ranking: ranking.data?.data.map(({ spent }) => spent),
    refused: refused.error?.errors?.[0]?.path,
  }));`;

const TYPED_PROGRAM = `
  import createClient from "openapi-fetch";
  import type { paths } from "./shop.ts";

  const shop = createClient<paths>({ baseUrl: process.argv[2], headers: { Authorization: "Bearer " + process.argv[3] } });
  const ORDERS = "/api/v1/sales/orders";
  const created = await shop.POST(ORDERS, { body: { name: "Tea" } });
  await shop.POST(ORDERS, { body: { name: "Rice", freight: 20, items: [{ name: "a" }, { name: "b" }] } });
  const query = { conditions: { "freight.gte": "10" }, lists: { "include.items.sort": "-name" }, include: ["items"], sort: ["-freight", "name"] };
  const page = await shop.GET(ORDERS, { params: { query } });
  const groups = await shop.GET("/api/v1/sales/orders/aggregate", {
    params: { query: { groupBy: ["name"], sum: ["freight"], having: { "having.sum.freight.gt": 10 } } },
  });
  const id = created.data && "id" in created.data ? created.data.id : "";
  const copy = await shop.POST("/api/v1/sales/orders/{id}/duplicate", { params: { path: { id } }, body: { name: "More tea" } });
  const name: string = copy.data ? copy.data.name : "";
  copy.data?.version.toFixed();
  // @ts-expect-error: a replacement needs a name
  await shop.PUT("/api/v1/sales/orders/{id}", { params: { path: { id } }, body: { notes: "Urgent" } });
  // @ts-expect-error: an order needs a name
  const refused = await shop.POST(ORDERS, { body: { notes: "Urgent" } });

  console.log(JSON.stringify({
    created: created.response.status,
    listed: page.data?.data.map(({ name, items }) => [name, items?.[0]?.name]),
    groups: groups.data?.data.map(({ group }) => group.name),
    copy: [copy.response.status, name],
    refused: refused.error?.code,
  }));`;

/** Compiles and runs a program against what `generate` makes of the document, and gives what it printed. */
async function runAgainstGenerated(program, generate) {
  // Inside the checkout, so that the runtime resolves.
  mkdirSync(".wrangler", { recursive: true });
  const folder = mkdtempSync(".wrangler/generated-");
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const acme = await newTenant(stack, "acme");
  const files = {
    "openapi.json": (await acme.get("/openapi.json")).text,
    "program.ts": program,
    "tsconfig.json": JSON.stringify({
      extends: resolve("tsconfig.json"),
      compilerOptions: { lib: ["es2024", "dom"] },
      include: ["*.ts"],
    }),
  };
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  await generate(join(folder, "openapi.json"), join(folder, "shop"));
  expect(tsc(folder)).toEqual({ status: 0, output: "" });

  const outfile = join(folder, "program.mjs");
  await build({ entryPoints: [join(folder, "program.ts")], outfile, bundle: true, format: "esm", platform: "node" });
  const { stdout } = await node(outfile, stack.url, acme.key);
  return JSON.parse(stdout);
}

test("types from openapi-typescript compile, and work with openapi-fetch", async () => {
  const generate = async (document, types) =>
    writeFileSync(`${types}.ts`, astToString(await openapiTypes(pathToFileURL(document))));
  expect(await runAgainstGenerated(TYPED_PROGRAM, generate)).toEqual({
    created: 201,
    listed: [["Rice", "b"]],
    groups: ["Rice"],
    copy: [201, "More tea"],
    refused: "invalid_body",
  });
});

test("a client from @hey-api/openapi-ts compiles, and works", async () => {
  const generate = (input, output) =>
    createClient({ input: resolve(input), output: resolve(output), logs: { file: false, level: "silent" } });
  expect(await runAgainstGenerated(HEY_PROGRAM, generate)).toEqual({
    listed: [["Tea", "12.50", "Chai"]],
    found: ["Tea"],
    alike: ["Milk"],
    stale: "precondition_failed",
    placed: "placed",
    copy: [201, "More tea", "draft"],
    ranking: [],
    refused: "name",
  });
});
