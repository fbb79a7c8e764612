import { readFileSync } from "node:fs";
import { dirname } from "node:path";
import { convertV4MiniflareOptions, Miniflare } from "miniflare";

export interface IsolateOptions {
  /** The Worker's name, from which the ids of its Durable Objects follow. */
  readonly name?: string;
  readonly bindings: Record<string, string>;
  readonly ratelimits?: Awaited<ReturnType<typeof configuredRateLimits>>;
  /** A folder in which Durable Objects outlive the isolate. */
  readonly storage?: string;
  /** Leaves out the binding that a Worker with events needs. */
  readonly isUnbound?: boolean;
  /** Takes the line that the Worker logs for each request, for a mail, or for a listener's fault. All else that it prints is shown. */
  onLogLine(line: string): void;
}

/** Runs a bundled Worker in an isolate of its own, on a free loopback port. */
export function createMiniflare(
  script: string,
  { name, bindings, ratelimits, storage, isUnbound, onLogLine }: IsolateOptions,
): Miniflare {
  const hasEvents = !isUnbound && /\bas Events\b|^export \{\s+Events,/m.test(readFileSync(script, "utf8"));
  return new Miniflare(
    convertV4MiniflareOptions({
      name,
      modules: [{ type: "ESModule", path: script }],
      modulesRoot: dirname(script),
      compatibilityDate: /^compatibility_date = "(.+)"/m.exec(readFileSync("wrangler.toml", "utf8"))?.[1],
      compatibilityFlags: JSON.parse(
        /^compatibility_flags = (.+)/m.exec(readFileSync("wrangler.toml", "utf8"))?.[1] ?? "[]",
      ),
      bindings,
      ratelimits,
      durableObjects: hasEvents ? { EVENTS: { className: "Events", useSQLite: true } } : {},
      resourcePersistencePath: storage,
      assets: {
        directory: "dist/assets",
        binding: "ASSETS",
        routerConfig: { has_user_worker: true, invoke_user_worker_ahead_of_assets: true },
        assetConfig: { html_handling: "none" },
      },
      handleStructuredLogs: ({ message }) =>
        (/^\{"(requestId|tenant|mail|unsentMail|signIn)"/.test(message) ? onLogLine : console.error)(message),
      unsafeDirectSockets: [{ host: "127.0.0.1", port: 0 }],
      host: "127.0.0.1",
      port: 0,
      cf: false,
    }),
  );
}

/** The rate-limiting bindings of wrangler.toml, with `limits` in place of its figures. */
export async function configuredRateLimits(limits: Record<string, number> = {}) {
  const { experimental_readRawConfig } = await import("wrangler");
  const { ratelimits = [] } = experimental_readRawConfig({ config: "wrangler.toml" }).rawConfig;
  return Object.fromEntries(
    ratelimits.map(({ name, namespace_id, simple }) => [
      name,
      { namespace_id, simple: { ...simple, limit: limits[name] ?? simple.limit } },
    ]),
  );
}
