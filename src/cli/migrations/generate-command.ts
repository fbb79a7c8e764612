import { createInterface } from "node:readline/promises";
import { parseArgs } from "node:util";
import { defineCommand } from "citty";
import { type GivenAnswers, OpenQuestions } from "../../migrations/difference/answers.ts";
import { type Generated, type GenerateOptions, generate } from "../../migrations/generate.ts";
import { findSchema, FOLDER_OPTION as folder, SCHEMA_OPTION as schema } from "./options.ts";

const repeatable = (description: string) => ({ type: "string", multiple: true, description }) as const;

const ANSWERS = {
  rename: repeatable("A column that keeps its values under a new name: orders.title=name"),
  drop: repeatable("A column or table that may be lost: orders.title, orders, or all for every loss"),
  fill: repeatable("SQL for the stored rows' values of a new column: \"orders.region='north'\""),
  convert: repeatable('SQL for a value in its new type: "orders.price=price / 100.0"'),
  recompute: repeatable("A derived field whose function has changed: customers.searchName"),
  empty: repeatable("A table that has no rows in any database, so that nothing need be filled"),
};

export const generateCommand = defineCommand({
  meta: { name: "generate", description: "Write the migration for what changed in the declarations" },
  args: {
    schema,
    folder,
    name: { type: "string", description: "A name for the migration" },
    custom: { type: "boolean", description: "Write an empty migration, to fill in by hand" },
    replace: {
      type: "string",
      description: "A migration that no database has applied, to write anew with all after it",
    },
    "dry-run": { type: "boolean", description: "Say what would change, and write nothing" },
    "time-zone": { type: "string", description: "The timeZone that you give createApi, or else UTC" },
    ...ANSWERS,
  },
  run: async ({ args, rawArgs }) => {
    const { name, custom, replace, "dry-run": dryRun } = args;
    const options = { schema: findSchema(args.schema), folder: args.folder, name, custom, replace, dryRun };
    const { notes, isNeeded, files, setAside } = await generateAsking(options, rawArgs);
    for (const path of setAside) console.log(`Set aside ${path}. Delete it, unless you wrote some of it by hand.`);
    const next = `Read ${files.length > 1 ? "them" : "it"}, and run \`npx kindred migrate\`.`;
    const outcome = files.length > 0 ? `Wrote ${files.join(" and ")}. ${next}` : "Nothing was written.";
    console.log(isNeeded ? `${notes}\n${outcome}`.trim() : "Nothing has changed, so there is no migration to write.");
  },
});

/** citty keeps only one of a repeated option. */
function flagsIn(args: string[]): GivenAnswers {
  const { values } = parseArgs({ args, options: { ...ANSWERS, "time-zone": { type: "string" } }, strict: false });
  const lists = Object.fromEntries(Object.keys(ANSWERS).map((name) => [name, values[name]]));
  return { ...lists, timeZone: values["time-zone"] as string | undefined };
}

/** On a terminal, the flags that are missing can be typed in. */
async function generateAsking(options: GenerateOptions, args: string[]): Promise<Generated> {
  try {
    return await generate({ ...options, ...flagsIn(args) });
  } catch (error) {
    const { cause } = error as Error;
    if (!(cause instanceof OpenQuestions) || !process.stdin.isTTY || !process.stdout.isTTY) throw error;
    const terminal = createInterface({ input: process.stdin, output: process.stdout });
    const typed = await terminal
      .question(`${cause.message}\nType one of those flags, or nothing to stop: `)
      .finally(() => terminal.close());
    const [, flag, value = ""] = /^(--[\w-]+)[ =]+(.+)$/.exec(typed.trim()) ?? [];
    if (!flag) throw new Error("No migration was written.");
    return generateAsking(options, [...args, flag, value.replace(/^"(.*)"$/, "$1")]);
  }
}
