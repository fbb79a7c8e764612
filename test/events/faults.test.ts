import { setTimeout as sleep } from "node:timers/promises";
import { expect, inject, onTestFinished, test } from "vitest";
import { queryOnce } from "../../src/local/postgres/query.ts";
import { encodeId } from "../../src/model/storage/id.ts";
import { startCrashableStack } from "../db/crashable-stack.ts";
import { clientOf, newTenant } from "../support/client.ts";
import { runCron, startReceiver, verify } from "./receiver.ts";

test("while the Worker, Postgres and the receiver are killed in mid-stream, every committed change arrives", {
  timeout: 400_000,
}, async () => {
  const stack = await startCrashableStack(inject("apps").reference.script);
  const { key, create } = await newTenant(stack, "acme");
  const receiver = await startReceiver(() => sleep(20, 204));
  const { secret } = await create("/webhooks", { url: receiver.url, events: ["sales.order.*"] });

  let isWriting = true;
  onTestFinished(() => {
    isWriting = false;
  });
  const writeOne = async () => {
    const acme = clientOf(`${stack.url}/api/v1`, key);
    const { id } = await acme.create("/sales/orders", { name: "Tea" });
    for (const name of ["Coffee", "Cocoa"]) await acme.patch(`/sales/orders/${id}`, { name });
  };
  const writers = Array.from({ length: 3 }, async () => {
    while (isWriting) await Promise.all([writeOne().catch(() => {}), sleep(100)]);
  });
  const awaitMore = () => receiver.until(receiver.received.length + 30, 90_000);

  await awaitMore();
  await stack.restartWorker();
  await awaitMore();
  await stack.kill();
  await sleep(1_000);
  await stack.revive();
  await awaitMore();
  receiver.stop();
  await sleep(1_000);
  await Promise.all([stack.restartWorker(), stack.kill()]);
  await Promise.all([stack.revive(), receiver.start()]);
  await awaitMore();
  isWriting = false;
  await Promise.all(writers);
  // The last write may be followed by no wake.
  await stack.restartWorker();
  await runCron(stack);

  const history = await queryOnce(
    stack.ownerUrl,
    "select entity_id, version from kindred.history where prefix = 'ord'",
  );
  const committed = new Set(history.map(({ entity_id: order, version }) => `${encodeId("ord", order)} ${version}`));
  const nameOf = ({ data }) => `${data.id} ${data.version}`;
  await expect
    .poll(() => committed.difference(new Set(receiver.received.map(nameOf))).size, { timeout: 180_000 })
    .toBe(0);
  expect(new Set(receiver.received.map((one) => nameOf(verify(secret, one))))).toEqual(committed);
  // A change that came twice had the same id both times.
  expect(new Set(receiver.received.map(({ headers }) => headers["webhook-id"])).size).toBe(committed.size);
});

test("a retry that was waiting is sent after a restart, with nothing to wake it", async () => {
  const stack = await startCrashableStack(inject("apps").reference.script);
  const acme = await newTenant(stack, "acme");
  const receiver = await startReceiver(() => (receiver.received.length > 1 ? 204 : 500));
  const { id } = await acme.create("/webhooks", { url: receiver.url, events: ["*"] });
  await acme.create("/sales/orders", { name: "Tea" });
  await expect.poll(() => acme.list(`/webhooks/${id}/deliveries`)).toMatchObject([{ attempts: 1 }]);
  await stack.restartWorker();
  expect((await receiver.until(2)).map(({ type }) => type)).toEqual(Array(2).fill("sales.order.create"));
});
