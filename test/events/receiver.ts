import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { Webhook } from "standardwebhooks";
import { expect, onTestFinished } from "vitest";
import { decodeId } from "../../src/model/storage/id.ts";
import { beginSql } from "../repository/write/outcomes.ts";
import { clientOf } from "../support/client.ts";

/** A server on loopback that notes what it is sent. `answer` gives a status, or a status and headers. */
export async function startReceiver(answer = () => 204) {
  const server = createServer(async (request, response) => {
    const body = await text(request).catch(() => undefined);
    if (body === undefined) return;
    const received = { path: request.url, headers: request.headers, body, ...JSON.parse(body) };
    receiver.received.push(received);
    response.writeHead(...[await receiver.answer(received)].flat()).end();
  });
  let port = 0;
  const receiver = {
    answer,
    received: [],
    url: "",
    start: async () => {
      await once(server.listen(port, "127.0.0.1"), "listening");
      ({ port } = server.address());
      receiver.url = `http://127.0.0.1:${port}/hook`;
    },
    stop: () => void server.close().closeAllConnections(),
    /** Waits until it has had so many, and gives all that it has had. */
    until: async (count, timeout = 30_000) => {
      await expect.poll(() => receiver.received.length, { timeout, interval: 20 }).toBeGreaterThanOrEqual(count);
      return receiver.received;
    },
  };
  await receiver.start();
  onTestFinished(receiver.stop);
  return receiver;
}

/** Throws unless the signature is good. */
export const verify = (secret, { body, headers }) => new Webhook(secret).verify(body, headers);

/** A webhook of the tenant's with a receiver of its own. It is deleted when the test ends. */
export async function listen(owner, events = ["*"], answer = undefined) {
  const receiver = await startReceiver(answer);
  const webhook = await owner.create("/webhooks", { url: receiver.url, events });
  const path = `/webhooks/${webhook.id}`;
  onTestFinished(() => owner.delete(path).catch(() => {}));
  return Object.assign(receiver, {
    webhook,
    path,
    deliveries: ({ limit = 500, state = "" } = {}) => owner.list(`${path}/deliveries`, { limit, state }),
  });
}

/** For the herald model: a listener's object, which a test can look into, and run as its alarm would. */
export function objectOf(stack, tenant, name) {
  const object = clientOf(`${stack.url}/objects/${encodeURIComponent(`${decodeId("ten", tenant.id)} ${name}`)}`);
  return {
    stored: () => object.read("/stored"),
    tick: () => object.read("/tick"),
    /** The rows of storage that it has read and written so far, and its alarm. */
    rows: () => object.read("/rows"),
    /** Makes its deliveries like those that release 0.1 stored. */
    unbucket: () => object.read("/unbucket"),
    /** Makes its webhook like one that release 0.1 disabled. */
    forgetDisabler: () => object.read("/forget-disabler"),
    /** As `tick`, but gives what `rows` does. */
    run: () => object.read("/run"),
  };
}

/** Takes all the places that the tenant has for reads, until the result is called. */
export async function occupyReads(stack, tenant) {
  const { query, commit } = await beginSql(stack, tenant);
  await query(
    "select pg_advisory_xact_lock(hashint8(kindred.tenant()), 3 * place + 1) from generate_series(0, 63) place",
  );
  return commit;
}

export const runCron = async ({ miniflare }) =>
  expect(await (await miniflare.getWorker()).scheduled({ cron: "17 * * * *" })).toMatchObject({ outcome: "ok" });
