import { readFileSync } from "node:fs";
import { relative, resolve } from "node:path";
import { type BuildOptions, build } from "esbuild";
import { type Files, syncFolder } from "./sync-folder.ts";

const SWAGGER_UI = ["swagger-ui-bundle.js", "swagger-ui.css", "swagger-ui-bundle.js.LICENSE.txt", "LICENSE", "NOTICE"];
const CONSOLE = ["index.html", "icon.svg", "main.tsx", "main.css"];

/** Each step gives files by their path in the assets. The Worker reads them through its `ASSETS` binding. */
const STEPS: readonly (() => Promise<Files>)[] = [
  () =>
    bundle("docs", { entryPoints: ["src/docs-page/index.html", "src/docs-page/page.js", "src/docs-page/page.css"] }),
  async () => copy("docs", "swagger-ui-dist", SWAGGER_UI),
  () => bundle("console", { entryPoints: CONSOLE.map((name) => `src/console/${name}`) }),
  // Preact's `exports` don't name it.
  async () => ({ "console/LICENSE.preact.txt": readFileSync("node_modules/preact/LICENSE") }),
];

export async function buildAssets(folder: string): Promise<void> {
  syncFolder(folder, Object.assign({}, ...(await Promise.all(STEPS.map((step) => step())))));
}

/**
 * Bundles for browsers into one folder of the assets. An HTML or SVG entry point is copied.
 *
 * @example
 * () => bundle("console", { entryPoints: ["src/console/index.html", "src/console/main.tsx"] })
 */
export async function bundle(folder: string, options: BuildOptions): Promise<Files> {
  const { outputFiles } = await build({
    bundle: true,
    minify: true,
    format: "esm",
    target: "es2022",
    loader: { ".html": "copy", ".svg": "copy" },
    ...options,
    outdir: folder,
    write: false,
  });
  return Object.fromEntries(outputFiles.map(({ path, contents }) => [relative(resolve(), path), contents]));
}

/** Files of a package, as they are, in one folder of the assets. */
function copy(folder: string, from: string, names: readonly string[]): Files {
  const read = (name: string): Uint8Array => readFileSync(new URL(import.meta.resolve(`${from}/${name}`)));
  return Object.fromEntries(names.map((name) => [`${folder}/${name}`, read(name)]));
}
