import { existsSync } from "node:fs";
import { readFile, rename, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import type { Launcher } from "./run-as-user.ts";

/** Creates the cluster in the folder's `data` unless it is there. It gets that name only once it is whole. */
export async function ensureCluster(launcher: Launcher, password: string, durable: boolean): Promise<void> {
  const { folder, folderForPostgres } = launcher;
  if (existsSync(join(folder, "data"))) return;

  const unfinished = join(folder, "unfinished");
  const passwordFile = join(folder, "password");
  for (const leftover of [unfinished, passwordFile]) await rm(leftover, { recursive: true, force: true });
  await writeFile(passwordFile, password, { mode: 0o600, flag: "wx" });
  launcher.handOver(passwordFile);
  const initdb = await launcher.launch("initdb", [
    `--pgdata=${folderForPostgres}/unfinished`,
    `--pwfile=${folderForPostgres}/password`,
    "--username=postgres",
    "--auth=scram-sha-256",
    "--encoding=UTF8",
    // The builtin provider knows Unicode's cases without any of the machine's locales.
    "--locale=C",
    "--locale-provider=builtin",
    "--builtin-locale=C.UTF-8",
    ...(durable ? [] : ["--no-sync"]),
  ]);
  const code = await initdb.exited;
  await rm(passwordFile);
  if (code !== 0) {
    throw new Error(`Postgres could not create its files in ${folder}:\n${await readFile(launcher.logFile, "utf8")}`);
  }
  await rename(unfinished, join(folder, "data"));
}
