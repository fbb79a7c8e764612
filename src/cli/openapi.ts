import { randomUUID } from "node:crypto";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { defineCommand } from "citty";
import { probePort } from "../local/process/port.ts";
import { checkBasePath } from "../local/stack.ts";
import { startDevServer } from "../local/wrangler/dev-server.ts";

export const openApiCommand = defineCommand({
  meta: { name: "openapi", description: "Print the whole OpenAPI document. It needs no running stack and no database" },
  args: {
    "api-version": { type: "string", default: "v1", description: "The version of the API" },
    "base-path": { type: "string", default: "/", description: "Where the Worker mounts the API" },
  },
  async run({ args }): Promise<void> {
    const basePath = checkBasePath(args["base-path"]);
    const dataFolder = await mkdtemp(join(tmpdir(), "kindred-openapi-"));
    try {
      console.log(JSON.stringify(await readDocument(dataFolder, basePath, args["api-version"]), null, 2));
    } finally {
      await rm(dataFolder, { recursive: true, force: true, maxRetries: 5 });
    }
  },
});

/** Runs the Worker for one request, with an admin token that lasts as long. */
async function readDocument(dataFolder: string, basePath: string, version: string): Promise<unknown> {
  const [port, ADMIN_TOKEN] = [await probePort(0), randomUUID()];
  const variables = { ADMIN_TOKEN, KINDRED_LOCAL_STACK: "true" };
  const worker = await startDevServer({ port, basePath, dataFolder, variables, hasDatabase: false });
  try {
    const path = `${basePath}/api/${encodeURIComponent(version)}/openapi.json`;
    const response = await fetch(`http://127.0.0.1:${port}${path}`, {
      headers: { Authorization: `Bearer ${ADMIN_TOKEN}` },
    });
    if (response.ok) return await response.json();
    throw new Error(`The Worker has no document at ${path}. Check --api-version and --base-path.`);
  } finally {
    await worker.stop();
  }
}
