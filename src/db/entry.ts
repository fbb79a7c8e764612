import type { Key } from "../model/storage/id.ts";
import type { Statement } from "./statement.ts";

/** The call that opens each of a session's transactions. */
export interface Entry {
  /** An operator's has none, and so neither a time limit nor a share of the database. */
  readonly tenant?: Key;
  /** Set for a transaction that takes none of its tenant's places. */
  readonly isOutOfTurn?: boolean;
  readonly call: string;
  params(timeLimitMs: number): unknown[];
}

/** What each of a tenant's transactions checks again before anything else. */
export interface SessionIdentity {
  readonly tenant: Key;
  readonly apiKey?: Key;
  /** The identity provider's name for the tenant, where that is how it was found. */
  readonly organization?: string;
}

export function tenantEntry({ tenant, apiKey, organization }: SessionIdentity, actor: string, timeZone: string): Entry {
  return {
    tenant,
    // The first of the two limits is for this statement itself, and the second for those that follow.
    call: "kindred.enter($1, $2, $3, $4, kindred.time_limit($5), $6), kindred.limit_time($5)",
    params: (timeLimitMs) => [tenant, actor, apiKey ?? null, organization ?? null, timeLimitMs, timeZone],
  };
}

export const OPERATOR_ENTRY: Entry = { call: "kindred.enter_as_operator()", params: () => [] };

const OUT_OF_TURN = "set_config('kindred.out_of_turn', 'on', true), ";

export function openingOf({ call, params, isOutOfTurn }: Entry, timeLimitMs: number): Statement {
  return { text: `select ${isOutOfTurn ? OUT_OF_TURN : ""}${call}`, params: params(timeLimitMs) };
}
