import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { neonConfig } from "@neondatabase/serverless";
import { expect, test } from "vitest";
import { club } from "../../src/app/schema.ts";
import api from "../../src/app/worker.ts";
import { newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";

const stack = useStack();

/** Prints what importing the entries changes. It runs in a process of its own, where nothing has imported them yet. */
const IMPORT_ALL = `
  import { neonConfig, types } from "@neondatabase/serverless";
  import * as v from "valibot";
  const holders = { globalThis, neonConfig: neonConfig.opts, valibot: v.getGlobalConfig() };
  for (const type of [Object, Array, String, Date, BigInt, Promise, Error, JSON])
    Object.assign(holders, { [type.name ?? "JSON"]: type, [type.name + ".prototype"]: type.prototype ?? {} });
  const look = () => new Map([
    ...Object.entries(holders).flatMap(([name, holder]) =>
      Reflect.ownKeys(holder).map((key) => [name + "." + String(key), holder === globalThis ? true : Object.getOwnPropertyDescriptor(holder, key).value])),
    ["fetch", fetch],
    ...[20, 1082, 1114, 1184, 1700].map((oid) => ["parser " + oid, types.getTypeParser(oid)]),
  ]);
  // Node makes some of its own globals at their first use.
  new Response();
  const before = look();
  for (const entry of ["", "client/", "events/", "xlsx/"]) await import("./src/" + entry + "index.ts");
  console.log(JSON.stringify([...look()].filter(([name, value]) => before.get(name) !== value).map(([name]) => name)));`;

test("importing the library changes no global", async () => {
  const { stdout } = await promisify(execFile)(process.execPath, ["--input-type=module", "--eval", IMPORT_ALL]);
  expect(JSON.parse(stdout)).toEqual([]);
});

test("reaching the local gateway leaves Neon's configuration as the application has it", async () => {
  const { fetchEndpoint } = neonConfig;
  const { id } = await newTenant(stack, "acme");
  const clubs = api.store(stack.env, id).repo(club);
  const seen = new Set();
  const restore = stack.gateway.intercept((_request, proceed) => {
    seen.add(neonConfig.fetchEndpoint);
    return proceed();
  });
  await clubs.create({ name: "Tengen" });
  // A statement that is repeated goes as one call of a kept plan, which is sent in another way.
  for (let times = 0; times < 5; times++) expect(await clubs.count()).toBe(1);
  restore();
  expect([...seen.add(neonConfig.fetchEndpoint)]).toEqual([fetchEndpoint]);
});
