import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { saveDeployment } from "../../local/postgres/deployments.ts";
import { queryOnce } from "../../local/postgres/query.ts";
import { listSecretNames, setSecrets, uploadWorker } from "../../local/wrangler/remote.ts";
import { migrate } from "../../migrations/migrate.ts";
import { apiUrl, createApiClient } from "../api-client.ts";
import { listSteps, progressPrinter } from "../migrations/progress.ts";
import { checkGivenAdminToken, chooseAdminToken } from "./admin-token.ts";
import { awaitWorker, requireDeployment } from "./await-worker.ts";
import { checkDeployment } from "./check/check-deployment.ts";
import type { Samples } from "./check/sample-entities.ts";
import { readRecord, recordFile, saveRecord } from "./deployment-record.ts";
import { dueMigrations, type Migrations } from "./due-migrations.ts";
import { type PrepareOptions, prepare } from "./prepare.ts";
import { chooseSignInSecrets } from "./sign-in-secrets.ts";
import { chooseSubscribers } from "./subscribers.ts";
import { otherWorkerRoles, urlAs } from "./worker-role.ts";
import { LOCAL_STACK } from "./worker-settings.ts";

export interface DeployOptions extends PrepareOptions {
  readonly migrations: Migrations;
  readonly adminToken?: string | undefined;
  /** Where the API is checked. Unless given, at `basePath` of the address that wrangler reports. */
  readonly url?: URL | undefined;
  readonly basePath: string;
  readonly samples: Samples;
  readonly subscribers?: boolean | undefined;
  readonly allowDowntime?: boolean | undefined;
  readonly allowRewrite?: boolean | undefined;
  readonly dryRun?: boolean | undefined;
  /** How long the uploaded Worker may take to answer. */
  readonly patienceMs: number;
  /** How long after the check the old version may still be serving requests elsewhere. */
  readonly graceMs: number;
}

/** Whatever can refuse does so before the first change, and each change is safe to make twice. */
export async function deploy(options: DeployOptions): Promise<void> {
  const { database, migrations, allowDowntime, allowRewrite, print } = options;
  const { ownerUrl } = database;
  checkGivenAdminToken(options.adminToken);
  const { worker, role, deployments } = await prepare(options);
  if (options.dryRun) {
    const due = await dueMigrations(ownerUrl, migrations);
    print(due.length > 0 ? `Would apply ${due.join(", ")}.` : "No migration is due.");
    return print("The Worker builds. This was a dry run: nothing was changed, and Cloudflare was not asked.");
  }

  const { config, changes } = worker;
  const { name } = config;
  const record = readRecord(name);
  const secretNames = await listSecretNames(worker);
  if (secretNames.includes(LOCAL_STACK))
    throw new Error(`The Worker has the secret ${LOCAL_STACK}, which turns off protections that it needs. Delete it.`);
  const admin = chooseAdminToken(options.adminToken, { name, record, secretNames });
  const otherRoles = await otherWorkerRoles(ownerUrl, role);
  // A role that took the wanted name, and has the password that this address leads to, was made for this very database.
  const isOriginal = role.exists && role.name === options.role;
  const hasOtherRole = otherRoles.length > 0 && !isOriginal && (await hasTenants(ownerUrl));
  const isChosen = (options.name ?? config.environment) !== undefined;
  const subscribers = chooseSubscribers(options.subscribers, {
    config,
    isChosen,
    deployments,
    hasOtherRole,
    secretNames,
  });
  const isTokenKept = options.adminToken === undefined || record.adminToken !== undefined;
  // Before the upload, which may succeed without this process learning of it.
  if (options.adminToken === undefined) saveRecord(name, { ...record, adminToken: admin.token });

  const migration = { ...migrations, ownerUrl, role, allowRewrite, onProgress: progressPrinter(print) };
  const { applied, postponed } = await migrate({ ...migration, live: { phase: "before", allowDowntime } });
  await saveDeployment(ownerUrl, { worker: name, database: database.name, subscribers });
  print(applied.length > 0 ? `Applied ${applied.join(", ")}.` : "No migration is due.");
  for (const text of listSteps("These steps wait until the new Worker has passed its check:", postponed)) print(text);

  const deployment = randomUUID();
  const vars: Record<string, unknown> = { ...changes.vars, KINDRED_DEPLOYMENT: deployment };
  const hasNewUrl = options.url !== undefined && options.url.origin !== URL.parse(record.url ?? "")?.origin;
  const signIn = await chooseSignInSecrets(ownerUrl, [...secretNames, ...Object.keys(vars)], hasNewUrl);
  const secrets: Record<string, string> = {
    ...signIn.withUpload,
    DATABASE_URL: urlAs(database.pooledUrl, role),
    ...(admin.isUploaded && { ADMIN_TOKEN: admin.token }),
  };
  // A secret outlives a plain `wrangler deploy`. It can't share its name with a variable.
  if (subscribers === false || "SUBSCRIBERS" in vars || secretNames.includes("SUBSCRIBERS"))
    ("SUBSCRIBERS" in vars ? vars : secrets).SUBSCRIBERS = subscribers === false ? "off" : "on";
  const address = await uploadWorker({ ...worker, changes: { ...changes, vars } }, secrets);
  const url = options.url ?? (address === undefined ? undefined : apiUrl(address + options.basePath));
  const shownUrl = url?.href.replace(/\/$/, "");
  saveRecord(name, { database: database.name, url: shownUrl, adminToken: isTokenKept ? admin.token : undefined });
  if (subscribers === false)
    print(`Subscribers are off in ${name}, as in any preview. To run them, deploy with --subscribers on.`);
  if (!url) throw new Error("The Worker is deployed, but has only routes, so it was not checked. Give its --url.");
  const lateSecrets = signIn.afterUpload(url);
  if (lateSecrets) await setSecrets(worker, lateSecrets);

  print(`Checking ${shownUrl}`);
  try {
    const client = createApiClient(url, admin.token);
    await awaitWorker(client, deployment, options.patienceMs);
    await checkDeployment({ url, admin: client, samples: options.samples, print });
    if (postponed.length > 0) {
      print(`Giving the old version ${options.graceMs / 1_000} seconds to finish its requests.`);
      await sleep(options.graceMs);
    }
    // Someone may have deployed or rolled back meanwhile.
    await requireDeployment(client, deployment);
  } catch (cause) {
    const kept = postponed.length > 0 ? " The waiting steps have not run." : "";
    throw new Error(`The Worker is deployed, but its check failed. ${(cause as Error).message}${kept}`, { cause });
  }
  if (postponed.length > 0) {
    const { finished } = await migrate({ ...migration, live: { phase: "after" } }).catch((cause: Error) => {
      throw new Error(`The Worker is deployed and has passed its check. ${cause.message}`, { cause });
    });
    for (const text of listSteps("Ran the steps that were waiting:", finished)) print(text);
  }

  print(`\n${name} is live at ${shownUrl}`);
  if (isTokenKept) print(`Its admin token is in ${recordFile(name)}. Keep a copy: Cloudflare won't show it.`);
  for (const other of otherRoles)
    print(`The role ${other} can log in too. If no Worker uses it, run as the owner: alter role "${other}" nologin`);
}

async function hasTenants(ownerUrl: string): Promise<boolean> {
  return (await queryOnce(ownerUrl, "select from kindred.tenants limit 1")).length > 0;
}
