import { type SQL, sql } from "drizzle-orm";
import type { Session } from "../db/session.ts";
import type { Statement } from "../db/statement.ts";
import type { Key } from "../model/storage/id.ts";
import { arrayLiteral, arrayOf } from "../model/values/array.ts";
import { TEXT } from "../model/values/text.ts";

// The table `kindred.listeners`. It tells a write whom to wake, in the write's own round trip.

/** A webhook, a subscriber, or a tenant's sockets. Each has a Durable Object of its own, so none can hold up another. */
export interface Listener {
  readonly tenant: Key;
  /** A webhook's id, `prefix/name` of a subscriber, or `LIVE`. */
  readonly name: string;
}

export const LIVE = "live";

/**
 * A write asks for the listeners just before it commits, so it can miss one that begins in between. A new listener
 * therefore looks once more, this much later.
 */
export const SECOND_LOOK_MS = 2_000;

export const isSubscriber = (name: string): boolean => name.includes("/");

export function selectListenersToWake(subscribers: readonly string[], deployment: string | null): Statement {
  return { text: "select kindred.listeners_to_wake($1, $2) as names", params: [arrayLiteral(subscribers), deployment] };
}

const NAMES = arrayOf(TEXT);

export const decodeNames = (text: string | null | undefined): string[] =>
  text ? (NAMES.decode(text) as string[]) : [];

export interface StoredListener extends Listener {
  /** Of the entities that it listens to. Null is all. */
  readonly prefixes: readonly string[] | null;
  /** For a webhook: the actor that gave it its URL, if that was recorded. */
  readonly createdBy: string | null;
}

/** Oldest first. With a name, only that one. */
export async function readListeners(session: Session, tenant: Key, only?: string): Promise<StoredListener[]> {
  const [rows = []] = await session.read([
    sql`
      select name, prefixes, created_by from kindred.listeners
      where tenant_id = ${tenant} ${only === undefined ? undefined : sql`and name = ${only}`}
      order by created_at, name`,
  ]);
  return rows.map(({ name, prefixes, created_by }) => ({
    tenant,
    name: String(name),
    prefixes: prefixes ? decodeNames(prefixes) : null,
    createdBy: created_by ?? null,
  }));
}

/** The snapshot that a listener starts from. Nothing if it has been removed, or has started only in another deployment. */
export async function readStart(
  session: Session,
  { tenant, name }: Listener,
  deployment: string | null,
): Promise<string | undefined> {
  const [[row] = []] = await session.read([
    sql`
      select since from kindred.listeners
      where tenant_id = ${tenant} and name = ${name} and coalesce(deployment = ${deployment}, true)`,
  ]);
  return row?.since ?? undefined;
}

/** After a restore, no earlier snapshot means anything. This one leads to what was written from an instant on. */
export async function readStartAt(
  session: Session,
  { tenant, name }: Listener,
  instant: string | undefined,
): Promise<string> {
  const [[row] = []] = await session.read([
    sql`
      select least(min(xid), pg_snapshot_xmin(pg_current_snapshot())) as first from kindred.history
      where tenant_id = ${tenant} and at >= coalesce(
        ${instant ?? null}, (select created_at from kindred.listeners where tenant_id = ${tenant} and name = ${name}))`,
  ]);
  return `${row?.first}:${row?.first}:`;
}

/** Adds the listener, to start from now, or changes the prefixes that it listens to. Null is all. */
export function saveListener({ tenant, name }: Listener, prefixes: readonly string[] | null): Statement {
  return {
    text: `
      insert into kindred.listeners (tenant_id, name, prefixes, since) values ($1, $2, $3, pg_current_snapshot())
      on conflict (tenant_id, name) do update set prefixes = excluded.prefixes`,
    params: [tenant, name, prefixes && arrayLiteral(prefixes)],
  };
}

export function recordMaker({ tenant, name }: Listener, actor: string): SQL {
  return sql`update kindred.listeners set created_by = ${actor} where tenant_id = ${tenant} and name = ${name}`;
}

export function deleteListenerRow({ tenant, name }: Listener): SQL {
  return sql`delete from kindred.listeners where tenant_id = ${tenant} and name = ${name}`;
}

export async function removeListener(session: Session, listener: Listener): Promise<void> {
  await session.write([deleteListenerRow(listener)]);
}
