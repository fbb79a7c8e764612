import { randomUUID } from "node:crypto";
import { readFile, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { isInTransition, loopbackUrl, queryOnce } from "./query.ts";

const timeoutMs = 30_000;

/**
 * Clears what a crash left of an earlier server. The pid in its lock file may be anyone's by now, so it is signalled
 * only when the server on the recorded port proves to be running on this very folder.
 */
export async function clearOrphan(dataFolder: string, password: string): Promise<void> {
  const lockFile = join(dataFolder, "postmaster.pid");
  const deadline = Date.now() + timeoutMs;
  while (Date.now() < deadline) {
    const lock = await readFile(lockFile, "utf8").catch(() => undefined);
    if (lock === undefined) return;
    const [pid = 0, , , port = 0] = lock.split("\n").map(Number);
    const state = pid > 1 && port > 0 ? await identify(dataFolder, password, port) : "gone";
    if (state === "gone") return rm(lockFile, { force: true });
    if (state === "ours") process.kill(pid, "SIGINT");
    await sleep(100);
  }
  throw new Error(`An earlier Postgres still runs on ${dataFolder}. Stop the process named in ${lockFile}.`);
}

async function identify(dataFolder: string, password: string, port: number): Promise<"ours" | "busy" | "gone"> {
  const marker = `marker-${randomUUID()}`;
  await writeFile(join(dataFolder, marker), "");
  try {
    await queryOnce(loopbackUrl("postgres", password, port, "postgres"), "select pg_stat_file($1)", [marker]);
    return "ours";
  } catch (error) {
    return isInTransition(error) ? "busy" : "gone";
  } finally {
    await rm(join(dataFolder, marker));
  }
}
