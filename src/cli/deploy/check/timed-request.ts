import type { ApiClient } from "../../api-client.ts";

export interface Timing {
  /** From this machine and back. */
  readonly totalMs: number;
  /** Between the Worker and its database, by `Server-Timing`. A streamed response is sent before that is known. */
  readonly database: { readonly ms: number; readonly roundTrips: number } | undefined;
}

export interface TimedResponse extends Timing {
  readonly text: string;
}

const timeoutMs = 60_000;

export async function timedRequest(
  client: ApiClient,
  method: string,
  path: string,
  body?: object,
): Promise<TimedResponse> {
  const start = performance.now();
  const signal = AbortSignal.timeout(timeoutMs);
  // A repeat would hide a failure from the check, and add to the time.
  const response = (await client.send({ method, path, body, signal, isRaw: true, isSentOnce: true })).body as Response;
  const text = await response.text();
  const [, ms, trips] = /\bdb;dur=([\d.]+);desc="(\d+)/.exec(response.headers.get("server-timing") ?? "") ?? [];
  const database = trips === undefined ? undefined : { ms: Number(ms), roundTrips: Number(trips) };
  return { text, totalMs: performance.now() - start, database };
}

export function describeTiming({ totalMs, database }: Timing): string {
  const total = `${String(Math.round(totalMs)).padStart(5)} ms`;
  if (!database) return total;
  const { ms, roundTrips } = database;
  return `${total}, of which ${ms} ms in ${roundTrips} round trip${roundTrips === 1 ? "" : "s"} to the database`;
}
