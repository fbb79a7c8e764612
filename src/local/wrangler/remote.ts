import { randomUUID } from "node:crypto";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { text } from "node:stream/consumers";
import { stripVTControlCharacters } from "node:util";
import { type Child, startChild } from "../process/child.ts";
import { startWatchdog } from "../process/watchdog.ts";
import type { WorkerChoice, WorkerConfig, WorkerSettings } from "./config.ts";
import { offlineEnvironment } from "./invocation.ts";

export interface RemoteWorker extends WorkerChoice {
  /** The path of wrangler's script. */
  readonly wrangler: string;
  readonly config: WorkerConfig;
  /** What is deployed in place of the configuration's own settings. */
  readonly changes: WorkerSettings;
}

/** Wrangler hands its environment to the project's build command, which has no use for these. */
const WITHHELD = { DATABASE_URL: undefined, ADMIN_TOKEN: undefined };

const NO_DEPLOYMENT = "none";

/** Otherwise Durable Objects run the old code for up to five minutes, on tables that it may no longer fit. */
const UPDATE_OBJECTS = "--durable-objects-code-update-mode=immediate";

/** Builds the Worker and checks its configuration. It needs no account, and sends nothing. */
export function buildWorker(worker: RemoteWorker): Promise<void> {
  return withDeployFlags(worker, async (flags, scratch) => {
    const words = ["deploy", "--dry-run", ...flags];
    const { code, stderr } = await captureWrangler(worker, words, offlineEnvironment(scratch));
    if (code !== 0) throw new Error(`The Worker can't be built, so nothing was changed.\n${stderr}`);
  });
}

/** The names of the deployed Worker's secrets: none before its first deploy. */
export async function listSecretNames(worker: RemoteWorker): Promise<string[]> {
  const words = ["secret", "list", "--format=json", ...choiceFlags(worker)];
  const { code, stdout, stderr } = await captureWrangler(worker, words, process.env);
  if (code !== 0 && /Worker ".*not found\./.test(stderr)) return [];
  // Notices may come before the list, and after it.
  const [list] = /^\[(?:\]|$.*^\])/ms.exec(stdout) ?? [];
  if (code === 0 && list) return (JSON.parse(list) as { name: string }[]).map(({ name }) => name);
  const advice = "If you are not signed in, run `npx wrangler login`, or set CLOUDFLARE_API_TOKEN.";
  throw new Error(`Wrangler can't list the Worker's secrets, so nothing was changed. ${advice}\n${stderr || stdout}`);
}

/**
 * Uploads the code and the secrets as one version, so no Worker ever runs with only one of them. Other secrets stay.
 * Gives the Worker's own URL, if it has one.
 */
export async function uploadWorker(
  worker: RemoteWorker,
  secrets: Readonly<Record<string, string>>,
): Promise<string | undefined> {
  const before = await liveDeployment(worker);
  return withDeployFlags(worker, async (flags, scratch) => {
    const [secretsFile, outputFile] = [join(scratch, "secrets.json"), join(scratch, "output.ndjson")];
    writeFileSync(secretsFile, JSON.stringify(secrets), { mode: 0o600 });
    const words = ["deploy", ...flags, `--secrets-file=${secretsFile}`];
    const env = { ...process.env, WRANGLER_OUTPUT_FILE_PATH: outputFile };
    const code = await (await startWrangler(worker, words, env, "inherit")).exited;
    const targets = code === 0 ? deployedTargets(outputFile) : undefined;
    if (targets) return urlAmong(targets);
    const outcome = describeFailedUpload(before, await liveDeployment(worker));
    throw new Error(`The database is migrated${outcome} Mend what wrangler says above, and deploy again.`);
  });
}

/** Adds secrets to the deployed Worker, as a new version with the same code. */
export function setSecrets(worker: RemoteWorker, secrets: Readonly<Record<string, string>>): Promise<void> {
  return withDeployFlags(worker, async (_flags, scratch) => {
    const file = join(scratch, "secrets.json");
    writeFileSync(file, JSON.stringify(secrets), { mode: 0o600 });
    const { code, stderr } = await captureWrangler(
      worker,
      ["secret", "bulk", file, ...choiceFlags(worker)],
      process.env,
    );
    if (code === 0) return;
    throw new Error(
      `The Worker is deployed, but ${Object.keys(secrets).join(", ")} was not set. Deploy again.\n${stderr}`,
    );
  });
}

