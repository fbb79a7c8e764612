import { hash } from "node:crypto";
import type { WorkerConfig, WorkerSettings } from "../../local/wrangler/config.ts";

const RATE_LIMITS = ["TENANT_RATE_LIMIT", "AUTH_FAILURE_LIMIT"];
/** The Worker limits anonymous requests without its binding too, so an environment need not repeat that one. */
const OWN_COUNTERS = [...RATE_LIMITS, "PUBLIC_RATE_LIMIT"];
const PUBLIC_FETCH = "global_fetch_strictly_public";
export const LOCAL_STACK = "KINDRED_LOCAL_STACK";

/** Cloudflare's `locationHint` for the regions of AWS and Azure. The first that matches counts. */
const LOCATIONS: readonly (readonly [region: RegExp, hint: string])[] = [
  [/us-west|westus/, "wnam"],
  [/us-east|ca-central|eastus|centralus/, "enam"],
  [/sa-east|brazil/, "sam"],
  [/:eu-|europe|germany/, "weur"],
  [/ap-southeast-[24]|australia/, "oc"],
  [/:ap-|asia|japan/, "apac"],
];

export const hasEvents = ({ durable_objects: objects }: WorkerSettings): boolean =>
  objects?.bindings?.some(({ name }) => name === "EVENTS") ?? false;

/** Refuses a configuration that would leave the deployed Worker unprotected. */
export function checkSettings({ path, environment, settings, topLevel }: WorkerConfig): void {
  if (settings.vars?.[LOCAL_STACK] !== undefined)
    throw new Error(
      `${path} sets ${LOCAL_STACK}, which turns off protections that a deployed Worker needs. Remove it.`,
    );
  if (environment === undefined) return;
  const missing = RATE_LIMITS.filter((name) => !settings.ratelimits?.some((limit) => limit.name === name));
  if (missing.length > 0)
    throw new Error(
      `The environment ${environment} lacks ${missing.join(" and ")}, since an environment inherits no rate limits. ` +
        `Repeat each [[ratelimits]] section of ${path} as [[env.${environment}.ratelimits]].`,
    );
  if (hasEvents(topLevel) && !hasEvents(settings))
    throw new Error(
      `The environment ${environment} lacks the binding EVENTS, since an environment inherits no bindings. ` +
        `Repeat it in ${path} as [[env.${environment}.durable_objects.bindings]].`,
    );
}

/** Smart placement names no place, so the database's region replaces it. */
export function placementFor(
  { settings: { placement } }: WorkerConfig,
  region: string | undefined,
): string | undefined {
  return placement !== undefined && (placement.mode !== "smart" || placement.hint !== undefined) ? undefined : region;
}

/** The safe value of each setting on which the configuration is silent. `region` is the database's. */
export function safeSettings({ name, settings }: WorkerConfig, region: string | undefined): WorkerSettings {
  const { compatibility_flags: flags = [], observability, ratelimits = [], vars } = settings;
  const location = hasEvents(settings) && LOCATIONS.find(([pattern]) => pattern.test(region ?? ""))?.[1];
  const choosesFetch = flags.includes(PUBLIC_FETCH) || flags.includes("global_fetch_private_origin");
  return {
    preview_urls: settings.preview_urls ?? false,
    compatibility_flags: choosesFetch ? flags : [...flags, PUBLIC_FETCH],
    ...(observability && { observability: { redact_query_string: true, ...observability } }),
    // Workers of one account that share a namespace share its counters, as a preview would with production.
    ratelimits: ratelimits.map((limit) =>
      OWN_COUNTERS.includes(limit.name) ? { ...limit, namespace_id: namespaceOf(`${name} ${limit.name}`) } : limit,
    ),
    vars: { ...(location && { EVENTS_LOCATION: location }), ...vars },
  };
}

function namespaceOf(text: string): string {
  return String(1 + (hash("sha256", text, "buffer").readUInt32BE() >>> 2));
}
