import { randomUUID } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { unknownNameMessage } from "../model/unknown-name.ts";
import type { PlannedMigration } from "./difference/plan-change.ts";
import type { Snapshot } from "./difference/snapshot.ts";

// The folder of migrations, laid out as drizzle-kit lays it out.

const BREAKPOINT = "--> statement-breakpoint\n";
const NO_SNAPSHOT = "00000000-0000-0000-0000-000000000000";

const readJson = (path: string) => JSON.parse(readFileSync(path, "utf8"));

const journalOf = (folder: string): string => join(folder, "meta", "_journal.json");
const snapshotNameOf = (tag: string): string => `${tag.split("_")[0]}_snapshot.json`;

/** The names of this migration and of all that follow it. */
export function migrationsFrom(folder: string, first: string): string[] {
  const entries: { tag: string }[] = existsSync(journalOf(folder)) ? readJson(journalOf(folder)).entries : [];
  const tags = entries.map(({ tag }) => tag);
  if (!tags.includes(first)) throw new Error(unknownNameMessage("migration", first, tags));
  return tags.slice(tags.indexOf(first));
}

/** Takes the last migrations back. Their SQL may have been written by hand, so it is moved, to the paths that this gives. */
export function withdrawMigrations(folder: string, tags: readonly string[]): string[] {
  if (tags.length === 0) return [];
  const journal = readJson(journalOf(folder));
  const entries: { tag: string; when: number }[] = journal.entries;
  // `migrate` refuses a database that has applied one of these.
  const replaced = [
    ...(journal.replaced ?? []),
    ...entries.slice(-tags.length).map(({ tag, when }) => ({ tag, when })),
  ];
  writeFileSync(
    journalOf(folder),
    JSON.stringify({ ...journal, entries: entries.slice(0, -tags.length), replaced }, null, 2),
  );
  for (const tag of tags) rmSync(join(folder, "meta", snapshotNameOf(tag)), { force: true });
  return tags
    .map((tag) => join(folder, `${tag}.sql`))
    .filter((path) => existsSync(path))
    .map((path) => {
      let aside = `${path}.replaced`;
      while (existsSync(aside)) aside += "~";
      renameSync(path, aside);
      return aside;
    });
}

/** The state after the last migration, if there is one, not counting those that are `withdrawn`. */
export function lastSnapshot(folder: string, withdrawn: readonly string[] = []): Snapshot | undefined {
  // `--help` loads this file on Node 20, which has no `globSync`.
  const names = existsSync(join(folder, "meta")) ? readdirSync(join(folder, "meta")).sort() : [];
  const files = names
    .filter((name) => /^[^.].*_snapshot\.json$/.test(name) && !withdrawn.map(snapshotNameOf).includes(name))
    .map((name) => `meta/${name}`);
  const snapshots: Snapshot[] = files.map((file) => readJson(join(folder, file)));
  const twin = snapshots.findIndex(({ prevId }, at) => snapshots.slice(0, at).some((other) => other.prevId === prevId));
  if (twin >= 0)
    throw new Error(
      `${files[twin]} and another follow the same migration, as after a merge. Delete the one that no database has run, and generate again.`,
    );
  return snapshots.at(-1);
}

/** Gives the path of its SQL. The journal is written last, since nothing counts until it is there. */
export function writeMigration(folder: string, name: string, { statements, snapshot }: PlannedMigration): string {
  const { version, dialect } = snapshot;
  const journalPath = journalOf(folder);
  const journal = existsSync(journalPath) ? readJson(journalPath) : { version, dialect, entries: [] };
  const last: { idx: number; when: number } = journal.entries.at(-1) ?? { idx: -1, when: 0 };
  const number = String(last.idx + 1).padStart(4, "0");
  const entry = {
    idx: last.idx + 1,
    version,
    when: Math.max(Date.now(), last.when + 1),
    tag: `${number}_${name}`,
    breakpoints: true,
  };
  const chained = { ...snapshot, id: randomUUID(), prevId: lastSnapshot(folder)?.id ?? NO_SNAPSHOT };
  const path = join(folder, `${entry.tag}.sql`);
  mkdirSync(join(folder, "meta"), { recursive: true });
  // The marker is a comment, so after another it starts a line.
  writeFileSync(path, statements.map((one) => (one.startsWith("--") ? `${one}\n` : one)).join(BREAKPOINT));
  writeFileSync(join(folder, "meta", snapshotNameOf(entry.tag)), JSON.stringify(chained, null, 2));
  writeFileSync(journalPath, JSON.stringify({ ...journal, entries: [...journal.entries, entry] }, null, 2));
  return path;
}
