import { sql } from "drizzle-orm";
import { beginMaking, makerOf } from "../../auth/makers.ts";
import { hasEverything } from "../../auth/powers/granting.ts";
import type { AuthenticatedRequest } from "../../http/request/authenticated-request.ts";
import { withIdempotency } from "../../http/request/idempotency-key.ts";
import { emptyResponse, secretResponse } from "../../http/response/entity-responses.ts";
import type { RouteInput, RouteResponse } from "../../http/routes/route.ts";
import { notFound, Problem } from "../../model/problem.ts";
import { decodeId, encodeId } from "../../model/storage/id.ts";
import { newKey } from "../../model/storage/new-key.ts";
import { packCursor, unpackCursor } from "../../query/cursor.ts";
import { type Options, planPaging, wholeNumber } from "../../query/options.ts";
import type { Idempotency } from "../../repository/write/idempotency.ts";
import { type Attempt, goneSince, readEarlierNote, writeOnce } from "../../repository/write/write-once.ts";
import { deleteListenerRow, readListeners, recordMaker, type StoredListener, saveListener } from "../listeners.ts";
import { callObject, requireNamespace } from "../objects.ts";
import { callWebhook, readWebhookRows, showWebhooks } from "./directory.ts";
import { prefixesFor } from "./inputs.ts";
import type { Answered, WebhookChanges } from "./object/manage.ts";
import type { ShownWebhook } from "./outputs.ts";
import { requireEvents } from "./rights.ts";
import { WEBHOOK_PREFIX } from "./webhook.ts";

const MOST_WEBHOOKS = 20;

/** The webhook in the path. Looking for it checks the credential too, before any object is asked. */
export async function findWebhook(
  incoming: AuthenticatedRequest,
  { params: { id } }: RouteInput,
): Promise<StoredListener> {
  const { runtime, session, settings, credential } = incoming;
  const { tenant } = credential;
  requireNamespace(settings);
  const key = decodeId(WEBHOOK_PREFIX, id);
  const [listener] = key ? await readListeners(session, tenant, encodeId(WEBHOOK_PREFIX, key)) : [];
  if (!listener) throw notFound("webhook", id);
  if (!hasEverything(runtime, credential))
    requireEvents(incoming, (await callWebhook(settings, listener, "read")).events);
  return listener;
}

const attemptOf = ({ credential }: AuthenticatedRequest, idempotency: Idempotency | undefined): Attempt => ({
  tenant: credential.tenant,
  actor: credential.caller.actor,
  idempotency,
});

/** Has the webhook's object do something, once for each idempotency key. */
export function askOnce(
  incoming: AuthenticatedRequest,
  input: RouteInput,
  method: "rotate" | "test" | "retry",
  respond: (answer: object, listener: StoredListener) => RouteResponse,
): Promise<RouteResponse> {
  return withIdempotency(incoming.request, undefined, async (idempotency) => {
    const listener = await findWebhook(incoming, input);
    const request = idempotency && {
      key: JSON.stringify([incoming.credential.caller.actor, idempotency.key]),
      fingerprint: idempotency.fingerprint,
    };
    const asked = { request, deliveryId: input.params.delivery };
    const { answer, isRepeat } = await callObject<Answered>(incoming.settings, listener, method, asked);
    if (isRepeat) idempotency?.onReplay?.();
    return respond(answer, listener);
  });
}

async function ask<Result>(
  incoming: AuthenticatedRequest,
  input: RouteInput,
  method: string,
  ...args: unknown[]
): Promise<Result> {
  return callObject(incoming.settings, await findWebhook(incoming, input), method, ...args);
}

export async function readWebhooks({ session, settings, credential }: AuthenticatedRequest): Promise<ShownWebhook[]> {
  requireNamespace(settings);
  return showWebhooks(settings, await readWebhookRows(session, credential.tenant));
}

export async function create(
  incoming: AuthenticatedRequest,
  { base, body: given }: RouteInput<Options, { url: string; events: string[] }>,
  idempotency: Idempotency | undefined,
): Promise<RouteResponse> {
  const { runtime, session, settings, credential } = incoming;
  const { tenant } = credential;
  requireEvents(incoming, given.events);
  const listener = { tenant, name: encodeId(WEBHOOK_PREFIX, newKey()), createdBy: credential.caller.actor };
  const kept = (await readWebhooks(incoming)).map(({ id }) => id);
  const { earlier } = await writeOnce(session, attemptOf(incoming, idempotency), { name: listener.name }, [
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
  const [row] = earlier ? await readListeners(session, tenant, earlier.name) : [listener];
  if (!row) throw goneSince("The webhook has been deleted");
  // A repeat asks the object too, since the first attempt may have broken off before it did.
  const response = secretResponse(
    await callWebhook(settings, row, "create", { ...given, version: base.split("/").at(-1) }),
  );
  return { ...response, headers: { ...response.headers, Location: `${base}/webhooks/${row.name}` } };
}

/** The row goes last, so that a deletion which fails can be repeated. */
export async function remove(
  incoming: AuthenticatedRequest,
  input: RouteInput,
  idempotency: Idempotency | undefined,
): Promise<RouteResponse> {
  const { session, settings } = incoming;
  const attempt = attemptOf(incoming, idempotency);
  const [found] = await Promise.allSettled([findWebhook(incoming, input)]);
  if (await readEarlierNote(session, attempt)) return emptyResponse();
  if (found.status === "rejected") throw found.reason;
  await callObject(settings, found.value, "erase");
  await writeOnce(session, attempt, {}, [deleteListenerRow(found.value)]);
  return emptyResponse();
}

export async function update(
  incoming: AuthenticatedRequest,
  input: RouteInput<Options, WebhookChanges>,
): Promise<RouteResponse> {
  const { runtime, session, settings, credential } = incoming;
  const changes = input.body;
  if (changes.events) requireEvents(incoming, changes.events);
  const listener = await findWebhook(incoming, input);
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
}

export async function listDeliveries(incoming: AuthenticatedRequest, input: RouteInput): Promise<RouteResponse> {
  const { options, params } = input;
  const purpose = `deliveries ${params.id}`;
  const positions = wholeNumber(0, Number.MAX_SAFE_INTEGER);
  const before = options.cursor == null ? Number.MAX_SAFE_INTEGER : unpackCursor(purpose, options.cursor, positions);
  const query = { before, limit: planPaging(options).limit, state: options.state };
  const { data, last } = await ask<{ data: object[]; last?: number }>(incoming, input, "deliveries", query);
  return { status: 200, body: { data, next: last === undefined ? null : packCursor(purpose, last) } };
}
