import { sql } from "drizzle-orm";
import { tenantId } from "../../auth/credential.ts";
import { readTenant, refuseTakenOrganization, type Tenant } from "../../auth/tenants.ts";
import type { Databases } from "../../db/driver/databases.ts";
import { isDataError, postgresErrorOf } from "../../db/errors/postgres-error.ts";
import { adminSession } from "../../db/open-session.ts";
import type { Session } from "../../db/session.ts";
import { Problem } from "../../model/problem.ts";
import type { Key } from "../../model/storage/id.ts";
import { invalidArchive, openArchive, type ParsedRecord } from "./format.ts";
import { ArchiveLoader, type Chunk } from "./loader.ts";
import { enterTenant } from "./tables.ts";

const CHUNK = { rows: 2_000, length: 1024 * 1024 };

/** Loads an archive in one transaction, which commits only once the last line's checksum matches. */
export async function importTenant(
  databases: Databases,
  lines: AsyncIterableIterator<string>,
  timeZone: string,
): Promise<Tenant> {
  const { tenant, records } = await openArchive(lines);
  let hasRead = false;
  await adminSession(databases.of(tenant)).transaction(async (session) => {
    if (hasRead) throw new Problem("unavailable", "The import collided with another write. Nothing was imported.");
    const loader = new ArchiveLoader(session, tenant, await enterTenant(session, tenant));
    // A file that is older than a sequence's year gets its years here, in the tenant's zone or else in this one.
    session.defer([sql`select set_config('kindred.time_zone', ${timeZone}, true)`]);
    await refuseExisting(session, tenant);
    hasRead = true;
    let hasTenant = false;
    for await (const chunk of chunksOf(records)) {
      const [{ type, key, cells, line }] = chunk;
      if (hasTenant ? type === "tenant" : type !== "tenant" || key !== tenant || chunk.length > 1)
        throw invalidArchive(line, "The tenant of the header must come first, and once.");
      if (!hasTenant) await refuseTakenOrganization(databases, tenant, cells.organization_id);
      hasTenant = true;
      await loader.load(chunk).catch(explainLoadError(`The rows on lines ${line} to ${chunk.at(-1)?.line}`));
    }
    await loader.finish().catch(explainLoadError("The entities that refer to their own kinds"));
    await session
      .write([sql`select kindred.settle_singles(${tenant})`])
      .catch(explainLoadError("The rows of a single kind"));
  });
  return readTenant(databases, tenant);
}

async function refuseExisting(session: Session, tenant: Key): Promise<void> {
  const [found = []] = await session.read([sql`select id from kindred.tenants where id = ${tenant}`]);
  if (found.length > 0)
    throw new Problem("duplicate", `The tenant ${tenantId(tenant)} exists here. To replace it, erase it first.`);
}

/** The operator holds the file, so Postgres's own words give nothing away. */
function explainLoadError(what: string): (error: unknown) => never {
  return (error) => {
    const postgresError = postgresErrorOf(error);
    if (!postgresError || !isDataError(postgresError)) throw error;
    const code =
      error instanceof Problem && error.status === 409 && error.code !== "still_referenced"
        ? error.code
        : "invalid_body";
    throw new Problem(
      code,
      `${what} don't fit this database: ${postgresError.message.slice(0, 300)}. Nothing was imported.`,
    );
  };
}

/** Runs of records that go into one table. */
async function* chunksOf(records: AsyncIterable<ParsedRecord>): AsyncGenerator<Chunk> {
  const tableOf = ({ type, prefix, table }: ParsedRecord): string =>
    type === "entity" ? `entity ${prefix}` : `${type} ${table}`;
  let chunk: Chunk | undefined;
  let length = 0;
  for await (const record of records) {
    length += record.length;
    if (chunk && tableOf(chunk[0]) === tableOf(record) && chunk.length < CHUNK.rows && length < CHUNK.length) {
      chunk.push(record);
      continue;
    }
    if (chunk) yield chunk;
    [chunk, length] = [[record], record.length];
  }
  if (chunk) yield chunk;
}
