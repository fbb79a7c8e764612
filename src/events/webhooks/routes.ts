import * as v from "valibot";
import { emptyResponse, secretResponse } from "../../http/response/entity-responses.ts";
import { route } from "../../http/routes/define-route.ts";
import { ownerOf } from "../../http/routes/permission.ts";
import { pageOf, paging } from "../../routes/schemas.ts";
import { DELIVERY_STATES } from "../outbox/queue.ts";
import { callWebhook, deleteWebhook } from "./directory.ts";
import { ask, create, findWebhook, listDeliveries, readWebhooks, update } from "./handlers.ts";
import { webhookChangeMembers, webhookMembers } from "./inputs.ts";
import { deliverySchema, describeCreation, webhookSchema, withSecret } from "./outputs.ts";

const OWNERS = { on: "api", needs: ownerOf("webhooks") } as const;
const queued = () => ({ 202: ["It will be sent at once.", deliverySchema()] }) as const;

export const WEBHOOK_ROUTES = {
  list: route({
    ...OWNERS,
    name: "listWebhooks",
    method: "GET",
    path: "webhooks",
    summary: "List the webhooks, without their secrets",
    output: () => ({ 200: ["All of them.", pageOf(webhookSchema())] }),
    handle: async (incoming) => ({ status: 200, body: { data: await readWebhooks(incoming), next: null } }),
  }),
  create: route({
    ...OWNERS,
    name: "createWebhook",
    method: "POST",
    path: "webhooks",
    summary: "Have events sent to a URL, from now on",
    description: "Deliveries are signed as Standard Webhooks says.",
    body: webhookMembers,
    output: () => ({ 201: ["Created. The `secret` is shown only this once.", withSecret()] }),
    describe: describeCreation,
    handle: create,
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
    ...OWNERS,
    name: "deleteWebhook",
    method: "DELETE",
    path: "webhooks/{id}",
    summary: "Delete a webhook, with its deliveries",
    output: () => ({ 204: ["Deleted."] }),
    handle: async (incoming, input) =>
      deleteWebhook(incoming.settings, incoming.session, await findWebhook(incoming, input)).then(emptyResponse),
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
    ...OWNERS,
    name: "retryDelivery",
    method: "POST",
    path: "webhooks/{id}/deliveries/{delivery}/retry",
    summary: "Send a delivery again",
    output: queued,
    handle: async (incoming, input) => ({
      status: 202,
      body: await ask(incoming, input, "retry", input.params.delivery),
    }),
  }),
  test: route({
    ...OWNERS,
    name: "testWebhook",
    method: "POST",
    path: "webhooks/{id}/test",
    summary: "Send a test event",
    output: queued,
    handle: async (incoming, input) => ({ status: 202, body: await ask(incoming, input, "test") }),
  }),
  rotate: route({
    ...OWNERS,
    name: "rotateWebhookSecret",
    method: "POST",
    path: "webhooks/{id}/rotate",
    summary: "Make a new secret. The old one signs too, for a day",
    output: () => ({ 200: ["The new `secret` is shown only this once.", withSecret()] }),
    handle: async (incoming, input) => ({
      ...secretResponse(await callWebhook(incoming.settings, await findWebhook(incoming, input), "rotate")),
      status: 200,
    }),
  }),
};
