import { createClient } from "kindred-api/client";
import { beforeEach, expect, test } from "vitest";
import { queryOnce } from "../../src/local/postgres/query.ts";
import { kindred } from "../cli/kindred.ts";
import { listen, startReceiver } from "../events/receiver.ts";
import { keyOf } from "../http/outcomes.ts";
import { succeeding } from "../repository/write/outcomes.ts";
import { clientOf, newKey, newTenant, operatorOf } from "../support/client.ts";
import { useStack } from "../support/stack.ts";

const stack = useStack();
let acme, leaked;
beforeEach(async () => {
  acme = await newTenant(stack, "acme");
  leaked = await newKey(stack, acme, ["*"]);
});

async function issue(maker, name, more = {}) {
  const issued = await maker.create("/keys", { name, scopes: ["*"], ...more });
  return { ...issued, ...clientOf(`${stack.url}/api/v1`, issued.key) };
}

const statusesOf = (...callers) => Promise.all(callers.map(async (caller) => (await caller.get("/me")).status));
const idsOf = (items) => items.map(({ id }) => id);

test("a key and a webhook record their maker, and an old row has none", async () => {
  const [child, { webhook, path }] = [await issue(leaked, "Child"), await listen(leaked)];
  const makers = [child, webhook, await acme.read(path), ...(await acme.list("/webhooks"))];
  expect(makers.map(({ createdBy }) => createdBy)).toEqual(Array(4).fill(leaked.actor));
  await queryOnce(stack.ownerUrl, "update kindred.api_keys set created_by = null where id = $1", [keyOf(leaked.actor)]);
  expect((await acme.list("/keys")).map(({ createdBy }) => createdBy)).toEqual(["operator", null, leaked.actor]);
});

test.each([
  ["an owner", () => [acme, "/keys"]],
  ["the operator", () => [operatorOf(stack), `/tenants/${acme.id}/keys`]],
])("a revoke by %s reports what the key left behind, and can take it along", async (_who, at) => {
  const [revoker, keys] = at();
  const child = await issue(leaked, "Child");
  const [grandchild, unrelated] = [await issue(child, "Grandchild"), await issue(acme, "Unrelated")];
  const [stolen, kept] = [await listen(grandchild), await listen(acme)];
  // A revoked key between them doesn't hide what came after it.
  await succeeding(revoker.delete(`${keys}/${child.id}`));

  const { body } = await revoker.delete(`${keys}/${leaked.actor}`);
  expect(body).toMatchObject({ keys: [{ id: grandchild.id }], webhooks: [{ url: stolen.url }], cascade: false });
  expect(await statusesOf(leaked, grandchild)).toEqual([401, 200]);

  expect((await revoker.delete(`${keys}/${leaked.actor}?cascade=true`)).body).toEqual({ ...body, cascade: true });
  expect(await statusesOf(grandchild, unrelated)).toEqual([401, 200]);
  expect(idsOf(await acme.list("/webhooks"))).toEqual([kept.webhook.id]);
  await acme.create("/go/clubs", { name: "Tengen" });
  await kept.until(1);
  expect(stolen.received).toEqual([]);
  expect((await revoker.delete(`${keys}/${leaked.actor}`)).status).toBe(204);
  expect((await revoker.delete(`${keys}/${unrelated.id}?cascade`)).status).toBe(400);
});

test("whoever points a webhook at another URL becomes its maker", async () => {
  const [{ path, url, webhook }, elsewhere] = [await listen(acme), await startReceiver()];
  expect((await leaked.patch(path, { url, events: ["go.*"] })).body.createdBy).toBe(webhook.createdBy);
  expect((await leaked.patch(path, { url: elsewhere.url })).body.createdBy).toBe(leaked.actor);
  expect(idsOf((await acme.delete(`/keys/${leaked.actor}`)).body.webhooks)).toEqual([webhook.id]);
});

test("a key can revoke itself with all that it made, by the typed client", async () => {
  const [child] = [await issue(leaked, "Child"), await listen(leaked)];
  const made = await createClient({ url: stack.url, token: leaked.key }).keys.revoke(leaked.actor, { cascade: true });
  expect([idsOf(made.keys), made.webhooks.length, await acme.list("/webhooks")]).toEqual([[child.id], 1, []]);
});

test("no key that is made during a revoke escapes it", async () => {
  const issuing = Array.from({ length: 20 }, () => leaked.post("/keys", { name: "Racing", scopes: ["*"] }));
  await Promise.race(issuing);
  await succeeding(acme.delete(`/keys/${leaked.actor}?cascade=true`));
  await Promise.all(issuing);
  expect((await acme.list("/keys")).map(({ name }) => name)).toEqual(["First key"]);
});

test("a key expires no later than the key that made it", async () => {
  const expiresAt = "2099-01-01T00:00:00.000Z";
  const temporary = await issue(acme, "Temporary", { expiresAt });
  expect((await issue(temporary, "Inherits")).expiresAt).toBe(expiresAt);
  expect((await issue(temporary, "Shorter", { expiresAt: "2098-01-01T00:00:00Z" })).expiresAt).toContain("2098");
  const { body } = await temporary.post("/keys", { name: "Longer", scopes: ["*"], expiresAt: "2100-01-01T00:00:00Z" });
  expect(body).toMatchObject({
    status: 422,
    errors: [{ path: "expiresAt", message: expect.stringContaining("2099") }],
  });
});

test("makers move with a tenant's file, and the CLI reports what they left", async () => {
  const [operator, child] = [operatorOf(stack), await issue(leaked, "Child")];
  const { text } = await operator.get(`/tenants/${acme.id}/export`);
  await succeeding(operator.delete(`/tenants/${acme.id}`));
  await succeeding(operator.post("/tenants/import", text, { "content-type": "application/x-ndjson" }));
  const revoke = async (...flags) =>
    (
      await kindred(["key", "revoke", acme.id, leaked.actor, "--url", stack.url, ...flags], {
        ADMIN_TOKEN: stack.adminToken,
      })
    ).stdout;
  expect(await revoke()).toContain(`again with --cascade:\n  key ${child.id} "Child"`);
  expect(await revoke("--cascade")).toContain("were removed too");
  expect(await statusesOf(child)).toEqual([401]);
});
