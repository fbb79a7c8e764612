import { beforeAll, expect, test } from "vitest";
import { newTenant } from "../../support/client.ts";
import { useStack } from "../../support/stack.ts";
import { invalidBody, refusal } from "../outcomes.ts";

const stack = useStack();
let acme, meeting;
beforeAll(async () => {
  acme = await newTenant(stack, "acme");
  const { id: roomId } = await acme.create("/venue/rooms", { name: "Atrium" });
  meeting = { title: "Review", roomId, startsAt: "2030-01-07T09:00:00Z", endsAt: "2030-01-07T10:30:00Z" };
});

test("a booking knows its minutes, and ends after it starts", async () => {
  expect(await acme.create("/venue/bookings", meeting)).toMatchObject({ minutes: 90, status: "requested" });
  const instant = await acme.post("/venue/bookings", { ...meeting, endsAt: meeting.startsAt });
  expect(refusal(instant)).toEqual(invalidBody("endsAt"));
  expect((await acme.post("/venue/bookings", { ...meeting, endsAt: "9999-01-01T00:00:00Z" })).status).toBe(422);
});

test("a booking can be confirmed only with a topic", async () => {
  const { id, actions } = await acme.create("/venue/bookings", meeting);
  const at = `/venue/bookings/${id}`;
  expect(actions).toEqual(["cancel"]);
  expect((await acme.post(`${at}/confirm`)).body).toMatchObject({ status: 409, detail: "Add a topic first.", actions });
  expect((await acme.patch(at, { topics: [{ title: "Budget" }] })).body.actions).toEqual(["confirm", "cancel"]);
  expect((await acme.post(`${at}/confirm`)).body).toMatchObject({ status: "confirmed", actions: ["cancel"] });
});

test("a booking that is created with a topic can be confirmed, as the one round trip's answer says", async () => {
  const before = stack.gateway.roundTrips;
  const created = await acme.create("/venue/bookings", { ...meeting, topics: [{ title: "Budget" }] });
  expect(stack.gateway.roundTrips - before).toBe(1);
  expect(created).toMatchObject({ topicCount: 1, actions: ["confirm", "cancel"] });
});

test("a booking is cancelled with a reason", async () => {
  const at = `/venue/bookings/${(await acme.create("/venue/bookings", meeting)).id}/cancel`;
  expect(refusal(await acme.post(at))).toEqual(invalidBody("cancelReason"));
  expect((await acme.post(at, { cancelReason: "Ill" })).body).toMatchObject({
    status: "cancelled",
    cancelReason: "Ill",
  });
});
