import { setTimeout as sleep } from "node:timers/promises";
import { afterEach, beforeEach, expect, test } from "vitest";
import { clientOf, newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { listen, objectOf, startReceiver } from "./receiver.ts";

const stack = useStack("herald");
const skip = (seconds) => clientOf(stack.url).post(`/clock/${seconds}`);
let acme;
beforeEach(async () => {
  acme = await newTenant(stack, "acme");
});
afterEach(() => skip(0));

const write = (subject) => acme.create("/post/letters", { subject });
const importLetters = (count) =>
  acme.post("/post/letters/import", ["subject", ...Array.from({ length: count }, (_, at) => `L${at}`)].join("\n"), {
    "content-type": "text/csv",
  });
const afterAttempts = (receiver, attempts) =>
  expect.poll(async () => (await receiver.deliveries()).at(-1)?.attempts).toBe(attempts);

/** Moves the clock to each retry of the oldest delivery, and gives the seconds that were skipped each time. */
async function exhaust(receiver) {
  const pauses = [];
  for (;;) {
    const delivery = (await receiver.deliveries()).at(-1);
    if (delivery.state !== "pending") return pauses;
    pauses.push(Math.ceil((Date.parse(delivery.nextAttemptAt) - Date.parse(delivery.lastAttemptAt)) / 1_000));
    await skip(pauses.at(-1));
    await objectOf(stack, acme, receiver.webhook.id).tick();
  }
}

test("a failed delivery comes again by itself, with the same id and body", async () => {
  const receiver = await listen(acme, ["*"], () => (receiver.received.length > 1 ? 200 : 500));
  await write("Hello");
  await afterAttempts(receiver, 1);
  const [waiting] = await receiver.deliveries();
  expect(waiting).toMatchObject({ state: "pending", lastStatus: 500 });
  expect(Date.parse(waiting.nextAttemptAt) - Date.parse(waiting.lastAttemptAt)).toBeLessThan(10_000);
  const [first, second] = await receiver.until(2);
  expect([second.body, second.headers["webhook-id"]]).toEqual([first.body, first.headers["webhook-id"]]);
  await expect.poll(receiver.deliveries).toMatchObject([{ state: "delivered", attempts: 2, lastStatus: 200 }]);
});

test("after three days of failures the webhook is failing, and its events wait until it is mended", async () => {
  const receiver = await listen(acme, ["*"], () => 503);
  await write("First");
  await afterAttempts(receiver, 1);
  const pauses = await exhaust(receiver);
  const advised = [5, 300, 1_800, ...[2, 5, 10, 14, 20, 24].map((hours) => hours * 3_600)];
  expect(pauses.map((pause, at) => pause >= advised[at])).toEqual(advised.map(() => true));
  expect(pauses.reduce((sum, pause) => sum + pause) / 3_600).toSatisfy((hours) => hours > 75 && hours < 90);
  const [failed] = await receiver.deliveries();
  expect([failed, await acme.read(receiver.path)]).toMatchObject([
    { state: "failed", attempts: 10 },
    { state: "failing" },
  ]);

  await skip(0);
  await write("Second");
  expect((await objectOf(stack, acme, receiver.webhook.id).tick()).deliveries).toHaveLength(1);
  receiver.answer = () => 200;
  expect((await acme.post(`${receiver.path}/deliveries/${failed.id}/retry`)).status).toBe(202);
  expect((await receiver.until(12)).slice(10).map(({ data }) => data.changes.subject.to)).toEqual(["First", "Second"]);
  expect(await acme.read(receiver.path)).toMatchObject({ state: "active", failingSince: null });
});

test("one event that is rejected to its last attempt is logged, and doesn't make the webhook failing", async () => {
  const receiver = await listen(acme, ["*"], ({ data }) => (data.changes.subject.to === "Poison" ? 500 : 200));
  await write("Poison");
  await afterAttempts(receiver, 1);
  await exhaust(receiver);
  const [failed] = await receiver.deliveries();
  expect(failed).toMatchObject({ state: "failed", attempts: 10, nextAttemptAt: null });
  await expect.poll(() => stack.logLines.join()).toContain(`${failed.id} of post.letter.create has failed for good`);
  await write("Fine");
  await expect.poll(objectOf(stack, acme, receiver.webhook.id).tick).toMatchObject({
    deliveries: [{ state: "failed" }, { state: "delivered" }],
    values: { webhook: { state: "active" } },
  });
});

test("an answer may take 12 seconds, and an attempt ends after 15", async () => {
  const [slow, silent] = [
    await listen(acme, ["*"], () => sleep(12_000, 204)),
    await listen(acme, ["*"], () => new Promise(() => {})),
  ];
  await write("Hello");
  await expect
    .poll(silent.deliveries, { timeout: 40_000 })
    .toMatchObject([{ lastError: "No answer came in 15 seconds." }]);
  expect(await slow.deliveries()).toMatchObject([{ state: "delivered", attempts: 1 }]);
});

test("an event that is refused holds up no other, nor a later one of its entity", async () => {
  const receiver = await listen(acme, ["*"], ({ data }) => (data.changes.subject.to === "Poison" ? 400 : 200));
  const { id } = await write("Poison");
  await acme.patch(`/post/letters/${id}`, { subject: "Fine" });
  await expect.poll(receiver.deliveries).toMatchObject([{ state: "delivered" }, { state: "pending", lastStatus: 400 }]);
});

test("failed deliveries that the log drops are counted", async () => {
  const receiver = await listen(acme, ["*"], () => 500);
  for (let sent = 50; sent <= 1_150; sent += 50) {
    await Promise.all(Array.from({ length: 50 }, () => acme.post(`${receiver.path}/test`)));
    await receiver.until(sent);
  }
  await expect.poll(() => acme.read(receiver.path)).toMatchObject({ pending: 0, state: "active" });
  const { forgottenFailures } = await acme.read(receiver.path);
  const { deliveries } = await objectOf(stack, acme, receiver.webhook.id).stored();
  expect([forgottenFailures > 0, forgottenFailures + deliveries.length]).toEqual([true, 1_150]);
});

test("failures that are days apart don't add up", async () => {
  const receiver = await listen(acme, ["*.*.create"], () => 500);
  const { id } = await write("First");
  await afterAttempts(receiver, 1);
  await acme.delete(`/post/letters/${id}?purge=true`);
  await expect.poll(receiver.deliveries).toEqual([]);
  await skip(2 * 86_400);
  await write("Second");
  await expect
    .poll(() => objectOf(stack, acme, receiver.webhook.id).tick())
    .toMatchObject({ deliveries: [{ attempts: 1 }], values: { webhook: { state: "active" } } });
});

test.each([
  ["a new URL", ({ path, url }) => acme.patch(path, { url: `${url}/new` })],
  ["a retry", ({ path, received }) => acme.post(`${path}/deliveries/${received[0].headers["webhook-id"]}/retry`)],
])("%s during an attempt is not undone by that attempt's failure", async (_case, ask) => {
  const answer = Promise.withResolvers();
  const receiver = await listen(acme, ["*"], () => (receiver.received.length > 1 ? 200 : answer.promise));
  await write("Hello");
  await receiver.until(1);
  await ask(receiver);
  answer.resolve([503, { "retry-after": "3600" }]);
  await expect.poll(receiver.deliveries).toMatchObject([{ state: "delivered", attempts: 2 }]);
});

test("a redirect is a failure, and is not followed", async () => {
  const elsewhere = await startReceiver();
  const receiver = await listen(acme, ["*"], () => [307, { location: elsewhere.url }]);
  await write("Hello");
  await expect.poll(receiver.deliveries).toMatchObject([{ state: "pending", lastStatus: 307 }]);
  expect(elsewhere.received).toEqual([]);
});

test("410 turns the webhook off", async () => {
  const receiver = await listen(acme, ["*"], () => 410);
  await write("Hello");
  await expect.poll(() => acme.read(receiver.path)).toMatchObject({ state: "disabled", pending: 1 });
});

test("Retry-After holds back every delivery", async () => {
  const receiver = await listen(acme, ["*"], () =>
    receiver.received.length > 1 ? 200 : [429, { "retry-after": "600" }],
  );
  const object = objectOf(stack, acme, receiver.webhook.id);
  await write("First");
  await afterAttempts(receiver, 1);
  await write("Second");
  await expect.poll(receiver.deliveries).toHaveLength(2);
  await skip(500);
  await object.tick();
  expect(receiver.received).toHaveLength(1);
  await skip(101);
  await object.tick();
  expect(receiver.received).toHaveLength(3);
});

test("a receiver that is down is not tried for each event, and gets them all when it is back", async () => {
  const receiver = await listen(acme);
  receiver.stop();
  await importLetters(200);
  await expect.poll(async () => (await receiver.deliveries()).at(-1)?.lastError).toBe("The connection failed.");
  expect((await receiver.deliveries()).filter(({ attempts }) => attempts > 0).length).toBeLessThan(100);
  await receiver.start();
  expect(new Set((await receiver.until(200, 60_000)).map(({ data }) => data.id)).size).toBe(200);
});

test("the backlog and the log are bounded, and what is past the backlog waits in history", {
  timeout: 300_000,
}, async () => {
  const receiver = await listen(acme, ["*"], () => [503, { "retry-after": "3000" }]);
  const object = objectOf(stack, acme, receiver.webhook.id);
  await importLetters(10_300);
  await expect.poll(async () => (await acme.read(receiver.path)).pending, { timeout: 60_000 }).toBe(10_300);
  expect((await object.stored()).deliveries).toHaveLength(10_000);
  await expect.poll(async () => (await object.stored()).alarm - Date.now()).toBeGreaterThan(2_000_000);
  const refused = receiver.received.length;
  receiver.answer = () => 204;
  await acme.patch(receiver.path, { state: "active" });
  const received = await receiver.until(refused + 10_300, 240_000);
  expect(new Set(received.slice(refused).map(({ data }) => data.id)).size).toBe(10_300);
  await expect.poll(async () => (await object.stored()).deliveries.length).toBe(1_000);
});

test("an old secret signs for a day", async () => {
  const receiver = await listen(acme);
  const signatures = async (count) => {
    await acme.post(`${receiver.path}/test`);
    if (count > 1) await objectOf(stack, acme, receiver.webhook.id).tick();
    return (await receiver.until(count)).at(-1).headers["webhook-signature"].split(" ");
  };
  await acme.post(`${receiver.path}/rotate`);
  expect(await signatures(1)).toHaveLength(2);
  await afterAttempts(receiver, 1);
  await skip(86_000);
  expect(await signatures(2)).toHaveLength(2);
  await skip(401);
  expect(await signatures(3)).toHaveLength(1);
});
