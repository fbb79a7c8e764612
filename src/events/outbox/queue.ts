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

/** The log keeps about this many that were delivered, and as many that failed. */
export const LOG_LENGTH = 1_000;

/** One listener's deliveries, in its object's SQLite. */
export class Queue {
  readonly #sql: ObjectStorage["sql"];

  constructor({ sql }: ObjectStorage) {
    this.#sql = sql;
    sql.exec(`
      create table if not exists deliveries (
        position integer primary key autoincrement, id text not null unique, type text not null, seq text, at text not null,
        state text not null default 'pending', attempts integer not null default 0, dueAt integer,
        lastStatus integer, lastError text, lastAttemptAt integer);
      create index if not exists by_state on deliveries (state, dueAt, position)`);
  }

  #rows<Row = Delivery>(query: string, ...values: SqlValue[]): Row[] {
    return this.#sql.exec<Row>(query, ...values).toArray();
  }

  add({ type, seq, at }: Pick<Delivery, "type" | "seq" | "at">, dueAt = FRESH): Delivery {
    const insert = "insert into deliveries (id, type, seq, at, dueAt) values (?, ?, ?, ?, ?) returning *";
    return this.#rows(insert, encodeId("dlv", newKey()), type, seq, at, dueAt)[0] as Delivery;
  }

  find(id: string): Delivery | undefined {
    return this.#rows("select * from deliveries where id = ?", id)[0];
  }

  /** Newest first. */
  before(position: number, limit: number, state?: string): Delivery[] {
    const query =
      "select * from deliveries where position < ? and state = coalesce(?, state) order by position desc limit ?";
    return this.#rows(query, position, state ?? null, limit);
  }

  /** Oldest first. */
  latestOfEachType(): Delivery[] {
    return this.#rows(
      "select * from deliveries where position in (select max(position) from deliveries group by type) order by position",
    );
  }

  countPending(): number {
    return (
      this.#rows<{ count: number }>("select count(*) as count from deliveries where state = 'pending'")[0]?.count ?? 0
    );
  }

  /** The pending ones that are due from one time to another, in order. */
  due(from: number, to: number, limit: number): Delivery[] {
    const query =
      "select * from deliveries where state = 'pending' and dueAt between ? and ? order by dueAt, position limit ?";
    return this.#rows(query, from, to, limit);
  }

  save({ position, state, attempts, dueAt, lastStatus, lastError, lastAttemptAt }: Delivery): void {
    this.#rows(
      "update deliveries set state = ?, attempts = ?, dueAt = ?, lastStatus = ?, lastError = ?, lastAttemptAt = ? where position = ?",
      ...[state, attempts, dueAt, lastStatus, lastError, lastAttemptAt, position],
    );
  }

  /** Brings every retry forward to this time. */
  hasten(time: number): void {
    this.#rows("update deliveries set dueAt = ? where state = 'pending' and dueAt > ?", time, time);
  }

  remove({ position }: Delivery): void {
    this.#rows("delete from deliveries where position = ?", position);
  }

  removePending(): void {
    this.#rows("delete from deliveries where state = 'pending'");
  }

  /** Drops the oldest in this state past `LOG_LENGTH`, and gives their number. */
  trim(state: "delivered" | "failed"): number {
    const ended =
      "select position from deliveries where state = ? and dueAt is null order by position desc limit -1 offset ?";
    return this.#rows(`delete from deliveries where position in (${ended}) returning position`, state, LOG_LENGTH)
      .length;
  }
}
