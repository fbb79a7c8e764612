import { createRequire } from "node:module";
import { wranglerScript } from "./invocation.ts";

/** Which Worker of the project is meant: wrangler's `--name` and `--env`. */
export interface WorkerChoice {
  readonly name?: string | undefined;
  readonly env?: string | undefined;
}

/** The part of wrangler.toml that a deploy looks at. */
export interface WorkerSettings {
  readonly placement?: { readonly mode?: string; readonly hint?: string; readonly region?: string };
  readonly preview_urls?: boolean;
  readonly compatibility_flags?: readonly string[];
  readonly observability?: { readonly redact_query_string?: boolean };
  readonly vars?: Readonly<Record<string, unknown>>;
  readonly ratelimits?: readonly { readonly name: string; readonly namespace_id: string }[];
  readonly durable_objects?: { readonly bindings?: readonly { readonly name: string }[] };
}

export interface WorkerConfig {
  readonly name: string;
  readonly path: string;
  /** The environment that `--env`, or wrangler's own variable, chose. */
  readonly environment: string | undefined;
  /** With what the environment inherits. */
  readonly settings: WorkerSettings;
  /** Outside any environment. */
  readonly topLevel: WorkerSettings;
  /** The file's content as JSON, with these settings in place of the Worker's own. */
  changedBy(changes: WorkerSettings): string;
}

/** The part of wrangler's API that is used here. Its own types need Cloudflare's, which a project may lack. */
interface ConfigReader {
  unstable_readConfig(
    args: { env: string | undefined },
    options: { hideWarnings: boolean; useRedirectIfAvailable: boolean },
  ): WorkerSettings & { name?: string; configPath?: string; targetEnvironment?: string };
  experimental_readRawConfig(args: { config: string }): {
    rawConfig: WorkerSettings & { env?: Readonly<Record<string, object>> };
  };
}

/** Reads the configuration that `wrangler deploy` would use in the current folder. */
export function readWorkerConfig({ name: givenName, env }: WorkerChoice): WorkerConfig {
  const reader: ConfigReader = createRequire(import.meta.url)(wranglerScript());
  const settings = reader.unstable_readConfig({ env }, { hideWarnings: true, useRedirectIfAvailable: true });
  const { configPath: path, targetEnvironment } = settings;
  if (path === undefined) throw new Error("There is no wrangler.toml. Run this in the project's folder.");
  const name = givenName ?? settings.name;
  if (!name) throw new Error(`${path} gives the Worker no name. Add one, or pass --name.`);
  if (!/^[a-z0-9_][a-z0-9_-]*$/.test(name))
    throw new Error(`The Worker's name is ${JSON.stringify(name)}. Use lower-case letters, digits and dashes.`);
  const environment = env ?? (targetEnvironment || undefined);
  // `wrangler secret` would join the two names, and `wrangler deploy` would not.
  if (givenName !== undefined && environment)
    throw new Error("Choose the Worker by --name or by an environment, not by both.");

  const { rawConfig } = reader.experimental_readRawConfig({ config: path });
  return {
    name,
    path,
    environment,
    settings,
    topLevel: rawConfig,
    changedBy(changes: WorkerSettings): string {
      const section = environment && rawConfig.env?.[environment];
      return JSON.stringify({
        ...rawConfig,
        ...(section ? { env: { [environment]: { ...section, ...changes } } } : changes),
      });
    },
  };
}
