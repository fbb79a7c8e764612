import { type Deployment, readDeployments } from "../../local/postgres/deployments.ts";
import { queryOnce } from "../../local/postgres/query.ts";
import { readWorkerConfig, type WorkerChoice } from "../../local/wrangler/config.ts";
import { buildWorker, type RemoteWorker } from "../../local/wrangler/remote.ts";
import { readRecord } from "./deployment-record.ts";
import type { DatabaseLocation } from "./locate-database.ts";
import { type ChosenRole, chooseWorkerRole } from "./worker-role.ts";
import { checkSettings, placementFor, safeSettings } from "./worker-settings.ts";

export interface PrepareOptions extends WorkerChoice {
  readonly database: DatabaseLocation;
  readonly role: string;
  readonly keepPlacement?: boolean | undefined;
  readonly switchDatabase?: boolean | undefined;
  /** The path of wrangler's script. */
  readonly wrangler: string;
  print(line: string): void;
}

export interface Prepared {
  readonly worker: RemoteWorker;
  readonly role: ChosenRole;
  readonly deployments: readonly Deployment[];
}

/** The steps that change nothing and need no Cloudflare account. */
export async function prepare(options: PrepareOptions): Promise<Prepared> {
  const { database, name, env, wrangler, print } = options;
  const config = readWorkerConfig({ name, env });
  checkSettings(config);
  await queryOnce(database.ownerUrl, "select").catch((error: NodeJS.ErrnoException) => {
    throw new Error(`Cannot connect to DATABASE_URL at ${database.name} (${error.message || error.code}).`);
  });
  const deployments = await readDeployments(database.ownerUrl);
  // A branch remembers where its parent's Worker was, which a fresh checkout doesn't.
  const previous = [readRecord(config.name), deployments.find(({ worker }) => worker === config.name)]
    .map((record) => record?.database)
    .find((one) => one !== undefined && one !== database.name);
  if (previous !== undefined && !options.switchDatabase) {
    throw new Error(
      `The Worker ${config.name} was last deployed on ${previous}, and DATABASE_URL names ${database.name}. ` +
        "For a preview, give it another --name. To move this Worker, add --switch-database.",
    );
  }
  const role = await chooseWorkerRole(database, options.role);
  const region = options.keepPlacement ? undefined : placementFor(config, database.region);

  print(`Worker       ${config.name}`);
  print(`Database     ${new URL(database.pooledUrl).host}${new URL(database.pooledUrl).pathname}`);
  print(`Role         ${role.name}${role.exists ? "" : " (new)"}`);
  print(`Placement    ${region ?? "as configured"}`);
  const changes = { ...safeSettings(config, database.region), ...(region && { placement: { region } }) };
  const worker = { name, env, wrangler, config, changes };
  await buildWorker(worker);
  return { worker, role, deployments };
}