/** Wrangler makes a version live before it sets the routes and triggers, and reports nothing if it fails in between. */
function describeFailedUpload(before: string | undefined, after: string | undefined): string {
  const risk = "It has not been checked, and its routes and Cron Triggers may be missing or out of date.";
  if (after === NO_DEPLOYMENT || (after !== undefined && after === before)) return ", but wrangler did not deploy.";
  if (after !== undefined && before !== undefined)
    return ` and the new version is live, but wrangler then failed. ${risk}`;
  return `, but wrangler failed, and Cloudflare does not say which version is live. The new one may be. ${risk}`;
}

/** The id of the deployment that serves requests. Nothing if Cloudflare doesn't say. */
async function liveDeployment(worker: RemoteWorker): Promise<string | undefined> {
  const words = ["deployments", "status", "--json", ...choiceFlags(worker)];
  const { code, stdout, stderr } = await captureWrangler(worker, words, process.env);
  // 10007 is the API's code for a Worker that doesn't exist.
  if (code !== 0) return /has no deployments|code: 10007/.test(stderr) ? NO_DEPLOYMENT : undefined;
  return /^ {2}"id": "(.+)"/m.exec(stdout)?.[1];
}

/** Wrangler also ends with 0 when one of its questions is declined, but then names no version. */
function deployedTargets(outputFile: string): string[] | undefined {
  const lines = existsSync(outputFile) ? readFileSync(outputFile, "utf8").split("\n").filter(Boolean) : [];
  const entries: { type: string; version_id?: string | null; targets?: string[] }[] = lines.map((line) =>
    JSON.parse(line),
  );
  const entry = entries.findLast(({ type }) => type === "deploy");
  return entry?.version_id ? (entry.targets ?? []) : undefined;
}

/** Targets are also schedules and route patterns. A new custom domain may lack its certificate, so it comes second. */
function urlAmong(targets: readonly string[]): string | undefined {
  const domain = targets.map((target) => /^(\S+) \(custom domain/.exec(target)?.[1]).find(Boolean);
  return targets.find((target) => /^https?:\/\/[^\s*/]+$/.test(target)) ?? (domain && `https://${domain}`);
}

/** Gives `work` the flags of `wrangler deploy`, and a private folder that goes even if this process is killed. */
async function withDeployFlags<Result>(
  worker: RemoteWorker,
  work: (flags: string[], scratch: string) => Promise<Result>,
): Promise<Result> {
  const { config, changes } = worker;
  const scratch = mkdtempSync(join(tmpdir(), "kindred-deploy-"));
  // Most of these settings have no flag. The copy lies beside the original, since the paths in it are relative.
  const changedConfig = join(dirname(config.path), `.wrangler-${randomUUID()}.json`);
  const cancelWatchdog = startWatchdog('rm -rf "$1" "$2"', [scratch, changedConfig]);
  try {
    writeFileSync(changedConfig, config.changedBy(changes));
    return await work([...choiceFlags(worker), UPDATE_OBJECTS, `--config=${changedConfig}`], scratch);
  } finally {
    for (const path of [scratch, changedConfig]) rmSync(path, { recursive: true, force: true });
    await cancelWatchdog();
  }
}

function choiceFlags({ name, env }: WorkerChoice): string[] {
  return [...(name === undefined ? [] : [`--name=${name}`]), ...(env === undefined ? [] : [`--env=${env}`])];
}

function startWrangler(
  { wrangler }: RemoteWorker,
  words: readonly string[],
  env: NodeJS.ProcessEnv,
  stdio: "inherit" | ["ignore", "pipe", "pipe"],
): Promise<Child> {
  return startChild(process.execPath, [wrangler, ...words], { env: { ...env, ...WITHHELD }, stdio });
}

async function captureWrangler(
  worker: RemoteWorker,
  words: readonly string[],
  env: NodeJS.ProcessEnv,
): Promise<{ code: number | null; stdout: string; stderr: string }> {
  // A quieter level would leave out the answer too.
  const child = await startWrangler(worker, words, { ...env, WRANGLER_LOG: "log" }, ["ignore", "pipe", "pipe"]);
  const [stdout = "", stderr = ""] = await Promise.all(
    [child.process.stdout, child.process.stderr].map(async (stream) =>
      stream ? stripVTControlCharacters(await text(stream)).trim() : "",
    ),
  );
  return { code: await child.exited, stdout, stderr };
}
