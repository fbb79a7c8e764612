import { join } from "node:path";
import { defineConfig } from "vitest/config";

const root = join(import.meta.dirname, "..");

export default defineConfig({
  root,
  // As `paths` in tsconfig.json: the package's own name leads to its source.
  resolve: { alias: [{ find: /^kindred-api(\/[\w/-]+)?$/, replacement: `${root}/src$1/index.ts` }] },
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: "test/support/global-setup.ts",
    // Loading Miniflare and Drizzle takes longer than most files' tests.
    isolate: false,
    setupFiles: "test/support/file-setup.ts",
    // For the programs that tests start: the CLI, wrangler and drizzle-kit.
    env: { NODE_COMPILE_CACHE: join(root, "node_modules/.cache/node") },
    // A file spends much of its time waiting for its Worker and its database.
    maxWorkers: 3,
    // Limits for a hang, generous enough for a busy machine with two cores.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    expect: { poll: { timeout: 30_000 } },
  },
});
