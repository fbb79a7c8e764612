import { encodeId } from "../../model/storage/id.ts";
import { newKey } from "../../model/storage/new-key.ts";
import type { ObjectStorage, SqlValue } from "../platform.ts";

export const DELIVERY_STATES = ["pending", "delivered", "failed"] as const;

export interface Delivery {
  readonly position: number;
  readonly id: string;
  readonly type: string;
  /** Of its entry in history. A test has none. */
  readonly seq: string | null;
  readonly at: string;
  /** See `bucketOf`. Release 0.1 stored none. */
  readonly bucket: number | null;
  readonly state: (typeof DELIVERY_STATES)[number];
  readonly attempts: number;
  /** Set while it is pending: a time, `FRESH` or `ASKED`. */
  readonly dueAt: number | null;
  readonly lastStatus: number | null;
  readonly lastError: string | null;
  readonly lastAttemptAt: number | null;
}

/** It has not been tried yet. */
export const FRESH = 0;
/** Someone asked for it, so it goes even while the others wait. */
export const ASKED = -1;

/** The log keeps this many that were delivered, and as many that failed. */
const LOG_LENGTH = 1_000;

const NO_ENTITY = -1;

/**
 * One of 65,536 numbers, which all the deliveries of an entity share. It finds those among many others, and is too
 * short to say which entity they are about.
 */
export function bucketOf(entityId: string | undefined): number {
  if (entityId === undefined) return NO_ENTITY;
  return [...entityId].reduce((hash, letter) => Math.imul(hash ^ letter.charCodeAt(0), 16_777_619), 0) >>> 16;
}

export type NewDelivery = Pick<Delivery, "type" | "seq" | "at" | "bucket">;
type Counts = Record<Delivery["state"], number>;

const TABLE = `
  create table if not exists deliveries (
    position integer primary key autoincrement, id text not null unique, type text not null, seq text, at text not null,
    state text not null default 'pending', attempts integer not null default 0, dueAt integer,
    lastStatus integer, lastError text, lastAttemptAt integer);
  create index if not exists by_state on deliveries (state, dueAt, position)`;

/** Brings the table of release 0.1, or a new one, up to date. */
const ADD_BUCKETS = `
  alter table deliveries add column bucket integer;
  create index by_bucket on deliveries (bucket, dueAt, position);
  create index pending_in_order on deliveries (position) where state = 'pending'`;

/**
 * One listener's deliveries, in its object's SQLite. Cloudflare charges for each row that a query reads, so every query
 * here follows an index straight to the rows that it gives, and the counts are stored.
 */
export class Queue {
  readonly #storage: ObjectStorage;

