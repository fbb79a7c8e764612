import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { beforeEach, expect, test } from "vitest";
import { findSource } from "../../src/cli/init/source.ts";
import { needsMigration } from "../../src/migrations/generate.ts";
import { complaint, kindred } from "../cli/kindred.ts";

let scratch;
beforeEach(() => {
  scratch = mkdtempSync(join(tmpdir(), "kindred-init-test-"));
  return () => rmSync(scratch, { recursive: true });
});

const init = (folder) => kindred(["init", folder, "--skip-install"], {});
const read = (...path) => readFileSync(join(...path), "utf8");

test("a project is named after its folder, keeps the files beside it, and depends on the checkout", async () => {
  const folder = join(scratch, "Tea Shop!");
  mkdirSync(folder);
  writeFileSync(join(folder, "notes.txt"), "Mine");
  expect(await init(folder)).toMatchObject({ code: 0, stdout: expect.stringContaining(`cd '${folder}'`) });
  expect(JSON.parse(read(folder, "package.json"))).toMatchObject({
    name: "tea-shop",
    dependencies: { "kindred-api": `file:${resolve()}` },
  });
  expect(read(folder, "wrangler.toml")).toMatch(/^name = "tea-shop"/);
  expect(read(folder, ".gitignore")).toContain(".kindred/");
  expect(read(folder, ".npmrc")).toContain("install-links=true");
  expect(read(folder, "notes.txt")).toBe("Mine");
});

test.each([
  ["a file of the same name", "wrangler.toml", (path) => writeFileSync(path, "Mine")],
  ["a file where a folder belongs", "test", (path) => writeFileSync(path, "Mine")],
  ["a link that leads nowhere", "README.md", (path) => symlinkSync("elsewhere.md", path)],
])("%s is named, and nothing is written", async (_what, name, put) => {
  put(join(scratch, name));
  expect(complaint(await init(scratch))).toContain(`would overwrite ${join(scratch, name)}.`);
  expect(readdirSync(scratch)).toEqual([name]);
});

test.each([
  ["a git URL", "git+https://example.com/kindred.git#0a1b", "git+https://example.com/kindred.git#0a1b"],
  ["a tarball's URL", "https://example.com/kindred.tgz", "https://example.com/kindred.tgz"],
  ["a tarball", "file:kindred.tgz", "file:HOST/kindred.tgz"],
  ["a tarball that is gone", "file:gone.tgz", "file:HOST/node_modules/kindred-api"],
  ["a registry", "https://example.com/kindred-api/-/kindred-api-1.2.3.tgz", "^1.2.3"],
  ["a registry that npm left unsaid", undefined, "^1.2.3"],
])("the source is found for %s", (_source, resolved, spec) => {
  const folder = join(scratch, "node_modules/kindred-api");
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(scratch, "kindred.tgz"), "");
  const packages = { "node_modules/kindred-api": { resolved } };
  writeFileSync(join(scratch, "node_modules/.package-lock.json"), JSON.stringify({ packages }));
  expect(findSource(folder, "1.2.3").spec).toBe(spec.replace("HOST", scratch));
});

test("the template's migration is up to date", async () => {
  const [schema, folder] = ["src/template/src/schema.ts", "src/template/drizzle"];
  const advice = `Delete ${folder}, and run: npm run generate -- --schema ${schema} --folder ${folder} --name orders`;
  expect(await needsMigration({ schema, folder }), advice).toBe(false);
});

test("with --sign-in, a project has members, Better Auth and a migration that is up to date", async () => {
  const [plain, folder] = [join(scratch, "plain"), join(scratch, "people")];
  await Promise.all([init(plain), kindred(["init", folder, "--sign-in", "--skip-install"], {})]);
  expect(read(plain, "package.json")).not.toContain("better-auth");
  expect(readdirSync(plain).sort()).toEqual(readdirSync(folder).sort());
  expect(JSON.parse(read(folder, "package.json")).dependencies).toHaveProperty("better-auth");
  expect(read(folder, "src/worker.ts")).toContain("createSignIn(api)");
  const schema = "src/template/_sign-in/src/schema.ts";
  const advice = `Generate 0001_people from ${schema} in a copy of src/template/drizzle, and keep the files that differ.`;
  expect(await needsMigration({ schema, folder: join(folder, "drizzle") }), advice).toBe(false);
});

test("the template is configured for production as the reference app is", async () => {
  const { experimental_readRawConfig } = await import("wrangler");
  const [template, reference] = ["src/template/wrangler.toml", "wrangler.toml"].map((config) => {
    const {
      name: _name,
      main: _main,
      build: _build,
      // Events and mail are for a project to turn on.
      send_email: _mail,
      durable_objects: _bindings,
      exports: _exports,
      assets,
      ...rest
    } = experimental_readRawConfig({ config }).rawConfig;
    return { ...rest, assets: { ...assets, directory: undefined } };
  });
  expect(template).toEqual(reference);
});

test.each([
  [["init"], {}, /DIR/],
  [["init", ""], {}, /Name the project's folder/],
  [["init", "shop", "--skip-instal"], {}, /skip-install/],
  [["dev", "--base-path", "backend"], {}, /Write it as \/backend/],
  [["generate", "--name", "../up"], {}, /--name takes/],
  [["migrate", "--folder", "nowhere"], {}, /no migrations in nowhere/],
  [["migrate", "--role", "worker"], {}, /Set DATABASE_URL/],
  [["migrate"], { DATABASE_URL: "" }, /Set DATABASE_URL/],
  [["migrate"], { DATABASE_URL: "mysql://a@127.0.0.1/b" }, /DATABASE_URL is malformed/],
])("kindred %j with %j is refused in one line", async (words, env, reason) => {
  const KINDRED_DATA_DIR = join(scratch, "data");
  expect(complaint(await kindred(words, { ...env, KINDRED_DATA_DIR }))).toMatch(reason);
  expect(existsSync(join(KINDRED_DATA_DIR, "postgres"))).toBe(false);
});
