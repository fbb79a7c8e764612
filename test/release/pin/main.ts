// Makes the fixtures of a release: node test/release/pin/main.ts CHECKOUT. See ../README.md.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { chmodSync, cpSync, existsSync, globSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import pg from "pg";
import { type Command, describeCommand } from "../commands.ts";
import { perform } from "../exchange.ts";
import { bundle, createProject, kindred, readJson, sourceOf } from "../project.ts";
import { fixture, WORKER_NAME } from "../releases.ts";
import { routesOf } from "../routes.ts";
import { declarationsOf } from "./declarations.ts";
import { dumpDatabase, dumpObjects } from "./dump.ts";
import { createRecorder, type Recorder } from "./recorder.ts";

assert(process.argv[2], "Name an installed and built checkout of the release.");
const checkout = resolve(process.argv[2]);
const git = (...words: string[]) => execFileSync("git", words, { cwd: checkout, encoding: "utf8" }).trim();
const release = git("rev-parse", "--short=7", "HEAD");
const manifest = readJson(checkout, "package.json");
assert.equal(git("status", "--porcelain", "--untracked-files=no"), "", "The checkout has changes. Use a clean one.");
assert(existsSync(fixture(release, "app")), `Write ${fixture(release, "app")} and its scenarios first.`);
assert(!existsSync(fixture(release, "recorded")), `${release} is pinned already, and its data never changes.`);

/** Written at the end, so that a failure leaves no half of a pin. */
const files = new Map<string, string>();
const json = (value: unknown): string => `${JSON.stringify(value, null, 2)}\n`;

await pinTypes();
files.set("commands.json", json(await commandsFrom("")));
await pinApp("app", { ".": fixture(release, "app") });
await pinApp("reference", { src: join(checkout, "src/app"), drizzle: join(checkout, "drizzle") });
for (const [path, text] of files) {
  const file = fixture(release, "recorded", path);
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, text);
}
console.log(`Pinned ${release}.`);

async function pinTypes(): Promise<void> {
  const { names, text } = await declarationsOf(checkout, manifest.exports);
  const app = globSync(fixture(release, "app/src/*.ts")).flatMap((file) => readFileSync(file, "utf8").match(/\w+/g));
  const unused = Object.values(names)
    .flat()
    .filter((name) => !app.includes(name));
  assert.deepEqual(unused, [], "The application must use every export.");
  files.set("declarations.d.ts", text);
  files.set("exports.json", json(names));
}

async function commandsFrom(name: string): Promise<Record<string, Command>> {
  const command = await describeCommand(checkout, name);
  const commands = command.subcommands.length > 0 ? {} : { [name]: command };
  for (const word of command.subcommands) Object.assign(commands, await commandsFrom(`${name} ${word}`.trim()));
  return commands;
}

async function pinApp(name: string, contents: Record<string, string>): Promise<void> {
  const project = createProject(checkout, contents);
  const date = /^compatibility_date.*/m.exec(readFileSync(join(checkout, "wrangler.toml"), "utf8"));
  const assets = `directory = "${checkout}/dist/assets"\nbinding = "ASSETS"\nrun_worker_first = true\nhtml_handling = "none"`;
  const events = `[[durable_objects.bindings]]\nname = "EVENTS"\nclass_name = "Events"\n[exports.Events]\ntype = "durable-object"\nstorage = "sqlite"`;
  const config = [`name = "${WORKER_NAME}"`, 'main = "src/worker.ts"', date, "[assets]", assets, events];
  writeFileSync(join(project, "wrangler.toml"), config.join("\n"));
  if (name === "app") {
    await kindred(checkout, ["generate", `--name=${release}`], project);
    cpSync(join(project, "drizzle"), fixture(release, "app/drizzle"), { recursive: true });
  }

  process.chdir(project);
  const { startTestStack } = await import(sourceOf(checkout, manifest.exports["./testing"]));
  // The stack makes its data folder there, and the Durable Objects' files are read from it.
  process.env.TMPDIR = project;
  chmodSync(project, 0o755);
  const stack = await startTestStack().finally(() => delete process.env.TMPDIR);
  const owner = new pg.Client(stack.ownerUrl);
  try {
    await owner.connect();
    const recorder = createRecorder(stack.url, stack.adminToken);
    await runScenario(name, recorder, owner, stack.ownerUrl);
    if (name === "app") {
      const { call } = await import(await bundle(project, "caller"));
      const seen = await call({ url: stack.url, token: recorder.deployment.keys.acme });
      files.set("app/caller.json", json(recorder.generalize(seen)));
    }
  } finally {
    await owner.end();
    await stack.stop();
    process.chdir(import.meta.dirname);
    rmSync(project, { recursive: true });
  }
}

async function runScenario(name: string, recorder: Recorder, owner: pg.Client, ownerUrl: string): Promise<void> {
  const { deployment, record, send } = recorder;
  const scenario = await import(fixture(release, "scenarios", `${name}.ts`));
  const stored = await scenario.store(recorder);

  const { id } = (await send("GET", "/admin/tenants")).data.find((tenant) => tenant.name === "acme");
  const exported = await perform(deployment, { as: "operator", method: "GET", path: `/admin/tenants/${id}/export` });
  files.set(`${name}/tenant.ndjson`, exported.text);
  files.set(`${name}/database.sql`, `-- Made by ${release}. Load it as the owner.\n${dumpDatabase(ownerUrl)}`);
  for (const [object, sql] of dumpObjects(process.cwd())) files.set(`${name}/objects/${object}.sql`, sql);
  files.set(
    `${name}/keys.json`,
    json({ note: "For tests only: they open nothing but these fixtures.", keys: deployment.keys, ...recorder.secrets }),
  );
  files.set(`${name}/routes.json`, json(routesOf(await send("GET", "/api/v1/openapi.json"))));
  const { next: caughtUp } = await send("GET", "/api/v1/changes?limit=500");
  await scenario.read(recorder, stored);

  recorder.begin("replay");
  const { rows } = await owner.query("select key, results is null as plain from kindred.idempotency");
  assert.deepEqual(
    Object.fromEntries(rows.map(({ key, plain }) => [key, plain ? "rows" : "results"])),
    Object.fromEntries(recorder.spent.map(({ key, column }) => [key, column])),
  );
  for (const { key, request, body } of recorder.spent) {
    const replayed = await record(request.method, request.path, request.body, { ...request, databaseOnly: true });
    assert.deepEqual(replayed, body, `The release doesn't replay ${key} as it first answered.`);
  }
  // The replays wrote nothing.
  await record("GET", `/api/v1/changes?cursor=${caughtUp}`, undefined, { databaseOnly: true });

  recorder.begin("write");
  await scenario.write(recorder, stored);
  // The old cursor leads to new changes. Only the first is kept, since no order is promised within one write.
  await record("GET", `/api/v1/changes?limit=1&cursor=${caughtUp}`, undefined, { databaseOnly: true });
  const [{ last }] = (await owner.query("select pg_snapshot_xmax(pg_current_snapshot())::text as last")).rows;
  files.set(`${name}/cluster.json`, json({ nextTransactionId: Number(last) }));
  files.set(`${name}/answers.ndjson`, recorder.exchanges.map((exchange) => `${JSON.stringify(exchange)}\n`).join(""));
}
