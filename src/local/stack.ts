import { hash } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { type MigrateOptions, migrate } from "../migrations/migrate.ts";
import { startEmbeddedDatabase, useExistingDatabase } from "./database.ts";
import { startGateway } from "./gateway/gateway.ts";
import { probePort } from "./process/port.ts";
import { loadSecrets } from "./secrets.ts";
import type { LocalSettings } from "./settings.ts";
import { type DevServer, type DevServerOptions, startDevServer } from "./wrangler/dev-server.ts";

export interface StackOptions extends LocalSettings, Pick<MigrateOptions, "schema" | "live" | "onProgress"> {
  readonly migrations: string;
  /** Where the Worker mounts the API. */
  readonly basePath: string;
  readonly variables?: Readonly<Record<string, string>> | undefined;
  /** False for data that need not survive a power cut. */
  readonly durable?: boolean;
  /** Is given each mail that the Worker sends. */
  readonly onMail?: DevServerOptions["onMail"];
}

/** The parts that no mistake in the application can stop: Postgres and the gateway. */
export interface Services {
  /** Where the API is served, once the Worker runs. */
  readonly url: string;
  readonly adminToken: string;
  readonly dataFolder: string;
  /** Tells this database from others that the data folder has been used with. */
  readonly databaseId: string;
  readonly ownerUrl: string;
  /** Says that Postgres has stopped, should it do so. */
  readonly broken: Promise<string>;
  /** Applies the migrations that are due, and gives their names. */
  migrate(): Promise<string[]>;
  /** Each start serves the same URL. The last one must have stopped. */
  startWorker(): Promise<DevServer>;
  stop(): Promise<void>;
}

export type LocalStack = Pick<Services, "url" | "adminToken" | "dataFolder" | "databaseId" | "ownerUrl" | "stop">;

const portAttempts = 15;

/** Starts the database, migrates it, and serves the Worker over the gateway. The data folder must be the caller's. */
export async function startStack(options: StackOptions): Promise<LocalStack> {
  const services = await startServices(options);
  try {
    await services.migrate();
    const worker = await services.startWorker();
    return { ...services, stop: () => worker.stop().then(services.stop) };
  } catch (error) {
    await services.stop();
    throw error;
  }
}

export async function startServices(options: StackOptions): Promise<Services> {
  const { dataFolder, databaseUrl, delayMs, durable, schema, live, onMail, onProgress = () => {} } = options;
  const basePath = checkBasePath(options.basePath);
  const port = await awaitPort(options.port);
  const { role, ...secrets } = loadSecrets(dataFolder);
  const adminToken = options.adminToken ?? secrets.adminToken;

  const database = await (databaseUrl ? useExistingDatabase(databaseUrl) : startEmbeddedDatabase(dataFolder, durable));
  const { ownerUrl } = database;
  const gateway = await startGateway({ upstream: ownerUrl, delayMs }).catch(async (error: unknown) => {
    await database.stop();
    throw error;
  });
  const workerUrl = Object.assign(new URL(ownerUrl), { username: role.name, password: role.password }).href;
  const variables = {
    ...options.variables,
    DATABASE_URL: gateway.urlFor(workerUrl),
    ADMIN_TOKEN: adminToken,
    // It lasts as long as the data folder, so that people stay signed in over a restart.
    SIGN_IN_SECRET: hash("sha256", `sign-in ${secrets.postgresPassword}`),
    // In place of the deployment's address, which wrangler.toml may name.
    PUBLIC_ORIGIN: options.variables?.PUBLIC_ORIGIN ?? `http://127.0.0.1:${port}`,
    KINDRED_LOCAL_STACK: "true",
  };
  let stopped: Promise<void> | undefined;
  return {
    url: `http://127.0.0.1:${port}${basePath}`,
    adminToken,
    dataFolder,
    databaseId: database.id,
    ownerUrl,
    broken: database.broken ?? new Promise(() => {}),
    migrate: async () =>
      (await migrate({ ownerUrl, folder: options.migrations, role, schema, live, onProgress })).applied,
    startWorker: async () => startDevServer({ port: await awaitPort(port), basePath, dataFolder, variables, onMail }),
    stop: () => (stopped ??= gateway.close().then(database.stop)),
  };
}

export function checkBasePath(path: string): string {
  if (/^(\/[^/?#]+)*\/?$/.test(path)) return path.replace(/\/$/, "");
  throw new Error(`The base path is ${JSON.stringify(path)}. Write it as /backend.`);
}

/** The processes of a stack that has just crashed may hold its port for a moment longer. */
async function awaitPort(port: number): Promise<number> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await probePort(port);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code !== "EADDRINUSE") throw new Error(`Cannot listen on port ${port} (${code}). Set PORT to another.`);
      if (attempt === portAttempts)
        throw new Error(`Port ${port} is in use. Stop what holds it, or set PORT to another.`);
      await sleep(100);
    }
  }
}
