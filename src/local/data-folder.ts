import { mkdirSync } from "node:fs";
import { join } from "node:path";
import type { DatabaseSync } from "node:sqlite";

const sqliteBusy = 5;

/** Collecting a handle would release its lock. */
const heldLocks: DatabaseSync[] = [];

export function claimDataFolder(folder: string): void {
  if (tryDataFolder(folder)) return;
  throw new Error(
    `Another stack is running on ${folder}. Stop it, or give this one its own KINDRED_DATA_DIR and PORT.`,
  );
}

/**
 * Makes the data folder and takes it for the life of this process, unless another has it. SQLite is Node's only way to
 * a file lock of the operating system, which, unlike a pid file, cannot go stale.
 */
export function tryDataFolder(folder: string): boolean {
  // Not imported, so that `--help` can load this file on Node 20.
  const sqlite = process.getBuiltinModule("node:sqlite");
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    const lock = new sqlite.DatabaseSync(join(folder, "lock"));
    lock.exec("pragma journal_mode = memory; begin exclusive");
    heldLocks.push(lock);
    return true;
  } catch (error) {
    const { errcode, message } = error as Error & { errcode?: number };
    if (errcode === sqliteBusy) return false;
    throw new Error(`Cannot keep data in ${folder} (${message}). Set KINDRED_DATA_DIR to a folder you can write to.`);
  }
}
