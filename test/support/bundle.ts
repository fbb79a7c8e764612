import { join } from "node:path";
import { build } from "esbuild";

/**
 * Bundles a Worker into `folder` with the settings that wrangler gives esbuild, which saves the seconds that wrangler
 * takes to start. test/local/shortcuts.test.ts compares the two. It gives the script's path.
 */
export async function bundleLikeWrangler(entry: string, folder: string): Promise<string> {
  const outfile = join(folder, "worker.js");
  await build({
    entryPoints: [entry],
    outfile,
    bundle: true,
    format: "esm",
    target: "es2024",
    supported: { "import-source": true, using: true },
    conditions: ["workerd", "worker", "browser"],
    external: ["cloudflare:*", "node:*"],
    define: { "navigator.userAgent": '"Cloudflare-Workers"', "process.env.NODE_ENV": '"production"' },
    minify: true,
    logLevel: "silent",
  });
  return outfile;
}
