// Type-checks the code in README.md and docs/*.md. For whoever writes a page:
//
// - Its ```ts blocks are joined, in order, into one module. Import or declare a name once a page.
// - Without declaring them, a page may use the reference app's entities (`order`, `item`, …) and the names in
//   PRELUDE. A page that declares such a name uses its own.
// - Show code that must not compile under `// @ts-expect-error`.
// - Errors are reported at the page's own line numbers.
import { existsSync, globSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import * as schema from "../src/app/schema.ts";
import { LIMITS } from "../src/model/limits.ts";
import { PROBLEM_CODES } from "../src/model/problem.ts";
import { tsc } from "./types/tsc.ts";

const app = (file) => `import(${JSON.stringify(resolve("src/app", file))})`;

const PRELUDE = `
  declare const api: typeof ${app("worker.ts")}.default;
  declare const env: import("kindred-api").Settings;
  declare const tenantId: string;
  declare const store: ReturnType<typeof api.store>;
  declare const repo: typeof store.repo;
  declare const orderId: import("kindred-api").Id<"ord">;
  declare const itemId: import("kindred-api").Id<"itm">;
  ${Object.keys(schema)
    .map((name) => `declare const ${name}: typeof ${app("schema.ts")}.${name};`)
    .join("\n")}`;

const PAGES = ["README.md", ...globSync("docs/*.md")];
const read = (page) => readFileSync(page, "utf8");

/** The page with every line blanked that is not TypeScript. */
function codeOf(text) {
  let isCode = false;
  const lines = text.split("\n").map((line) => {
    const [, language] = /^\s*```(\w*)/.exec(line) ?? [];
    if (language === undefined) return isCode ? line : "";
    isCode = ["ts", "typescript"].includes(language);
    return "";
  });
  return `${lines.join("\n")}\nexport {};`;
}

/** Compiles inside the checkout, where imports resolve as they do for the reference app. */
function compile(pages) {
  mkdirSync("node_modules/.cache", { recursive: true });
  const folder = mkdtempSync("node_modules/.cache/docs-");
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const modules = pages.map(([page, text]) => [`${page.replace("/", "-")}.ts`, codeOf(text)]);
  const files = Object.fromEntries([["prelude.ts", PRELUDE], ...modules]);
  // The prelude is a script, so that its names are global.
  const compilerOptions = { moduleDetection: "legacy" };
  files["tsconfig.json"] = JSON.stringify({
    extends: resolve("tsconfig.json"),
    compilerOptions,
    include: [],
    files: Object.keys(files),
  });
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return tsc(folder);
}

test("the code in the docs compiles, and stale code in a page is reported at its line", () => {
  const stale = ["Prose.", "```ts", "await repo(order).count({ where: { weight: 1 } });", "```"].join("\n");
  const { output } = compile([...PAGES.map((page) => [page, read(page)]), ["stale.md", stale]]);
  // An error's further lines are indented.
  const errors = output.trim().split(/\n(?=\S)/);
  expect(errors).toEqual([expect.stringMatching(/stale\.md\.ts\(3,\d+\).*'weight'/)]);
});

test.each(PAGES)("the links of %s lead to files", (page) => {
  const targets = Array.from(read(page).matchAll(/\]\((?!https?:)([^)#\s]+)/g), ([, target]) => target);
  expect(targets.filter((target) => !existsSync(join(dirname(page), target)))).toEqual([]);
});

test("the README lists every page", () => {
  expect(PAGES.slice(1).filter((page) => !read("README.md").includes(`(${page})`))).toEqual([]);
});

/** The cells of the table row that has `name`, as code, in a cell of its own. */
function rowOf(page, name) {
  const rows = read(page)
    .split("\n")
    .map((line) => line.split("|").map((cell) => cell.trim()));
  return rows.find((cells) => cells.includes(`\`${name}\``)) ?? [];
}

test.each(Object.entries(LIMITS))("docs/limits.md gives %s as %d", (name, value) => {
  const written = value % 2 ** 20 === 0 ? `${value / 2 ** 20} MiB` : value.toLocaleString("en");
  expect(rowOf("docs/limits.md", name)).toContain(written);
});

test.each(Object.entries(PROBLEM_CODES))("docs/http.md gives the status of %s", (code, { status }) => {
  expect(rowOf("docs/http.md", code)).toContain(String(status));
});
