import { Problem } from "../../model/problem.ts";
import { ENDPOINT_BUSY, NOT_CONNECTED } from "./proxy-error.ts";

/** What Postgres said went wrong. */
export interface PostgresError {
  readonly code: string;
  readonly message: string;
  readonly detail?: string;
  readonly constraint?: string;
  readonly table?: string;
  readonly routine?: string;
}

export const UNIQUE_VIOLATION = "23505";

export const EXCLUSION_VIOLATION = "23P01";

export const FOREIGN_KEY_VIOLATION = "23503";

export const OUT_OF_RANGE = "22003";

export const ROLLUP_OUT_OF_BOUNDS = "KD409";
export const IDEMPOTENCY_KEY_USED = "KD001";

export function isPostgresError(error: unknown): error is PostgresError {
  return error instanceof Error && "code" in error && /^[0-9A-Z]{5}$/.test(String(error.code)) && "severity" in error;
}

/** The Postgres error among an error's causes, if there is one. */
export function postgresErrorOf(error: unknown): PostgresError | undefined {
  return isPostgresError(error) ? error : error instanceof Error ? postgresErrorOf(error.cause) : undefined;
}

/** The member whom the isolate remembered has been changed or removed, so the transaction did nothing. */
export function isStaleMembership(error: unknown): boolean {
  return postgresErrorOf(error)?.code === "KD410";
}

/** A deadlock or a serialization failure: the transaction was rolled back, and may well succeed if run again. */
export function isContention(error: unknown): boolean {
  return ["40001", "40P01"].includes(postgresErrorOf(error)?.code ?? "");
}

/** `NOWAIT` has the same code, and is the application's to handle. */
export function isLockTimeout(error: unknown): boolean {
  const refusal = postgresErrorOf(error);
  return refusal?.code === "55P03" && refusal.routine === "ProcessInterrupts";
}

/** Postgres refused the data, as opposed to failing. */
export function isDataError(postgresError: PostgresError | undefined): boolean {
  return postgresError !== undefined && /^(22|23|54)/.test(postgresError.code);
}

/** The database was starting, full or asleep, so nothing ran. */
export function wasNeverSent(error: unknown): boolean {
  return [NOT_CONNECTED, ENDPOINT_BUSY, "53300", "57P03"].includes(postgresErrorOf(error)?.code ?? "");
}

/** The statement may have been sent, and no answer came. */
export function isUnanswered(error: unknown): error is Problem {
  if (wasNeverSent(error)) return false;
  const codes = ["unavailable", "outcome_unknown"];
  return (
    error instanceof Problem && codes.includes(error.code) && /^(08|57P|$)/.test(postgresErrorOf(error)?.code ?? "")
  );
}

/** The connection failed or the database went away. A timeout doesn't count: it is not worth waiting twice. */
export function isUnreachable(error: unknown): boolean {
  return isUnanswered(error) && (error.cause as Error | undefined)?.name !== "TimeoutError";
}
