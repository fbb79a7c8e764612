import { readFile } from "node:fs/promises";
import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import pg from "pg";
import type { Child } from "../process/child.ts";
import { probePort } from "../process/port.ts";
import { ensureCluster } from "./create-cluster.ts";
import { clearOrphan } from "./orphan.ts";
import { loopbackUrl, queryOnce } from "./query.ts";
import { createLauncher, type Launcher } from "./run-as-user.ts";

export interface PostgresOptions {
  /** Holds the cluster, and must be the caller's alone. The log is beside it, with `.log` added. */
  readonly folder: string;
  /** Of the owner and the superuser. It is set on the first start, and later starts must repeat it. */
  readonly password: string;
  /** A free one unless given. */
  readonly port?: number;
  /** False turns fsync off, for data that need not survive a power cut. */
  readonly durable?: boolean;
}

export interface Postgres {
  readonly port: number;
  /** The owner's URL for the maintenance database. */
  readonly url: string;
  readonly logFile: string;
  readonly exited: Promise<unknown>;
  /** Creates a database unless it exists, and gives its owner's URL. */
  ensureDatabase(name: string): Promise<string>;
  /** A clean shutdown, or with `SIGKILL` a crash. */
  stop(signal?: NodeJS.Signals): Promise<void>;
}

export const OWNER = "kindred_owner";
const startAttempts = 5;
const startTimeoutMs = 120_000;

/** Starts embedded Postgres on loopback, with an owner that has the powers of Neon's and is no superuser. */
export async function startPostgres(options: PostgresOptions): Promise<Postgres> {
  const { password, durable = true } = options;
  const launcher = createLauncher(resolve(options.folder));
  await ensureCluster(launcher, password, durable);
  await clearOrphan(join(launcher.folder, "data"), password);
  const { server, port } = await startServer(launcher, options);
  await ensureOwner(loopbackUrl("postgres", password, port, "postgres"), password);

  const url = loopbackUrl(OWNER, password, port, "postgres");
  return {
    port,
    url,
    logFile: launcher.logFile,
    exited: server.exited,
    stop: server.stop,
    async ensureDatabase(name: string): Promise<string> {
      const found = await queryOnce(url, "select from pg_database where datname = $1", [name]);
      if (found.length === 0) await queryOnce(url, `create database ${pg.escapeIdentifier(name)}`);
      return loopbackUrl(OWNER, password, port, name);
    },
  };
}

/** Tries again because a free port can be taken meanwhile, and a crashed server's backends need a moment to end. */
async function startServer(launcher: Launcher, options: PostgresOptions): Promise<{ server: Child; port: number }> {
  for (let attempt = 1; attempt <= startAttempts; attempt++) {
    const port = options.port ?? (await probePort(0));
    const server = await launcher.launch("postgres", [
      ...["-D", `${launcher.folderForPostgres}/data`],
      `--port=${port}`,
      "--listen_addresses=127.0.0.1",
      "--unix_socket_directories=",
      "--max_connections=200",
      "--timezone=UTC",
      `--fsync=${options.durable ?? true}`,
    ]);
    if (await becomesReady(server, loopbackUrl("postgres", options.password, port, "postgres"), launcher.folder)) {
      return { server, port };
    }
    await sleep(200 * attempt);
  }
  throw new Error(`Postgres did not start on ${launcher.folder}:\n${await readFile(launcher.logFile, "utf8")}`);
}

async function becomesReady(server: Child, superuserUrl: string, folder: string): Promise<boolean> {
  const deadline = Date.now() + startTimeoutMs;
  while (server.running) {
    try {
      await queryOnce(superuserUrl, "select");
      return true;
    } catch (error) {
      const wrongPassword = error instanceof pg.DatabaseError && error.code === "28P01";
      if (wrongPassword || Date.now() > deadline) {
        await server.stop();
        throw new Error(
          `Postgres on ${folder} lets nobody in (${String(error)}). To start afresh, delete that folder.`,
        );
      }
      await sleep(25);
    }
  }
  return false;
}

async function ensureOwner(superuserUrl: string, password: string): Promise<void> {
  const found = await queryOnce(superuserUrl, "select from pg_roles where rolname = $1", [OWNER]);
  if (found.length > 0) return;
  const powers = "login bypassrls createrole createdb";
  await queryOnce(superuserUrl, `create role ${OWNER} ${powers} password ${pg.escapeLiteral(password)}`);
}
