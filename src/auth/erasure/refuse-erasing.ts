import { sql } from "drizzle-orm";
import type { Assertion } from "../../db/statement.ts";
import { Problem } from "../../model/problem.ts";
import type { Key } from "../../model/storage/id.ts";

/** Refuses the transaction if the tenant is being erased. Only the operator's session can tell. */
export function refuseErasing(tenant: Key): Assertion {
  return {
    offenders: sql`select from kindred.erasures where tenant_id = ${tenant}`,
    refuse: () => new Problem("invalid_state", "The tenant is being erased, and that can't be undone."),
  };
}
