import { build } from "esbuild";
import { expect, test } from "vitest";
import { manifest } from "../../src/own-package.ts";

/** The source files that an entry reaches, and the packages that they import. */
async function reachOf(entry) {
  const options = { bundle: true, packages: "external", format: "esm", metafile: true, write: false } as const;
  const { inputs } = (await build({ entryPoints: [entry], platform: "neutral", ...options })).metafile;
  const imports = Object.values(inputs).flatMap(({ imports }) => imports.filter(({ external }) => external));
  // An import that is used only for its types is listed too, under its relative path.
  const names = imports.flatMap(({ path }) => /^(@[^/]+\/)?[^./][^/]*/.exec(path)?.[0] ?? []);
  return { files: Object.keys(inputs), packages: [...new Set(names)] };
}

test("the library reaches no Node-only code, its own or a package's", async () => {
  const { files, packages } = await reachOf("src/index.ts");
  expect(files).toContain("src/db/driver/neon-driver.ts");
  expect(files.filter((file) => /^src\/(cli|local|migrations|testing|build|events)\//.test(file))).toEqual([]);
  expect(packages.filter((name) => /^(node:|pg$|ws$|citty$)/.test(name))).toEqual([]);
  // For a browser, esbuild refuses any of Node's modules, however deep in a dependency.
  const bundled = { bundle: true, platform: "browser", conditions: ["workerd"], write: false } as const;
  expect((await build({ entryPoints: ["src/index.ts"], ...bundled })).errors).toEqual([]);
});

test("sign-in's tables need no Better Auth, so a schema that exports them loads quickly", async () => {
  expect((await reachOf("src/sign-in/index.ts")).packages).toContain("better-auth");
  expect((await reachOf("src/sign-in/tables/index.ts")).packages).toEqual(["drizzle-orm"]);
});

test.each(["src/index.ts", "src/xlsx/index.ts", "src/events/index.ts", "src/testing/index.ts", "src/cli/bin.ts"])(
  "%s imports only what is installed with the package",
  async (entry) => {
    const installed = Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies }).filter(
      (name) => !(name in manifest.peerDependenciesMeta),
    );
    const { packages } = await reachOf(entry);
    expect(packages).toContain("valibot");
    expect(packages.filter((name) => !name.startsWith("node:") && !installed.includes(name))).toEqual([]);
  },
);
