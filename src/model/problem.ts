import { LIMITS } from "./limits.ts";

/** The one error catalogue. Clients match on these codes, so a released one never changes. */
export const PROBLEM_CODES = {
  malformed_request: { status: 400, title: "Malformed request" },
  invalid_query: { status: 400, title: "Invalid query" },
  unauthenticated: { status: 401, title: "Not authenticated" },
  forbidden: { status: 403, title: "Not allowed" },
  tenant_suspended: { status: 403, title: "Tenant suspended" },
  not_found: { status: 404, title: "Not found" },
  unknown_route: { status: 404, title: "No such route" },
  method_not_allowed: { status: 405, title: "Method not allowed" },
  duplicate: { status: 409, title: "Already exists" },
  overlap: { status: 409, title: "Overlaps another" },
  still_referenced: { status: 409, title: "Still referenced" },
  stale_version: { status: 409, title: "Changed by someone else" },
  invalid_state: { status: 409, title: "Not allowed in this state" },
  not_restorable: { status: 409, title: "Can't be restored" },
  out_of_bounds: { status: 409, title: "Out of bounds" },
  precondition_failed: { status: 412, title: "Precondition failed" },
  too_large: { status: 413, title: "Too large" },
  unsupported_media_type: { status: 415, title: "Unsupported media type" },
  invalid_body: { status: 422, title: "Invalid body" },
  needs_confirmation: { status: 422, title: "Needs confirmation" },
  idempotency_key_reused: { status: 422, title: "Idempotency key reused" },
  rate_limited: { status: 429, title: "Too many requests" },
  busy: { status: 429, title: "Too many requests at once" },
  internal: { status: 500, title: "Internal error" },
  unavailable: { status: 503, title: "Temporarily unavailable" },
  outcome_unknown: { status: 503, title: "Outcome unknown" },
  timed_out: { status: 503, title: "Took too long" },
  misconfigured: { status: 503, title: "Not set up correctly" },
} as const;

/**
 * The `code` of a problem.
 *
 * @example
 * const CONFLICTS: ProblemCode[] = ["stale_version", "precondition_failed"];
 */
export type ProblemCode = keyof typeof PROBLEM_CODES;

/** One thing wrong with an input. `path` is dotted: `items.1.quantity`. */
export interface Issue {
  readonly path: string;
  readonly message: string;
}

interface ProblemOptions {
  readonly errors?: readonly Issue[];
  readonly headers?: Readonly<Record<string, string>>;
  /** Further members of the problem document. */
  readonly extensions?: Readonly<Record<string, unknown>>;
  readonly cause?: unknown;
}

/**
 * What a repository throws and a route answers with, as `application/problem+json`. Throw one from your own code too.
 *
 * @example
 * throw new Problem("forbidden", "Only the owner may close an account.");
 */
export class Problem extends Error {
  override readonly name = "Problem";
  readonly code: ProblemCode;
  readonly status: number;
  readonly errors: readonly Issue[];
  readonly headers: Readonly<Record<string, string>>;
  readonly extensions: Readonly<Record<string, unknown>>;

  constructor(code: ProblemCode, detail: string, options: ProblemOptions = {}) {
    super(detail, "cause" in options ? { cause: options.cause } : undefined);
    this.code = code;
    this.status = PROBLEM_CODES[code].status;
    this.errors = options.errors ?? [];
    this.headers = options.headers ?? {};
    this.extensions = options.extensions ?? {};
  }

  /** As an RFC 9457 response. Hono's default error handler calls this, so any Hono app can throw a problem. */
  getResponse(requestId: string = crypto.randomUUID()): Response {
    const { code, status, errors } = this;
    const document = {
      type: `urn:kindred:problem:${code}`,
      title: PROBLEM_CODES[code].title,
      status,
      code,
      detail: this.message,
      ...(errors.length > 0 && { errors }),
      ...this.extensions,
      requestId,
    };
    const headers = {
      "Content-Type": "application/problem+json",
      ...(status === 401 && { "WWW-Authenticate": "Bearer" }),
      ...(status === 503 && { "Retry-After": "1" }),
      ...this.headers,
    };
    return new Response(JSON.stringify(document), { status, headers });
  }
}

/** A problem whose detail tells the first of its issues. */
export function problemOf(code: ProblemCode, issues: readonly Issue[]): Problem {
  const errors = issues.slice(0, LIMITS.reportedErrors);
  const [first = { path: "", message: PROBLEM_CODES[code].title }] = errors;
  const more = errors.length > 1 ? " There are more in `errors`." : "";
  return new Problem(code, `${first.path && `${first.path}: `}${first.message}${more}`, { errors });
}

/** The problem of one part of an input, with its paths made to start from the whole. `path` leads to that part. */
export function problemAt(path: string, error: Error): Error {
  if (path === "" || !(error instanceof Problem)) return error;
  const { code, message, headers, extensions, cause } = error;
  const issues = error.errors.length > 0 ? error.errors : [{ path: "", message }];
  const errors = issues.map((issue) => ({ ...issue, path: joinPath(path, issue.path) }));
  return new Problem(code, problemOf(code, errors).message, { errors, headers, extensions, cause });
}

export function invalidQuery(path: string, message: string): Problem {
  return problemOf("invalid_query", [{ path, message }]);
}

export function invalidBody(path: string, message: string): Problem {
  return problemOf("invalid_body", [{ path, message }]);
}

/** A 404 for an entity that the library didn't find. A 404 that the application chose is a plain `Problem`. */
export class MissingEntity extends Problem {}

export function notFound(what: string, id: unknown): Problem {
  return new MissingEntity("not_found", `There is no ${what} ${quote(id)}.`);
}

export function joinPath(...segments: readonly (string | number)[]): string {
  // An import calls this several times for each cell, so it builds no further array.
  return segments.reduce<string>(
    (path, segment) => (path === "" || segment === "" ? path + segment : `${path}.${segment}`),
    "",
  );
}

const QUOTED_LENGTH = 60;

/** Shows a client's own text back to it, short enough that a message can't be inflated. */
export function quote(value: unknown): string {
  const text = typeof value === "object" && value !== null ? "[object]" : String(value);
  return JSON.stringify(text.length > QUOTED_LENGTH ? `${text.slice(0, QUOTED_LENGTH)}…` : text);
}
