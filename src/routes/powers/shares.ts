import { sql } from "drizzle-orm";
import * as v from "valibot";
import { type ApiKey, createApiKey, type OperatorSession, replayApiKey } from "../../auth/api-keys.ts";
import { makerOf } from "../../auth/makers.ts";
import { backingOf, mayShare, sharersRows } from "../../auth/shares/share-view.ts";
import { storedSharer } from "../../auth/shares/sharer.ts";
import { asShare, listShares, revokeShare, shareCaller } from "../../auth/shares/shares.ts";
import { withOperatorRights } from "../../db/open-session.ts";
import type { Step } from "../../db/statement.ts";
import type { CoreRuntime } from "../../http/core-runtime.ts";
import type { AuthenticatedRequest } from "../../http/request/authenticated-request.ts";
import { withKeyRequest } from "../../http/request/idempotency-key.ts";
import { emptyResponse, secretResponse } from "../../http/response/entity-responses.ts";
import { route } from "../../http/routes/define-route.ts";
import type { Requirement, RouteResponse } from "../../http/routes/route.ts";
import { entityKeyOf, entityNotFound, idOf, type Kind } from "../../model/graph/kind.ts";
import { collectionName, scopeOf } from "../../model/graph/scopes.ts";
import { invalidBody, Problem } from "../../model/problem.ts";
import { matchKeys } from "../../query/conditions/match-by-key.ts";
import { matchSql } from "../../query/sql/condition.ts";
import { sourceFor, table } from "../../query/sql/table-source.ts";
import { expirySchema } from "../key-schemas.ts";
import { instant, pageOf, paging } from "../schemas.ts";

const shareSchema = () =>
  v.object({ id: v.string(), expiresAt: v.nullable(instant()), createdAt: instant(), createdBy: v.string() });

/** The three routes of a kind whose shares have this role. */
export function shareRoutes(kind: Kind, role: string) {
  const needs: Requirement = {
    scope: scopeOf(kind, "admin"),
    refusal: ({ caller, view }) =>
      caller.sharer
        ? new Problem("forbidden", "A share can't be shared on.")
        : (view.refusal(kind, "share") ?? view.refusal(kind, "get")),
  };
  const place = { on: "api", path: `${kind.domain}/${kind.plural}/{id}/shares`, needs } as const;
  const name = (verb: string): string => `${collectionName(kind)}.${verb}`;
  return {
    create: route({
      ...place,
      name: name("share"),
      method: "POST",
      summary: `Share one ${kind.name}`,
      description: `The token is a bearer credential for this ${kind.name} and its descendants, with the role \`${role}\`.`,
      takesIdempotencyKey: true,
      hasBody: "optional",
      body: () => ({ expiresAt: v.nullish(expirySchema()) }),
      output: () => ({
        201: [
          "Shared. The `token` is shown only this once.",
          v.object({ ...shareSchema().entries, token: v.string() }),
        ],
      }),
      handle: (incoming, { params, body }) => createShare(incoming, targetOf(incoming, kind, role, params.id), body),
    }),
    list: route({
      ...place,
      name: name("listShares"),
      method: "GET",
      summary: `List the shares of one ${kind.name}, without their tokens`,
      query: paging,
      output: () => ({ 200: ["A page.", pageOf(shareSchema())] }),
      handle: async (incoming, { params, options }) => {
        const { session, group } = targetOf(incoming, kind, role, params.id);
        return { status: 200, body: await listShares(session, incoming.credential.tenant, group, options) };
      },
    }),
    revoke: route({
      ...place,
      path: `${place.path}/{share}`,
      name: name("revokeShare"),
      method: "DELETE",
      summary: "Revoke a share",
      description: "The next request with its token is 401. Revoking it again does no harm.",
      output: () => ({ 204: ["Revoked."] }),
      handle: async (incoming, { params }) => {
        const { session, group } = targetOf(incoming, kind, role, params.id, "include");
        await revokeShare(session, incoming.credential.tenant, group, params.share);
        return emptyResponse();
      },
    }),
  };
}

interface Target {
  readonly role: string;
  readonly group: string;
  /** Each of its round trips first asserts that the caller sees the entity, and may share it. */
  readonly session: OperatorSession;
}

function targetOf(incoming: AuthenticatedRequest, kind: Kind, role: string, id: unknown, deleted?: "include"): Target {
  const { runtime, credential, callerContext } = incoming;
  const entity = entityKeyOf(kind, id);
  const group = idOf(entity);
  const share = { ...credential, caller: shareCaller(credential.caller, "share", role, group), hasOnlyRole: true };
  const { backers, excess } = backingOf(runtime, credential, share, kind);
  if (excess && backers.length === 0)
    throw new Problem("forbidden", `You can't share more than you have yourself: ${excess}.`);
  const match = { ...matchKeys(kind, [entity.key]), deleted };
  const source = sourceFor(match, callerContext.view);
  const row = sql`select from ${table(source)} where ${matchSql(source, match)}`;
  const checks: Step[] = [
    { offenders: sql`select where not exists (${row})`, refuse: () => entityNotFound(entity) },
    {
      offenders: sql`${row} and (${sharersRows(runtime, backers, share, source)}) is not true`,
      refuse: () => new Problem("forbidden", `You may not share this ${kind.name}.`),
    },
  ];
  const after = (send: OperatorSession["read"]) => async (steps: readonly Step[]) =>
    (await send([...checks, ...steps])).slice(checks.length);
  const { read, write } = incoming.session;
  return { role, group, session: withOperatorRights({ ...incoming.session, read: after(read), write: after(write) }) };
}

function createShare(
  { request, credential }: AuthenticatedRequest,
  { role, group, session }: Target,
  body: { readonly expiresAt: unknown },
): Promise<RouteResponse> {
  const { tenant } = credential;
  const maker = makerOf(credential);
  const respond = (key: ApiKey & { key: string }): RouteResponse => secretResponse({ ...asShare(key), token: key.key });
  return withKeyRequest(request, body, async (keyRequest) => {
    if (body.expiresAt != null && !(Date.parse(String(body.expiresAt)) > Date.now())) {
      const earlier = await replayApiKey(session, tenant, maker, keyRequest);
      if (!earlier) throw invalidBody("expiresAt", "Must be in the future.");
      return respond(earlier);
    }
    const share = { ...body, name: "Share", scopes: [], roles: [role], group, sharer: storedSharer(credential) };
    return respond(await createApiKey(session, tenant, share, maker, keyRequest));
  });
}

/** The abilities of `/me`, with `share` where the caller has it. */
export function withSharing(
  { runtime, credential, callerContext }: AuthenticatedRequest,
  can: Record<string, string[]>,
): Record<string, string[]> {
  for (const kind of runtime.shares.keys())
    if (mayShare(runtime, credential, kind) && callerContext.view.allows(kind, "get"))
      can[collectionName(kind)]?.push("share");
  return can;
}

/** Throws if a share's role is not declared, or the kind has something else at the path of its shares. */
export function checkShares({ shares, roles, extensions }: CoreRuntime): void {
  for (const [kind, role] of shares) {
    const name = collectionName(kind);
    if (!roles.names.includes(role))
      throw new Error(`shares: ${name} names the role "${role}", which is not declared.`);
    const taken = [
      ...kind.relations.keys(),
      ...Object.keys(kind.lifecycle?.actions ?? {}),
      ...extensions.operations.of(kind).map((one) => one.name),
    ];
    const clash = taken.find((word) => word === "share" || word === "shares");
    if (clash) throw new Error(`shares: ${name} has a relation, action or operation "${clash}". Rename that.`);
  }
}
