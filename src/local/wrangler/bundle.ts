import { join, parse } from "node:path";
import { runChild } from "../process/child.ts";
import { offlineEnvironment, wranglerScript } from "./invocation.ts";

/** Builds into `folder` what `wrangler deploy` would upload for `entry`, and gives the script's path. */
export async function bundleWorker(entry: string, folder: string): Promise<string> {
  await runChild(process.execPath, [wranglerScript(), "deploy", entry, "--dry-run", "--outdir", folder], {
    env: offlineEnvironment(folder),
  });
  return join(folder, `${parse(entry).name}.js`);
}
