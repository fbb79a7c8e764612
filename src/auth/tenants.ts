import { type SQL, sql } from "drizzle-orm";
import type { Databases } from "../db/driver/databases.ts";
import type { Driver } from "../db/driver/neon-driver.ts";
import { adminSession, readEveryDatabase } from "../db/open-session.ts";
import type { Session } from "../db/session.ts";
import type { Cells } from "../db/statement.ts";
import { notFound, type Problem, problemOf } from "../model/problem.ts";
import { decodeId, type Key } from "../model/storage/id.ts";
import { newKey } from "../model/storage/new-key.ts";
import { storableText } from "../model/values/text.ts";
import { INSTANT } from "../model/values/time.ts";
import { type Options, option } from "../query/options.ts";
import type { Page } from "../repository/read/page.ts";
import type { Idempotency } from "../repository/write/idempotency.ts";
import { goneSince, NO_TENANT, readEarlierNote, writeOnce } from "../repository/write/write-once.ts";
import { OPERATOR } from "./actors.ts";
import { type KeyRequest, prepareApiKey, reissueApiKey } from "./api-keys.ts";
import { TENANT_PREFIX, tenantId } from "./credential.ts";
import { refuseErasing } from "./erasure/refuse-erasing.ts";
import { listAcrossDatabases } from "./list-across-databases.ts";
import { BY_OPERATOR } from "./makers.ts";

export interface TenantChanges {
  readonly name?: string | undefined;
  /** The identity provider's id for the tenant, by which a JWT finds it. */
  readonly organizationId?: string | null | undefined;
  readonly suspended?: boolean | undefined;
  /** Null leaves the choice to the application. */
  readonly timeZone?: string | null | undefined;
}

export interface Tenant extends TenantChanges {
  readonly id: string;
  readonly erasing: boolean;
  readonly createdAt: unknown;
}

const TENANTS = sql`(
  select *, exists (select from kindred.erasures where tenant_id = id) as erasing from kindred.tenants) as tenants`;

/** Fails if Postgres lacks a zone that the Worker's runtime has, which would otherwise fail the tenant's queries. */
const TRY_TIME_ZONE = sql`now() at time zone time_zone as local_time`;

export function insertTenant(tenant: Key, { name, organizationId = null, timeZone = null }: TenantChanges): SQL {
  return sql`
    insert into kindred.tenants (id, name, organization_id, time_zone)
    values (${tenant}, ${name}, ${organizationId}, ${timeZone})
    returning *, ${TRY_TIME_ZONE}`;
}

/** A new tenant gets a first key, with the scope `*`. */
export async function createTenant(
  databases: Databases,
  { name, organizationId, timeZone = null }: TenantChanges,
  request: KeyRequest,
): Promise<Tenant & { key: string }> {
  const tenant = await reserveTenantKey(databases, request.idempotency, OPERATOR);
  const session = adminSession(databases.of(tenant));
  const idempotency = request.idempotency && { ...request.idempotency, key: tenantId(tenant) };
  const attempt = { tenant: NO_TENANT, actor: "new tenant", idempotency };
  const { secret, insert, note } = await prepareApiKey(
    tenant,
    { name: "First key", scopes: ["*"] },
    BY_OPERATOR,
    request,
  );
  // A repeat is answered even if another tenant has taken the organization since.
  await refuseTakenOrganization(databases, tenant, organizationId).catch(async (error: unknown) => {
    if (!(await readEarlierNote(session, attempt))) throw error;
  });
  const { rows, earlier } = await writeOnce(session, attempt, note, [
    insertTenant(tenant, { name, organizationId, timeZone }),
    insert,
  ]);
  if (!earlier) return { ...requireTenant(tenant, rows[0]?.[0]), key: secret };
  const stored = await readTenant(databases, tenant).catch((error: Problem) => {
    if (error.code !== "not_found") throw error;
  });
  if (!stored || stored.erasing) throw goneSince("The tenant has been erased");
  return { ...stored, key: (await reissueApiKey(session, tenant, earlier, request)).key };
}

/**
 * A tenant's id decides its database, so all attempts of a request must agree on the id. The first database keeps it.
 * The body is compared only where the tenant is stored, so that a refused request doesn't use up its idempotency key.
 */
export async function reserveTenantKey(
  databases: Databases,
  idempotency: Idempotency | undefined,
  actor: string,
): Promise<Key> {
  const note = { tenant: newKey() };
  if (!idempotency) return note.tenant;
  const attempt = {
    tenant: NO_TENANT,
    actor,
    idempotency: { key: idempotency.key, fingerprint: "new tenant" },
  };
  const { earlier = note } = await writeOnce(adminSession(databases.all()[0] as Driver), attempt, note, []);
  return earlier.tenant;
}

