import { sql } from "drizzle-orm";
import * as v from "valibot";
import { beginMaking, makerOf } from "../../auth/makers.ts";
import type { AuthenticatedRequest } from "../../http/request/authenticated-request.ts";
import { requireEmptyBody } from "../../http/request/body.ts";
import { asText, type ParameterParsers, parseParameters } from "../../http/request/query-string.ts";
import { emptyResponse, secretResponse } from "../../http/response/entity-responses.ts";
import { PAGING } from "../../http/routes/admin/routes.ts";
import type { CrossKindRoute } from "../../http/routes/cross-kind.ts";
import type { RouteResponse } from "../../http/routes/route.ts";
import { notFound, Problem } from "../../model/problem.ts";
import { decodeId, encodeId } from "../../model/storage/id.ts";
import { newKey } from "../../model/storage/new-key.ts";
import { packCursor, unpackCursor } from "../../query/cursor.ts";
import { type Options, option, planPaging, wholeNumber } from "../../query/options.ts";
import { requireOwner } from "../../repository/access/abilities.ts";
import { readListeners, recordMaker, type StoredListener, saveListener } from "../listeners.ts";
import { callObject, requireNamespace } from "../objects.ts";
import { DELIVERY_STATES } from "../outbox/queue.ts";
import { DESCRIPTIONS } from "./descriptions.ts";
import { callWebhook, deleteWebhook, readWebhookRows, type ShownWebhook, showWebhooks } from "./directory.ts";
import { prefixesFor, readNewWebhook, readWebhookChanges } from "./inputs.ts";
import { WEBHOOK_PREFIX } from "./webhook.ts";

export const MOST_WEBHOOKS = 20;

const STATE = v.picklist(DELIVERY_STATES, `Must be one of: ${DELIVERY_STATES.join(", ")}.`);

type Handler = (incoming: AuthenticatedRequest, options: Options) => Promise<RouteResponse>;

function route(line: keyof typeof DESCRIPTIONS, handle: Handler, parameters: ParameterParsers = {}): CrossKindRoute {
  const [method, path] = line.split(" ") as [CrossKindRoute["method"], string];
  return {
    method,
    path,
    describe: DESCRIPTIONS[line],
    handle: async (incoming) => {
      requireOwner(incoming.callerContext, "webhooks");
      requireNamespace(incoming.settings);
      return handle(incoming, parseParameters(incoming.query, parameters));
    },
  };
}

/** The webhook in the path. Looking for it checks the credential too, before any object is asked. */
async function findWebhook({
  session,
  credential: { tenant },
  segments: [, id],
}: AuthenticatedRequest): Promise<StoredListener> {
  const key = decodeId(WEBHOOK_PREFIX, id);
  const [listener] = key ? await readListeners(session, tenant, encodeId(WEBHOOK_PREFIX, key)) : [];
  if (!listener) throw notFound("webhook", id);
  return listener;
}

async function ask<Result>(incoming: AuthenticatedRequest, method: string, ...args: unknown[]): Promise<Result> {
  return callObject(incoming.settings, await findWebhook(incoming), method, ...args);
}

async function readWebhooks({ session, settings, credential }: AuthenticatedRequest): Promise<ShownWebhook[]> {
  return showWebhooks(settings, await readWebhookRows(session, credential.tenant));
}

