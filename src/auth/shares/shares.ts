import { sql } from "drizzle-orm";
import type { Cells } from "../../db/statement.ts";
import type { Caller } from "../../model/caller.ts";
import type { Kind } from "../../model/graph/kind.ts";
import type { Model } from "../../model/graph/model.ts";
import { collectionName } from "../../model/graph/scopes.ts";
import { notFound } from "../../model/problem.ts";
import { decodeId, encodeId, type Key } from "../../model/storage/id.ts";
import { unknownNameMessage } from "../../model/unknown-name.ts";
import type { Options } from "../../query/options.ts";
import type { Page } from "../../repository/read/page.ts";
import { type ApiKey, decodeApiKey, type OperatorSession } from "../api-keys.ts";
import { KEY_PREFIX, SHARE_PREFIX } from "../credential.ts";
import { listAcrossDatabases } from "../list-across-databases.ts";

// A share is stored as an API key that has a role, a group and a sharer.

export type Share = Pick<ApiKey, "id" | "expiresAt" | "createdAt" | "createdBy">;

/** The role that a share of each kind has. It throws for a kind that can't be shared. */
export function shareRolesOf(
  { kinds }: Model,
  shares: Readonly<Record<string, string | undefined>> = {},
): Map<Kind, string> {
  const entries = Object.entries(shares).flatMap(([name, role]) => {
    const kind = kinds.find((one) => collectionName(one) === name);
    if (!kind) throw new Error(`shares: ${unknownNameMessage("kind", name, kinds.map(collectionName))}`);
    if (kind.parent || kind.single)
      throw new Error(`shares: ${name} can't be shared. Name a kind that has no parent, and is not single.`);
    return role === undefined ? [] : [[kind, role] as const];
  });
  return new Map(entries);
}

export function asShare({ id, expiresAt, createdAt, createdBy }: ApiKey): Share {
  return { id: encodeId(SHARE_PREFIX, String(decodeId(KEY_PREFIX, id))), expiresAt, createdAt, createdBy };
}

export function shareCaller(sharer: Caller, actor: string, role: string, group: string): Caller {
  return { tenant: sharer.tenant, actor, scopes: [], role, roles: [role], group, sharer };
}

/** The group's shares that have not been revoked. */
export function listShares(
  session: OperatorSession,
  tenant: Key,
  group: string,
  options: Options,
): Promise<Page<Share>> {
  const from = sql`
    kindred.api_keys where tenant_id = ${tenant} and group_id = ${group} and sharer is not null and revoked_at is null`;
  const itemOf = (cells: Cells): Share => asShare(decodeApiKey(cells));
  return listAcrossDatabases([session], { prefix: SHARE_PREFIX, from, itemOf }, options);
}

export async function revokeShare(session: OperatorSession, tenant: Key, group: string, id: unknown): Promise<void> {
  const [revoked = []] = await session.write([
    sql`
      update kindred.api_keys set revoked_at = coalesce(revoked_at, now())
      where tenant_id = ${tenant} and id = ${decodeId(SHARE_PREFIX, id) ?? null} and group_id = ${group} and sharer is not null
      returning id`,
  ]);
  if (revoked.length === 0) throw notFound("share", id);
}
