import { keyReused } from "../../../repository/write/write-once.ts";
import { HOUR } from "../../outbox/retries.ts";
import type { ObjectStorage } from "../../platform.ts";

// A webhook's object keeps the idempotency keys of its own work, so that the work and its key are stored together.

const LIFETIME_MS = 24 * HOUR;

const TABLE = `
  create table if not exists requests (key text primary key, fingerprint text not null, note text not null, at integer not null);
  create index if not exists by_age on requests (at)`;

export interface KeyedRequest {
  /** The actor and its idempotency key. */
  readonly key: string;
  readonly fingerprint: string;
}

/** Does the work and keeps the note that it gives. For a repeat it does nothing, and gives the first note. */
export function doOnce(
  { sql }: ObjectStorage,
  request: KeyedRequest | undefined,
  work: () => string,
): { readonly note: string; readonly isRepeat: boolean } {
  if (!request) return { note: work(), isRepeat: false };
  const { key, fingerprint } = request;
  sql.exec(TABLE);
  sql.exec("delete from requests where at < ?", Date.now() - LIFETIME_MS);
  const [kept] = sql.exec<KeyedRequest & { note: string }>("select * from requests where key = ?", key).toArray();
  if (kept && kept.fingerprint !== fingerprint) throw keyReused();
  if (kept) return { note: kept.note, isRepeat: true };
  const note = work();
  sql.exec("insert into requests values (?, ?, ?, ?)", key, fingerprint, note, Date.now());
  return { note, isRepeat: false };
}
