import { type SQL, sql } from "drizzle-orm";
import { IDEMPOTENCY_KEY_USED, postgresErrorOf } from "../../db/errors/postgres-error.ts";
import type { Session } from "../../db/session.ts";
import type { Cells, Step } from "../../db/statement.ts";
import { Problem } from "../../model/problem.ts";
import type { Key } from "../../model/storage/id.ts";
import type { Idempotency } from "./idempotency.ts";

// Idempotency keys for tenants, API keys and webhooks. Their answers hold secrets, so no answer is kept. What is kept is
// a note, such as the new record's id, from which a repeat builds its answer.

/** Holds the notes that must outlive a tenant. No tenant has this key. */
export const NO_TENANT: Key = "0";

/** A request's idempotency key, if it has one, and whose key that is. */
export interface Attempt {
  readonly tenant: Key;
  readonly actor: string;
  readonly idempotency: Idempotency | undefined;
}

type Sender = Pick<Session, "read" | "write">;

/** Row security shows the operator's session no note until it names the tenant. */
const enter = ({ tenant, actor }: Attempt): SQL =>
  sql`select set_config('kindred.tenant', ${tenant}, true), set_config('kindred.actor', ${actor}, true)`;

const rowOf = ({ tenant, actor, idempotency }: Attempt): SQL =>
  sql`tenant_id = ${tenant} and actor = ${actor} and key = ${idempotency?.key}`;

/** Runs the steps and keeps the note, in one transaction. For a repeat it runs nothing, and gives the `earlier` note. */
export async function writeOnce<Note extends object>(
  session: Sender,
  attempt: Attempt,
  note: Note,
  steps: readonly Step[],
): Promise<{ readonly rows: Cells[][]; readonly earlier?: Note }> {
  if (!attempt.idempotency) return { rows: await session.write(steps) };
  const { key, fingerprint } = attempt.idempotency;
  const claim = [
    enter(attempt),
    sql`select kindred.claim(${key}, ${fingerprint}, '{}')`,
    sql`update kindred.idempotency set results = ${JSON.stringify(note)} where ${rowOf(attempt)}`,
  ];
  try {
    return { rows: (await session.write([...claim, ...steps])).slice(claim.length) };
  } catch (error) {
    if (postgresErrorOf(error)?.code !== IDEMPOTENCY_KEY_USED) throw error;
    const earlier = await readEarlierNote<Note>(session, attempt);
    if (!earlier) throw keyReused();
    return { rows: [], earlier };
  }
}

/** The note of the request that this one repeats, if there was one. */
export async function readEarlierNote<Note>(session: Sender, attempt: Attempt): Promise<Note | undefined> {
  if (!attempt.idempotency) return undefined;
  const [, [kept] = []] = await session.read([
    enter(attempt),
    sql`
      select fingerprint, results from kindred.idempotency
      where ${rowOf(attempt)} and created_at >= now() - kindred.idempotency_lifetime()`,
  ]);
  if (!kept) return undefined;
  if (kept.fingerprint !== attempt.idempotency.fingerprint) throw keyReused();
  attempt.idempotency.onReplay?.();
  return JSON.parse(String(kept.results));
}

export function keyReused(): Problem {
  return new Problem(
    "idempotency_key_reused",
    "This idempotency key was used for another request. Use a new key for each.",
  );
}

/** For a repeat whose record is gone. `fate` is such as "The key has been revoked". */
export function goneSince(fate: string): Problem {
  return new Problem("not_found", `This request was carried out earlier, and has not been repeated. ${fate} since.`, {
    headers: { "Idempotent-Replayed": "true" },
  });
}
