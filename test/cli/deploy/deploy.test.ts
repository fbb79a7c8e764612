import { randomBytes, randomUUID } from "node:crypto";
import {
  cpSync,
  existsSync,
  globSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { adminClient } from "../../../src/cli/admin/admin-client.ts";
import { deploy } from "../../../src/cli/deploy/deploy.ts";
import { locateDatabase } from "../../../src/cli/deploy/locate-database.ts";
import { queryOnce } from "../../../src/local/postgres/query.ts";
import { wranglerScript } from "../../../src/local/wrangler/invocation.ts";
import { lastSnapshot, writeMigration } from "../../../src/migrations/folder.ts";
import { migrate } from "../../../src/migrations/migrate.ts";
import { createDatabase, newDatabaseName } from "../../support/database.ts";
import { useStack } from "../../support/stack.ts";
import { mockCloudflare } from "./cloudflare.ts";

const stack = useStack();
const checkout = process.cwd();
const folder = join(checkout, "drizzle");
const CONFIG = 'name = "shop"\nmain = "worker.js"\ncompatibility_date = "2026-12-01"\n';
const limits = (prefix = "") =>
  ["TENANT_RATE_LIMIT", "AUTH_FAILURE_LIMIT"]
    .map(
      (name) => `[[${prefix}ratelimits]]\nname = "${name}"\nnamespace_id = "7"\nsimple = { limit = 9, period = 10 }\n`,
    )
    .join("");
const events = (prefix = "") => `[[${prefix}durable_objects.bindings]]\nname = "EVENTS"\nclass_name = "Events"\n`;
const RECORD = ".kindred-deploy/shop.json";

let project;
let ownerUrl;
let role;
let cloudflare;
let printed;

beforeEach(async () => {
  ownerUrl = await stack.createDatabase();
  role = `worker_${randomUUID().slice(0, 8)}`;
  printed = [];
  const serve = async (secrets) => (await stack.startWorker({ ADMIN_TOKEN: undefined, ...secrets })).url;
  cloudflare = await mockCloudflare(serve);
  project = mkdtempSync(join(tmpdir(), "kindred-test-"));
  process.chdir(project);
  writeFileSync("wrangler.toml", `${CONFIG}[placement]\nmode = "smart"\n`);
  // Where the tests' Workers find their assets.
  symlinkSync(join(checkout, "dist"), "dist");
});
afterEach(() => {
  process.chdir(checkout);
  rmSync(project, { recursive: true });
});

/** The gateway stands for Neon's pooled host. */
const locate = (url) => ({ ...locateDatabase(url), pooledUrl: stack.gateway.urlFor(url), region: "aws:eu-central-1" });
const run = (options = {}) =>
  deploy({
    database: locate(ownerUrl),
    migrations: { folder },
    role,
    basePath: "",
    samples: {},
    wrangler: join(import.meta.dirname, "wrangler-stand-in.js"),
    patienceMs: 0,
    graceMs: 0,
    print: (line) => printed.push(line),
    ...options,
  });
const isUntouched = async () =>
  (
    await queryOnce(
      ownerUrl,
      "select from pg_namespace where nspname = 'kindred' union all select from pg_roles where rolname = $1",
      [role],
    )
  ).length === 0;
const newToken = () => randomBytes(32).toString("hex");

test("sign-in gets a secret that is made once, and the address for its links", async () => {
  await queryOnce(ownerUrl, "create schema extra; create table extra.sign_in_people ()");
  await queryOnce(ownerUrl, `alter database ${new URL(ownerUrl).pathname.slice(1)} set search_path = public, extra`);
  await run();
  const { SIGN_IN_SECRET, KINDRED_ORIGIN } = cloudflare.secrets;
  expect([SIGN_IN_SECRET, KINDRED_ORIGIN]).toEqual([expect.stringMatching(/^[0-9a-f]{64}$/), cloudflare.url]);
  await run();
  expect(cloudflare.secrets).toMatchObject({ SIGN_IN_SECRET, KINDRED_ORIGIN });
  expect(JSON.stringify([printed, cloudflare.calls.map(({ words }) => words)])).not.toContain(SIGN_IN_SECRET);
});

test("a first deploy ends with a checked URL and shows no secret, and a second keeps role and token", async () => {
  vi.stubEnv("DATABASE_URL", ownerUrl);
  vi.stubEnv("ADMIN_TOKEN", undefined);
  await run();
  expect(printed.join("\n")).toMatch(
    /\(new\).*Applied .*0000_entities.*isolation +ok.*erase +ok.*shop is live at http/s,
  );
  const [upload] = cloudflare.uploads;
  const { DATABASE_URL, ADMIN_TOKEN } = upload.secrets;
  expect(new URL(DATABASE_URL)).toMatchObject({ username: role, port: String(stack.gateway.port) });
  expect(upload.config).toMatchObject({ name: "shop", main: "worker.js" });
  expect(upload.config.placement).toEqual({ region: "aws:eu-central-1" });

  const shown = JSON.stringify([printed, cloudflare.calls.map(({ words, env }) => [words, env])]);
  for (const secret of [ADMIN_TOKEN, new URL(DATABASE_URL).password, new URL(ownerUrl).password])
    expect(shown).not.toContain(secret);
  expect([upload.secretsMode, statSync(RECORD).mode & 0o777]).toEqual([0o600, 0o600]);
  expect(existsSync(upload.secretsFile)).toBe(false);
  expect(readdirSync(".").sort()).toEqual([".kindred-deploy", "dist", "wrangler.toml"]);
  expect(readFileSync(".kindred-deploy/.gitignore", "utf8")).toBe("*\n");

  expect(await adminClient(cloudflare.url).list("/admin/tenants")).toEqual([]);
  expect(() => adminClient("https://elsewhere.invalid")).toThrow("Set ADMIN_TOKEN");

  await run();
  expect(printed).toContain("No migration is due.");
  expect(cloudflare.uploads[1].secrets).toEqual({ DATABASE_URL });
});

test("a failed upload says whether the new version is live, and the next deploy succeeds", async () => {
  for (const [mishap, outcome, isSilent] of [
    ["refused upload", "but wrangler did not deploy."],
    ["failed triggers", "the new version is live, but wrangler then failed"],
    ["declined question", "but wrangler did not deploy."],
    ["failed triggers", "Cloudflare does not say which version is live", true],
  ]) {
    Object.assign(cloudflare, { mishap, isSilent });
    await expect(run()).rejects.toThrow(outcome);
  }
  await run();
  expect(printed).toContain(`\nshop is live at ${cloudflare.url}`);
  expect(await queryOnce(ownerUrl, "select rolname from pg_roles where starts_with(rolname, $1)", [role])).toEqual([
    { rolname: role },
  ]);
});

test("a Worker that was deployed by hand keeps its role's password and, unless given another, its token", async () => {
  const { workerUrl } = await migrate({ ownerUrl, folder, role: { name: role, password: randomUUID() } });
  cloudflare.secrets = { DATABASE_URL: stack.gateway.urlFor(workerUrl), ADMIN_TOKEN: newToken(), MAIL_TOKEN: "kept" };
  await expect(run()).rejects.toThrow("has an admin token, which is not in .kindred-deploy/shop.json. Set ADMIN_TOKEN");
  expect(cloudflare.uploads).toEqual([]);

  const adminToken = newToken();
  await run({ adminToken });
  expect(cloudflare.secrets.ADMIN_TOKEN).toBe(adminToken);
  expect(readFileSync(RECORD, "utf8")).not.toContain(adminToken);
  expect(new URL(cloudflare.secrets.DATABASE_URL).username).toMatch(new RegExp(`^${role}_[0-9a-f]{8}$`));
  expect(await queryOnce(workerUrl, "select current_user")).toEqual([{ current_user: role }]);
  expect(printed.at(-1)).toContain(`alter role "${role}" nologin`);

  // As from another machine, once the advice has been followed.
  await queryOnce(ownerUrl, `alter role ${role} nologin`);
  rmSync(".kindred-deploy", { recursive: true });
  await run({ adminToken });
  const { DATABASE_URL, ADMIN_TOKEN } = cloudflare.uploads[0].secrets;
  expect(cloudflare.uploads[1].secrets).toEqual({ DATABASE_URL, ADMIN_TOKEN });
});

test("a Worker moves to another database only when told to, and a stale token says what to do", async () => {
  await run();
  const database = locate(await stack.createDatabase());
  await expect(run({ database })).rejects.toThrow("To move this Worker, add --switch-database.");
  cloudflare.secrets.ADMIN_TOKEN = newToken();
  await expect(run({ database, switchDatabase: true })).rejects.toThrow(
    /deployed, but its check failed.*401.*Set ADMIN_TOKEN/,
  );
  expect(new URL(cloudflare.secrets.DATABASE_URL).pathname).toBe(new URL(database.ownerUrl).pathname);
});

test.each([
  ["bad build", {}, /can't be built.*Build failed/s],
  ["signed out", {}, /wrangler login.*CLOUDFLARE_API_TOKEN/s],
  ["weak token", { adminToken: "sesame" }, /ADMIN_TOKEN is too weak/],
  ["wrong name", { name: "../shop" }, /Use lower-case letters/],
])("nothing changes after a refusal: %s", async (mishap, options, message) => {
  cloudflare.mishap = mishap;
  await expect(run(options)).rejects.toThrow(message);
  expect([await isUntouched(), cloudflare.uploads, existsSync(RECORD)]).toEqual([true, [], false]);
});

test("a dry run says what is due, changes nothing, and only builds", async () => {
  await run({ dryRun: true });
  expect(printed).toContainEqual(expect.stringContaining("Would apply Kindred's own tables, 0000_entities, 0001_tags"));
  expect(cloudflare.calls.map(({ words }) => words.slice(0, 2))).toEqual([["deploy", "--dry-run"]]);
  expect([await isUntouched(), existsSync(RECORD)]).toEqual([true, false]);
});

async function configOf(text, options) {
  writeFileSync("wrangler.toml", CONFIG + text);
  await run({ dryRun: true, ...options });
  return cloudflare.calls.at(-1).config;
}

test("a placement that the project chose stays, and an environment gets its own", async () => {
  expect((await configOf('[placement]\nregion = "gcp:us-east4"')).placement).toEqual({ region: "gcp:us-east4" });
  expect((await configOf("", { keepPlacement: true })).placement).toBeUndefined();
  const staged = await configOf(`${limits("env.staging.")}[env.staging.placement]\nmode = "smart"`, { env: "staging" });
  expect(staged.env.staging.placement).toEqual({ region: "aws:eu-central-1" });
  expect(printed).toContain("Worker       shop-staging");
});

test("settings that wrangler.toml leaves out get their safe values, and those that it gives are kept", async () => {
  expect(await configOf(`[observability]\nenabled = true\n${events()}`)).toMatchObject({
    preview_urls: false,
    compatibility_flags: ["global_fetch_strictly_public"],
    observability: { enabled: true, redact_query_string: true },
    vars: { EVENTS_LOCATION: "weur" },
  });
  expect(cloudflare.calls.at(-1).words).toContain("--durable-objects-code-update-mode=immediate");
  const chosen = `preview_urls = true\ncompatibility_flags = ["global_fetch_private_origin"]\nvars = { EVENTS_LOCATION = "oc" }\n`;
  expect(await configOf(chosen + events())).toMatchObject({
    preview_urls: true,
    compatibility_flags: ["global_fetch_private_origin"],
    vars: { EVENTS_LOCATION: "oc" },
  });
});

test("each Worker has rate-limit counters of its own, and keeps them", async () => {
  const namespaces = async (name) => (await configOf(limits(), { name })).ratelimits.map((one) => one.namespace_id);
  const ids = [...(await namespaces("shop")), ...(await namespaces("shop-preview"))];
  expect([new Set(ids).size, await namespaces("shop")]).toEqual([4, ids.slice(0, 2)]);
});

test.each([
  [`${limits()}[env.staging]`, "staging", "lacks TENANT_RATE_LIMIT and AUTH_FAILURE_LIMIT"],
  [events() + limits("env.staging."), "staging", "lacks the binding EVENTS"],
  ['[vars]\nKINDRED_LOCAL_STACK = "true"', undefined, "sets KINDRED_LOCAL_STACK"],
])("a configuration that leaves the Worker unprotected is refused: %#", async (text, env, message) => {
  writeFileSync("wrangler.toml", CONFIG + text);
  await expect(run({ env })).rejects.toThrow(message);
  expect([await isUntouched(), cloudflare.calls]).toEqual([true, []]);
});

test("a drop waits until the version that was uploaded has passed its check, and a rename needs its flag", async () => {
  cpSync(folder, "drizzle", { recursive: true });
  const migrations = { folder: "drizzle" };
  const addMigration = (name, sql) =>
    writeMigration("drizzle", name, { statements: [sql], snapshot: lastSnapshot("drizzle") });
  const columns = async () => Object.keys((await queryOnce(ownerUrl, "select * from legacy"))[0]);
  addMigration("legacy", "create table legacy as select 1 as kept, 2 as gone");
  await run({ migrations });

  addMigration("tidy", "alter table legacy drop gone");
  cloudflare.mishap = "stale version";
  await expect(run({ migrations })).rejects.toThrow(/not answered by the version that was just uploaded.*have not run/);
  expect(await columns()).toEqual(["kept", "gone"]);
  await run({ migrations });
  expect(printed.join("\n")).toMatch(/erase +ok\n.*\nRan the steps that were waiting:\n {2}- Drops legacy.gone./);
  expect(await columns()).toEqual(["kept"]);

  addMigration("rename", "alter table legacy rename kept to saved");
  await expect(run({ migrations })).rejects.toThrow("add --allow-downtime");
  expect([await columns(), cloudflare.uploads.length]).toEqual([["kept"], 3]);
  await run({ migrations, allowDowntime: true });
  expect(await columns()).toEqual(["saved"]);
});

describe("subscribers", () => {
  beforeEach(() => writeFileSync("wrangler.toml", CONFIG + events() + events("env.next.") + limits("env.next.")));
  const branch = async () => locate(await createDatabase(newDatabaseName(), new URL(ownerUrl).pathname.slice(1)));
  /** The database of a deployed Worker. Nothing stays connected to it, so that it can be copied. */
  async function deployed(options) {
    cloudflare.mishap = "refused upload";
    await expect(run(options)).rejects.toThrow("did not deploy");
    await queryOnce(ownerUrl, "insert into kindred.tenants (id, name) values (1, 'acme')");
  }

  test.each([{ name: "shop-preview" }, { env: "next" }])(
    "are off in %o on a branch, until asked for",
    async (choice) => {
      await deployed();
      const preview = { ...choice, database: await branch() };
      await run(preview);
      expect(cloudflare.secrets.SUBSCRIBERS).toBe("off");
      expect(printed).toContainEqual(expect.stringMatching(/^Subscribers are off.*--subscribers on/));
      await run({ ...preview, subscribers: true });
      await run(preview);
      expect(cloudflare.secrets.SUBSCRIBERS).toBe("on");
    },
  );

  test("stay on in a production that is an environment, also when it moves to a restored copy", async () => {
    await deployed({ env: "next" });
    const moved = { env: "next", database: await branch() };
    await expect(run(moved)).rejects.toThrow("add --switch-database");
    await run({ ...moved, switchDatabase: true });
    expect(Object.keys(cloudflare.secrets)).not.toContain("SUBSCRIBERS");
  });

  test("on a database that recorded no deployments, a new preview is known, and an existing Worker is asked about", async () => {
    await deployed();
    await queryOnce(ownerUrl, "delete from kindred.deployments");
    const [first, second] = [await branch(), await branch()];
    await expect(run({ database: first })).rejects.toThrow("shop may be a preview");
    await run({ name: "shop-preview", database: first });
    expect(cloudflare.secrets.SUBSCRIBERS).toBe("off");

    const adminToken = newToken();
    cloudflare.secrets = { ADMIN_TOKEN: adminToken };
    await expect(run({ env: "next", database: second, adminToken })).rejects.toThrow("shop-next may be a preview");
    await run({ env: "next", adminToken });
    expect(Object.keys(cloudflare.secrets)).not.toContain("SUBSCRIBERS");
  });
});

test("the installed wrangler takes the upload's flags and files, and prints and logs no secret", async () => {
  writeFileSync("worker.js", "export default { fetch: () => new Response() };");
  // It turns the upload into a dry run, which names no version.
  writeFileSync(
    "offline.cjs",
    `const words = process.argv.slice(2);
    if (words[0] === "deployments") console.log('{\\n  "id": "1"\\n}');
    else if (words[0] === "secret" || words.includes("--dry-run")) console.log("[]");
    else {
      const env = { ...process.env, WRANGLER_SEND_METRICS: "false", WRANGLER_HIDE_BANNER: "true", WRANGLER_LOG_PATH: "logs" };
      const { status, output } = require("node:child_process").spawnSync(
        process.execPath, [${JSON.stringify(wranglerScript())}, ...words, "--dry-run"], { env, timeout: 120000 });
      require("node:fs").writeFileSync("said.txt", status + output.join(""));
    }`,
  );
  const adminToken = newToken();
  await expect(run({ wrangler: join(project, "offline.cjs"), adminToken, name: "preview" })).rejects.toThrow(
    "did not deploy",
  );
  const said = ["said.txt", ...globSync("logs/*")].map((file) => readFileSync(file, "utf8")).join("\n");
  expect(said).toMatch(/^0.*DATABASE_URL.*ADMIN_TOKEN/s);
  expect(said).not.toMatch(new RegExp(`${adminToken.slice(0, 16)}|postgres://`));
});