  constructor(storage: ObjectStorage) {
    this.#storage = storage;
    if (storage.kv.get("counts")) return;
    storage.transactionSync(() => {
      storage.sql.exec(TABLE);
      storage.sql.exec(ADD_BUCKETS);
      const rows = this.#rows<{ state: string; count: number }>(
        "select state, count(*) as count from deliveries group by state",
      );
      const counts = Object.fromEntries(rows.map(({ state, count }) => [state, count]));
      storage.kv.put("counts", { pending: 0, delivered: 0, failed: 0, ...counts });
    });
  }

  #rows<Row = Delivery>(query: string, ...values: SqlValue[]): Row[] {
    return this.#storage.sql.exec<Row>(query, ...values).toArray();
  }

  get counts(): Counts {
    return this.#storage.kv.get("counts") as Counts;
  }

  #count(added: readonly Pick<Delivery, "state">[], removed: readonly Pick<Delivery, "state">[]): void {
    if (added.length + removed.length === 0) return;
    const counts = { ...this.counts };
    for (const { state } of added) counts[state] += 1;
    // After a rollback, an older release works without counting. `nextDueAt` corrects a count that is then too high.
    for (const { state } of removed) counts[state] = Math.max(counts[state] - 1, 0);
    this.#storage.kv.put("counts", counts);
  }

  add(deliveries: readonly NewDelivery[], dueAt = FRESH): Delivery[] {
    const insert = "insert into deliveries (id, type, seq, at, bucket, dueAt) values (?, ?, ?, ?, ?, ?) returning *";
    const added = deliveries.flatMap(({ type, seq, at, bucket }) =>
      this.#rows(insert, encodeId("dlv", newKey()), type, seq, at, bucket, dueAt),
    );
    this.#count(added, []);
    return added;
  }

  find(id: string): Delivery | undefined {
    return this.#rows("select * from deliveries where id = ?", id)[0];
  }

  /** Newest first. */
  before(position: number, limit: number, state?: string): Delivery[] {
    const page = "position < ? order by position desc limit ?";
    if (state === undefined) return this.#rows(`select * from deliveries where ${page}`, position, limit);
    if (state !== "pending")
      return this.#rows(
        `select * from deliveries where state = ? and dueAt is null and ${page}`,
        state,
        position,
        limit,
      );
    const pending = `select * from deliveries indexed by pending_in_order where state = 'pending' and ${page}`;
    return this.#rows(pending, position, limit);
  }

  /** Oldest first. */
  latestOfEachType(): Delivery[] {
    return this.#rows(
      "select * from deliveries where position in (select max(position) from deliveries group by type) order by position",
    );
  }

  /** Whether the latest attempt got this status, or a pending delivery's last one did. It reads every row. */
  hasStandingAnswer(status: number): boolean {
    const query = `
      select * from deliveries
      where lastStatus = ? and (state = 'pending' or lastAttemptAt = (select max(lastAttemptAt) from deliveries)) limit 1`;
    return this.#rows(query, status).length > 0;
  }

  /** The pending ones that are due from one time to another, in order. */
  due(from: number, to: number, limit: number): Delivery[] {
    const query =
      "select * from deliveries where state = 'pending' and dueAt between ? and ? order by dueAt, position limit ?";
    return this.#rows(query, from, to, limit);
  }

  /** When the first pending delivery is due. */
  nextDueAt(): number | undefined {
    const [first] = this.due(ASKED, Number.MAX_SAFE_INTEGER, 1);
    if (!first && this.counts.pending > 0) this.#storage.kv.put("counts", { ...this.counts, pending: 0 });
    return first?.dueAt ?? undefined;
  }

  /** The last one up to this position that has not been tried. */
  lastFresh(position: number): Delivery | undefined {
    const query = `
      select * from deliveries indexed by by_state
      where state = 'pending' and dueAt = ? and position <= ? order by position desc limit 1`;
    return this.#rows(query, FRESH, position)[0];
  }

  /** No earlier event of the same entity is waiting for its first attempt. */
  firstFreshInBucket(delivery: Delivery): Delivery {
    const query = "select * from deliveries where bucket = ? and dueAt = ? order by position limit 1";
    return this.#rows(query, delivery.bucket, FRESH)[0] ?? delivery;
  }

  /** All that may be about these entities, and a few more. */
  mayBeAbout(entityIds: readonly string[]): Delivery[] {
    const buckets = JSON.stringify(entityIds.map(bucketOf));
    return [
      ...this.#rows("select * from deliveries where bucket in (select value from json_each(?))", buckets),
      ...this.#rows("select * from deliveries where bucket is null"),
    ];
  }

  setBucket({ position }: Delivery, bucket: number): void {
    this.#rows("update deliveries set bucket = ? where position = ?", bucket, position);
  }

  /** Gives the number of failed deliveries that the log dropped to make room for this one. */
  save({ id, position, state, attempts, dueAt, lastStatus, lastError, lastAttemptAt }: Delivery): number {
    const stored = this.find(id);
    if (!stored) return 0;
    this.#rows(
      "update deliveries set state = ?, attempts = ?, dueAt = ?, lastStatus = ?, lastError = ?, lastAttemptAt = ? where position = ?",
      ...[state, attempts, dueAt, lastStatus, lastError, lastAttemptAt, position],
    );
    if (stored.state === state) return 0;
    const excess = state === "pending" ? 0 : this.counts[state] + 1 - LOG_LENGTH;
    const oldest = "select position from deliveries where state = ? and dueAt is null order by position limit ?";
    const dropped = excess > 0 ? this.#delete(`position in (${oldest})`, state, excess) : [];
    this.#count([{ state }], [stored, ...dropped]);
    return state === "failed" ? dropped.length : 0;
  }

  /** Brings every retry forward to this time. It touches only the rows that it changes. */
  hasten(time: number): void {
    this.#rows("update deliveries set dueAt = ? where state = 'pending' and dueAt > ?", time, time);
  }

  remove(deliveries: readonly Delivery[]): void {
    const removed = deliveries.flatMap(({ position }) => this.#delete("position = ?", position));
    this.#count([], removed);
  }

  removePending(): void {
    this.#count([], this.#delete("state = 'pending'"));
  }

  #delete(condition: string, ...values: SqlValue[]): Pick<Delivery, "state">[] {
    return this.#rows(`delete from deliveries where ${condition} returning state`, ...values);
  }
}
