import pg from "pg";
import { afterAll, beforeAll } from "vitest";
import { useIssuer } from "../../access/issuer.ts";

/** The stack with a Worker that also takes JWTs, which cost no request to issue, and a pool straight to its database. */
export function useDeployment(stack) {
  const issuer = useIssuer();
  const deployment = { issuer, adminToken: stack.adminToken };
  beforeAll(async () => {
    const { url, logLines } = await stack.startWorker({ ...issuer.settings, JWT_TENANT_CLAIM: "tenant" });
    Object.assign(deployment, { url, logLines, database: new pg.Pool({ connectionString: stack.ownerUrl, max: 2 }) });
  });
  afterAll(() => deployment.database?.end());
  return deployment;
}
