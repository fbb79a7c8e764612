import { globSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Client } from "pg";
import { needsMigration } from "../../migrations/generate.ts";
import { pendingMigrations } from "../../migrations/migrate.ts";

export interface Watched {
  readonly schema: string;
  readonly folder: string;
  readonly ownerUrl: string;
}

const pollMs = 500;
const UP_TO_DATE = "The database matches the declarations.";

/**
 * Says when the declarations, the migrations and the database fall out of step, and when they are back in it. It
 * applies nothing: a new migration may drop a column, or still be waiting for its hand-written part.
 */
export async function watchMigrations(watched: Watched, print: (line: string) => void): Promise<never> {
  let [seen, printed, isAhead] = ["", UP_TO_DATE, false];
  for (; ; await sleep(pollMs)) {
    try {
      const files = fingerprint(watched);
      const hasChanged = files !== seen;
      seen = files;
      if (!hasChanged && (isAhead || printed === UP_TO_DATE)) continue;
      if (hasChanged) isAhead = await needsMigration(watched);
      const line = isAhead
        ? "The declarations have changed. Run `npx kindred generate`."
        : await migrationStatus(watched);
      if (line !== printed) print(line);
      printed = line;
    } catch {
      // A file is half written, or the declarations are wrong, which wrangler reports. The next save is looked at anew.
    }
  }
}

/** Polled, since editors save in more ways than `fs.watch` follows. */
function fingerprint({ schema, folder }: Watched): string {
  const stamps = (cwd: string, pattern: string): string[] =>
    globSync(pattern, { cwd, exclude: ["**/node_modules"] }).map((file) => file + statSync(`${cwd}/${file}`).mtimeMs);
  return [...stamps(dirname(schema), "**/*.{ts,js,mts,mjs}"), ...stamps(folder, "meta/*.json")].join();
}

async function migrationStatus({ ownerUrl, folder }: Watched): Promise<string> {
  const client = new Client(ownerUrl).on("error", () => {});
  try {
    await client.connect();
    const pending = await pendingMigrations(client, folder);
    if (pending.length === 0) return UP_TO_DATE;
    return `A migration is due: ${pending.join(", ")}. Read it, then run \`npx kindred migrate\`.`;
  } finally {
    await client.end();
  }
}
