import { setTimeout as sleep } from "node:timers/promises";
import { migrate } from "../migrations/migrate.ts";
import { startEmbeddedDatabase, useExistingDatabase } from "./database.ts";
import { startGateway } from "./gateway/gateway.ts";
import { probePort } from "./process/port.ts";
import { loadSecrets } from "./secrets.ts";
import type { LocalSettings } from "./settings.ts";
import { type DevServer, startDevServer } from "./wrangler/dev-server.ts";

export interface StackOptions extends LocalSettings {
  readonly migrations: string;
  /** Where the Worker mounts the API. */
  readonly basePath: string;
  readonly variables?: Readonly<Record<string, string>> | undefined;
  /** False for data that need not survive a power cut. */
  readonly durable?: boolean;
}

export interface LocalStack {
  readonly url: string;
  readonly adminToken: string;
  readonly dataFolder: string;
  /** Tells this database from others that the data folder has been used with. */
  readonly databaseId: string;
  readonly server: DevServer;
  readonly ownerUrl: string;
  /** The migrations that this start applied. */
  readonly applied: readonly string[];
  /** Says which part has stopped, should one do so. */
  readonly broken: Promise<string>;
  stop(): Promise<void>;
}

const portAttempts = 15;

/** Starts the database, migrates it, and serves the Worker over the gateway. The data folder must be the caller's. */
export async function startStack(options: StackOptions): Promise<LocalStack> {
  const { dataFolder, databaseUrl, delayMs, durable } = options;
  const basePath = checkBasePath(options.basePath);
  const port = await awaitPort(options.port);
  const secrets = loadSecrets(dataFolder);
  const adminToken = options.adminToken ?? secrets.adminToken;
  const started: (() => Promise<void>)[] = [];
  const stop = async (): Promise<void> => {
    for (const stopPart of started.splice(0).reverse()) await stopPart();
  };

  try {
    const database = await (databaseUrl
      ? useExistingDatabase(databaseUrl)
      : startEmbeddedDatabase(dataFolder, durable));
    started.push(database.stop);
    const { ownerUrl } = database;
    const { applied, workerUrl } = await migrate({ ownerUrl, folder: options.migrations, role: secrets.role });

    const gateway = await startGateway({ upstream: ownerUrl, delayMs });
    started.push(gateway.close);
    const variables = { ...options.variables, DATABASE_URL: gateway.urlFor(workerUrl), ADMIN_TOKEN: adminToken };
    const server = await startDevServer({ port, basePath, dataFolder, variables });
    started.push(server.stop);

    const serverBroken = server.exited.then(() => "wrangler dev has stopped. Mend any error above and start again.");
    const broken = Promise.race([serverBroken, database.broken ?? serverBroken]);
    return {
      url: server.url,
      adminToken,
      dataFolder,
      databaseId: database.id,
      ownerUrl,
      applied,
      server,
      broken,
      stop,
    };
  } catch (error) {
    await stop();
    throw error;
  }
}

function checkBasePath(path: string): string {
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
