import { lstatSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { manifest } from "../../own-package.ts";
import type { Source } from "./source.ts";

const TEMPLATE = fileURLToPath(new URL("../../template", import.meta.url));
/** A folder of the template. With `--sign-in`, its files join the others, or take their place. */
const SIGN_IN = "_sign-in";
const SIGN_IN_PEER = "better-auth";

/** Writes a new project. If anything is in the way of one of its files, it writes none. */
export function writeProject(folder: string, source: Source, hasSignIn = false): void {
  const files = Object.entries(projectFiles(projectName(folder), source, hasSignIn));
  const taken = new Set(files.flatMap(([path]) => obstacleTo(join(folder, path)) ?? []));
  if (taken.size > 0)
    throw new Error(`Nothing was written, as this would overwrite ${[...taken].join(", ")}. Name another folder.`);
  for (const [path, text] of files) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text, { flag: "wx" });
  }
}

/** The file itself, or something that is no folder where one is needed. */
function obstacleTo(path: string, isFolder = false): string | undefined {
  const above = dirname(path) === path ? undefined : obstacleTo(dirname(path), true);
  if (above !== undefined || !lstatSync(path, { throwIfNoEntry: false })) return above;
  return isFolder && statSync(path, { throwIfNoEntry: false })?.isDirectory() ? undefined : path;
}

/** Fit for both npm and Cloudflare. */
function projectName(folder: string): string {
  const words = basename(resolve(folder))
    .toLowerCase()
    .slice(0, 50)
    .match(/[a-z0-9]+/g);
  const name = words?.join("-") ?? manifest.name;
  return name === manifest.name ? "my-api" : name;
}

function filesOf(template: string, name: string): Record<string, string> {
  const copied = readdirSync(template, { recursive: true, encoding: "utf8" })
    .filter((path) => !path.startsWith(SIGN_IN) && statSync(join(template, path)).isFile())
    // Under their real names, npm would leave one out of the package, and tools would apply the other to the template.
    .map((path) => [
      path.replace(/^_gitignore$/, ".gitignore").replace(/^_/, ""),
      readFileSync(join(template, path), "utf8").replaceAll("my-api", name),
    ]);
  return Object.fromEntries(copied);
}

function projectFiles(name: string, source: Source, hasSignIn: boolean): Record<string, string> {
  return {
    "package.json": `${JSON.stringify(packageOf(name, source, hasSignIn), null, 2)}\n`,
    ...filesOf(TEMPLATE, name),
    ...(hasSignIn && filesOf(join(TEMPLATE, SIGN_IN), name)),
    ...(source.isFolder && {
      ".npmrc": "# A copy of Kindred shares this project's Drizzle and Hono. A link would not.\ninstall-links=true\n",
    }),
  };
}

function packageOf(name: string, source: Source, hasSignIn: boolean): object {
  const tools = Object.keys(manifest.peerDependenciesMeta).filter((peer) => peer !== SIGN_IN_PEER);
  const peers = Object.keys(manifest.peerDependencies).filter((peer) =>
    peer === SIGN_IN_PEER ? hasSignIn : !tools.includes(peer),
  );
  const versions = { ...manifest.devDependencies, [manifest.name]: source.spec };
  const wanting = (...names: string[]): object => Object.fromEntries(names.sort().map((one) => [one, versions[one]]));
  return {
    name,
    private: true,
    type: "module",
    scripts: {
      start: "exec kindred dev --demo src/demo.ts",
      test: 'node --test "test/**/*.test.ts"',
      typecheck: "tsc",
      generate: "kindred generate",
      migrate: "kindred migrate",
      deploy: "kindred deploy",
    },
    dependencies: wanting(manifest.name, ...peers),
    devDependencies: wanting(...tools, "@types/node", "node", "typescript"),
    allowScripts: manifest.allowScripts,
  };
}
