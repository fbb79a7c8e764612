import { expect, test } from "vitest";
import { newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { listen, objectOf } from "./receiver.ts";

const stack = useStack("herald");

test.each([
  ["a 410 for an event", "gone", [410], "event"],
  ["a 410 for a test", "gone", [410], "test"],
  ["its owner", "paused", [500], "event"],
  ["its owner, after a 410 was mended", "paused", [410, 204], "test"],
])("a webhook of release 0.1 that was disabled by %s has the reason %s", async (_cause, reason, answers, sent) => {
  const acme = await newTenant(stack, "acme");
  const receiver = await listen(acme);
  for (const status of answers) {
    receiver.answer = () => status;
    await acme.patch(receiver.path, { state: "active" });
    await (sent === "test" ? acme.post(`${receiver.path}/test`) : acme.create("/post/letters", { subject: "Hello" }));
    await expect.poll(async () => (await receiver.deliveries())[0]?.lastStatus, { timeout: 20_000 }).toBe(status);
  }
  await acme.patch(receiver.path, { state: "disabled" });
  await objectOf(stack, acme, receiver.webhook.id).forgetDisabler();
  for (const _time of [1, 2]) expect(await acme.read(receiver.path)).toMatchObject({ state: "disabled", reason });
});
