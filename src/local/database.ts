import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { tryDataFolder } from "./data-folder.ts";
import { readDeployments } from "./postgres/deployments.ts";
import { loopbackUrl, queryOnce } from "./postgres/query.ts";
import { OWNER, startPostgres } from "./postgres/start-server.ts";
import { loadSecrets } from "./secrets.ts";

export interface LocalDatabase {
  readonly id: string;
  readonly ownerUrl: string;
  readonly broken?: Promise<string>;
  /** Stops it, if this process started it. */
  stop(): Promise<void>;
}

const NAME = "kindred";

export async function startEmbeddedDatabase(dataFolder: string, durable = true): Promise<LocalDatabase> {
  const { postgresPassword: password } = loadSecrets(dataFolder);
  const postgres = await startPostgres({ folder: join(dataFolder, "postgres"), password, durable });
  return {
    id: "embedded",
    ownerUrl: await postgres.ensureDatabase(NAME),
    broken: postgres.exited.then(() => `Postgres has stopped. See ${postgres.logFile}, and start again.`),
    stop: () => postgres.stop(),
  };
}

export async function useExistingDatabase(ownerUrl: string): Promise<LocalDatabase> {
  const { host, pathname } = new URL(ownerUrl);
  await queryOnce(ownerUrl, "select").catch((error: NodeJS.ErrnoException) => {
    const reason = error.message || error.code;
    throw new Error(
      `Cannot connect to DATABASE_URL at ${host} (${reason}). Mend it, or unset it for embedded Postgres.`,
    );
  });
  return { id: host + pathname, ownerUrl, stop: async () => {} };
}

/** Why a database may hold real data and serve a deployed Worker, if it may. A tunnel can bring one to loopback. */
export async function findRemoteSign(ownerUrl: string): Promise<string | undefined> {
  const url = new URL(ownerUrl);
  // `pg` lets this parameter override the host. A path is a socket's.
  const host = url.searchParams.get("host") ?? decodeURIComponent(url.hostname);
  if (!/^(localhost|127(\.\d+){3}|\[?::1\]?|\/.*)$/i.test(host)) return `${host}, which is not on this machine`;
  await useExistingDatabase(ownerUrl);
  const worker = (await readDeployments(ownerUrl))[0]?.worker;
  return worker && `the database of the deployed Worker ${worker}, or a copy of it`;
}

/** A data folder's database: that of the stack which is running on it, or else started for the caller. */
export async function openLocalDatabase(dataFolder: string): Promise<LocalDatabase> {
  if (tryDataFolder(dataFolder)) return startEmbeddedDatabase(dataFolder);
  try {
    const [, , , port] = (await readFile(join(dataFolder, "postgres/data/postmaster.pid"), "utf8")).split("\n");
    return await useExistingDatabase(loopbackUrl(OWNER, loadSecrets(dataFolder).postgresPassword, Number(port), NAME));
  } catch (cause) {
    const advice = "Wait until it has started, or set DATABASE_URL as it was set for that stack.";
    throw new Error(`The stack on ${dataFolder} has no Postgres of its own running. ${advice}`, { cause });
  }
}
