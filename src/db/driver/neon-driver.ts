import { Client, type FullQueryResults, neon, neonConfig, types } from "@neondatabase/serverless";
import { Problem } from "../../model/problem.ts";
import { Shapes } from "../plans/shapes.ts";
import type { Cells, Statement } from "../statement.ts";
import { boundedFetch, oversizeCause } from "./bounded-fetch.ts";
import { withBoundedWrites } from "./bounded-writes.ts";
import { type PipelineError, sendPipelined } from "./pipelining.ts";

/** Neon's two protocols, as the session needs them. */
export interface Driver {
  /** One HTTP request, which is one transaction. */
  batch(statements: readonly Statement[], mode: BatchMode): Promise<ResultSet[]>;
  /** One HTTP request for one statement, which gives one text. The proxy need not begin or commit. */
  value(statement: Statement, timeoutMs?: number): Promise<string>;
  /** A WebSocket. It can't outlive the request that opened it. Signing in is part of its first round trip. */
  connect(): Promise<Connection>;
  readonly shapes: Shapes;
}

export interface BatchMode {
  readonly isRead: boolean;
  /** A page and its total see one snapshot. A write must see what was committed while it waited for a lock. */
  readonly sharesSnapshot: boolean;
  readonly readOnly: boolean;
  /** In place of the driver's own. */
  readonly timeoutMs?: number | undefined;
}

export interface ResultSet {
  readonly columns: readonly string[];
  readonly rows: Cells[];
}

export interface Connection {
  /** One round trip. It fails with a `PipelineError`, or the first with a `SignInError`. */
  send(statements: readonly Statement[]): Promise<Cells[][]>;
  close(): Promise<void>;
}

/** The connection was refused, or lost before it was known to be accepted. */
export class SignInError extends Error {
  constructor(cause: unknown) {
    super("The database did not accept the connection.", { cause });
  }
}

const isLoopback = (host: string): boolean => host === "127.0.0.1" || host === "localhost";

const gatewayEndpoint = (host: string, port: number | string): string => `http://${host}:${port}/sql`;

/**
 * Starts an HTTP request. The driver takes its endpoint and its `fetch` only from the global `neonConfig`, and reads them
 * before its first `await`. So they are replaced for that one synchronous call, and the application's code never sees
 * them changed. The local stack's gateway stands where Neon's proxy would.
 */
function startRequest<Result>(start: () => Result, isLocal: boolean, isBounded: boolean): Result {
  const { fetchEndpoint, fetchFunction } = neonConfig;
  if (isLocal) neonConfig.fetchEndpoint = gatewayEndpoint;
  if (isBounded) neonConfig.fetchFunction = boundedFetch(fetchFunction ?? fetch);
  try {
    return start();
  } finally {
    neonConfig.fetchEndpoint = fetchEndpoint;
    neonConfig.fetchFunction = fetchFunction;
  }
}

const verbatim = (text: string): string => text;
/** Dates, timestamps, intervals, and arrays of those and of decimals: Drizzle parses these itself. */
const PARSED_BY_DRIZZLE = new Set([1082, 1114, 1184, 1186, 1182, 1115, 1185, 1187, 1231]);
const AS_TEXT = { getTypeParser: () => verbatim };
const AS_VALUES = {
  getTypeParser: (oid: number) => (PARSED_BY_DRIZZLE.has(oid) ? verbatim : types.getTypeParser(oid)),
};