const create: Handler = async (incoming) => {
  const { runtime, session, settings, credential, base } = incoming;
  const { tenant } = credential;
  const given = await readNewWebhook(incoming);
  const listener = { tenant, name: encodeId(WEBHOOK_PREFIX, newKey()), createdBy: credential.caller.actor };
  const kept = (await readWebhooks(incoming)).map(({ id }) => id);
  await session.write([
    ...beginMaking(tenant, makerOf(credential)),
    {
      // Those that are being created count, and older rows with no object don't.
      offenders: sql`
        select from kindred.listeners
        where tenant_id = ${tenant} and starts_with(name, ${`${WEBHOOK_PREFIX}_`})
          and (name = any(string_to_array(${kept.join()}, ',')) or created_at > now() - interval '1 minute')
        offset ${MOST_WEBHOOKS - 1}`,
      refuse: () => new Problem("out_of_bounds", `A tenant may have ${MOST_WEBHOOKS} webhooks. Delete one first.`),
    },
    saveListener(listener, prefixesFor(runtime.model.kinds, given.events)),
    recordMaker(listener, listener.createdBy),
  ]);
  const response = secretResponse(
    await callWebhook(settings, listener, "create", { ...given, version: base.split("/").at(-1) }),
  );
  return { ...response, headers: { ...response.headers, Location: `${base}/webhooks/${listener.name}` } };
};

const update: Handler = async (incoming) => {
  const { runtime, session, settings, credential } = incoming;
  const changes = await readWebhookChanges(incoming);
  const listener = await findWebhook(incoming);
  // Whoever sends the events elsewhere has in effect made another webhook, which revoking their key must find.
  const isRedirected = changes.url !== undefined && changes.url !== (await callWebhook(settings, listener, "read")).url;
  const { actor } = credential.caller;
  const steps = [
    ...(isRedirected ? [...beginMaking(credential.tenant, makerOf(credential)), recordMaker(listener, actor)] : []),
    ...(changes.events ? [saveListener(listener, prefixesFor(runtime.model.kinds, changes.events))] : []),
  ];
  if (steps.length > 0) await session.write(steps);
  const createdBy = isRedirected ? actor : listener.createdBy;
  return { status: 200, body: await callWebhook(settings, { ...listener, createdBy }, "update", changes) };
};

const remove: Handler = async (incoming) => {
  await deleteWebhook(incoming.settings, incoming.session, await findWebhook(incoming));
  return emptyResponse();
};

const listDeliveries: Handler = async (incoming, options) => {
  const purpose = `deliveries ${incoming.segments[1]}`;
  const positions = wholeNumber(0, Number.MAX_SAFE_INTEGER);
  const before = options.cursor == null ? Number.MAX_SAFE_INTEGER : unpackCursor(purpose, options.cursor, positions);
  const query = { before, limit: planPaging(options).limit, state: option(options, "state", STATE) };
  const { data, last } = await ask<{ data: object[]; last?: number }>(incoming, "deliveries", query);
  return { status: 200, body: { data, next: last === undefined ? null : packCursor(purpose, last) } };
};

async function act(incoming: AuthenticatedRequest, method: string): Promise<object> {
  await requireEmptyBody(incoming.request);
  return ask(incoming, method, incoming.segments[3]);
}

export const WEBHOOK_ROUTES: readonly CrossKindRoute[] = [
  route("GET /webhooks", async (incoming) => ({
    status: 200,
    body: { data: await readWebhooks(incoming), next: null },
  })),
  route("POST /webhooks", create),
  route("GET /webhooks/{id}", async (incoming) => ({
    status: 200,
    body: await callWebhook(incoming.settings, await findWebhook(incoming), "read"),
  })),
  route("PATCH /webhooks/{id}", update),
  route("DELETE /webhooks/{id}", remove),
  route("GET /webhooks/{id}/deliveries", listDeliveries, { ...PAGING, state: asText }),
  route("POST /webhooks/{id}/deliveries/{delivery}/retry", async (incoming) => ({
    status: 202,
    body: await act(incoming, "retry"),
  })),
  route("POST /webhooks/{id}/test", async (incoming) => ({ status: 202, body: await act(incoming, "test") })),
  route("POST /webhooks/{id}/rotate", async (incoming) => {
    await requireEmptyBody(incoming.request);
    const rotated = await callWebhook(incoming.settings, await findWebhook(incoming), "rotate");
    return { ...secretResponse(rotated), status: 200 };
  }),
];
