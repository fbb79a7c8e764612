import { beforeEach, describe, expect, test } from "vitest";
import { newKey, newTenant } from "../../../support/client.ts";
import { guide, postcard, stop, trip } from "../../../support/models/atlas/schema.ts";
import { useStack } from "../../../support/stack.ts";

const stack = useStack("atlas");
let acme;
beforeEach(async () => {
  acme = await newTenant(stack, "acme");
});

const TRIPS = "/atlas/trips";
const refusal = ({ status, body }) => [status, ...(body.errors ?? []).map(({ path }) => path)];
const newTrip = (values = {}) => ({ id: trip.newId(), owner: "ann", ...values });

describe.each([
  ["an owner", () => acme],
  ["a caller with a row condition", () => newKey(stack, acme, ["atlas:write"])],
])("for %s, the entities of one request", (_who, signIn) => {
  let caller;
  beforeEach(async () => {
    caller = await signIn();
    await caller.get("/me");
  });

  test("refer to later ones, to themselves and to their own children, in one round trip", async () => {
    const [first, second, start] = [trip.newId(), trip.newId(), stop.newId()];
    const trips = [
      newTrip({ id: first, rivalId: second, startId: start }),
      newTrip({ id: second, rivalId: second, stops: [{ id: start }] }),
    ];
    const before = stack.gateway.roundTrips;
    expect(await caller.create(TRIPS, trips)).toMatchObject(trips);
    expect(stack.gateway.roundTrips - before).toBe(1);
  });

  test("are blamed only for the references that lead nowhere", async () => {
    const start = stop.newId();
    const trips = [newTrip({ startId: start, stops: [{ id: start }] }), newTrip({ startId: stop.newId() })];
    expect(refusal(await caller.post(TRIPS, trips))).toEqual([422, "1.startId"]);
  });

  test("copy from later ones, of their own kind and of another", async () => {
    const [second, third, lima] = [trip.newId(), trip.newId(), stop.newId()];
    const created = await caller.create(TRIPS, [
      newTrip({ code: "A", sequelId: second, legs: [{ toId: lima }] }),
      newTrip({ id: second, code: "B", sequelId: third }),
      { owner: "ann", code: "drawn" },
      newTrip({ id: third, code: "C", stops: [{ id: lima, name: "Lima" }] }),
    ]);
    expect(created).toMatchObject([
      { code: "A", sequelCode: "B", legs: [{ toName: "Lima" }] },
      { code: "B", sequelCode: "C" },
      { code: "drawn" },
      { code: "C" },
    ]);
  });

  test("are refused where a copy's source can't be stored first", async () => {
    const end = { id: stop.newId(), name: "Lima" };
    expect(refusal(await caller.post(TRIPS, newTrip({ endId: end.id, stops: [end] })))).toEqual([422, "endId"]);
    const [a, b] = [trip.newId(), trip.newId()];
    const circle = [newTrip({ id: a, sequelId: b }), newTrip({ id: b, sequelId: a })];
    expect(refusal(await caller.post(TRIPS, circle))).toEqual([422, "1.sequelId"]);
    const { id } = await caller.create(TRIPS, newTrip());
    const patch = { endId: end.id, stops: { create: [end] } };
    expect(refusal(await caller.patch(`${TRIPS}/${id}`, patch))).toEqual([422, "endId"]);
  });

  test("are linked to each other, from either end", async () => {
    const [b, c] = [newTrip(), newTrip()];
    const [a] = await caller.create(TRIPS, [newTrip({ followers: [b.id], leaders: [c.id] }), b, c]);
    expect(a).toMatchObject({ followers: [{ id: b.id }], leaders: [{ id: c.id }] });
  });

  test("may be an update and the child that it adds", async () => {
    const { id } = await caller.create(TRIPS, newTrip());
    const start = { id: stop.newId() };
    const { body } = await caller.patch(`${TRIPS}/${id}`, { startId: start.id, stops: { create: [start] } });
    expect(body).toMatchObject({ startId: start.id, stops: [start] });
  });

  test("may be the updated and the created entries of an upsert", async () => {
    await caller.create(TRIPS, newTrip({ code: "A" }));
    const fresh = newTrip({ code: "B" });
    const entries = [{ code: "A", rivalId: fresh.id, leaders: [fresh.id] }, fresh];
    const { body } = await caller.post(`${TRIPS}?upsert=code`, entries);
    expect(body.data).toMatchObject([{ rivalId: fresh.id, leaders: [{ id: fresh.id }] }, fresh]);
  });
});

test("giving a hidden entity's id to a new one doesn't let a caller refer to it", async () => {
  const ann = await newKey(stack, acme, ["atlas:write"]);
  const hidden = await acme.create(TRIPS, newTrip({ owner: "bob" }));
  const own = await ann.create(TRIPS, newTrip({ code: "A" }));
  const pair = [newTrip({ rivalId: hidden.id }), newTrip({ id: hidden.id })];
  expect(refusal(await ann.post(TRIPS, pair))).toEqual([409, "1.id"]);
  const disguised = { rivalId: hidden.id, stops: { create: [{ id: hidden.id.replace("trp", "stp") }] } };
  expect(refusal(await ann.patch(`${TRIPS}/${own.id}`, disguised))).toEqual([409, "stops.create.0.id"]);
  const unseen = newTrip({ owner: "bob" });
  expect(refusal(await ann.post(TRIPS, [newTrip({ rivalId: unseen.id }), unseen]))).toEqual([403]);
  expect(await ann.list(TRIPS)).toMatchObject([{ id: own.id, rivalId: null }]);
});

test("a hook and an override are shown the id that was given", async () => {
  const [card, id] = [postcard.newId(), guide.newId()];
  expect(await acme.create("/atlas/postcards", [{ id: card }, {}])).toMatchObject([{ seenId: card }, { seenId: null }]);
  expect(refusal(await acme.post("/atlas/postcards", { id: card }))).toEqual([409, "id"]);
  expect(await acme.create("/atlas/guides", { id, name: "Ann" })).toMatchObject({ id, seenId: id });
});

test("a batch's ref follows an override that answers with another entity than the id named", async () => {
  const { id } = await acme.create("/atlas/guides", { name: "Ann" });
  const operations = [
    { method: "POST", path: "/atlas/guides", body: { id: guide.newId(), name: "Ann" }, ref: "a" },
    { method: "POST", path: "/atlas/badges", body: { guideId: "$a" } },
  ];
  expect((await acme.post("/batch", { operations })).body.results[1].body.guideId).toBe(id);
});
