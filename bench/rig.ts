import { type ChildProcess, fork } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, join, parse } from "node:path";
import { build } from "esbuild";
import { convertV4MiniflareOptions, Miniflare } from "miniflare";
import { startPostgres } from "../src/local/postgres/start-server.ts";
import { bundleWorker } from "../src/local/wrangler/bundle.ts";
import { migrate } from "../src/migrations/migrate.ts";

export interface Database {
  readonly ownerUrl: string;
  readonly workerUrl: string;
}

type Variables = Readonly<Record<string, string>>;

/** One Postgres, and all that is started in front of it. Everything listens on loopback. */
export interface Rig {
  readonly folder: string;
  /** The reference app, as `wrangler deploy` would upload it. */
  readonly kindred: string;
  /** A new database with the reference app's tables. */
  database(name: string): Promise<Database>;
  /** Gives the gateway's port. */
  gateway(delayMs: number): Promise<number>;
  /** How many round trips the gateway at this port has served. */
  roundTrips(gateway: number): Promise<number>;
  /** Runs a bundle in workerd, and gives its origin. */
  worker(script: string, database: Database, gateway: number, variables?: Variables): Promise<string>;
  /** Runs the reference app in a workerd that dies if it needs more memory than a hosted Worker has. */
  inspectedWorker(
    database: Database,
    gateway: number,
    variables: Variables,
    script?: string,
  ): Promise<{ origin: string; inspector: URL }>;
  bundle(entry: string): Promise<string>;
  /** Ends the Workers and gateways that are running. */
  clear(): Promise<void>;
  stop(): Promise<void>;
}

export async function startRig(): Promise<Rig> {
  const folder = await mkdtemp(join(tmpdir(), "kindred-bench-"));
  const kindred = await bundleWorker("src/app/worker.ts", join(folder, "kindred"));
  const postgres = await startPostgres({ folder: join(folder, "postgres"), password: randomUUID(), durable: false });
  const running: (() => unknown)[] = [];
  const gateways = new Map<number, ChildProcess>();
  const clear = async (): Promise<void> => void (await Promise.allSettled(running.splice(0).map((end) => end())));
  const start = (
    script: string,
    { workerUrl }: Database,
    gateway: number,
    variables?: Variables,
    inspectorPort?: number,
  ): Miniflare => {
    const DATABASE_URL = Object.assign(new URL(workerUrl), { port: gateway }).href;
    const miniflare = createIsolate(script, { ...variables, DATABASE_URL }, inspectorPort);
    running.push(() => miniflare.dispose());
    return miniflare;
  };
  return {
    folder,
    kindred,
    clear,
    database: async (name) => {
      const ownerUrl = await postgres.ensureDatabase(name);
      const role = { name: `${name}_worker`, password: randomUUID() };
      return { ownerUrl, workerUrl: (await migrate({ ownerUrl, folder: "drizzle", role })).workerUrl };
    },
    gateway: async (delayMs) => {
      const child = fork("bench/gateway.ts", [`postgres://127.0.0.1:${postgres.port}`, String(delayMs)]);
      running.push(() => child.kill());
      const port = await nextMessage(child);
      gateways.set(port, child);
      return port;
    },
    roundTrips: (gateway) => {
      const child = gateways.get(gateway) as ChildProcess;
      child.send("count");
      return nextMessage(child);
    },
    worker: async (...args) => (await start(...args).ready).origin,
    inspectedWorker: async (database, gateway, variables, script = kindred) => {
      // A local workerd has no memory limit, and would collect its garbage late.
      process.env.MINIFLARE_WORKERD_V8_FLAGS = "--max-old-space-size=64 --max-semi-space-size=4";
      const miniflare = start(script, database, gateway, variables, 0);
      const { origin } = await miniflare.ready.finally(() => delete process.env.MINIFLARE_WORKERD_V8_FLAGS);
      return { origin, inspector: new URL("/core:user:bench", await miniflare.getInspectorURL()) };
    },
    bundle: (entry) => bundle(entry, join(folder, `${parse(entry).name}.js`)),
    stop: async () => {
      await clear();
      await postgres.stop();
      await rm(folder, { recursive: true, force: true });
    },
  };
}

async function nextMessage(child: ChildProcess): Promise<number> {
  return (await once(child, "message", { signal: AbortSignal.timeout(60_000) }))[0];
}

function createIsolate(script: string, bindings: Variables, inspectorPort?: number): Miniflare {
  return new Miniflare(
    convertV4MiniflareOptions({
      modules: [{ type: "ESModule", path: script }],
      modulesRoot: dirname(script),
      compatibilityDate: /^compatibility_date = "(.+)"/m.exec(readFileSync("wrangler.toml", "utf8"))?.[1],
      bindings: { ...bindings, KINDRED_LOCAL_STACK: "true" },
      durableObjects: /\bas Events\b/.test(readFileSync(script, "utf8"))
        ? { EVENTS: { className: "Events", useSQLite: true } }
        : {},
      // Kindred writes its line for each request, and nobody reads it.
      handleStructuredLogs: ({ level, message }) => void (level === "error" && console.error(message)),
      host: "127.0.0.1",
      port: 0,
      name: "bench",
      ...(inspectorPort !== undefined && { inspectorPort }),
      cf: false,
    }),
  );
}

/** With the options that wrangler gives esbuild. A peer's `pg` becomes Neon's driver, which has the same interface. */
async function bundle(entry: string, outfile: string): Promise<string> {
  await build({
    entryPoints: [entry],
    outfile,
    bundle: true,
    minify: true,
    keepNames: false,
    format: "esm",
    target: "es2024",
    conditions: ["workerd", "worker", "browser"],
    external: ["node:*", "async_hooks", "crypto", "fs", "path"],
    alias: {
      pg: "./bench/contenders/pg.ts",
      "kindred-api": "./src/index.ts",
      "kindred-api/events": "./src/events/index.ts",
      "kindred-api/sign-in": "./src/sign-in/index.ts",
      "kindred-api/sign-in/tables": "./src/sign-in/tables/index.ts",
      "kindred-api/xlsx": "./src/xlsx/index.ts",
    },
    nodePaths: ["node_modules"],
  });
  return outfile;
}
