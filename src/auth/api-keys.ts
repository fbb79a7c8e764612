import { type SQL, sql } from "drizzle-orm";
import type { Databases } from "../db/driver/databases.ts";
import { adminSession } from "../db/open-session.ts";
import type { Session } from "../db/session.ts";
import type { Cells } from "../db/statement.ts";
import { digest } from "../model/digest.ts";
import { LIMITS } from "../model/limits.ts";
import { invalidBody, notFound } from "../model/problem.ts";
import { decodeId, encodeId, type Key } from "../model/storage/id.ts";
import { newKey } from "../model/storage/new-key.ts";
import { arrayOf } from "../model/values/array.ts";
import { TEXT } from "../model/values/text.ts";
import { INSTANT } from "../model/values/time.ts";
import type { Options } from "../query/options.ts";
import type { Page } from "../repository/read/page.ts";
import type { Idempotency } from "../repository/write/idempotency.ts";
import { goneSince, readEarlierNote, writeOnce } from "../repository/write/write-once.ts";
import { type Credential, KEY_PREFIX, SHARE_PREFIX, tenantId } from "./credential.ts";
import { refuseErasing } from "./erasure/refuse-erasing.ts";
import { deriveSecret, newSalt } from "./key-secret.ts";
import { listAcrossDatabases } from "./list-across-databases.ts";
import { beginMaking, lockMakers, type Maker, selectKeysMadeBy } from "./makers.ts";
import { type StoredSharer, sharerOf } from "./shares/sharer.ts";

export interface NewApiKey {
  readonly name: string;
  /** Empty for a key that has only a role. */
  readonly scopes: readonly string[];
  readonly roles?: readonly string[];
  readonly group?: string | null | undefined;
  readonly expiresAt?: unknown;
  /** Makes it a share. */
  readonly sharer?: StoredSharer;
}

export interface ApiKey extends NewApiKey {
  readonly id: string;
  /** The first of its `roles`. */
  readonly role: string | null;
  readonly roles: readonly string[];
  readonly createdAt: unknown;
  /** Null for a key from before makers were recorded. */
  readonly createdBy: string | null;
}

/** What a revoked key left behind, directly or through the keys that it made. */
export interface KeysMade {
  /** The oldest of those that had not been revoked. */
  readonly keys: readonly ApiKey[];
  /** Whether there are more than `keys` lists. */
  readonly truncated: boolean;
  /** The ids of the key and of all that it made. */
  readonly makers: ReadonlySet<string>;
}

/** The operator's session, or one that has been given its rights. */
export type OperatorSession = Pick<Session, "read" | "write">;

const NAMES = arrayOf(TEXT);

/** What makes a request for a key safe to repeat. */
export interface KeyRequest {
  readonly idempotency: Idempotency | undefined;
  /** The bearer token that the request came with. */
  readonly token: string;
}

/** What is kept of a new key for a repeat of its request. */
interface KeyNote {
  readonly id: Key;
  readonly salt: string;
}

/** Only the hash of the secret is stored. */
export async function prepareApiKey(
  tenant: Key,
  { name, scopes, roles: [role, ...otherRoles] = [], group, expiresAt, sharer }: NewApiKey,
  maker: Maker,
  { token }: KeyRequest,
): Promise<{ secret: string; insert: SQL; note: KeyNote }> {
  const note = { id: newKey(), salt: newSalt() };
  const secret = await deriveSecret(tenant, note.salt, token);
  const insert = sql`
    insert into kindred.api_keys (
      tenant_id, id, name, secret_hash, scopes, role, group_id, expires_at, created_by, created_by_key, other_roles, sharer)
    select id, ${note.id}, ${name}, ${await digest(secret)}, ${NAMES.encode(scopes)},
           ${role ?? null}, ${group ?? null}, coalesce(${expiresAt ?? null}, (${selectExpiry(tenant, maker)})),
           ${maker.actor}, ${maker.apiKey ?? null}, ${otherRoles.length > 0 ? NAMES.encode(otherRoles) : null},
           ${sharer ? JSON.stringify(sharer) : null}
    from kindred.tenants where id = ${tenant}
    returning *`;
  return { secret, insert, note };
}

