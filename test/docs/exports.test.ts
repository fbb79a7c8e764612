import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { compile } from "./compile.ts";

const ENTRIES = {
  "kindred-api": "src/index.ts",
  "kindred-api/client": "src/client/index.ts",
  "kindred-api/events": "src/events/index.ts",
  "kindred-api/sign-in": "src/sign-in/index.ts",
  "kindred-api/testing": "src/testing/index.ts",
  "kindred-api/xlsx": "src/xlsx/index.ts",
};
const read = (file) => readFileSync(file, "utf8");

const exported = Object.entries(ENTRIES).flatMap(([entry, index]) => [
  ...Array.from(read(index).matchAll(/^export (?:function|const) (\w+)/gm), ([, name]) => ({
    entry,
    name,
    file: index,
  })),
  ...[...read(index).matchAll(/^export (type )?\{([^}]+)\} from "(.+)"/gm)].flatMap(([, allTypes, names, from]) =>
    names.split(",").map((member) => ({
      entry,
      name: member.trim().split(" ").at(-1),
      isType: Boolean(allTypes) || member.includes("type "),
      file: join(dirname(index), from),
    })),
  ),
]);

function exampleOf({ name, file }) {
  const declaration = new RegExp(`/\\*\\*((?:(?!\\*/).)*)\\*/\n(?://[^\n]*\n)?export (?:async )?\\w+ ${name}\\b`, "s");
  const [, comment = ""] = declaration.exec(read(file)) ?? [];
  return comment.split("@example")[1]?.replace(/^ \*/gm, "");
}

const IMPORTS = `
  import { after, before } from "node:test";
  import { sql } from "drizzle-orm";
  import { integer, text } from "drizzle-orm/pg-core";
  import { Hono } from "hono";
  import * as v from "valibot";
  ${exported.map(({ entry, name, isType }) => `import ${isType ? "type " : ""}{ ${name} } from "${entry}";`).join("")}`;

test("every public export has a doc comment with an example", () => {
  expect(exported.map(({ name }) => name)).toEqual(expect.arrayContaining(["Row", "createClient", "TestTenant"]));
  expect(exported.filter((one) => !exampleOf(one))).toEqual([]);
});

test("the examples compile", () => {
  const examples = exported.map((one, at) => [`${at}-${one.name}`, `${IMPORTS}${exampleOf(one)}`]);
  expect(compile([...examples, ["stale", "order.weight;"]])).toEqual([expect.stringMatching(/stale\.ts.*'weight'/)]);
});

test("docs/types.md has a row for every exported type", () => {
  const page = read("docs/types.md");
  expect(exported.filter(({ name, isType }) => isType && !new RegExp(`^\\| \`${name}\\b`, "m").test(page))).toEqual([]);
});
