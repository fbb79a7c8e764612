// Checks README.md and docs/*.md. For whoever writes a page:
//
// - Its ```ts blocks are joined, in order, into one module. Import or declare a name once a page.
// - Without declaring them, a page may use the reference app's entities (`order`, `item`, …) and the names in the
//   prelude of compile.ts.
// - Show code that must not compile under `// @ts-expect-error`.
// - Errors are reported at the page's own line numbers.
import { existsSync, globSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { LIMITS } from "../../src/model/limits.ts";
import { PROBLEM_CODES } from "../../src/model/problem.ts";
import { compile } from "./compile.ts";

const PAGES = ["README.md", "CHANGELOG.md", ...globSync("docs/*.md")];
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
  return lines.join("\n");
}

test("the code in the docs compiles, and stale code in a page is reported at its line", () => {
  const stale = ["Prose.", "```ts", "await repo(order).count({ where: { weight: 1 } });", "```"].join("\n");
  // The tutorial's blocks are the files of a project, which its own test compiles.
  const pages = PAGES.filter((page) => page !== "docs/tutorial.md").map((page) => [page, codeOf(read(page))]);
  expect(compile([...pages, ["stale.md", codeOf(stale)]])).toEqual([
    expect.stringMatching(/stale\.md\.ts\(3,\d+\).*'weight'/),
  ]);
});

const anchorsOf = (page) =>
  Array.from(read(page).matchAll(/^#+ (.*)/gm), ([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

test.each(PAGES)("the links of %s lead to files and to their headings", (page) => {
  const broken = [...read(page).matchAll(/\]\((?!https?:)([^)#\s]*)(?:#([^)]+))?\)/g)].filter(([, file, anchor]) => {
    const target = file ? join(dirname(page), file) : page;
    return !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});

test("the files of the source and the tests that the docs name exist", () => {
  const named = (page, pattern) => Array.from(read(page).matchAll(pattern), ([, path]) => path);
  const paths = [
    ...PAGES.flatMap((page) => named(page, /`((?:src|test)\/[\w-]+\/[\w./-]+)`/g)),
    ...named("docs/architecture.md", /`((?!test\/)[\w-]+\/[\w./-]+)`/g).map((path) => `src/${path}`),
  ];
  expect(paths).toContain("src/repository/write/pipeline.ts");
  const others = [
    "src/db/schema.ts",
    "src/kindred-api/testing",
    "src/kindred-api/xlsx",
    "src/kindred-api/events",
    "src/kindred-api/sign-in",
  ];
  expect(paths.filter((path) => !existsSync(path) && !others.includes(path))).toEqual([]);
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
