import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { type MigrationMeta, readMigrationFiles } from "drizzle-orm/migrator";
import type { Client, DatabaseError } from "pg";
import { unknownNameMessage } from "../model/unknown-name.ts";
import { linesOf, readFamily } from "./groups/family.ts";
import { mendGroups, refuseOrphans } from "./groups/mend-groups.ts";
import { installRules, type RulesContext } from "./rules/install-rules.ts";
import { requireSoundDefaults } from "./rules/single/audit-singles.ts";

type LibraryMigration = [name: string, sql: string];
export type AppMigration = MigrationMeta & { tag: string };

/** Applies the library's own migrations that the database lacks, and gives their names. */
export async function applyLibraryMigrations(
  client: Client,
  migrations: readonly LibraryMigration[],
  run: (sql: string) => Promise<void>,
): Promise<string[]> {
  await client.query(`
    create schema if not exists kindred;
    create table if not exists kindred.migrations (name text primary key, applied_at timestamptz not null default now())`);
  const pending = await pendingLibraryMigrations(client, migrations);
  // The table of tasks needs no other, and the migrations before it may leave tasks.
  const isFirst = ([name]: LibraryMigration): number => Number(name.endsWith("_unfinished"));
  for (const [name, sql] of pending.toSorted((a, b) => isFirst(b) - isFirst(a))) {
    await run(sql);
    await client.query("insert into kindred.migrations (name) values ($1)", [name]);
  }
  return pending.map(([name]) => `kindred/${name}`);
}

/** The application's migrations that are to be applied, in order. */
export async function wantedAppMigrations(
  client: Client,
  folder: string,
  until: string | undefined,
): Promise<AppMigration[]> {
  await client.query(`
    create schema if not exists drizzle;
    create table if not exists drizzle.__drizzle_migrations (id serial primary key, hash text not null, created_at bigint)`);
  const wanted = tagsUpTo(folder, until);
  await refuseReplaced(client, folder);
  return (await pendingAppMigrations(client, folder)).filter(({ tag }) => wanted.includes(tag));
}

/** What took the place of a migration would make its change a second time, such as dividing every price by 100. */
async function refuseReplaced(client: Client, folder: string): Promise<void> {
  const { replaced = [] }: { replaced?: { tag: string; when: number }[] } = JSON.parse(
    readFileSync(join(folder, "meta", "_journal.json"), "utf8"),
  );
  const applied = await appliedTimes(client);
  const tag = replaced.find(({ when }) => applied.includes(when))?.tag;
  if (tag === undefined) return;
  throw new Error(
    `This database has applied ${tag}, which \`generate --replace\` has since taken back, so nothing was changed. ` +
      `Restore ${folder} as it was before that, and generate the correction as a further migration. ` +
      "If this is the local database, you can delete its data folder instead.",
  );
}

/** A database knows a migration by the time at which it was written. */
async function appliedTimes(client: Client): Promise<number[]> {
  const { rows } = await client.query<{ created_at: string }>("select created_at from drizzle.__drizzle_migrations");
  return rows.map((row) => Number(row.created_at));
}

/**
 * Applies one, and records it where drizzle-kit does. Drizzle's own migrator can't be used: it commits by itself, and
 * skips in silence a migration that is older than the last one applied.
 */
export async function applyAppMigration(
  client: Client,
  { sql, hash, folderMillis }: AppMigration,
  rules: RulesContext,
  run: (statement: string, following: readonly string[]) => Promise<unknown>,
): Promise<void> {
  const before = linesOf(await readFamily(client));
  // Postgres alters no table for which a check on a rollup is still to be judged.
  await client.query("set constraints all immediate");
  for (const [at, statement] of sql.entries()) await run(statement, sql.slice(at + 1));
  const family = await readFamily(client);
  const after = linesOf(family);
  const moved = family.filter(({ prefix }) => (before.get(prefix) ?? after.get(prefix)) !== after.get(prefix));
  for (const { table } of moved) {
    const large = await rules.online.findLarge(table);
    if (large) rules.online.allowBlocking(large, "regroups the rows of");
  }
  if (moved.length > 0) await mendGroups(client, moved);
  await refuseOrphans(client, moved);
  await installRules(client, rules);
  await requireSoundDefaults(client);
  await client.query("insert into drizzle.__drizzle_migrations (hash, created_at) values ($1, $2)", [
    hash,
    folderMillis,
  ]);
}

function tagsUpTo(folder: string, until: string | undefined): string[] {
  const tags = readJournal(folder).map(({ tag }) => tag);
  if (until === undefined) return tags;
  if (!tags.includes(until)) throw new Error(unknownNameMessage("migration", until, tags));
  return tags.slice(0, tags.indexOf(until) + 1);
}

const NEW_ENUM_VALUE = "55P04";

export function describeFailure({ code, message, detail, hint }: DatabaseError): string {
  const remedy =
    code === NEW_ENUM_VALUE
      ? "Use it in a later migration than the one that adds it, and first run `kindred migrate --until` with that one's name."
      : undefined;
  return [`${message}.`, detail, hint, remedy].filter(Boolean).join(" ").replaceAll("\n", " ");
}

export async function pendingLibraryMigrations(
  client: Client,
  migrations: readonly LibraryMigration[],
): Promise<LibraryMigration[]> {
  const { rows } = await client.query<{ name: string }>("select name from kindred.migrations");
  return migrations.filter(([name]) => !rows.some((row) => row.name === name));
}

export async function pendingAppMigrations(client: Client, folder: string): Promise<AppMigration[]> {
  const applied = await appliedTimes(client);
  return readJournal(folder).filter(({ folderMillis }) => !applied.includes(folderMillis));
}

export function readJournal(folder: string): AppMigration[] {
  const path = join(folder, "meta", "_journal.json");
  if (!existsSync(path)) throw new Error(`There are no migrations in ${folder}. Run \`kindred generate\` first.`);
  const { entries }: { entries: { tag: string }[] } = JSON.parse(readFileSync(path, "utf8"));
  const lost = entries.find(({ tag }) => !existsSync(join(folder, `${tag}.sql`)))?.tag;
  if (lost)
    throw new Error(
      `${join(folder, `${lost}.sql`)} is missing. Put it back, or if no database has applied it, run \`kindred generate --replace ${lost}\`.`,
    );
  return readMigrationFiles({ migrationsFolder: folder }).map((migration, at) => ({
    ...migration,
    tag: entries[at]?.tag ?? "",
  }));
}
