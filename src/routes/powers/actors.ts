import { type SQL, sql } from "drizzle-orm";
import * as v from "valibot";
import { KEY_PREFIX, SHARE_PREFIX } from "../../auth/credential.ts";
import type { AuthenticatedRequest } from "../../http/request/authenticated-request.ts";
import { route } from "../../http/routes/define-route.ts";
import { INSIDERS } from "../../http/routes/permission.ts";
import { isAnonymous } from "../../model/caller.ts";
import type { Kind } from "../../model/graph/kind.ts";
import { decodeId, encodeId, type Key } from "../../model/storage/id.ts";
import { keysParameter } from "../../query/sql/table-source.ts";
import { noted, pageOf } from "../schemas.ts";

const MOST_ACTORS = 100;

/** Every API has this route, so it is below `/me`. */
export const ACTORS_ROUTE = route({
  name: "nameActors",
  method: "GET",
  on: "api",
  path: "me/actors",
  needs: INSIDERS,
  summary: "Tell the names of the actors in stamps and history",
  description: "Members who left and keys that were revoked keep their names. An unknown id is left out.",
  query: () => ({
    id: noted(
      "The actors' ids.",
      v.pipe(
        v.array(v.string(), "Must be a list of ids."),
        v.maxLength(MOST_ACTORS, `Must be at most ${MOST_ACTORS} ids.`),
      ),
    ),
  }),
  output: () => ({ 200: ["In the order of the ids.", pageOf(v.object({ id: v.string(), name: v.string() }))] }),
  handle: async (incoming, { options }) => {
    const names = await readNames(incoming, options.id);
    const data = [...new Set(options.id)].flatMap((id) => {
      const name = isAnonymous({ actor: id }) ? "Anonymous" : names.get(id);
      return name === undefined ? [] : { id, name };
    });
    return { status: 200, body: { data, next: null } };
  },
});

/** The same at `/actors`, for an API that has members or shares. */
export const SHORT_ACTORS_ROUTE = { ...ACTORS_ROUTE, name: "listActors", path: "actors" };

async function readNames(
  { runtime, session, credential, callerContext }: AuthenticatedRequest,
  ids: readonly string[],
): Promise<Map<string, string>> {
  const keysOf = (...prefixes: string[]): Key[] =>
    ids.flatMap((id) => prefixes.flatMap((prefix) => decodeId(prefix, id) ?? []));
  const members = runtime.people?.kind;
  // Any role may ask for names, but an address is only for those who manage members.
  const unnamed = callerContext.manages?.().includes("members") ? sql`email` : sql`'Unnamed member'`;
  const ofMembers = (kind: Kind): SQL => sql`
    select ${kind.prefix}::text as prefix, id, coalesce(name, ${unnamed}) as name from ${sql.identifier(kind.table)}
    where tenant_id = ${credential.tenant} and id = any(${keysParameter(keysOf(kind.prefix))})`;
  const rows = await session.read([
    sql`
      select case when sharer is null then ${KEY_PREFIX} else ${SHARE_PREFIX} end as prefix, id, name from kindred.api_keys
      where tenant_id = ${credential.tenant} and id = any(${keysParameter(keysOf(KEY_PREFIX, SHARE_PREFIX))})`,
    ...(members ? [ofMembers(members)] : []),
  ]);
  return new Map(rows.flat().map(({ prefix, id, name }) => [encodeId(String(prefix), String(id)), String(name)]));
}
