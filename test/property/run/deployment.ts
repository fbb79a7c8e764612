import pg from "pg";
import { afterAll, beforeAll } from "vitest";
import { startGateway } from "../../../src/local/gateway/gateway.ts";
import { useIssuer } from "../../auth/issuer.ts";
import { startPooler } from "./pooler.ts";

/** The stack with a Worker that also takes JWTs, which cost no request to issue, and a pool straight to its database. */
export function useDeployment(stack) {
  const issuer = useIssuer();
  const deployment = { issuer, adminToken: stack.adminToken };
  let pooler, gateway;
  beforeAll(async () => {
    pooler = await startPooler(stack.workerUrl);
    gateway = await startGateway({ upstream: stack.ownerUrl, webSocketUpstream: pooler.url });
    const settings = { ...issuer.settings, DATABASE_URL: gateway.urlFor(stack.workerUrl) };
    const { miniflare, logLines } = await stack.startWorker(settings);
    // Past Miniflare's own two Workers, which cost as much as this one.
    const url = (await miniflare.unsafeGetDirectURL()).origin;
    Object.assign(deployment, { url, logLines, database: new pg.Pool({ connectionString: stack.ownerUrl, max: 2 }) });
  });
  afterAll(async () => {
    await Promise.all([deployment.database?.end(), gateway?.close()]);
    pooler?.close();
  });
  return deployment;
}
