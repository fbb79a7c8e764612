import { globSync, readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { expect, test } from "vitest";

/** From the top down. docs/architecture.md lists them in the same order. */
const LAYERS = [
  "app",
  "template",
  "build",
  "testing",
  "cli",
  "local",
  "migrations",
  "own-package.ts",
  "console",
  "docs-page",
  "client",
  "xlsx",
  "sign-in",
  "events",
  "index.ts",
  "people",
  "api",
  "routes",
  "openapi",
  "http",
  "transfer",
  "auth",
  "repository",
  "query",
  "db",
  "model",
];
const NODE_ONLY = ["template", "build", "testing", "cli", "local", "migrations", "own-package.ts"];
const MOST_FILES_IN_A_FOLDER = 12;
const SPECIFIER = /^(?:import|export)\s(?:[^;"]*\sfrom\s)?"([^"]+)"|\bimport\("([^"]+)"\)/gm;

const layerOf = (path) => relative("src", path).split("/")[0];
const files = globSync("src/**/*.{ts,tsx,js}");

const imports = files.flatMap((file) =>
  Array.from(readFileSync(file, "utf8").matchAll(SPECIFIER), ([, fixed, dynamic]) => {
    const specifier = fixed ?? dynamic;
    const target = specifier.startsWith(".") ? join(dirname(file), specifier) : undefined;
    return { file, specifier, target, from: layerOf(file), to: target && layerOf(target) };
  }),
);

/** One circle for each import that leads back to a file on the way to it. */
function circlesIn(edges) {
  const byFile = Map.groupBy(edges, ({ file }) => file);
  const visited = new Set();
  const visit = (file, path) => {
    if (path.includes(file)) return [[...path.slice(path.indexOf(file)), file].join(" → ")];
    if (visited.has(file)) return [];
    visited.add(file);
    return (byFile.get(file) ?? []).flatMap(({ target }) => (target ? visit(target, [...path, file]) : []));
  };
  return [...byFile.keys()].flatMap((file) => visit(file, []));
}

test("imports are found, of files, of types and of packages", () => {
  expect(imports).toContainEqual(expect.objectContaining({ from: "repository", to: "query" }));
  expect(imports).toContainEqual(expect.objectContaining({ file: "src/index.ts", target: "src/model/caller.ts" }));
  expect(imports).toContainEqual(expect.objectContaining({ from: "app", specifier: "kindred-api" }));
});

test("every source file belongs to a layer", () => {
  expect(files.filter((file) => !LAYERS.includes(layerOf(file)))).toEqual([]);
});

test("the map in docs/architecture.md has the layers, in order", () => {
  const [, map] = /## The map\n(.*?)\n## /s.exec(readFileSync("docs/architecture.md", "utf8"));
  expect(Array.from(map.matchAll(/^\| `([\w.-]+)\/?` /gm), ([, layer]) => layer)).toEqual(LAYERS);
});

test("a circle is noticed", () => {
  const edges = ["ab", "bc", "cb", "ac"].map(([file, target]) => ({ file, target }));
  expect(circlesIn(edges)).toEqual(["b → c → b"]);
});

test("no files import each other in a circle, even for types", () => {
  expect(circlesIn(imports)).toEqual([]);
});

test("a folder with more than a dozen files has subfolders for them", () => {
  const crowded = [...Map.groupBy(files, dirname)].filter(([, here]) => here.length > MOST_FILES_IN_A_FOLDER);
  expect(crowded.map(([folder]) => folder)).toEqual([]);
});

test("the core's code names no part of events", () => {
  const core = files.filter((file) => LAYERS.indexOf(layerOf(file)) > LAYERS.indexOf("events"));
  const codeOf = (file) => readFileSync(file, "utf8").replace(/\/\*.*?\*\/|^ *\/\/[^\n]*/gms, "");
  // Stored stamps may name a subscriber, so no JWT may claim such an actor, even in an API without events.
  expect(core.filter((file) => /events|webhook|listener|subscriber/i.test(codeOf(file)))).toEqual([
    "src/model/roles/powers.ts",
    "src/auth/actors.ts",
  ]);
});

test.each([
  ["imports point down the layers", ({ from, to }) => LAYERS.includes(to) && LAYERS.indexOf(to) < LAYERS.indexOf(from)],
  ["the app reaches the library only as kindred-api", ({ from, to }) => from === "app" && to && to !== "app"],
  [
    "only the app and the template import kindred-api",
    ({ from, specifier }) => !["app", "template"].includes(from) && specifier.startsWith("kindred-api"),
  ],
  [
    "only the tools need Node",
    ({ from, specifier }) => !NODE_ONLY.includes(from) && /^(node:|pg$|ws$)/.test(specifier),
  ],
  ["only db/ holds Neon's driver", ({ from, specifier }) => from !== "db" && specifier.startsWith("@neon")],
  ["http/ builds no SQL", ({ from, specifier }) => from === "http" && /^drizzle-orm$|\/sql\//.test(specifier)],
  [
    "nothing below http/ needs Hono",
    ({ from, specifier }) => LAYERS.indexOf(from) > LAYERS.indexOf("http") && specifier === "hono",
  ],
])("%s", (_rule, breaks) => {
  expect(imports.filter(breaks)).toEqual([]);
});
