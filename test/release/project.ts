import { execFile, execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify, stripVTControlCharacters } from "node:util";
import { build } from "esbuild";
import { fixture, NEWEST } from "./releases.ts";

/** A limit for a hang. The compiler and drizzle-kit take ten times their usual seconds on a busy machine. */
export const PATIENCE_MS = 180_000;

export const readJson = (...path: string[]) => JSON.parse(readFileSync(join(...path), "utf8"));

/** The source of a file that package.json names in dist/, so that nothing here depends on how src/ is arranged. */
export function sourceOf(checkout: string, built: string): string {
  return join(checkout, built.replace("dist/lib/", "src/").replace(/\.js$/, ".ts"));
}

/** Runs Node, and gives what it printed. A failure's message holds that too. */
export async function node(args: string[], cwd: string, variables = {}): Promise<string> {
  const options = { cwd, env: { ...process.env, ...variables }, timeout: PATIENCE_MS, maxBuffer: 2 ** 26 };
  const { stdout } = await promisify(execFile)(process.execPath, args, options).catch((error) => {
    throw new Error(error.killed ? `Timed out: ${error.cmd}` : `${error.message}${error.stdout}`);
  });
  return stripVTControlCharacters(stdout);
}

export function kindred(checkout: string, words: string[], cwd = checkout, variables = {}): Promise<string> {
  return node([sourceOf(checkout, readJson(checkout, "package.json").bin.kindred), ...words], cwd, variables);
}

/** A temporary project in which `kindred-api` is the checkout's source. `contents` says what to copy to each path. */
export function createProject(checkout: string, contents: Record<string, string>): string {
  const project = mkdtempSync(join(tmpdir(), "kindred-release-"));
  for (const [path, from] of Object.entries(contents)) cpSync(from, join(project, path), { recursive: true });
  symlinkSync(join(checkout, "node_modules"), join(project, "node_modules"));
  const tsconfig = { extends: join(checkout, "tsconfig.json"), include: ["**/*"] };
  writeFileSync(join(project, "tsconfig.json"), JSON.stringify(tsconfig));
  writeFileSync(join(project, "package.json"), '{ "type": "module" }');
  return project;
}

/** Makes the changes that the changelog asks of the pinned application, whose copy is in `folder`. */
export function followChangelog(folder: string): void {
  execFileSync("git", ["apply", fixture(NEWEST, "upgrade.patch")], { cwd: folder, timeout: PATIENCE_MS });
}

/** Bundles `src/{name}.ts` for a Worker, and gives the script's path. */
export async function bundle(project: string, name: string): Promise<string> {
  const outfile = join(project, "bundle", `${name}.js`);
  await build({
    entryPoints: [join(project, "src", `${name}.ts`)],
    tsconfig: join(project, "tsconfig.json"),
    outfile,
    bundle: true,
    format: "esm",
    conditions: ["workerd", "worker"],
  });
  return outfile;
}
