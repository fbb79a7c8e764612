import { expect, test } from "vitest";
import { newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { listen } from "./receiver.ts";

const stack = useStack();

async function start(answer) {
  const acme = await newTenant(stack, "acme");
  const receiver = await listen(acme, ["go.club.create"], answer);
  const write = (name) => acme.create("/go/clubs", { name });
  return { acme, receiver, write, shown: () => expect.poll(() => acme.read(receiver.path), { timeout: 20_000 }) };
}

test("a paused webhook counts the events that wait for it", async () => {
  const { acme, receiver, write, shown } = await start(() => 204);
  await acme.patch(receiver.path, { state: "disabled" });
  const { id } = await write("Tengen");
  await write("Hoshi");
  await acme.patch(`/go/clubs/${id}`, { name: "Komoku" });
  await shown().toMatchObject({ reason: "paused", pending: 2, hasMorePending: false, nextAttemptAt: null });
  await acme.patch(receiver.path, { state: "active" });
  await receiver.until(2);
  await shown().toMatchObject({ reason: null, pending: 0 });
});

test("a webhook whose attempts fail gives the last answer and the next attempt", async () => {
  const { write, shown } = await start(() => 500);
  await write("Tengen");
  await shown().toMatchObject({ reason: "attempts_failed", lastStatus: 500, nextAttemptAt: expect.any(String) });
});

test("a webhook that was answered 410 says so, and promises no attempt", async () => {
  const { acme, receiver, write, shown } = await start(() => 410);
  await write("Tengen");
  await shown().toMatchObject({ state: "disabled", reason: "gone", pending: 1, nextAttemptAt: null });
  expect(await receiver.deliveries()).toMatchObject([{ state: "pending", nextAttemptAt: null }]);
  receiver.answer = () => 204;
  await acme.patch(receiver.path, { state: "active" });
  expect((await acme.patch(receiver.path, { state: "disabled" })).body.reason).toBe("paused");
});

test("after Retry-After, the next attempt is when the receiver asked for it", async () => {
  const { acme, receiver, write, shown } = await start(() => [429, { "retry-after": "3000" }]);
  await write("Tengen");
  await shown().toMatchObject({ state: "active", reason: "retry_after", lastStatus: 429 });
  const [{ lastAttemptAt, nextAttemptAt }] = await receiver.deliveries();
  expect(Date.parse(nextAttemptAt) - Date.parse(lastAttemptAt)).toBe(3_000_000);
  expect(await acme.read(receiver.path)).toMatchObject({ nextAttemptAt });
});
