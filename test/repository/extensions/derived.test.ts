import { beforeEach, expect, test } from "vitest";
import { type Library, newLibrary } from "../../query/libraries.ts";
import { useStack } from "../../support/stack.ts";

const stack = useStack("library");
const MEMBERS = "/desk/members";
const EMMA = { card: "1", first: "Emma", last: "Woodhouse" };
const MARRIED = { ...EMMA, last: "Knightley" };

let acme: Library;
beforeEach(async () => {
  acme = await newLibrary(stack, "acme");
  await acme.list(MEMBERS);
});

const batch = (method, path, body) => acme.post("/batch", { operations: [{ method, path, body }] });

async function outcome(send) {
  const before = stack.gateway.roundTrips;
  const { status, text } = await send();
  const isOneTrip = stack.gateway.roundTrips - before === 1;
  expect(status, text).toBeLessThan(300);
  const stored = await acme.list(MEMBERS, { sort: "card" });
  return { isOneTrip, derived: stored.map(({ initials, joinedAs, renamedTo }) => [initials, joinedAs, renamedTo]) };
}

test.each([
  ["a POST", () => acme.post(MEMBERS, { ...EMMA, initials: "ignored" })],
  ["an array", () => acme.post(MEMBERS, [EMMA])],
  ["an upsert", () => acme.post(`${MEMBERS}?upsert=card`, EMMA)],
  ["a batch", () => batch("POST", MEMBERS, EMMA)],
])("%s derives the fields for insert, in one round trip", async (_path, send) => {
  expect(await outcome(send)).toEqual({ isOneTrip: true, derived: [["EW", "Woodhouse", null]] });
});

test.each([
  ["a PATCH", (path) => acme.patch(path, MARRIED), true],
  ["a PUT", (path) => acme.put(path, { ...MARRIED, joinedAs: "ignored" }), true],
  ["a bulk update", () => acme.patch(`${MEMBERS}?card=1`, MARRIED), true],
  ["an upsert", () => acme.post(`${MEMBERS}?upsert=card`, MARRIED), true],
  ["a batch", (path) => batch("PATCH", path, MARRIED), true],
  ["a PATCH of one source", (path) => acme.patch(path, { last: "Knightley" }), false],
  ["an upsert of one source", () => acme.post(`${MEMBERS}?upsert=card`, [{ card: "1", last: "Knightley" }]), false],
])("%s derives the fields for update", async (_path, send, isOneTrip) => {
  const { id } = await acme.create(MEMBERS, EMMA);
  expect(await outcome(() => send(`${MEMBERS}/${id}`))).toEqual({
    isOneTrip,
    derived: [["EK", "Woodhouse", "Knightley"]],
  });
});

test("a bulk update of one source takes the others from each entity", async () => {
  await acme.create(MEMBERS, [EMMA, { ...EMMA, card: "2", first: "Isabella" }]);
  const { derived } = await outcome(() => acme.patch(`${MEMBERS}?last=Woodhouse`, { last: "Knightley" }));
  expect(derived.map(([initials]) => initials)).toEqual(["EK", "IK"]);
});

test("an update of no source leaves them as they are", async () => {
  const { id } = await acme.create(MEMBERS, EMMA);
  const patch = () => acme.patch(`${MEMBERS}/${id}`, { card: "2", initials: "ignored" });
  expect(await outcome(patch)).toEqual({ isOneTrip: true, derived: [["EW", "Woodhouse", null]] });
});
