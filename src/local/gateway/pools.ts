import pg from "pg";
import { GatewayError } from "./gateway-error.ts";
import { connectTimeoutMs, maxConnectionsPerCredential } from "./limits.ts";
import type { Upstream } from "./upstream.ts";

/** What Neon's proxy runs on a connection that returns to its pool: DISCARD ALL without DISCARD PLANS. */
const resetSession = `
  close all;
  set session authorization default;
  reset all;
  deallocate all;
  unlisten *;
  select pg_advisory_unlock_all();
  discard temp;
  discard sequences`;

/** A wrong role or password (class 28) or an unknown database: the caller's fault, not an outage. */
const callersFault = /^(28|3D000)/;

/** Connections to one Postgres, pooled by connection string. */
export class Pools {
  readonly #upstream: Upstream;
  readonly #pools = new Map<string, pg.Pool>();
  readonly #clients = new Set<pg.PoolClient>();

  constructor(upstream: Upstream) {
    this.#upstream = upstream;
  }

  async acquire(connectionString: string): Promise<pg.PoolClient> {
    const pool = this.#pools.get(connectionString) ?? this.#open(connectionString);
    try {
      return await pool.connect();
    } catch (error) {
      if (pool.totalCount === 0) this.#pools.delete(connectionString);
      if (error instanceof pg.DatabaseError && callersFault.test(error.code ?? "")) {
        throw new GatewayError(400, error.message, error);
      }
      throw new GatewayError(500, `Couldn't connect to compute node: ${String(error)}`, error);
    }
  }

  /** Returns at once: the reset runs while the reply travels. */
  release(client: pg.PoolClient): void {
    if (client.getTransactionStatus() === "I") client.query(resetSession, (error) => client.release(error));
    else client.release(true);
  }

  /** Does not wait for running statements, which may be blocked on a lock for good. */
  async close(): Promise<void> {
    for (const pool of this.#pools.values()) void pool.end();
    this.#pools.clear();
    await Promise.all([...this.#clients].map((client) => client.end()));
  }

  #open(connectionString: string): pg.Pool {
    const pool = new pg.Pool({
      ...this.#upstream,
      ...parseCredential(connectionString),
      max: maxConnectionsPerCredential,
      connectionTimeoutMillis: connectTimeoutMs,
      idleTimeoutMillis: 60_000,
    });
    // A lost connection fails its own statement and leaves the pool; unheard, its event would end the process.
    pool.on("error", () => {});
    pool.on("connect", (client) => {
      client.on("error", () => {});
      client.once("end", () => this.#clients.delete(client));
      this.#clients.add(client);
    });
    this.#pools.set(connectionString, pool);
    return pool;
  }
}

/** Each part must be there, or `pg` would fill it in from this process's PG* variables. */
function parseCredential(connectionString: string): pg.ClientConfig {
  const url = URL.parse(connectionString);
  if (!url?.username || !url.password || url.pathname.length < 2) {
    throw new GatewayError(400, "The connection string lacks a user, a password or a database. Give all three.");
  }
  try {
    return {
      user: decodeURIComponent(url.username),
      password: decodeURIComponent(url.password),
      database: decodeURIComponent(url.pathname.slice(1)),
    };
  } catch {
    throw new GatewayError(400, "The connection string holds a broken percent escape. Write a literal % as %25.");
  }
}
