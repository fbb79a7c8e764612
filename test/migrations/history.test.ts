import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { boolean, integer, text } from "drizzle-orm/pg-core";
import { createApi, entity } from "kindred-api";
import { expect, onTestFinished, test } from "vitest";
import { migrate } from "../../src/migrations/migrate.ts";
import { newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";

const stack = useStack();
const BREAKPOINT = "\n--> statement-breakpoint\n";

/** A database of the reference app, whose `evolve` migrates its clubs and gives a repository of their new shape. */
async function newDatabase() {
  const folder = mkdtempSync(join(tmpdir(), "kindred-history-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  cpSync("drizzle", folder, { recursive: true });
  const ownerUrl = await stack.createDatabase();
  const { username, password } = new URL(stack.workerUrl);
  const env = {
    ...stack.env,
    DATABASE_URL: stack.gateway.urlFor(Object.assign(new URL(ownerUrl), { username, password }).href),
  };
  let acme;
  return async function evolve(statements, columns) {
    const journal = JSON.parse(readFileSync(join(folder, "meta/_journal.json"), "utf8"));
    const last = journal.entries.at(-1);
    const next = { ...last, idx: last.idx + 1, when: last.when + 1, tag: `step_${last.idx + 1}` };
    writeFileSync(
      join(folder, "meta/_journal.json"),
      JSON.stringify({ ...journal, entries: [...journal.entries, next] }),
    );
    writeFileSync(join(folder, `${next.tag}.sql`), statements);
    await migrate({ ownerUrl, folder, role: { name: username, password } });
    acme ??= await newTenant({ ...(await stack.startWorker(env)), adminToken: stack.adminToken }, "acme");
    const club = entity("club", { prefix: "clb", columns });
    return createApi({ domains: { go: [club] } })
      .store(env, acme.id)
      .repo(club);
  };
}

const changesOf = async (clubs, id) => (await clubs.history(id)).data.map(({ changes }) => changes);
const change = (from, to) => ({ from, to });

test("history and asOf follow columns as they are added, renamed and dropped", async () => {
  const evolve = await newDatabase();
  let clubs = await evolve("alter table clubs add city text", { name: text(), city: text() });
  const { id, createdAt: asOf } = await clubs.create({ name: "Tengen", city: "Oslo" });
  await clubs.update(id, { name: "Hoshi", city: "Bergen" });

  clubs = await evolve("alter table clubs add boards integer not null default 4", {
    name: text(),
    city: text(),
    boards: integer(),
  });
  await clubs.update(id, { boards: 9 });
  expect((await changesOf(clubs, id))[2]).toEqual({ boards: change(4, 9) });
  expect(await clubs.findById(id, { asOf })).toMatchObject({ name: "Tengen", city: "Oslo", boards: 4, version: 1 });

  const statements = [
    "alter table clubs rename name to title",
    "alter table clubs drop city",
    "alter table clubs add city boolean",
  ];
  clubs = await evolve(statements.join(BREAKPOINT), { title: text(), city: boolean(), boards: integer() });
  expect(await changesOf(clubs, id)).toEqual([
    { title: change(null, "Tengen") },
    { title: change("Tengen", "Hoshi") },
    { boards: change(4, 9) },
  ]);
  expect(await clubs.findById(id, { asOf })).toMatchObject({ title: "Tengen", city: null, boards: 4 });
});

test("values stay with their columns when one migration step swaps the names", async () => {
  const evolve = await newDatabase();
  const columns = () => ({ name: text(), city: text() });
  const { id } = await (await evolve("alter table clubs add city text", columns())).create({
    name: "Oslo",
    city: "Tengen",
  });
  const swap =
    "alter table clubs rename name to was; alter table clubs rename city to name; alter table clubs rename was to city";
  expect(await changesOf(await evolve(swap, columns()), id)).toEqual([
    { name: change(null, "Tengen"), city: change(null, "Oslo") },
  ]);
});

test("a value from before its column changed type is shown as the text that it was", async () => {
  const evolve = await newDatabase();
  let clubs = await evolve("alter table clubs add boards text", { name: text(), boards: text() });
  const { id, createdAt: asOf } = await clubs.create({ name: "Tengen", boards: "a few" });
  const statements = [
    "update clubs set boards = '3'",
    "alter table clubs alter boards type integer using boards::integer",
  ];
  clubs = await evolve(statements.join(BREAKPOINT), { name: text(), boards: integer() });
  expect((await changesOf(clubs, id))[1]).toEqual({ boards: change("a few", 3) });
  expect(await clubs.findById(id, { asOf })).toMatchObject({ boards: "a few" });
});
