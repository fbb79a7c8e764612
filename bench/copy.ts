import { Readable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import pg from "pg";
import { from, to } from "pg-copy-streams";

// Postgres's own COPY, as psql's \copy runs it: the owner signs in, and the file crosses that connection.

async function connected<Result>(url: string, work: (client: pg.Client) => Promise<Result>): Promise<Result> {
  const client = new pg.Client(url);
  await client.connect();
  try {
    return await work(client);
  } finally {
    await client.end();
  }
}

export function copyOut(url: string, query: string): Promise<Buffer> {
  return connected(url, (client) => buffer(client.query(to(`copy (${query}) to stdout (format csv, header)`))));
}

/** The file's header names the columns. */
export function copyIn(url: string, table: string, file: Buffer): Promise<void> {
  const columns = file.toString("utf8", 0, file.indexOf("\n"));
  const statement = `copy ${table} (${columns}) from stdin (format csv, header)`;
  return connected(url, (client) => pipeline(Readable.from(file), client.query(from(statement))));
}
