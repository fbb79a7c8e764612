import { createClient } from "kindred-api/client";
import { beforeEach, describe, expect, test } from "vitest";
import { queryOnce } from "../../src/local/postgres/query.ts";
import { listen, startReceiver, verify } from "../events/receiver.ts";
import { clientOf, newTenant, operatorOf } from "../support/client.ts";
import { useStack } from "../support/stack.ts";

const stack = useStack();
let acme;
let operator;
let keyed;
const newHeaders = () => ({ "idempotency-key": crypto.randomUUID() });
beforeEach(async () => {
  [acme, operator, keyed] = [await newTenant(stack, "acme"), operatorOf(stack), newHeaders()];
});

const statusWith = async (key) => (await clientOf(`${stack.url}/api/v1`, key).get("/me")).status;
const outcomeOf = ({ status, body, headers }) => [status, body?.code, headers.get("idempotent-replayed")];

/** Sends the request three times at once, and gives the one answer that they share. */
async function createThrice(client, path, body) {
  const answers = await Promise.all([1, 2, 3].map(() => client.post(path, body, keyed)));
  expect(
    answers.map(({ status }) => status),
    answers[0].text,
  ).toEqual([201, 201, 201]);
  expect(answers.filter(({ headers }) => headers.has("idempotent-replayed"))).toHaveLength(2);
  for (const answer of answers) expect(answer.body).toEqual(answers[0].body);
  return answers[0].body;
}

