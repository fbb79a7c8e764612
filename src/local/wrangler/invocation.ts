import { join } from "node:path";
import { findTool } from "../../own-package.ts";

/** Wrangler itself. Its `bin` script is a second process, which throws when its parent is killed. */
export const wranglerScript = (): string => findTool("wrangler");

/** The environment in which wrangler makes no outside request and keeps its logs and its registry in `folder`. */
export function offlineEnvironment(folder: string): NodeJS.ProcessEnv {
  return {
    ...process.env,
    WRANGLER_SEND_METRICS: "false",
    WRANGLER_SEND_ERROR_REPORTS: "false",
    // Printing the banner asks the npm registry for a newer version.
    WRANGLER_HIDE_BANNER: "true",
    WRANGLER_NO_SKILLS_UPDATE_PROMPTS: "true",
    CLOUDFLARE_CF_FETCH_ENABLED: "false",
    WRANGLER_LOG_PATH: join(folder, "logs"),
    WRANGLER_REGISTRY_PATH: join(folder, "registry"),
  };
}
