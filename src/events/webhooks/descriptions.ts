import { json, type RouteDescription, response } from "../../openapi/operation.ts";
import { ok, PAGING } from "../../openapi/paths/credential-paths.ts";
import { CHANGE } from "../../openapi/paths/reads.ts";
import {
  FLAG,
  INSTANT,
  INTEGER,
  listOf,
  objectOf,
  oneOfWords,
  orNull,
  pageOf,
  STRING,
} from "../../openapi/schemas/json-schema.ts";
import { DELIVERY_STATES } from "../outbox/queue.ts";
import { MOST_PATTERNS } from "./inputs.ts";
import { WEBHOOK_STATES } from "./webhook.ts";

// The webhooks' routes in the OpenAPI document.

const GIVEN = {
  url: { ...STRING, description: "Public, and https." },
  events: {
    ...listOf(STRING),
    minItems: 1,
    maxItems: MOST_PATTERNS,
    description: "Types such as `sales.order.update`. `*` stands for any part, and at the end for the rest.",
  },
};

const WEBHOOK = {
  id: STRING,
  ...GIVEN,
  version: { ...STRING, description: "Of the API, which its events are shown in." },
  state: { ...oneOfWords(WEBHOOK_STATES), description: "Unless it is active, its events wait." },
  pending: INTEGER,
  failingSince: { ...orNull(INSTANT), description: "The first failure since the last success." },
  forgottenFailures: { ...INTEGER, description: "Failed deliveries that the log no longer has." },
  restoredAt: {
    ...orNull(INSTANT),
    description:
      "When it was noticed that the database had been restored. Changes that were sent before may be undone.",
  },
  createdAt: INSTANT,
  createdBy: { ...orNull(STRING), description: "The actor that gave it its URL, if that was recorded." },
};

const WITH_SECRET = json(objectOf({ ...WEBHOOK, secret: STRING }));

const DELIVERY = objectOf({
  id: { ...STRING, description: "It is sent as `webhook-id`." },
  type: STRING,
  entityId: orNull(STRING),
  at: INSTANT,
  state: oneOfWords(DELIVERY_STATES),
  attempts: INTEGER,
  lastStatus: orNull(INTEGER),
  lastError: { ...orNull(STRING), description: "Why there was no status." },
  lastAttemptAt: orNull(INSTANT),
  nextAttemptAt: orNull(INSTANT),
});

const EVENT_DATA = {
  ...objectOf(
    {},
    {
      kind: STRING,
      id: STRING,
      parentId: STRING,
      ...CHANGE,
      changes: { type: "object" },
      purged: FLAG,
      truncated: FLAG,
    },
  ),
  additionalProperties: { ...STRING, description: "For a link: the id of each end, under its field's name." },
  description: "A child's event has `parentId`. A test's is empty.",
};

const EVENT_CALLBACK = {
  "{$request.body#/url}": {
    post: {
      summary: "An event",
      requestBody: {
        required: true,
        content: { "application/json": { schema: objectOf({ type: STRING, timestamp: INSTANT, data: EVENT_DATA }) } },
      },
      responses: { "2XX": response("Delivered. After any other answer, it is sent again.") },
    },
  },
};

const QUEUED = { 202: response("It will be sent at once.", json(DELIVERY)) };

export const DESCRIPTIONS = {
  "GET /webhooks": {
    name: "listWebhooks",
    summary: "List the webhooks, without their secrets",
    responses: ok("All of them.", pageOf(objectOf(WEBHOOK))),
  },
  "POST /webhooks": {
    name: "createWebhook",
    summary: "Have events sent to a URL, from now on",
    description: "Deliveries are signed as Standard Webhooks says.",
    body: json(objectOf(GIVEN)),
    callbacks: { event: EVENT_CALLBACK },
    responses: { 201: response("Created. The `secret` is shown only this once.", WITH_SECRET, ["Location"]) },
  },
  "GET /webhooks/{id}": { name: "readWebhook", summary: "Get a webhook", responses: ok("It.", objectOf(WEBHOOK)) },
  "PATCH /webhooks/{id}": {
    name: "updateWebhook",
    summary: "Change, pause or resume a webhook",
    body: json(objectOf({}, { ...GIVEN, state: oneOfWords(["active", "disabled"]) })),
    responses: ok("The webhook as it is now.", objectOf(WEBHOOK)),
  },
  "DELETE /webhooks/{id}": {
    name: "deleteWebhook",
    summary: "Delete a webhook, with its deliveries",
    responses: { 204: response("Deleted.") },
  },
  "GET /webhooks/{id}/deliveries": {
    name: "listDeliveries",
    summary: "List a webhook's deliveries, newest first",
    parameters: [...PAGING, { name: "state", in: "query", schema: oneOfWords(DELIVERY_STATES) }],
    responses: ok("A page.", pageOf(DELIVERY)),
  },
  "POST /webhooks/{id}/deliveries/{delivery}/retry": {
    name: "retryDelivery",
    summary: "Send a delivery again",
    responses: QUEUED,
  },
  "POST /webhooks/{id}/test": { name: "testWebhook", summary: "Send a test event", responses: QUEUED },
  "POST /webhooks/{id}/rotate": {
    name: "rotateWebhookSecret",
    summary: "Make a new secret. The old one signs too, for a day",
    responses: { 200: response("The new `secret` is shown only this once.", WITH_SECRET) },
  },
} satisfies Record<string, RouteDescription>;
