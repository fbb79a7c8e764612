import pg from "pg";
import { errorResponse, GatewayError, type SqlResponse } from "./gateway-error.ts";
import type { Pools } from "./pools.ts";
import type { SqlRequest } from "./sql-request.ts";
import { runStatement } from "./statement.ts";

/** Runs a request's queries on a pooled connection. A batch whose client has hung up is rolled back, as on Neon. */
export async function execute(
  pools: Pools,
  sqlRequest: SqlRequest,
  hasHungUp: () => boolean,
  maxResponseBytes: number,
): Promise<SqlResponse> {
  try {
    const client = await pools.acquire(sqlRequest.connectionString);
    try {
      const body = await runQueries(client, sqlRequest, hasHungUp, maxResponseBytes);
      pools.release(client);
      return { status: 200, body };
    } catch (error) {
      await abandon(pools, client, error);
      // Neon answers 400 for whatever goes wrong once it has a connection, the loss of that connection included.
      throw error instanceof GatewayError ? error : new GatewayError(400, "connection closed", error);
    }
  } catch (failure) {
    return errorResponse(failure);
  }
}

async function runQueries(
  client: pg.PoolClient,
  sqlRequest: SqlRequest,
  hasHungUp: () => boolean,
  maxResponseBytes: number,
): Promise<string> {
  const { begin, queries } = sqlRequest;
  if (begin !== undefined) await client.query(begin);
  const results: string[] = [];
  let bytesLeft = maxResponseBytes;
  for (const statement of queries) {
    const result = await runStatement(client, statement, bytesLeft, maxResponseBytes);
    if (hasHungUp()) throw new GatewayError(400, "Query cancelled, connection was terminated");
    bytesLeft -= Buffer.byteLength(result);
    results.push(result);
  }
  if (begin === undefined) return results.join();
  await client.query("commit");
  return `{"results":[${results.join(",")}]}`;
}

/** After anything but an error from Postgres, rows may still be arriving: only closing the connection stops them. */
async function abandon(pools: Pools, client: pg.PoolClient, error: unknown): Promise<void> {
  if (!(error instanceof pg.DatabaseError)) return client.release(true);
  await client.query("rollback").then(
    () => pools.release(client),
    () => client.release(true),
  );
}
