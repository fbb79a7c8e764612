import type { Deployment } from "../../local/postgres/deployments.ts";
import type { WorkerConfig } from "../../local/wrangler/config.ts";
import { hasEvents } from "./worker-settings.ts";

/** What tells a preview from production. */
export interface Evidence {
  readonly config: WorkerConfig;
  /** By `--name` or an environment. */
  readonly isChosen: boolean;
  readonly deployments: readonly Deployment[];
  /** Whether it has tenants and another Worker's role. That marks a branch of a database that recorded no deployments. */
  readonly hasOtherRole: boolean;
  /** None for a Worker that doesn't exist yet. */
  readonly secretNames: readonly string[];
}

/**
 * Whether the application's subscribers are to run. They are off for a new Worker on data that another Worker serves,
 * since they would mail that Worker's customers. A Worker that exists never loses them unasked. Gives null where that
 * is open, and doesn't matter yet.
 */
export function chooseSubscribers(given: boolean | undefined, evidence: Evidence): boolean | null {
  const { config, isChosen, deployments, hasOtherRole, secretNames } = evidence;
  if (given !== undefined) return given;
  if (config.settings.vars?.SUBSCRIBERS === "off") return false;
  const decided = deployments.find(({ worker }) => worker === config.name)?.subscribers ?? null;
  if (decided !== null) return decided;
  const other = deployments.find(({ worker }) => worker !== config.name)?.worker;
  const isNew = secretNames.length === 0;
  if (other === undefined && !(hasOtherRole && (isChosen || isNew))) return true;
  // Only a Worker whose subscribers were once off has that secret. Its branch has been reset, or is a new one.
  if (secretNames.includes("SUBSCRIBERS") || (isNew && (isChosen || other !== undefined))) return false;
  if (!hasEvents(config.settings)) return null;
  throw new Error(
    `${other ? `The Worker ${other}` : "Another Worker"} has used this database, or the one that it is a copy of, so ${config.name} may be a preview. ` +
      "If it is, add --subscribers off. If it is production, add --subscribers on. The database remembers the answer.",
  );
}
