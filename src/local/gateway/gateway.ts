import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { WebSocketServer } from "ws";
import { execute } from "./execute.ts";
import { errorResponse, GatewayError, type SqlResponse } from "./gateway-error.ts";
import { maxResponseBytes } from "./limits.ts";
import { Pools } from "./pools.ts";
import { type DatabaseRefusal, Refusals, refusalResponse } from "./refusals.ts";
import { readBody, readSqlRequest, type SqlRequest } from "./sql-request.ts";
import { parseUpstream } from "./upstream.ts";
import { tunnel } from "./websocket-tunnel.ts";

/** Wraps an HTTP request. `proceed` runs it; answering `"drop"` cuts the connection instead of replying. */
export type Interceptor = (
  sqlRequest: SqlRequest,
  proceed: () => Promise<SqlResponse>,
) => Promise<SqlResponse | "drop">;

export interface GatewayOptions {
  /** A Postgres URL, of which only the host, the port and the TLS settings count. */
  readonly upstream: string;
  /** Where WebSockets lead, if that is elsewhere, such as a pooler. */
  readonly webSocketUpstream?: string;
  readonly delayMs?: number;
  /** The most that an HTTP response may hold, in place of the default of Neon's proxy. */
  readonly responseBytes?: number;
}

export interface Gateway {
  readonly port: number;
  /** HTTP requests so far, plus each time that Postgres answered over a WebSocket. */
  readonly roundTrips: number;
  readonly openWebSockets: number;
  /** Puts `interceptor` in place of any earlier one, until the returned function is called. */
  intercept(interceptor: Interceptor): () => void;
  /** Turns away the next `times` requests and WebSockets as Neon would, or all until the returned function is called. */
  refuse(refusal: DatabaseRefusal, times?: number): () => void;
  /** The URL by which the credential and database of `directUrl` are reached through this gateway. */
  urlFor(directUrl: string): string;
  close(): Promise<void>;
}

const passThrough: Interceptor = (_sqlRequest, proceed) => proceed();

/** Serves Neon's HTTP (`/sql`) and WebSocket (`/v2`) protocols on a free loopback port, in front of any Postgres. */
export async function startGateway(options: GatewayOptions): Promise<Gateway> {
  const { delayMs = 0, responseBytes = maxResponseBytes } = options;
  const pools = new Pools(parseUpstream(options.upstream));
  const upstream = parseUpstream(options.webSocketUpstream ?? options.upstream);
  const refusals = new Refusals();
  let interceptor = passThrough;
  let roundTrips = 0;

  async function answer(request: IncomingMessage, response: ServerResponse): Promise<SqlResponse | "drop"> {
    if (request.url === "/refusal" && (request.method === "PUT" || request.method === "DELETE")) {
      if (request.method === "PUT") refusals.startFromJson(await readBody(request));
      else refusals.end();
      return { status: 200, body: "{}" };
    }
    if (request.method !== "POST" || request.url !== "/sql") {
      throw new GatewayError(400, `${request.method} ${request.url} is not supported. Send queries to POST /sql.`);
    }
    roundTrips += 1;
    if (delayMs > 0) await sleep(delayMs);
    const sqlRequest = await readSqlRequest(request);
    const refusal = refusals.take();
    if (refusal) return refusalResponse(refusal);
    return interceptor(sqlRequest, () => execute(pools, sqlRequest, () => response.destroyed, responseBytes));
  }

  // With no keep-alive timeout, the server never closes a connection just as the Worker reuses it.
  const server = createServer({ noDelay: true, keepAliveTimeout: 0 }, async (request, response) => {
    const sqlResponse = await answer(request, response).catch(errorResponse);
    if (sqlResponse === "drop") return void response.destroy();
    const body = Buffer.from(sqlResponse.body);
    response
      .writeHead(sqlResponse.status, { "content-type": "application/json", "content-length": body.length })
      .end(body);
  });
  const webSockets = new WebSocketServer({ server, path: "/v2" });
  webSockets.on("connection", (webSocket) =>
    tunnel(webSocket, { upstream, delayMs, refusal: refusals.take(), onRoundTrip: () => roundTrips++ }),
  );
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address() as AddressInfo;

  return {
    port,
    get roundTrips(): number {
      return roundTrips;
    },
    get openWebSockets(): number {
      return webSockets.clients.size;
    },
    intercept(next: Interceptor): () => void {
      interceptor = next;
      return () => {
        if (interceptor === next) interceptor = passThrough;
      };
    },
    refuse(refusal: DatabaseRefusal, times?: number): () => void {
      refusals.start(refusal, times);
      return () => refusals.end();
    },
    urlFor(directUrl: string): string {
      const { username, password, pathname } = new URL(directUrl);
      return `postgres://${username}:${password}@127.0.0.1:${port}${pathname}`;
    },
    async close(): Promise<void> {
      for (const webSocket of webSockets.clients) webSocket.terminate();
      const closed = new Promise((resolve) => server.close(resolve));
      server.closeAllConnections();
      await Promise.all([closed, pools.close()]);
    },
  };
}
