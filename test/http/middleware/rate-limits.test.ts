import { expect, test } from "vitest";
import { clientOf, newKey, newTenant, operatorOf } from "../../support/client.ts";
import { configuredRateLimits } from "../../support/miniflare.ts";
import { useStack } from "../../support/stack.ts";
import { refusal } from "../outcomes.ts";

const stack = useStack();
const LIMIT = 5;
const from = (address) => ({ "cf-connecting-ip": address });
const asking =
  ({ url }, token, path = "/api/v1/sales/orders") =>
  (headers) =>
    clientOf(url, token).get(path, undefined, headers);
const unknownKey = ({ key }) => `${key.slice(0, -16)}${"0".repeat(16)}`;

/** The binding's window may end at any moment, so the first refusal comes after one to two windows' worth. */
async function exhaust(send, allowed) {
  for (let sent = 0; ; sent++) {
    const response = await send(sent);
    if (response.status === allowed && sent < 2 * LIMIT) continue;
    expect(refusal(response)).toMatchObject({ status: 429, code: "rate_limited" });
    expect(response.headers.get("retry-after")).toBe("10");
    return sent;
  }
}

test("wrangler.toml allows a tenant 2,000 requests in 10 seconds, and fewer failures", async () => {
  const { TENANT_RATE_LIMIT, AUTH_FAILURE_LIMIT } = await configuredRateLimits();
  expect(TENANT_RATE_LIMIT.simple).toEqual({ limit: 2000, period: 10 });
  expect(AUTH_FAILURE_LIMIT.simple).toEqual({ limit: 100, period: 10 });
});

test("a tenant's keys share its limit, a refusal costs no query, and other tenants are served", async () => {
  const worker = await stack.startWorker({}, { rateLimits: { TENANT_RATE_LIMIT: LIMIT } });
  const [acme, globex] = [await newTenant(stack, "acme"), await newTenant(stack, "globex")];
  const keys = [acme, await newKey(stack, acme, ["*"]), await newKey(stack, acme, ["*"])];
  let trips;
  const sent = await exhaust((turn) => {
    trips = stack.gateway.roundTrips;
    return asking(worker, keys[turn % 3].key)();
  }, 200);
  expect(sent).toBeGreaterThanOrEqual(LIMIT);
  expect(stack.gateway.roundTrips).toBe(trips);
  expect((await asking(worker, globex.key)()).status).toBe(200);
});

test("revoked and unknown keys don't use up their tenant's limit", async () => {
  const worker = await stack.startWorker({}, { rateLimits: { TENANT_RATE_LIMIT: LIMIT } });
  const acme = await newTenant(stack, "acme");
  const revoked = await newKey(stack, acme, ["*"]);
  await asking(worker, revoked.key)();
  await operatorOf(stack).delete(`/tenants/${acme.id}/keys/${revoked.actor}`);
  for (let turn = 0; turn < 2 * LIMIT; turn++) {
    for (const key of [revoked.key, unknownKey(acme)]) expect((await asking(worker, key)()).status).toBe(401);
  }
  expect((await asking(worker, acme.key)()).status).toBe(200);
});

test("an address that keeps failing gets 429, while good keys and other addresses don't", async () => {
  const worker = await stack.startWorker({}, { rateLimits: { AUTH_FAILURE_LIMIT: LIMIT } });
  const acme = await newTenant(stack, "acme");
  const failing = asking(worker, unknownKey(acme));
  expect(await exhaust(() => failing(from("192.0.2.1")), 401)).toBeGreaterThanOrEqual(LIMIT);
  expect((await failing(from("192.0.2.2"))).status).toBe(401);
  expect((await asking(worker, acme.key)(from("192.0.2.1"))).status).toBe(200);

  await exhaust(() => asking(worker, "wrong", "/admin/tenants")(from("192.0.2.3")), 401);
  await exhaust((turn) => asking(worker, undefined)(from(`2001:db8::${turn + 1}`)), 401);
  expect((await failing(from("2001:db8:0:1::1"))).status).toBe(401);
});

test("most of a burst of wrong keys from such an address never reaches the database", async () => {
  const worker = await stack.startWorker({}, { rateLimits: { AUTH_FAILURE_LIMIT: LIMIT } });
  const failing = asking(worker, unknownKey(await newTenant(stack, "acme")));
  await exhaust(() => failing(), 401);
  const trips = stack.gateway.roundTrips;
  await Promise.all(Array.from({ length: 100 }, () => failing()));
  expect(stack.gateway.roundTrips - trips).toBeLessThan(50);
});
