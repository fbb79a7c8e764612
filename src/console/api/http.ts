import type { ImportError, ImportRefusal, ImportWarning } from "../../transfer/import/import-types.ts";

/** Where the API is mounted: the page's base is `{mount}/console/`. */
export const ROOT = new URL("..", document.baseURI).href.replace(/\/$/, "");

/** Only the errors of an imported file have more than a path and a message. */
export interface InputError extends Partial<ImportError> {
  readonly path: string;
  readonly message: string;
}

interface Problem extends ImportRefusal {
  readonly status?: number;
  readonly detail?: string;
  readonly requestId?: string;
  readonly errors?: readonly InputError[];
  readonly index?: number | undefined;
}

/** A problem of the API's. Its status is 0 where the API gave no answer. */
export class Failure extends Error {
  readonly status: number;
  readonly requestId: string | undefined;
  readonly errors: readonly InputError[];
  /** Of the operation that a batch was refused for. */
  readonly index: number | undefined;
  /** About a file that was refused. */
  readonly warnings: readonly ImportWarning[];
  /** What each heading of that file was read as. */
  readonly columns: Readonly<Record<string, string | null>>;

  constructor({ status = 0, detail, requestId, errors = [], index, warnings = [], columns = {} }: Problem) {
    super(detail);
    this.status = status;
    this.requestId = requestId;
    this.errors = errors;
    this.index = index;
    this.warnings = warnings;
    this.columns = columns;
  }
}

export function failureOf(error: unknown): Failure {
  return error instanceof Failure
    ? error
    : new Failure({ detail: error instanceof Error ? error.message : `${error}` });
}

export interface RequestOptions {
  readonly method?: string;
  readonly body?: string | Blob;
  /** The body's media type, if it is not JSON. */
  readonly type?: string;
  /** The version that a write is meant for. */
  readonly version?: number;
  /** Makes it safe to send again after an answer was lost. */
  readonly idempotencyKey?: string;
  readonly headers?: Readonly<Record<string, string>>;
}

/** `crypto.randomUUID` is missing from a page that is served over plain HTTP. */
export const newIdempotencyKey = (): string => crypto.getRandomValues(new Uint32Array(4)).join("-");

export async function send(token: string, path: string, sending: RequestOptions = {}): Promise<Response> {
  const { method, body, type = "application/json", version, idempotencyKey } = sending;
  // `fetch` would refuse it as a header, in words that blame the network.
  if (/[^ -~]/.test(token)) throw new Failure({ status: 401, detail: "No key holds such characters." });
  const headers = {
    ...sending.headers,
    Authorization: `Bearer ${token}`,
    ...(body !== undefined && { "Content-Type": type }),
    ...(version !== undefined && { "If-Match": `"${version}"` }),
    ...(idempotencyKey && { "Idempotency-Key": idempotencyKey }),
  };
  // Without `no-store`, a tenant's data could outlive the session in the browser's cache.
  const response = await fetch(`${ROOT}${path}`, { method, body, headers, cache: "no-store" }).catch(() => {
    throw new Failure({ detail: "The API gave no answer. Check your connection, and try again." });
  });
  if (response.ok) return response;
  const problem: Problem = await response.json().catch(() => ({}));
  throw new Failure({ detail: `The server answered ${response.status}.`, ...problem, status: response.status });
}

export async function readJson<Body>(response: Response): Promise<Body> {
  return response.status === 204 ? (undefined as Body) : response.json();
}
