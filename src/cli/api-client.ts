import { avoidingLongUrls } from "../client/transport/long-urls.ts";
import { ProblemError } from "../client/transport/problem-error.ts";
import { createTransport, randomKey, repeatedOnlyIfSafe, type Send } from "../client/transport/send.ts";
import { readSettings } from "../local/settings.ts";

export const URL_OPTION = {
  type: "string",
  description: "Where the API is served; the local stack unless given",
} as const;

/** Calls a running Kindred API through the typed client's transport. Any answer but a success is thrown, as one line, with the problem as its cause. */
export interface ApiClient {
  readonly send: Send;
  json<Answer>(method: string, path: string, body?: object): Promise<Answer>;
  /** For a route that is safe to repeat. The request gets an idempotency key, and is sent again if its answer is lost. */
  write<Answer>(method: string, path: string, body?: object): Promise<Answer>;
  /** Every page of a list. */
  list(path: string): Promise<unknown[]>;
}

const timeoutMs = 120_000;

/** The URL that `--url` names. A token is never sent over a network in the clear. */
export function apiUrl(given: string | undefined): URL {
  const url = URL.parse(given ?? `http://127.0.0.1:${readSettings({ PORT: process.env.PORT }).port}`);
  const isSafe = url?.protocol === "https:" || (url?.protocol === "http:" && isOnThisMachine(url));
  if (url && isSafe && !url.username && !url.password && !url.search && !url.hash) return url;
  throw new Error("--url must be like https://api.example.com, or http:// for this machine.");
}

export function isOnThisMachine({ hostname }: URL): boolean {
  return ["127.0.0.1", "localhost", "[::1]"].includes(hostname);
}

export function createApiClient(url: URL, token: string): ApiClient {
  const base = url.href.replace(/\/$/, "");
  // A redirect is reported, since following one would turn a write into a GET. Node sends a stream only with `duplex`.
  const direct = (address: string, init: RequestInit): Promise<Response> =>
    fetch(address, { ...init, redirect: "manual", duplex: "half" });
  const transport = avoidingLongUrls(createTransport({ url, token, fetch: direct }, base));
  const send: Send = (request) =>
    transport(repeatedOnlyIfSafe(request)).catch((error) => Promise.reject(withAdvice(error, base, request.path)));

  async function json<Answer>(method: string, path: string, body?: object, idempotencyKey?: string): Promise<Answer> {
    return (await send({ method, path, body, idempotencyKey, signal: AbortSignal.timeout(timeoutMs) })).body as Answer;
  }

  async function list(path: string, cursor?: string): Promise<unknown[]> {
    const query = new URLSearchParams(cursor ? { cursor } : {});
    const { data, next } = await json<{ data: unknown[]; next: string | null }>("GET", `${path}?${query}`);
    return next ? data.concat(await list(path, next)) : data;
  }

  return { send, json, list, write: (method, path, body) => json(method, path, body, randomKey()) };
}

/** The status of the problem that the API answered with, if that is what the error is. */
export function statusOf(error: unknown): number | undefined {
  return ((error as Error).cause as { status?: number } | undefined)?.status;
}

function withAdvice(error: Error, base: string, path: string): Error {
  if (error instanceof ProblemError) {
    const { message, status, code, problem } = error;
    return code === "unexpected_response"
      ? new Error(`${base}${path} answered ${status}, and not as a Kindred API does. Check --url.`)
      : new Error(`${message} (${status} ${code})`, { cause: problem });
  }
  const cause = (error.cause ?? error) as NodeJS.ErrnoException;
  // A server that refuses a large upload may hang up before its answer can be read.
  const advice = ["EPIPE", "ECONNRESET"].includes(cause.code ?? "")
    ? "It hung up: check --url, the token, the path and the size of the request."
    : "Start the API, or set --url.";
  return new Error(`No answer from ${base} (${cause.message || cause.code}). ${advice}`);
}
