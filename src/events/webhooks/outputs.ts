import * as v from "valibot";
import type { Description } from "../../http/routes/route.ts";
import { json, response } from "../../openapi/operation.ts";
import { fromValibot } from "../../openapi/schemas/json-schema.ts";
import { changeMembers, instant, integer, noted } from "../../routes/schemas.ts";
import { DELIVERY_STATES } from "../outbox/queue.ts";
import { WEBHOOK_STATES } from "./webhook.ts";

export const webhookSchema = () =>
  v.object({
    id: v.string(),
    url: v.string(),
    events: v.array(v.string()),
    version: noted("Of the API, which its events are shown in.", v.string()),
    state: noted("Unless it is active, its events wait.", v.picklist(WEBHOOK_STATES)),
    reason: noted(
      "Why its events are not arriving: an owner `paused` it, the receiver answered 410 (`gone`) or asked for a wait (`retry_after`), or the last `attempts_failed`.",
      v.nullable(v.picklist(["paused", "gone", "retry_after", "attempts_failed"])),
    ),
    pending: noted("Events that wait to be sent, also while it is paused.", integer()),
    hasMorePending: noted("There may be more than `pending` has counted.", v.boolean()),
    nextAttemptAt: noted("Null unless an attempt is waiting for its time.", v.nullable(instant())),
    lastStatus: noted("The answer to the last attempt, if that failed.", v.nullable(integer())),
    lastError: noted("Why that attempt had no status.", v.nullable(v.string())),
    failingSince: noted("The first failure since the last success.", v.nullable(instant())),
    forgottenFailures: noted("Failed deliveries that the log no longer has.", integer()),
    restoredAt: noted(
      "When it was noticed that the database had been restored. Changes that were sent before may be undone.",
      v.nullable(instant()),
    ),
    createdAt: instant(),
    createdBy: noted("The actor that gave it its URL, if that was recorded.", v.nullable(v.string())),
  });

export type ShownWebhook = v.InferOutput<ReturnType<typeof webhookSchema>>;
export type ShownDelivery = v.InferOutput<ReturnType<typeof deliverySchema>>;

export const withSecret = () => v.object({ ...webhookSchema().entries, secret: v.string() });

export const deliverySchema = () =>
  v.object({
    id: noted("It is sent as `webhook-id`.", v.string()),
    type: v.string(),
    entityId: v.nullable(v.string()),
    at: instant(),
    state: v.picklist(DELIVERY_STATES),
    attempts: integer(),
    lastStatus: v.nullable(integer()),
    lastError: noted("Why there was no status.", v.nullable(v.string())),
    lastAttemptAt: v.nullable(instant()),
    nextAttemptAt: v.nullable(instant()),
  });

function eventSchema(): v.GenericSchema {
  const [id, flag] = [v.string(), v.boolean()];
  const members = { kind: v.string(), id, parentId: id, ...changeMembers(), changes: v.looseObject({}) };
  const linkEnd = noted("For a link: the id of each end, under its field's name.", id);
  const data = v.partial(v.objectWithRest({ ...members, purged: flag, truncated: flag }, linkEnd));
  return v.object({
    type: v.string(),
    timestamp: instant(),
    data: noted("A child's event has `parentId`. A test's is empty.", data),
  });
}

/** The new webhook's path, and the events that its URL will be sent. */
export function describeCreation(): Description {
  const post = {
    summary: "An event",
    requestBody: { required: true, content: json({ schema: fromValibot(eventSchema()) }) },
    responses: { "2XX": response("Delivered. After any other answer, it is sent again.") },
  };
  const { headers } = response("", undefined, ["Location"]);
  return { responses: { 201: { headers } }, callbacks: { event: { "{$request.body#/url}": { post } } } };
}
