import pg from "pg";

/** Runs one statement on a connection of its own. */
export async function queryOnce(url: string, text: string, values: unknown[] = []): Promise<pg.QueryResultRow[]> {
  const client = new pg.Client({ connectionString: url, connectionTimeoutMillis: 10_000 });
  // A lost connection also rejects the call that is waiting, which is report enough.
  client.on("error", () => {});
  try {
    await client.connect();
    return (await client.query(text, values)).rows;
  } finally {
    await client.end();
  }
}

/** Whether Postgres is there, but starting up or shutting down. */
export function isInTransition(error: unknown): boolean {
  return error instanceof pg.DatabaseError && error.code === "57P03";
}

export function loopbackUrl(user: string, password: string, port: number, database: string): string {
  return `postgres://${user}:${encodeURIComponent(password)}@127.0.0.1:${port}/${encodeURIComponent(database)}`;
}
