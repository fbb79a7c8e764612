import { toJson } from "./encode.ts";
import { type ProblemDocument, ProblemError } from "./problem-error.ts";

/**
 * What `createClient` takes.
 *
 * @example
 * const options: ClientOptions<"v1"> = { url: "https://shop.example", token: "kin_…", retries: 0 };
 */
export interface ClientOptions<Version = string> {
  /** Where the API is mounted: all that comes before `/api`. */
  readonly url: string | URL;
  /**
   * An API key or a JWT. A function is asked before every attempt, so it can renew one that expires.
   * With `null` and a `tenant`, the client has the role `public`.
   */
  readonly token: string | (() => string | Promise<string>) | null;
  /** The tenant to act in, which a person who is a member of several must name. */
  readonly tenant?: string | undefined;
  /** `v1` unless said otherwise. */
  readonly version?: Version;
  /** How many times a request is repeated after a temporary failure: 2 unless said otherwise. */
  readonly retries?: number;
  readonly fetch?: (url: string, init: RequestInit) => Response | Promise<Response>;
}

export interface Abortable {
  readonly signal?: AbortSignal;
}

export interface WriteOptions extends Abortable {
  /** Give one to make a repeat safe across calls, or restarts. Otherwise each call makes its own. */
  readonly idempotencyKey?: string;
}

/** A body as it is sent. A stream can't be sent again, so a request that has one is never repeated. */
export interface Content {
  readonly bytes: string | Blob | ArrayBuffer | Uint8Array | FormData | URLSearchParams | ReadableStream;
  readonly headers?: Readonly<Record<string, string>>;
}

export interface ClientRequest extends WriteOptions {
  readonly method: string;
  /** Below the transport's base, with any query string. */
  readonly path: string;
  /** It is sent as JSON, unless there is `content`. */
  readonly body?: unknown;
  readonly content?: Content | undefined;
  readonly headers?: Readonly<Record<string, string>> | undefined;
  /** Makes the body of a success the `Response` itself, unread. */
  readonly isRaw?: boolean;
  readonly ifMatch?: string | undefined;
  readonly writes?: boolean;
  readonly isSentOnce?: boolean;
}

export interface ClientResponse {
  readonly status: number;
  readonly body: unknown;
  readonly headers: Headers;
}

export type Send = (request: ClientRequest) => Promise<ClientResponse>;

const FIRST_PAUSE_MS = 250;
/** Asked to wait longer than this, the client gives the caller the problem instead. */
const LONGEST_WAIT_SECONDS = 30;
const REMEMBERED_ENTITIES = 100;

export const rootOf = ({ url }: ClientOptions): string => String(url).replace(/\/$/, "");

export const baseOf = (options: ClientOptions): string => `${rootOf(options)}/api/${options.version ?? "v1"}`;

export const tokenOf = async ({ token }: ClientOptions): Promise<string> =>
  typeof token === "function" ? token() : (token ?? "");

/** For a route that may not honour `Idempotency-Key`: a write is repeated only if its sender gave it a key. */
export function repeatedOnlyIfSafe(request: ClientRequest): ClientRequest {
  if (["GET", "HEAD"].includes(request.method)) return request;
  return { ...request, ...(request.idempotencyKey === undefined ? { isSentOnce: true } : { writes: true }) };
}