/** `search` is a part of a name, or a whole id or organisation. */
export function listTenants(databases: Databases, options: Options): Promise<Page<Tenant>> {
  const search = option(options, "search", storableText);
  const matches =
    search === undefined
      ? sql`true`
      : sql`(strpos(kindred.searchable(name), kindred.searchable(${search})) > 0 or organization_id = ${search}
             or id = ${decodeId(TENANT_PREFIX, search) ?? null})`;
  const listed = { prefix: TENANT_PREFIX, from: sql`${TENANTS} where ${matches}`, itemOf: decodeTenant };
  return listAcrossDatabases(databases.all().map(adminSession), listed, options);
}

export async function readTenant(databases: Databases, tenant: Key): Promise<Tenant> {
  const [[stored] = []] = await adminSession(databases.of(tenant)).read([
    sql`select * from ${TENANTS} where id = ${tenant}`,
  ]);
  return requireTenant(tenant, stored);
}

/** What a tenant's callers are told of it, read in their own session. */
export async function describeOwnTenant(
  session: Session,
  tenant: Key,
): Promise<{ id: string; name: string; timeZone: string | undefined }> {
  const [[stored] = []] = await session.read([sql`select * from kindred.tenants where id = ${tenant}`]);
  const { id, name, timeZone } = requireTenant(tenant, stored);
  return { id, name: String(name), timeZone: timeZone ?? undefined };
}

export async function updateTenant(
  databases: Databases,
  tenant: Key,
  { name, organizationId, suspended, timeZone }: TenantChanges,
): Promise<Tenant> {
  await refuseTakenOrganization(databases, tenant, organizationId);
  const [, , [stored] = []] = await adminSession(databases.of(tenant)).write([
    // An erasure that is beginning has this row locked.
    sql`select id from kindred.tenants where id = ${tenant} for no key update`,
    refuseErasing(tenant),
    sql`
      update kindred.tenants
      set name = coalesce(${name ?? null}, name), suspended = coalesce(${suspended ?? null}, suspended),
          organization_id = ${organizationId === undefined ? sql`organization_id` : organizationId},
          time_zone = ${timeZone === undefined ? sql`time_zone` : timeZone}
      where id = ${tenant}
      returning *, ${TRY_TIME_ZONE}`,
  ]);
  return requireTenant(tenant, stored);
}

export async function findByOrganization(databases: Databases, organization: string): Promise<Key | undefined> {
  const query = sql`select id from kindred.tenants where organization_id = ${organization}`;
  const rows = await readEveryDatabase(databases, query);
  return rows[0]?.id ?? undefined;
}

/** Any number that no other lock of two integers begins with. */
const ADMISSION_LOCK = 0x6b696e64;

/**
 * Gives the organisation a tenant, with no key, unless it has one by now, or had one that was erased. Its first requests
 * tend to come at once, and would choose different databases, so they take turns at a lock in the first.
 */
export function admitOrganization(databases: Databases, organization: string, name: string): Promise<Key | undefined> {
  return adminSession(databases.all()[0] as Driver).transaction(async (session) => {
    await session.read([sql`select pg_advisory_xact_lock(${ADMISSION_LOCK}::integer, hashtext(${organization}))`]);
    const known = await findByOrganization(databases, organization);
    if (known !== undefined || (await wasErased(databases, organization))) return known;
    const tenant = newKey();
    await adminSession(databases.of(tenant)).write([
      sql`insert into kindred.tenants (id, name, organization_id) values (${tenant}, ${name}, ${organization})`,
    ]);
    return tenant;
  });
}

async function wasErased(databases: Databases, organization: string): Promise<boolean> {
  const query = sql`
    select true as erased from kindred.erased_organizations where digest = sha256(convert_to(${organization}, 'UTF8'))`;
  const rows = await readEveryDatabase(databases, query);
  return rows.length > 0;
}

/** Each database has a unique index too, but can't see the others. */
export async function refuseTakenOrganization(
  databases: Databases,
  tenant: Key,
  organization: string | null | undefined,
): Promise<void> {
  if (!organization || ((await findByOrganization(databases, organization)) ?? tenant) === tenant) return;
  throw problemOf("duplicate", [{ path: "organizationId", message: "Another tenant has it." }]);
}

function requireTenant(tenant: Key, cells: Cells | undefined): Tenant {
  if (!cells) throw notFound("tenant", tenantId(tenant));
  return decodeTenant(cells);
}

function decodeTenant(cells: Cells): Tenant {
  return {
    id: tenantId(String(cells.id)),
    name: String(cells.name),
    organizationId: cells.organization_id,
    suspended: cells.suspended === "t",
    erasing: cells.erasing === "t",
    timeZone: cells.time_zone,
    createdAt: INSTANT.decode(String(cells.created_at)),
  };
}
