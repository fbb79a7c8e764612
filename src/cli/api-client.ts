import { readSettings } from "../local/settings.ts";

export const URL_OPTION = {
  type: "string",
  description: "Where the API is served; the local stack unless given",
} as const;

/** Calls a running Kindred API. Any answer but a success is thrown, as one line, with the problem as its cause. */
export interface ApiClient {
  /** For a body, or an answer, that is not JSON. */
  send(path: string, init: RequestInit & { headers?: Record<string, string> }): Promise<Response>;
  json<Answer>(method: string, path: string, body?: object): Promise<Answer>;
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
  // `fetch` would quote the token in its own complaint.
  if (!/^[!-~]+$/.test(token)) throw new Error("The token holds a space, or a character outside ASCII.");
  const base = url.href.replace(/\/$/, "");

  const send: ApiClient["send"] = async (path, init) => {
    const headers = { ...init.headers, authorization: `Bearer ${token}` };
    const response = await fetch(base + path, { ...init, headers, redirect: "manual" }).catch((error: Error) => {
      const cause = (error.cause ?? error) as NodeJS.ErrnoException;
      // A server that refuses a large upload may hang up before its answer can be read.
      const advice = ["EPIPE", "ECONNRESET"].includes(cause.code ?? "")
        ? "It hung up: check --url, the token, the path and the size of the request."
        : "Start the API, or set --url.";
      throw new Error(`No answer from ${base} (${cause.message || cause.code}). ${advice}`);
    });
    if (response.ok) return response;
    const problem = (await response.json().catch(() => undefined)) as { detail?: string; code?: string } | undefined;
    throw problem?.detail
      ? new Error(`${problem.detail} (${response.status} ${problem.code})`, { cause: problem })
      : notKindredError(response);
  };

  async function json<Answer>(method: string, path: string, body?: object): Promise<Answer> {
    const response = await send(path, {
      method,
      signal: AbortSignal.timeout(timeoutMs),
      ...(body && { body: JSON.stringify(body), headers: { "content-type": "application/json" } }),
    });
    if (response.status === 204) return undefined as Answer;
    return (await response.json().catch(() => Promise.reject(notKindredError(response)))) as Answer;
  }

  async function list(path: string, cursor?: string): Promise<unknown[]> {
    const query = new URLSearchParams(cursor ? { cursor } : {});
    const { data, next } = await json<{ data: unknown[]; next: string | null }>("GET", `${path}?${query}`);
    return next ? data.concat(await list(path, next)) : data;
  }

  return { send, json, list };
}

function notKindredError({ url, status }: Response): Error {
  return new Error(`${url} answered ${status}, and not as a Kindred API does. Check --url.`);
}
