import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { kindred } from "../cli/kindred.ts";
import { useStack } from "../support/stack.ts";
import { project, storeOf } from "./project.ts";

const stack = useStack();
const memo = (columns, options = "") => `
  export const memo = entity("memo", { prefix: "mem", columns: { ${columns} }, ${options} });
  export const api = createApi({ domains: { notes: [memo] } });`;
const doubling = (source) => memo(`unitPrice: integer(), twice: integer().generatedAlwaysAs(sql\`${source} * 2\`)`);

async function withFailedMigration() {
  const app = await project();
  await app.declare(memo("unitPrice: integer()"), { name: "first" });
  await expect(app.declare(doubling("unitPrice"), { name: "wrong" })).rejects.toThrow(
    /"unitprice" does not exist.*kindred generate --replace 0001_wrong/,
  );
  await app.generate(doubling("unit_price"), { name: "mended" });
  const files = () => readdirSync(app.folder, { recursive: true }).sort();
  const replace = (...flags) =>
    kindred(["generate", "--schema", app.schema, "--folder", app.folder, "--name", "right", "--replace", ...flags]);
  return { app, files, replace };
}

test("a migration that failed is written anew with those after it, and their SQL is kept", async () => {
  const { app, files, replace } = await withFailedMigration();
  const before = files();
  expect((await replace("0001_wrog")).stderr).toContain('Did you mean "0001_wrong"?');
  await replace("0001_wrong", "--dry-run");
  await replace("0001_wrong", "--drop", "memos.nothing");
  expect(files()).toEqual(before);

  expect((await replace("0001_wrong")).stdout).toContain("0002_mended.sql.replaced");
  expect(files()).toEqual([
    ...["0000_first.sql", "0001_right.sql", "0001_wrong.sql.replaced", "0002_mended.sql.replaced"],
    ...["meta", "meta/0000_snapshot.json", "meta/0001_snapshot.json", "meta/_journal.json"],
  ]);
  expect((await app.migrate()).applied).toEqual(["0001_right"]);
  expect((await app.generate(doubling("unit_price"))).isNeeded).toBe(false);
});

test("one whose file was deleted is named, and can still be replaced", async () => {
  const { app, replace } = await withFailedMigration();
  rmSync(join(app.folder, "0001_wrong.sql"));
  await expect(app.migrate()).rejects.toThrow(/0001_wrong.sql is missing.*--replace 0001_wrong/);
  await replace("0001_wrong");
  expect((await app.migrate()).applied).toEqual(["0001_right"]);
});

test("a state is renamed by a conversion, in rows, history and what is computed from it", async () => {
  const withState = (state) =>
    memo(
      `status: text({ enum: ["${state}", "done"] }).notNull().default("${state}"), size: integer().generatedAlwaysAs(sql\`length(status)\`)`,
      `indexes: ["status"], lifecycle: { field: "status", actions: { finish: { from: "${state}", to: "done" } } }`,
    );
  const app = await project();
  await app.declare(withState("inProgress"));
  const before = (await storeOf(stack, app)).repo("memo");
  const [open, done] = await before.createMany([{}, {}]);
  await before.act(done.id, "finish");

  const { notes } = await app.generate(withState("working"), { name: "states" });
  expect(notes).toContain(`Takes 'inProgress' from the values of memos.status. A row that has one fails`);
  await expect(app.migrate()).rejects.toThrow("--replace 0001_states");
  const convert = ["memos.status=replace(status, 'inProgress', 'working')"];
  await app.declare(withState("working"), { replace: "0001_states", convert });

  const memos = (await storeOf(stack, app)).repo("memo");
  expect(await memos.findById(open.id)).toMatchObject({ status: "working", size: 7, actions: ["finish"] });
  expect((await memos.history(done.id)).data.at(-1).changes.status).toEqual({ from: "working", to: "done" });
  const fresh = await project();
  await fresh.declare(withState("working"));
  expect(await app.shape()).toEqual(await fresh.shape());
});

test("the rename that is suggested is to a column of the same type", async () => {
  const app = await project();
  await app.generate(memo("taken: integer()"));
  await expect(app.generate(memo("slug: text(), booked: integer()"))).rejects.toThrow(
    "memos.taken is gone, and slug and booked are new. To keep its values, add --rename memos.taken=booked.",
  );
});

test.each([
  ["phone: text", 'Entity "memo": the column "phone" must be a Drizzle column, such as text()'],
  ["partId: ref(prt)", /prt is not defined, in \S*schema.ts at: .*ref\(prt\)/],
])("the slip %s is reported with its place", async (columns, message) => {
  await expect((await project()).generate(memo(columns))).rejects.toThrow(message);
});