/** The answer to a repeat. With the same token the secret is the same. With a renewed one, it replaces the first. */
export async function reissueApiKey(
  session: OperatorSession,
  tenant: Key,
  { id, salt }: KeyNote,
  { token }: KeyRequest,
): Promise<ApiKey & { key: string }> {
  const secret = await deriveSecret(tenant, salt, token);
  const [, [stored] = []] = await session.write([
    refuseErasing(tenant),
    sql`
      update kindred.api_keys set secret_hash = ${await digest(secret)}
      where tenant_id = ${tenant} and id = ${id} and revoked_at is null
      returning *`,
  ]);
  if (!stored) throw goneSince("The key has been revoked");
  return { ...decodeApiKey(stored), key: secret };
}

/** The key that an earlier request with the same idempotency key made, if there was one. */
export async function replayApiKey(
  session: OperatorSession,
  tenant: Key,
  { actor }: Maker,
  request: KeyRequest,
): Promise<(ApiKey & { key: string }) | undefined> {
  const earlier = await readEarlierNote<KeyNote>(session, { tenant, actor, idempotency: request.idempotency });
  return earlier && reissueApiKey(session, tenant, earlier, request);
}

function selectExpiry(tenant: Key, { apiKey }: Maker): SQL {
  return sql`select expires_at from kindred.api_keys where tenant_id = ${tenant} and id = ${apiKey ?? null}`;
}

/** A key expires no later than the key that made it, which could otherwise make itself permanent. */
export async function createApiKey(
  session: OperatorSession,
  tenant: Key,
  input: NewApiKey,
  maker: Maker,
  request: KeyRequest,
): Promise<ApiKey & { key: string }> {
  const { secret, insert, note } = await prepareApiKey(tenant, input, maker, request);
  const noTenant = {
    offenders: sql`select where not exists (select from kindred.tenants where id = ${tenant})`,
    refuse: () => notFound("tenant", tenantId(tenant)),
  };
  const outlivesMaker = {
    offenders: sql`${selectExpiry(tenant, maker)} and expires_at < ${input.expiresAt ?? null}`,
    refuse: ({ expires_at }: Cells) =>
      invalidBody(
        "expiresAt",
        `Must be no later than ${INSTANT.decode(String(expires_at))}, when your own key expires.`,
      ),
  };
  const steps = [...beginMaking(tenant, maker), noTenant, refuseErasing(tenant), outlivesMaker, insert];
  const attempt = { tenant, actor: maker.actor, idempotency: request.idempotency };
  const { rows, earlier } = await writeOnce(session, attempt, note, steps);
  if (earlier) return reissueApiKey(session, tenant, earlier, request);
  const [stored] = rows.at(-1) ?? [];
  if (!stored) throw notFound("tenant", tenantId(tenant));
  return { ...decodeApiKey(stored), key: secret };
}

/** The tenant's keys that have not been revoked, or with `revoked`, those that have. */
export function listApiKeys(
  session: OperatorSession,
  tenant: Key,
  { revoked = false, ...options }: Options & { readonly revoked?: boolean | undefined },
): Promise<Page<ApiKey>> {
  const from = sql`
    kindred.api_keys where tenant_id = ${tenant} and sharer is null and (revoked_at is not null) = ${String(revoked)}`;
  return listAcrossDatabases([session], { prefix: KEY_PREFIX, from, itemOf: decodeApiKey }, options);
}

/** A key, revoked or not. */
export async function readApiKey(session: OperatorSession, tenant: Key, keyId: string): Promise<ApiKey> {
  const [[stored] = []] = await session.read([
    sql`
      select * from kindred.api_keys
      where tenant_id = ${tenant} and id = ${decodeId(KEY_PREFIX, keyId) ?? null} and sharer is null`,
  ]);
  if (!stored) throw notFound("key", keyId);
  return decodeApiKey(stored);
}

/** Its shares end with it. With `cascade`, the keys that it made are revoked too. The rows stay, since stamps and history name them. */
export async function revokeApiKey(
  session: OperatorSession,
  tenant: Key,
  keyId: string,
  cascade: boolean,
): Promise<KeysMade> {
  const key = decodeId(KEY_PREFIX, keyId);
  if (key === undefined) throw notFound("key", keyId);
  const { made, revoked } = await revokeAfter(
    session,
    tenant,
    { actor: encodeId(KEY_PREFIX, key), apiKey: key },
    cascade,
  );
  if (!revoked.some(({ id }) => id === key)) throw notFound("key", keyId);
  return made;
}

