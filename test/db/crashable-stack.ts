import { randomUUID } from "node:crypto";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { startGateway } from "../../src/local/gateway/gateway.ts";
import { startPostgres } from "../../src/local/postgres/start-server.ts";
import { migrate } from "../../src/migrations/migrate.ts";
import { createMiniflare } from "../support/miniflare.ts";

/** The reference app's `script` on a durable Postgres of its own. Either can be killed and started again. */
export async function startCrashableStack(script) {
  const scratch = await mkdtemp(join(tmpdir(), "kindred-crash-"));
  onTestFinished(() => rm(scratch, { recursive: true, force: true }));
  const options = { folder: join(scratch, "postgres"), password: randomUUID(), durable: true };
  let postgres = await startPostgres(options);
  onTestFinished(() => postgres.stop());
  const ownerUrl = await postgres.ensureDatabase("crash");
  await migrate({ ownerUrl, folder: "drizzle", role: { name: "worker", password: options.password } });
  const gateway = await startGateway({ upstream: ownerUrl });
  onTestFinished(() => gateway.close());
  const adminToken = randomUUID();
  const DATABASE_URL = gateway.urlFor(Object.assign(new URL(ownerUrl), { username: "worker" }).href);
  const isolate = {
    bindings: { DATABASE_URL, ADMIN_TOKEN: adminToken, SIGN_IN_SECRET: randomUUID(), KINDRED_LOCAL_STACK: "true" },
    storage: join(scratch, "objects"),
    onLogLine: () => {},
  };
  const stack = {
    adminToken,
    ownerUrl,
    gateway,
    kill: () => postgres.stop("SIGKILL"),
    revive: async () => {
      postgres = await startPostgres({ ...options, port: postgres.port });
    },
    /** Miniflare ends workerd with SIGKILL. The new one has another URL. */
    restartWorker: async () => {
      await stack.miniflare?.dispose();
      stack.miniflare = createMiniflare(script, isolate);
      stack.url = (await stack.miniflare.ready).origin;
    },
  };
  onTestFinished(() => stack.miniflare.dispose());
  await stack.restartWorker();
  return stack;
}
