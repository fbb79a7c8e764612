import { globSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, posix } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { createProject, followChangelog, node, PATIENCE_MS, readJson } from "./project.ts";
import { CHECKOUT, fixture, NEWEST } from "./releases.ts";

vi.setConfig({ testTimeout: PATIENCE_MS, hookTimeout: PATIENCE_MS });

describe(`the types of ${NEWEST}`, () => {
  const exports = Object.entries<string[]>(readJson(fixture(NEWEST, "recorded/exports.json")));

  test("the package still has its entries", () => {
    const entries = Object.keys(readJson(CHECKOUT, "package.json").exports);
    expect(entries).toEqual(expect.arrayContaining(exports.map(([entry]) => entry)));
  });

  test("its application compiles, and no export, member, option or value has been lost", async () => {
    const project = createProject(CHECKOUT, {
      "now/src": fixture(NEWEST, "app/src"),
      before: fixture(NEWEST, "app/src"),
      "declarations.d.ts": fixture(NEWEST, "recorded/declarations.d.ts"),
      "changed-types.ts": fixture(NEWEST, "changed-types.ts"),
      "breaks.ts": join(import.meta.dirname, "breaks.ts"),
    });
    onTestFinished(() => rmSync(project, { recursive: true }));
    followChangelog(join(project, "now"));
    for (const file of globSync(join(project, "before/*.ts")))
      writeFileSync(file, readFileSync(file, "utf8").replaceAll('from "kindred-api', 'from "released'));

    // One line for each member of the surface. If it breaks, the compiler's message holds the reasons.
    const surface = readFileSync(join(project, "now/src/surface.ts"), "utf8");
    const checks = [...surface.matchAll(/^export interface (Inputs|Outputs) \{([\s\S]*?)^\}/gm)].flatMap(
      ([, side, body]) =>
        body.match(/(?<=^ {2})\w+(?=:)/gm).map((name) => {
          const [type, direction] = [`${side}["${name}"]`, side === "Inputs" ? "in" : "out"];
          return `none(null as unknown as \`${name}\${Breaks<Before.${type}, Now.${type}, "${direction}">}\`);`;
        }),
    );
    const lines = [
      'import type { Breaks } from "./breaks.ts";',
      'import type { Announced } from "./changed-types.ts";',
      'import type * as Before from "./before/surface.ts";',
      'import type * as Now from "./now/src/surface.ts";',
      ...exports.map(([entry, names]) => `export type { ${names} } from "${posix.join("kindred-api", entry)}";`),
      "declare function none(breaks: Announced): void;",
      ...checks,
    ];
    writeFileSync(join(project, "comparison.ts"), lines.join("\n"));

    expect(checks).not.toEqual([]);
    const tsc = [
      join(CHECKOUT, "node_modules/typescript/bin/tsc"),
      "--pretty",
      "false",
      "--noErrorTruncation",
      "--checkers",
      "1",
    ];
    expect(await node(tsc, project)).toBe("");
  });
});