/** What a removed member made. With `cascade`, those keys are revoked. */
export async function keysOfMember(
  session: OperatorSession,
  tenant: Key,
  actor: string,
  cascade: boolean,
): Promise<KeysMade> {
  return (await revokeAfter(session, tenant, { actor }, cascade)).made;
}

/** Revokes the maker's own key, if it is one, with its shares. With `cascade`, it revokes all that the maker made. */
async function revokeAfter(
  session: OperatorSession,
  tenant: Key,
  maker: Maker,
  cascade: boolean,
): Promise<{ made: KeysMade; revoked: Cells[] }> {
  const [key, made] = [maker.apiKey ?? null, selectKeysMadeBy(tenant, maker)];
  const along = cascade ? sql`id in (${made})` : sql`created_by_key = ${key} and sharer is not null`;
  const [, all = [], active = [], revoked = []] = await session.write([
    lockMakers(tenant),
    made,
    sql`
      select * from kindred.api_keys
      where tenant_id = ${tenant} and id in (${made}) and revoked_at is null and sharer is null
      order by id limit ${LIMITS.pageSize + 1}`,
    sql`
      update kindred.api_keys set revoked_at = coalesce(revoked_at, now())
      where tenant_id = ${tenant} and (id = ${key} and sharer is null or ${along})
      returning id`,
  ]);
  const keys = active.slice(0, LIMITS.pageSize).map(decodeApiKey);
  const makers = new Set([maker.actor, ...all.map(({ id }) => encodeId(KEY_PREFIX, String(id)))]);
  return { made: { keys, truncated: active.length > LIMITS.pageSize, makers }, revoked };
}

/** The credential of a secret, unless its key is unknown, revoked or expired. Each transaction checks that again. */
export async function findCredential(
  databases: Databases,
  tenant: Key,
  secretHash: string,
): Promise<Credential | undefined> {
  const [, [stored] = []] = await adminSession(databases.of(tenant)).read([
    // Row security shows the operator no membership until it names the tenant.
    sql`select set_config('kindred.tenant', ${tenant}, true)`,
    sql`
      select k.*, m.person, to_jsonb(m.roles) as member_roles
      from kindred.api_keys k
      left join kindred.memberships m on m.tenant_id = k.tenant_id and m.member_id = (k.sharer ->> 'member')::bigint
      where secret_hash = ${secretHash} and k.tenant_id = ${tenant}
        and revoked_at is null and coalesce(expires_at > now(), true)
        and (k.sharer ->> 'member' is null or m.roles <> '{}')`,
  ]);
  if (!stored) return undefined;
  const { id, scopes, role, roles, group, expiresAt } = decodeApiKey(stored);
  const { sharer, membership } = sharerOf(tenant, stored);
  // Requests share it, so the application's code must not be able to change it.
  const caller = Object.freeze({
    tenant: tenantId(tenant),
    actor: sharer ? encodeId(SHARE_PREFIX, String(stored.id)) : id,
    scopes: Object.freeze(scopes),
    ...(role != null && { role, roles: Object.freeze(roles) }),
    ...(sharer && { sharer: Object.freeze(sharer.caller) }),
    ...(group && { group }),
  });
  return {
    caller,
    tenant,
    apiKey: String(stored.id),
    hasOnlyRole: scopes.length === 0,
    expires: expiresAt != null,
    sharer,
    ...(membership && { membership }),
  };
}

export function decodeApiKey(cells: Cells): ApiKey {
  return {
    id: encodeId(KEY_PREFIX, String(cells.id)),
    name: String(cells.name),
    scopes: NAMES.decode(String(cells.scopes)) as string[],
    role: cells.role ?? null,
    roles: cells.role == null ? [] : [cells.role, ...(NAMES.decode(cells.other_roles ?? "{}") as string[])],
    group: cells.group_id,
    expiresAt: cells.expires_at && INSTANT.decode(cells.expires_at),
    createdAt: INSTANT.decode(String(cells.created_at)),
    createdBy: cells.created_by ?? null,
  };
}