describe("a repeated request", () => {
  test("makes one tenant, whose key works, and doesn't bring it back once it is erased", async () => {
    const body = { name: "Initech", organizationId: "org_initech" };
    const { id, key } = await createThrice(operator, "/tenants", body);
    expect(await operator.list("/tenants", { search: "Initech" })).toMatchObject([{ id }]);
    expect(await statusWith(key)).toBe(200);
    expect((await operator.post("/tenants", { name: "Other" }, keyed)).body.code).toBe("idempotency_key_reused");

    const erasure = newHeaders();
    expect(outcomeOf(await operator.delete(`/tenants/${id}`, erasure))).toEqual([204, undefined, null]);
    expect(outcomeOf(await operator.delete(`/tenants/${id}`, erasure))).toEqual([204, undefined, "true"]);
    expect(outcomeOf(await operator.delete(`/tenants/${id}`, newHeaders()))).toEqual([404, "not_found", null]);
    expect(outcomeOf(await operator.post("/tenants", body, keyed))).toEqual([404, "not_found", "true"]);
    expect(await operator.list("/tenants", { search: "Initech" })).toEqual([]);
  });

  test("for a tenant may be corrected after a refusal", async () => {
    await operator.patch(`/tenants/${acme.id}`, { organizationId: "org_taken" });
    expect((await operator.post("/tenants", { name: "Hooli", organizationId: "org_taken" }, keyed)).status).toBe(409);
    expect(outcomeOf(await operator.post("/tenants", { name: "Hooli" }, keyed))).toEqual([201, undefined, null]);
  });

  test("doesn't erase a tenant that was imported after the first erasure", async () => {
    const path = `/tenants/${acme.id}`;
    const { text } = await operator.get(`${path}/export`);
    await operator.delete(path, keyed);
    expect((await operator.post("/tenants/import", text, { "content-type": "application/x-ndjson" })).status).toBe(201);
    expect((await operator.delete(path, keyed)).status).toBe(204);
    expect(await statusWith(acme.key)).toBe(200);
  });

  test.each(["owner", "operator"])("by the %s makes one key, stores no secret, and leaves it revoked", async (who) => {
    const [client, path] = who === "owner" ? [acme, "/keys"] : [operator, `/tenants/${acme.id}/keys`];
    const body = { name: "Desk", scopes: ["*"], expiresAt: "2099-01-01T00:00:00Z" };
    const { id, key } = await createThrice(client, path, body);
    expect(await client.list(path)).toHaveLength(2);
    expect(await statusWith(key)).toBe(200);
    const everything = "select i::text from kindred.idempotency i union all select k::text from kindred.api_keys k";
    const stored = JSON.stringify(await queryOnce(stack.ownerUrl, everything));
    expect(stored).toContain(keyed["idempotency-key"]);
    expect(stored).not.toContain(key.slice(-64));
    const changed = { ...body, expiresAt: "2098-01-01T00:00:00Z" };
    expect((await client.post(path, changed, keyed)).body.code).toBe("idempotency_key_reused");

    for (const _time of [1, 2]) expect((await client.delete(`${path}/${id}`)).status).toBe(204);
    expect(outcomeOf(await client.post(path, body, keyed))).toEqual([404, "not_found", "true"]);
    expect(await statusWith(key)).toBe(401);
  });

  test.each(["owner", "operator"])(
    "by the %s is replayed after the key's expiry, or its group's deletion",
    async (who) => {
      const [client, path] = who === "owner" ? [acme, "/keys"] : [operator, `/tenants/${acme.id}/keys`];
      const club = await acme.create("/go/clubs", { name: "Tengen" });
      const expiresAt = new Date(Date.now() + 4_000);
      const cases = [
        ["expiresAt", expiresAt, () => expect.poll(Date.now, { timeout: 10_000 }).toBeGreaterThan(+expiresAt)],
        ["group", club.id, () => acme.delete(`/go/clubs/${club.id}`)],
      ];
      for (const [member, value, outdate] of cases) {
        const [body, headers] = [{ name: "Desk", scopes: ["*"], [member]: value }, newHeaders()];
        const first = await client.post(path, body, headers);
        await outdate();
        const repeat = await client.post(path, body, headers);
        expect(outcomeOf(repeat)).toEqual([201, undefined, "true"]);
        expect(repeat.body).toEqual(first.body);
        const fresh = await client.post(path, body, newHeaders());
        expect(fresh).toMatchObject({ status: 422, body: { errors: [{ path: member }] } });
      }
      expect(await client.list(path)).toHaveLength(3);
    },
  );

  test("makes one webhook, whose secret signs, and leaves it deleted", async () => {
    const receiver = await startReceiver();
    const body = { url: receiver.url, events: ["*"] };
    const { id, secret } = await createThrice(acme, "/webhooks", body);
    expect(await acme.list("/webhooks")).toMatchObject([{ id }]);
    await acme.create("/go/clubs", { name: "Tengen" });
    expect(verify(secret, (await receiver.until(1))[0]).type).toBe("go.club.create");

    const deletion = newHeaders();
    expect(outcomeOf(await acme.delete(`/webhooks/${id}`, deletion))).toEqual([204, undefined, null]);
    expect(outcomeOf(await acme.delete(`/webhooks/${id}`, deletion))).toEqual([204, undefined, "true"]);
    expect(outcomeOf(await acme.post("/webhooks", body, keyed))).toEqual([404, "not_found", "true"]);
    expect(await acme.list("/webhooks")).toEqual([]);
  });

  test("rotates, tests and retries once, when the client loses each first answer", async () => {
    const receiver = await listen(acme);
    const seen = new Set();
    const losing = async (url, init) => {
      const response = await fetch(url, init);
      const key = init.headers["Idempotency-Key"];
      if (seen.has(key)) return response;
      seen.add(key);
      await expect.poll(() => receiver.deliveries({ state: "pending" }), { timeout: 20_000 }).toEqual([]);
      throw new TypeError("fetch failed");
    };
    const { webhooks } = createClient({ url: stack.url, token: acme.key, fetch: losing });
    const { id } = receiver.webhook;
    const { secret } = await webhooks.rotate(id);
    const delivery = await webhooks.test(id);
    expect(await webhooks.retry(id, delivery.id)).toMatchObject({ state: "delivered", attempts: 2 });
    expect(await receiver.deliveries()).toHaveLength(1);
    expect(receiver.received[0].headers["webhook-signature"].split(" ")).toHaveLength(2);
    expect(verify(secret, receiver.received[0]).type).toBe("webhook.test");
  });
});
