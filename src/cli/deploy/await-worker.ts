import { setTimeout as sleep } from "node:timers/promises";
import { DEPLOYMENT_HEADER } from "../../http/routes/health.ts";
import type { ApiClient } from "../api-client.ts";

const pollMs = 1_000;
const timeoutMs = 60_000;

/**
 * Waits until the version that was uploaded as `deployment` answers. A new address, and a new version with its secrets,
 * take a moment to reach every data centre.
 */
export async function awaitWorker(admin: ApiClient, deployment: string, patienceMs: number): Promise<void> {
  for (const deadline = Date.now() + patienceMs; ; await sleep(pollMs)) {
    try {
      await requireDeployment(admin, deployment);
      await admin.json("GET", "/admin/tenants?limit=1");
      return;
    } catch (error) {
      if (Date.now() < deadline) continue;
      const { code } = ((error as Error).cause ?? {}) as { code?: string };
      const advice = code === "unauthenticated" ? " Set ADMIN_TOKEN to the Worker's token, or to a new one." : "";
      throw new Error(`${(error as Error).message}${advice}`, { cause: error });
    }
  }
}

export async function requireDeployment(admin: ApiClient, deployment: string): Promise<void> {
  const signal = AbortSignal.timeout(timeoutMs);
  const response = (await admin.send({ method: "GET", path: "/health", signal, isRaw: true })).body as Response;
  await response.text();
  if (response.headers.get(DEPLOYMENT_HEADER) === deployment) return;
  throw new Error(
    `${response.url} is not answered by the version that was just uploaded. Check --url and --base-path.`,
  );
}
