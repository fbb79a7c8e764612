import type { Key } from "../model/storage/id.ts";
import type { Statement } from "./statement.ts";

/** The call that opens each of a session's transactions. */
export interface Entry {
  /** An operator's has none, and so neither a time limit nor a share of the database. */
  readonly tenant?: Key;
  /** Set for a transaction that takes none of its tenant's places. */
  readonly isOutOfTurn?: boolean;
  /** A further check, which comes before `call`, and before a kept function that stands in for that. */
  readonly precondition?: string | undefined;
  readonly call: string;
  params(timeLimitMs: number): unknown[];
}

/** What each of a tenant's transactions checks again before anything else. */
export interface SessionIdentity {
  readonly tenant: Key;
  readonly apiKey?: Key;
  /** The identity provider's name for the tenant, where that is how it was found. */
  readonly organization?: string;
  readonly membership?: ExpectedMembership;
}

/** `kindred.require_member` reads this shape. */
export interface ExpectedMembership {
  readonly member: Key;
  readonly person: string;
  readonly roles: readonly string[];
  /** Whether the request named no tenant, so that the person must have no other. */
  readonly isSole: boolean;
}

export function tenantEntry(
  { tenant, apiKey, organization, membership }: SessionIdentity,
  actor: string,
  timeZone: string,
): Entry {
  const expected = membership ? [JSON.stringify(membership)] : [];
  return {
    tenant,
    precondition: membership && "kindred.require_member($1, $7)",
    // The first of the two limits is for this statement itself, and the second for those that follow.
    call: "kindred.enter($1, $2, $3, $4, kindred.time_limit($5), $6), kindred.limit_time($5)",
    params: (timeLimitMs) => [tenant, actor, apiKey ?? null, organization ?? null, timeLimitMs, timeZone, ...expected],
  };
}

export const OPERATOR_ENTRY: Entry = { call: "kindred.enter_as_operator()", params: () => [] };

const OUT_OF_TURN = "set_config('kindred.out_of_turn', 'on', true), ";

export function openingOf({ precondition, call, params, isOutOfTurn }: Entry, timeLimitMs: number): Statement {
  const calls = precondition ? `${precondition}, ${call}` : call;
  return { text: `select ${isOutOfTurn ? OUT_OF_TURN : ""}${calls}`, params: params(timeLimitMs) };
}
