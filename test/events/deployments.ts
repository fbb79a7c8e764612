import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { clientOf } from "../support/client.ts";

/** One Worker with objects of its own. Each call of the result deploys it again, and gives the tenant's client. */
export function redeployable(stack, tenant) {
  const storage = mkdtempSync(join(tmpdir(), "kindred-objects-"));
  let worker;
  onTestFinished(async () => {
    await worker?.miniflare.dispose();
    rmSync(storage, { recursive: true });
  });
  return async (variables = {}) => {
    await worker?.miniflare.dispose();
    worker = await stack.startWorker(variables, { storage });
    return { ...clientOf(`${worker.url}/api/v1`, tenant.key), miniflare: worker.miniflare };
  };
}