/** Neon's proxy has no timeout of its own, so a round trip is given up after `timeoutMs`. */
export function createDriver(url: string | undefined, timeoutMs: number, mostKeptPlans = 0): Driver {
  if (!url || !/^postgres(ql)?:\/\/[^/]+@[^/]+\/./.test(url) || !URL.canParse(url)) {
    throw new Problem("misconfigured", "The setting DATABASE_URL is missing, or is not a postgres://user@host/db URL.");
  }
  const http = neon(url, { arrayMode: true, fullResults: true });
  const isLocal = isLoopback(new URL(url).hostname);
  const inTime = async <Result>(
    send: (fetchOptions: RequestInit) => Promise<Result>,
    { isBounded = false, waitMs = timeoutMs }: { isBounded?: boolean; waitMs?: number | undefined },
  ): Promise<Result> => {
    const timeout = new AbortController();
    const timer = setTimeout(() => timeout.abort(), waitMs);
    try {
      // A query is sent when its `then` is called, which `await` alone would do later.
      const start = (): Promise<Result> => send({ signal: timeout.signal }).then((result) => result);
      return await startRequest(start, isLocal, isBounded);
    } catch (error) {
      if (timeout.signal.aborted) throw new DOMException("The database did not answer.", "TimeoutError");
      throw oversizeCause(error) ?? error;
    } finally {
      clearTimeout(timer);
    }
  };
  return {
    shapes: new Shapes(mostKeptPlans),
    batch: async (statements, { isRead, sharesSnapshot, readOnly, timeoutMs: waitMs }) => {
      const queries = withBoundedWrites(statements).map(({ text, params, rows }) =>
        http.query(text, [...params], { types: rows ? AS_VALUES : AS_TEXT }),
      );
      const isolationLevel = sharesSnapshot ? "RepeatableRead" : "ReadCommitted";
      // The answer to a write comes after its commit, so only a read's may be given up.
      const results = await inTime(
        (fetchOptions) => http.transaction<true, true>(queries, { readOnly, isolationLevel, fetchOptions }),
        { isBounded: isRead, waitMs },
      );
      return results.map((result, at) => ({
        columns: result.fields.map(({ name }) => name),
        rows: (statements[at]?.rows === "arrays" ? result.rows : byName(result)) as Cells[],
      }));
    },
    value: async ({ text, params }, waitMs) => {
      const { rows } = await inTime((fetchOptions) => http.query(text, [...params], { types: AS_TEXT, fetchOptions }), {
        waitMs,
      });
      return rows[0]?.[0];
    },
    connect: () => connect(url, timeoutMs),
  };
}

/** The driver can do this too, but makes an array for every cell on the way. */
function byName({ fields, rows }: FullQueryResults<true>): Record<string, unknown>[] {
  const names = fields.map(({ name }) => name);
  const blank = Object.fromEntries(names.map((name) => [name, null]));
  return rows.map((values) => {
    const row: Record<string, unknown> = { ...blank };
    for (let at = 0; at < names.length; at++) row[names[at] as string] = values[at];
    return row;
  });
}

async function connect(url: string, timeoutMs: number): Promise<Connection> {
  const client = new Client({ connectionString: url, connectionTimeoutMillis: timeoutMs, query_timeout: timeoutMs });
  if (isLoopback(client.host)) {
    client.neonConfig.wsProxy = (host, port) => `${host}:${port}/v2`;
    client.neonConfig.useSecureWebSocket = false;
  }
  // A lost connection also fails the query that is waiting, or the next one, which is where it is handled.
  client.on("error", () => {});
  // To save round trips, the driver's `connect` sends the password and doesn't wait for the answer.
  let isSignedIn = false;
  client.connection.once("authenticationOk", () => {
    isSignedIn = true;
  });
  await client.connect();
  return {
    send: async (statements) => {
      const queries = withBoundedWrites(statements).map(({ text, params, rows }) => ({
        text,
        values: [...params],
        types: rows ? AS_VALUES : AS_TEXT,
        ...(rows === "arrays" && { rowMode: "array" }),
      }));
      const results = await sendPipelined(client, queries).catch((error: PipelineError) =>
        Promise.reject(isSignedIn ? error : new SignInError(error.cause)),
      );
      return results.map(({ rows }) => rows);
    },
    // The driver sends Terminate on a timer. Waiting for the server to close would be one more round trip.
    close: () => Promise.race([client.end(), new Promise<void>((resume) => setTimeout(resume))]),
  };
}