/** Every request of the typed client, the console and the CLI is sent by this. */
export function createTransport(options: ClientOptions, base = baseOf(options)): Send {
  const { url, token, retries = 2, fetch: given } = options;
  if (!Number.isInteger(retries) || retries < 0) throw new TypeError("retries must be a whole number, 0 or more.");
  if (url === undefined || !(token || (token === null && options.tenant)))
    throw new TypeError("createClient needs a url and a token.");
  const remembered = new Map<string, { tag: string; text: string }>();

  async function attempt(
    { method, path, content, headers: extra, isRaw, ifMatch, idempotencyKey, signal }: ClientRequest,
    bearer: string,
  ): Promise<ClientResponse> {
    // What an entity shows may depend on who asks.
    const key = `${bearer} ${path}`;
    const known = method === "GET" && !isRaw ? remembered.get(key) : undefined;
    const headers = {
      ...(token !== null && { Authorization: `Bearer ${bearer}` }),
      ...(options.tenant && { "Kindred-Tenant": options.tenant }),
      ...content?.headers,
      ...extra,
      ...(ifMatch !== undefined && { "If-Match": ifMatch }),
      ...(idempotencyKey !== undefined && { "Idempotency-Key": idempotencyKey }),
      ...(known && { "If-None-Match": known.tag }),
    };
    const body = content?.bytes as RequestInit["body"];
    const response = await (given ?? fetch)(`${base}${path}`, { method, headers, body, signal });
    if (isRaw && (response.ok || response.status === 304))
      return { status: response.status, body: response, headers: response.headers };
    const text = known && response.status === 304 ? known.text : await response.text();
    const answer = parseResponse(response, text);
    const tag = response.headers.get("ETag");
    if (method === "GET" && tag) {
      remembered.delete(key);
      remembered.set(key, { tag, text });
      if (remembered.size > REMEMBERED_ENTITIES) remembered.delete(remembered.keys().next().value ?? "");
    }
    return answer;
  }

  return async (request) => {
    const { body } = request;
    const content =
      body === undefined ? request.content : { bytes: toJson(body), headers: { "Content-Type": "application/json" } };
    // The same key on every attempt, so that a write whose answer was lost is not made twice.
    const idempotencyKey = request.idempotencyKey ?? (request.writes && retries > 0 ? randomKey() : undefined);
    const isSentOnce = request.isSentOnce || content?.bytes instanceof ReadableStream;
    let uncertainty: unknown;
    for (let repeats = 0; ; repeats++) {
      const bearer = token === null ? "" : checkedToken(await tokenOf(options));
      try {
        return await attempt({ ...request, content, idempotencyKey }, bearer);
      } catch (error) {
        if (request.signal?.aborted) throw error;
        // An error says that nothing was written, which only the API's record of the earlier attempt can show.
        if (repeats === retries || isSentOnce || !isRetryable(error))
          throw uncertainty && !answersForEarlierAttempts(error) ? uncertainty : error;
        if (request.writes && mayHaveBeenWritten(error)) uncertainty ??= error;
        const asked = error instanceof ProblemError ? (error.retryAfter ?? 0) : 0;
        // Random, so that clients that failed together don't return together.
        await pause(asked * 1000 + FIRST_PAUSE_MS * 2 ** Math.min(repeats, 5) * Math.random(), request.signal);
      }
    }
  };
}

/** `fetch` would refuse such a header as if the connection had failed, and might quote the secret in its message. */
function checkedToken(token: string): string {
  if (!/[^ -~]/.test(String(token).trim())) return token;
  const detail = "The token holds a line break, or a character outside ASCII. Copy it again.";
  throw new ProblemError({ code: "unauthenticated", status: 401, detail });
}

function parseResponse({ status, headers }: Response, text: string): ClientResponse {
  if (status === 204) return { status, body: undefined, headers };
  const body = parsed(text);
  if (body !== undefined && (status < 300 || status === 304)) return { status, body, headers };
  const isProblem = body !== undefined && headers.get("Content-Type")?.startsWith("application/problem+json");
  const detail = `The answer, with status ${status}, is not the API's. It starts: ${text.slice(0, 100)}`;
  const problem = isProblem
    ? (body as ProblemDocument)
    : ({ code: "unexpected_response", status, detail, text } as const);
  throw new ProblemError(problem, secondsIn(headers.get("Retry-After")));
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** The header holds seconds or a date. */
function secondsIn(header: string | null): number | undefined {
  const seconds = /^\d+$/.test(header ?? "") ? Number(header) : (Date.parse(header ?? "") - Date.now()) / 1000;
  return Number.isNaN(seconds) ? undefined : Math.max(seconds, 0);
}

export function mayHaveBeenWritten(error: unknown): boolean {
  if (!(error instanceof ProblemError)) return true;
  return error.code === "outcome_unknown" || (error.code === "unexpected_response" && error.status >= 500);
}

/** Whether the API refused after looking the idempotency key up. It checks the credential and the rate before that. */
export function answersForEarlierAttempts(error: unknown): boolean {
  if (!(error instanceof ProblemError) || ["tenant_suspended", "unexpected_response"].includes(error.code))
    return false;
  return error.status < 500 && ![401, 429].includes(error.status) && error.problem.reason !== "not_a_member";
}

/** Any error other than a `ProblemError` is a failed connection. */
export function isRetryable(error: unknown): boolean {
  if (!(error instanceof ProblemError)) return true;
  if ((error.retryAfter ?? 0) > LONGEST_WAIT_SECONDS) return false;
  return [429, 502, 503, 504].includes(error.status) && error.code !== "misconfigured" && error.code !== "timed_out";
}

export function pause(milliseconds: number, signal: AbortSignal | undefined): Promise<void> {
  return new Promise((resume, fail) => {
    const abort = (): void => {
      clearTimeout(timer);
      fail(signal?.reason);
    };
    const timer = setTimeout(() => {
      signal?.removeEventListener("abort", abort);
      resume();
    }, milliseconds);
    signal?.addEventListener("abort", abort, { once: true });
  });
}

/** A page that is served over plain HTTP has no `crypto.randomUUID`. */
export function randomKey(): string {
  return Array.from(crypto.getRandomValues(new Uint32Array(4)), (part) => part.toString(36)).join("-");
}
