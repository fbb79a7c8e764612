import { globSync, mkdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { DatabaseSync } from "node:sqlite";
import { WORKER_NAME } from "./releases.ts";

/** Rebuilds the recorded Durable Objects where Miniflare looks for them below `storage`, and gives that folder. */
export function restoreObjects(recorded: string, storage: string): string {
  const folder = join(storage, "do", `${WORKER_NAME}-Events`);
  mkdirSync(folder, { recursive: true });
  for (const file of globSync(join(recorded, "*.sql"))) {
    const database = new DatabaseSync(join(folder, `${basename(file, ".sql")}.sqlite`));
    database.exec(readFileSync(file, "utf8"));
    database.close();
  }
  return storage;
}
