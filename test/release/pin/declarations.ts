import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, posix } from "node:path";
import { node } from "../project.ts";

/**
 * The declarations that the entries reach, as one file of ambient modules. `kindred-api/client` is there as
 * `released/client`. `names` has what each entry exports.
 */
export async function declarationsOf(checkout: string, exports: Record<string, string>) {
  const folder = mkdtempSync(join(tmpdir(), "kindred-release-"));
  const options = ["--outDir", folder, "--emitDeclarationOnly", "--removeComments"];
  await node(["node_modules/typescript/bin/tsc", "--project", "src/build/tsconfig.library.json", ...options], checkout);

  const modules = new Map<string, string>();
  function include(path: string): string {
    const name = `released/~/${path}`;
    if (modules.has(name)) return name;
    modules.set(name, "");
    const text = readFileSync(join(folder, `${path}.d.ts`), "utf8")
      .replace(/"(\.\.?\/[^"]+)\.[jt]s"/g, (_, relative) => `"${include(posix.join(path, "..", relative))}"`)
      .replace(/^(export )?declare /gm, "$1")
      .replace(/^( {4})+/gm, (indent) => " ".repeat(indent.length / 2));
    modules.set(name, text);
    return name;
  }

  const names: Record<string, string[]> = {};
  for (const [entry, built] of Object.entries(exports).filter(([, file]) => file.endsWith(".js"))) {
    const name = include(built.slice("./dist/lib/".length, -".js".length));
    modules.set(posix.join("released", entry), `export * from "${name}";\n`);
    const exported = modules.get(name).matchAll(/^export (?:(?:type )?\{(.*)\}|\w+ (\w+))/gm);
    names[entry] = [...exported].flatMap(([, list, one]) => one ?? list.match(/\w+(?=,| $)/g));
  }
  rmSync(folder, { recursive: true });
  return { names, text: [...modules].map(([name, text]) => `declare module "${name}" {\n${text}}\n`).join("") };
}
