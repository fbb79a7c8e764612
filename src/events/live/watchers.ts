import { type SQL, sql } from "drizzle-orm";
import { type Credential, notAMember } from "../../auth/credential.ts";
import { type Cells, compile, type Statement } from "../../db/statement.ts";
import type { Kind } from "../../model/graph/kind.ts";
import { LIMITS } from "../../model/limits.ts";
import { Problem } from "../../model/problem.ts";
import type { Key } from "../../model/storage/id.ts";
import { keysParameter, sourceOf, type View } from "../../query/sql/table-source.ts";
import type { CallerContext } from "../../repository/context.ts";
import { feedKinds, positionOf, readFeed, selectWindow } from "../../repository/read/change-feed.ts";
import { following } from "../../repository/read/feed-visibility.ts";
import { decodeNames } from "../listeners.ts";
import { withCurrentRoles } from "./members.ts";

// Finds out, for all of a tenant's sockets together, whose feed has something new and whose credential no longer holds.

const QUESTIONS_PER_TRANSACTION = 100;

/** Who is at the other end of a socket. It is kept with the socket, which outlives the object's memory. */
export interface Watcher {
  readonly credential: Credential;
  readonly kinds: unknown;
}

export interface News {
  /** The cursor for the next time. */
  readonly next: string;
  readonly toTell: ReadonlySet<Watcher>;
  /** With the reason. These must be told nothing. */
  readonly refused: ReadonlyMap<Watcher, unknown>;
}

/** What the tenant has written since a cursor. */
interface Writes {
  readonly next: string;
  readonly kinds: readonly Kind[];
  /** Gives a row if the feed of this view has one of the writes. */
  selectFirst(view: View, kinds: readonly Kind[]): SQL;
}

/** Statements whose last gives a row if these watchers are to be told. */
interface Question {
  readonly steps: readonly Statement[];
  readonly watchers: Watcher[];
}

export async function readNews(
  tenant: CallerContext,
  viewOf: (credential: Credential) => View,
  watchers: readonly Watcher[],
  cursor: string | undefined,
): Promise<News> {
  const writes = await readWrites(tenant, cursor);
  const refused = new Map<Watcher, unknown>();
  const questions = new Map<string, Question>();
  const current = await withCurrentRoles(
    tenant,
    watchers.map(({ credential }) => credential),
  );
  for (const [at, watcher] of watchers.entries()) {
    try {
      const credential = current[at];
      if (!credential) throw notAMember();
      const view = viewOf(credential);
      const kinds = feedKinds({ ...tenant, view }, watcher.kinds).filter((kind) => writes.kinds.includes(kind));
      if (kinds.length === 0) continue;
      // A rule may hold SQL that asks who the actor is. Callers without rules share one question.
      const hasRules = kinds.some((kind) => view.rowCondition({ ...sourceOf(kind, view), reach: following(kind) }));
      const actAs = sql`select set_config('kindred.actor', ${watcher.credential.caller.actor}, true)`;
      const steps = [...(hasRules ? [actAs] : []), writes.selectFirst(view, kinds)].map(compile);
      const text = JSON.stringify(steps);
      if (!questions.has(text)) questions.set(text, { steps, watchers: [] });
      questions.get(text)?.watchers.push(watcher);
    } catch (error) {
      refused.set(watcher, error);
    }
  }

  const toTell = new Set<Watcher>();
  const waiting = [...questions.values()];
  let standing: Cells | undefined;
  do {
    const asked = waiting.splice(0, QUESTIONS_PER_TRANSACTION);
    const check = waiting.length === 0 ? [selectStanding(tenant.view.tenant, watchers)] : [];
    const answers = await tenant.session.read([...asked.flatMap(({ steps }) => steps), ...check]);
    for (const { steps, watchers: askers } of asked)
      if (answers.splice(0, steps.length).at(-1)?.length) for (const watcher of askers) toTell.add(watcher);
    standing = answers[0]?.[0];
  } while (waiting.length > 0);

  const validKeys = new Set(decodeNames(standing?.keys));
  for (const watcher of watchers)
    if (!stillHolds(watcher.credential, validKeys, standing?.organization_id))
      refused.set(watcher, new Problem("unauthenticated", "The key or the JWT no longer holds."));
  return { next: writes.next, toTell, refused };
}

async function readWrites(tenant: CallerContext, cursor: string | undefined): Promise<Writes> {
  const { model, view } = tenant;
  const position = positionOf(view.tenant, cursor);
  const page = await readFeed(tenant, model.kinds, position, LIMITS.pageSize);
  const isWhole = page.rows.length < LIMITS.pageSize;
  const { next } = isWhole ? page : await readFeed(tenant, [], "now", 0);
  const until = sql`${positionOf(view.tenant, next)[0]}::pg_snapshot`;
  const afterSeq = isWhole ? String(BigInt(page.rows[0]?.seq ?? 1) - 1n) : undefined;
  return {
    next,
    kinds: model.kinds.filter((kind) => !isWhole || page.rows.some(({ prefix }) => prefix === kind.prefix)),
    selectFirst: (callerView, kinds) => selectWindow(callerView, kinds, position[0], until, afterSeq, 1),
  };
}

/** What `kindred.enter` checks of one credential, for many. The transaction's own start checks the tenant. */
function selectStanding(tenant: Key, watchers: readonly Watcher[]): SQL {
  const keys = keysParameter(watchers.flatMap(({ credential }) => credential.apiKey ?? []));
  return sql`
    select organization_id, array(
      select id::text from kindred.api_keys
      where tenant_id = ${tenant} and id = any(${keys}) and revoked_at is null and coalesce(expires_at > now(), true)
    ) as keys
    from kindred.tenants where id = ${tenant}`;
}

function stillHolds(
  { apiKey, organization, caller }: Credential,
  validKeys: ReadonlySet<Key>,
  tenantOrganization: string | null | undefined,
): boolean {
  if (Number(caller.claims?.exp) * 1_000 <= Date.now()) return false;
  if (organization !== undefined && organization !== tenantOrganization) return false;
  return apiKey === undefined || validKeys.has(apiKey);
}
