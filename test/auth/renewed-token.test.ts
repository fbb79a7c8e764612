import { beforeAll, beforeEach, expect, test } from "vitest";
import { startReceiver } from "../events/receiver.ts";
import { clientOf, newTenant, operatorOf } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { newSigningKey, useIssuer } from "./issuer.ts";

const stack = useStack();
const issuer = useIssuer();
let worker;
let acme;
let org_id;
beforeAll(async () => {
  issuer.keys.push(await newSigningKey("RS256"));
  worker = await stack.startWorker(issuer.settings);
});
beforeEach(async () => {
  [acme, org_id] = [await newTenant(stack, "acme"), crypto.randomUUID()];
  await operatorOf(stack).patch(`/tenants/${acme.id}`, { organizationId: org_id });
});

const bearing = (token) => clientOf(`${worker.url}/api/v1`, token);

/** Sends the same request each time, with a new token. */
async function create(path, body, sub = "ann") {
  const token = await issuer.sign({ org_id, sub, permissions: ["*"], jti: crypto.randomUUID() });
  const { status, headers, body: made } = await bearing(token).post(path, body, { "idempotency-key": "once" });
  expect(status).toBe(201);
  return { ...made, isReplayed: headers.has("idempotent-replayed") };
}

test.each([
  ["/sales/orders", async () => ({ name: "Tea" })],
  ["/webhooks", async () => ({ url: (await startReceiver()).url, events: ["*"] })],
])("a create at %s is replayed under a renewed token, and not for another subject", async (path, makeBody) => {
  const body = await makeBody();
  const first = await create(path, body);
  expect(await create(path, body)).toEqual({ ...first, isReplayed: true });
  expect(await bearing(acme.key).list(path)).toHaveLength(1);
  expect(await create(path, body, "bob")).toMatchObject({ isReplayed: false });
  expect(await bearing(acme.key).list(path)).toHaveLength(2);
});

test("a key's creation under a renewed token gives the same key, with a secret that replaces the first", async () => {
  const body = { name: "Desk", scopes: ["*"] };
  const first = await create("/keys", body);
  const second = await create("/keys", body);
  expect(second).toMatchObject({ id: first.id, isReplayed: true });
  expect((await bearing(first.key).get("/me")).status).toBe(401);
  expect(await bearing(second.key).read("/me")).toMatchObject({ actor: first.id });
  expect(await acme.list("/keys")).toHaveLength(2);
});
