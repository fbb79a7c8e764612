import { request } from "node:http";
import { text } from "node:stream/consumers";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { newTenant, operatorOf } from "../../support/client.ts";
import { useStack } from "../../support/stack.ts";
import { createFamily } from "../../tenancy/probes.ts";
import { malformedRequests } from "./malformed.ts";

const stack = useStack();
const SEED = Number(process.env.SEED ?? 5);
const REQUESTS = 3_000;

/** `fetch` would tidy the path, and refuse some of the headers. */
function sendRaw(token, { method, path, headers, body }) {
  const bytes = body === undefined || ["GET", "HEAD"].includes(method) ? undefined : Buffer.from(body);
  const all = {
    authorization: `Bearer ${token}`,
    "content-type": "application/json",
    "content-length": bytes?.length ?? 0,
    ...headers,
  };
  return new Promise((resolve, reject) => {
    request(stack.url, { method, path, headers: all, agent: false }, async (response) =>
      resolve({ status: response.statusCode, answer: await text(response) }),
    )
      .on("error", reject)
      .end(bytes);
  });
}

test(`${REQUESTS} malformed requests give no 5xx, and no answer holds SQL`, { timeout: 300_000 }, async () => {
  const [acme, globex] = [await newTenant(stack, "acme"), await newTenant(stack, "globex")];
  const [ids] = [await createFamily(acme, "Tea"), await createFamily(acme, "Coffee")];
  const lists = [
    ["/sales/orders"],
    ["/sales/items", { sort: "-total" }],
    ["/sales/orders/aggregate", { groupBy: "name" }],
    ["/changes"],
  ];
  const pages = lists.map(([path, query]) => acme.read(path, { ...query, limit: 1 }));
  const cursors = (await Promise.all([...pages, operatorOf(stack).read("/tenants", { limit: 1 })])).map(
    ({ next }) => next,
  );
  const waiting = await fc.sample(malformedRequests({ ids, cursors, tenantId: globex.id }), {
    seed: SEED,
    numRuns: REQUESTS,
  });

  const answered = [];
  const drain = async () => {
    for (let sent = waiting.pop(); sent; sent = waiting.pop()) {
      answered.push({ sent, ...(await sendRaw(sent.path.startsWith("/admin") ? stack.adminToken : acme.key, sent)) });
    }
  };
  await Promise.all([drain(), drain(), drain(), drain()]);

  const isFault = ({ status, answer }) => status >= 500 || /select |kindred\.|tenant_id|\.js:\d/.test(answer);
  expect(answered.filter(isFault).map((fault) => JSON.stringify(fault).slice(0, 700))).toEqual([]);
  // Most were refused, in every way, and enough were not to show that the run got past the door.
  const statuses = answered.map(({ status }) => status);
  expect(statuses.filter((status) => status >= 400).length).toBeGreaterThanOrEqual(2_000);
  expect(statuses.filter((status) => status < 300).length).toBeGreaterThan(100);
  expect(statuses).toEqual(expect.arrayContaining([400, 401, 404, 405, 409, 412, 415, 422]));
});
