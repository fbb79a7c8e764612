import * as v from "valibot";
import { withIdempotency } from "../../http/request/idempotency-key.ts";
import { secretResponse } from "../../http/response/entity-responses.ts";
import { route } from "../../http/routes/define-route.ts";
import { managerOf } from "../../http/routes/permission.ts";
import { pageOf, paging } from "../../routes/schemas.ts";
import { DELIVERY_STATES } from "../outbox/queue.ts";
import { callWebhook } from "./directory.ts";
import { askOnce, create, findWebhook, listDeliveries, readWebhooks, remove, update } from "./handlers.ts";
import { webhookChangeMembers, webhookMembers } from "./inputs.ts";
import { deliverySchema, describeCreation, webhookSchema, withSecret } from "./outputs.ts";
import { eventsRefusal } from "./rights.ts";

const OWNERS = { on: "api", needs: managerOf("webhooks") } as const;
const REPEATABLE = { ...OWNERS, takesIdempotencyKey: true } as const;
const accepted = (body: object) => ({ status: 202, body }) as const;
const queued = () => ({ 202: ["It will be sent at once.", deliverySchema()] }) as const;

export const WEBHOOK_ROUTES = {
  list: route({
    ...OWNERS,
    name: "listWebhooks",
    method: "GET",
    path: "webhooks",
    summary: "List the webhooks, without their secrets",
    output: () => ({ 200: ["All of them.", pageOf(webhookSchema())] }),
    handle: async (incoming) => {
      const data = (await readWebhooks(incoming)).filter(({ events }) => !eventsRefusal(incoming, events));
      return { status: 200, body: { data, next: null } };
    },
  }),
  create: route({
    ...REPEATABLE,
    name: "createWebhook",
    method: "POST",
    path: "webhooks",
    summary: "Have events sent to a URL, from now on",
    description: "Deliveries are signed as Standard Webhooks says.",
    body: webhookMembers,
    output: () => ({ 201: ["Created. The `secret` is shown only this once.", withSecret()] }),
    describe: describeCreation,
    handle: (incoming, input) =>
      withIdempotency(incoming.request, input.body, (idempotency) => create(incoming, input, idempotency)),
  }),
  get: route({
    ...OWNERS,
    name: "readWebhook",
    method: "GET",
    path: "webhooks/{id}",
    summary: "Get a webhook",
    output: () => ({ 200: ["It.", webhookSchema()] }),
    handle: async (incoming, input) => ({
      status: 200,
      body: await callWebhook(incoming.settings, await findWebhook(incoming, input), "read"),
    }),
  }),
  update: route({
    ...OWNERS,
    name: "updateWebhook",
    method: "PATCH",
    path: "webhooks/{id}",
    summary: "Change, pause or resume a webhook",
    body: webhookChangeMembers,
    output: () => ({ 200: ["The webhook as it is now.", webhookSchema()] }),
    handle: update,
  }),
  delete: route({
    ...REPEATABLE,
    name: "deleteWebhook",
    method: "DELETE",
    path: "webhooks/{id}",
    summary: "Delete a webhook, with its deliveries",
    output: () => ({ 204: ["Deleted."] }),
    handle: (incoming, input) =>
      withIdempotency(incoming.request, undefined, (idempotency) => remove(incoming, input, idempotency)),
  }),
  deliveries: route({
    ...OWNERS,
    name: "listDeliveries",
    method: "GET",
    path: "webhooks/{id}/deliveries",
    summary: "List a webhook's deliveries, newest first",
    query: () => ({
      ...paging(),
      state: v.optional(v.picklist(DELIVERY_STATES, `Must be one of: ${DELIVERY_STATES.join(", ")}.`)),
    }),
    output: () => ({ 200: ["A page.", pageOf(deliverySchema())] }),
    handle: listDeliveries,
  }),
  retry: route({
    ...REPEATABLE,
    name: "retryDelivery",
    method: "POST",
    path: "webhooks/{id}/deliveries/{delivery}/retry",
    summary: "Send a delivery again",
    output: queued,
    handle: (incoming, input) => askOnce(incoming, input, "retry", accepted),
  }),
  test: route({
    ...REPEATABLE,
    name: "testWebhook",
    method: "POST",
    path: "webhooks/{id}/test",
    summary: "Send a test event",
    output: queued,
    handle: (incoming, input) => askOnce(incoming, input, "test", accepted),
  }),
  rotate: route({
    ...REPEATABLE,
    name: "rotateWebhookSecret",
    method: "POST",
    path: "webhooks/{id}/rotate",
    summary: "Make a new secret. The old one signs too, for a day",
    output: () => ({ 200: ["The new `secret` is shown only this once.", withSecret()] }),
    handle: (incoming, input) =>
      askOnce(incoming, input, "rotate", (webhook, { createdBy }) => ({
        ...secretResponse({ ...webhook, createdBy }),
        status: 200,
      })),
  }),
};
