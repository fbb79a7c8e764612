import { Problem, type ProblemCode } from "../../model/problem.ts";
import { encodeId } from "../../model/storage/id.ts";
import { TIMED_OUT } from "../limits/deadline.ts";
import type { Step } from "../statement.ts";
import {
  EXCLUSION_VIOLATION,
  FOREIGN_KEY_VIOLATION,
  isPostgresError,
  isUnanswered,
  OUT_OF_RANGE,
  ROLLUP_OUT_OF_BOUNDS,
  UNIQUE_VIOLATION,
} from "./postgres-error.ts";
import { ENDPOINT_BUSY, NETWORK_BLOCKED, QUOTA_SPENT, withSqlState } from "./proxy-error.ts";

const UNDEFINED_FUNCTION = "42883";
const FAILED_ASSERTION = "KD000";
/** Its detail is the seconds to wait. */
const ALLOWANCE_SPENT = "KD430";

const NOT_MIGRATED =
  "The database lacks a table, column or function that this Worker needs. Run `kindred migrate`. If that finds nothing to do, export every entity from the schema and run `kindred generate` first.";

const COLLIDED = "The write kept colliding with others, and nothing was changed. Try again.";

const HEADERS: Readonly<Record<string, Record<string, string>>> = {
  KD429: { "Retry-After": "1" },
  // Long enough that the typed client gives its caller the problem, and doesn't wait.
  [QUOTA_SPENT]: { "Retry-After": "300" },
};

/** By SQLSTATE, or by its class. Without a detail, Postgres's own message is shown: it must never quote SQL. */
const TRANSLATIONS: Readonly<Record<string, readonly [ProblemCode, detail?: string]>> = {
  KD401: ["unauthenticated"],
  KD402: ["tenant_suspended"],
  KD403: ["forbidden"],
  KD410: ["forbidden"],
  KD411: ["invalid_state"],
  KD429: ["busy"],
  KD413: ["too_large"],
  KD503: ["misconfigured"],
  [QUOTA_SPENT]: [
    "unavailable",
    "The Neon project has spent its quota, so the database refuses every request. Raise the plan's limit, or wait until it renews.",
  ],
  [NETWORK_BLOCKED]: [
    "misconfigured",
    "Neon blocks the network that this Worker calls from. In the project's settings, allow public traffic and lift IP Allow.",
  ],
  [ENDPOINT_BUSY]: ["unavailable", "Neon is getting more requests or connections than it allows. Try again."],
  [UNIQUE_VIOLATION]: ["duplicate", "A value that must be unique is taken."],
  [EXCLUSION_VIOLATION]: ["overlap", "The entity would overlap another."],
  [FOREIGN_KEY_VIOLATION]: ["still_referenced", "The change would leave a reference to a missing entity."],
  "23": ["invalid_body", "The change would break a constraint."],
  [OUT_OF_RANGE]: ["invalid_body", "A value, or one computed from it, is out of range for its column."],
  "22": ["invalid_body", "A value, or one computed from it, is not valid for its column."],
  "54": ["too_large", "A value is too large for the database to store or index."],
  "28": ["misconfigured", "The database refused the user or password in DATABASE_URL."],
  "3D000": ["misconfigured", "The database named in DATABASE_URL does not exist."],
  "3F000": ["misconfigured", NOT_MIGRATED],
  "42P01": ["misconfigured", NOT_MIGRATED],
  "42703": ["misconfigured", NOT_MIGRATED],
  "42501": ["misconfigured", "The role in DATABASE_URL may not do this. Run `kindred doctor`."],
  "57014": ["timed_out", TIMED_OUT],
  "40": ["unavailable", COLLIDED],
  "55P03": ["unavailable", COLLIDED],
  "08": ["unavailable", "The connection to the database failed."],
  "53300": ["unavailable", "The database is out of connections. Name Neon's -pooler host in DATABASE_URL."],
  "53": ["unavailable", "The database is out of connections, memory or disk."],
  "57": ["unavailable", "The database stopped the request."],
};

/** Turns what the driver threw while running `steps` into the problem that the caller should see. */
export function translateError(thrown: unknown, steps: readonly Step[] = []): Error {
  const error = withSqlState(thrown);
  if (!isPostgresError(error)) return transportProblem(error);
  const step = error.code === FAILED_ASSERTION ? steps[Number(error.message)] : undefined;
  if (step && "refuse" in step) return step.refuse(JSON.parse(error.detail ?? "{}"));
  if (error.code === ROLLUP_OUT_OF_BOUNDS) {
    const [prefix = "", key = ""] = String(error.detail).split(" ");
    return new Problem("out_of_bounds", error.message, { cause: error, extensions: { id: encodeId(prefix, key) } });
  }
  if (error.code === ALLOWANCE_SPENT)
    return new Problem("rate_limited", error.message, {
      cause: error,
      headers: { "Retry-After": String(error.detail) },
    });
  if (error.code === UNDEFINED_FUNCTION && error.message.includes("kindred."))
    return new Problem("misconfigured", NOT_MIGRATED, { cause: error });
  const [code, detail = error.message] = TRANSLATIONS[error.code] ??
    TRANSLATIONS[error.code.slice(0, 2)] ?? ["internal", "The database refused a statement."];
  return new Problem(code, detail, { cause: error, headers: HEADERS[error.code] ?? {} });
}

/** `translateError` for a statement that commits. If no answer came, it may have been carried out. */
export function translateWriteError(error: unknown, steps: readonly Step[] = []): Error {
  const problem = translateError(error, steps);
  if (!isUnanswered(problem)) return problem;
  const detail =
    "The database did not answer, so the write may or may not have been made. Read to find out, or send writes with an Idempotency-Key and repeat them.";
  return new Problem("outcome_unknown", detail, { cause: error });
}

/** The driver gives a code only when Postgres answered. For the rest, the proxy's status is in the message. */
function transportProblem(cause: unknown): Problem {
  const status = cause instanceof Error ? /HTTP status (\d+)/.exec(cause.message)?.[1] : undefined;
  if (status === "413") return new Problem("too_large", "The write is too large for the database. Send it in parts.");
  return new Problem("unavailable", "The database can't be reached.", { cause });
}
