import { sql } from "drizzle-orm";
import { beforeEach, describe, expect, test } from "vitest";
import { newTenant } from "../support/client.ts";
import { payroll } from "../support/models/payroll/api.ts";
import { crew, worker } from "../support/models/payroll/schema.ts";
import { useStack } from "../support/stack.ts";

const stack = useStack("payroll");
const HIDDEN = /secret|vault|wage|taxes|yearly|withPins|"pin"|shoutedPin|answers/i;
const ANN = { name: "Ann", pin: "secret", wage: 700, answers: { pet: "secret" } };

let acme, store, workers, deck, ann;
beforeEach(async () => {
  acme = await newTenant(stack, "acme");
  store = payroll().store(stack.env, acme.id);
  workers = store.repo(worker);
  deck = await store.repo(crew).create({ name: "Deck", vault: "secret", workers: [ANN, { name: "Bob" }] });
  [ann] = deck.workers;
});

const extended = (hooks) => payroll().extend(worker, { hooks }).store(stack.env, acme.id);
const stored = () => workers.findById(ann.id, { fields: ["name", "pin", "wage", "answers"] });
const jsonOf = (value) => JSON.stringify([value, { ...value, extra: 1 }, structuredClone(value)]);

test("a route that answers with a repository's result sends no hidden field", async () => {
  for (const [path, ...args] of [
    ["worker/findMany"],
    ["crew/findMany", { include: ["workers.parent"] }],
    ["worker/history", ann.id],
    ["worker/update", ann.id, { pin: "secret too" }],
  ]) {
    const { status, text } = await acme.post(`/own/${path}`, args);
    expect([status, text.includes("Ann"), text.match(HIDDEN)], path).toEqual([200, true, null]);
  }
});

test("to name a hidden field in `fields` is to send it", async () => {
  const options = { fields: ["wages", "workers.pin"], include: ["workers"] };
  expect((await acme.post("/own/crew/findById", [deck.id, options])).body).toMatchObject({
    wages: 700,
    workers: [{ pin: "secret" }, { pin: "secret default" }],
  });
  const { text } = await acme.post("/own/crew/findById", [deck.id, { fields: ["name"], include: ["workers"] }]);
  expect(text).not.toMatch(HIDDEN);
});

const first = ({ data }) => data[0];
const renamed = () => ({ workers: { update: [{ id: ann.id, name: "Anna" }] } });
const twice = (call) => call().then(call);
const inBatch = (from) =>
  from.batch((repo) => [repo(worker).update(ann.id, { name: "Anna" })], { idempotencyKey: "once" });

test.each([
  ["findById", () => workers.findById(ann.id)],
  ["findManyById", async () => (await workers.findManyById([ann.id]))[0]],
  ["findOne", () => workers.findOne()],
  ["findMany", () => workers.findMany().then(first)],
  ["findByExample", () => workers.findByExample({ name: "Ann" }).then(first)],
  ["a cached read", () => twice(() => workers.findOne())],
  ["asOf", () => workers.findById(ann.id, { asOf: "2100-01-01T00:00:00Z" })],
  ["query", async () => (await workers.query(sql`select * from workers order by id`))[0]],
  ["related", () => store.repo(crew).related(deck.id, "workers").findOne()],
  ["an include", async () => (await store.repo(crew).findOne({ include: ["workers"] })).workers[0]],
  ["store.find", async () => (await store.find(ann.id)).data],
  ["a lock", () => store.transaction((tx) => tx.lock(worker, ann.id))],
  ["an inline child", async () => ann],
  ["create", () => workers.under(deck.id).create(ANN)],
  ["createMany", async () => (await workers.under(deck.id).createMany([ANN]))[0]],
  ["update", () => workers.update(ann.id, { name: "Anna" })],
  ["replace", () => workers.replace(ann.id, { name: "Anna" })],
  ["increment", () => workers.increment(ann.id, { holidays: 1 })],
  ["upsert", async () => (await workers.upsert("id", { id: ann.id, name: "Anna" })).data],
  ["restore", () => workers.delete(ann.id).then(() => workers.restore(ann.id))],
  ["a saved tree", async () => (await store.repo(crew).update(deck.id, renamed())).workers[0]],
  ["a batch", async () => (await inBatch(store))[0]],
  ["a replayed batch", async () => (await twice(() => inBatch(store)))[0]],
  ["a replayed batch with hooks", async () => (await twice(() => inBatch(extended({ afterUpdate() {} }))))[0]],
])("%s gives a hidden field to code that names it, and not to JSON", async (_way, get) => {
  const row = await get();
  expect(jsonOf(row)).not.toMatch(HIDDEN);
  expect([row.pin, row.shoutedPin, row.answers]).toEqual(["secret", "SECRET", { pet: "secret" }]);
});

test.each([
  ["a cut list", () => store.repo(crew).findOne({ include: ["workers"], lists: { workers: { limit: 1 } } })],
  ["a created tree", async () => deck],
  ["a saved tree", () => store.repo(crew).update(deck.id, renamed())],
  ["an upserted tree", async () => (await store.repo(crew).upsert("id", { id: deck.id, ...renamed() })).data],
])("so does the holder of %s", async (_way, get) => {
  const row = await get();
  expect(jsonOf(row)).not.toMatch(HIDDEN);
  expect([row.vault, row.wages]).toEqual(["secret", 700]);
});

test("so do a blank entity and the changes in history", async () => {
  const [blank, { changes }] = [await workers.blank(), first(await workers.history(ann.id))];
  expect(jsonOf(blank) + jsonOf(changes)).not.toMatch(HIDDEN);
  expect([blank.pin, changes.pin]).toEqual(["secret default", { from: null, to: "secret" }]);
});

test("so do the arguments of hooks", async () => {
  const seen = [];
  const events = ["Create", "Update", "Delete", "Restore"].flatMap((event) => [`before${event}`, `after${event}`]);
  const note = (values, { current, previous }) => void seen.push(values, ...[current ?? previous ?? []].flat());
  const hooked = extended(Object.fromEntries([...events, "afterLoad"].map((name) => [name, note]))).repo(worker);
  const { id } = await hooked.under(deck.id).create(ANN);
  await hooked.update(id, { pin: "secret" });
  await hooked.delete(id);
  await hooked.restore(id);
  expect(seen.length).toBeGreaterThan(events.length);
  expect(seen.map(jsonOf).join()).not.toMatch(HIDDEN);
  expect(seen.map(({ pin }) => pin)).toEqual(seen.map(() => "secret"));
});

test("what afterLoad gives a hidden field is hidden too", async () => {
  const row = await extended({ afterLoad: (one) => ({ ...one, pin: `${one.pin}!` }) })
    .repo(worker)
    .findOne();
  expect([row.pin, row.wage, jsonOf(row).match(HIDDEN)]).toEqual(["secret!", 700, null]);
});

describe("no hidden value is lost", () => {
  test("by a replacement with what was read", async () => {
    await workers.replace(ann.id, { ...ann, name: "Anna" });
    const read = await store.repo(crew).findOne({ include: ["workers"] });
    await store.repo(crew).replace(deck.id, { ...read, workers: read.workers.map((one) => ({ ...one })) });
    expect(await stored()).toMatchObject({ ...ANN, name: "Anna" });
  });

  test.each([
    ["as it is", (row) => row],
    ["spread", (row) => ({ ...row })],
  ])("by changing it in an entity that is then saved %s", async (_form, formOf) => {
    ann.pin = "secret too";
    ann.answers.pet = "another secret";
    expect(jsonOf(ann)).not.toMatch(HIDDEN);
    await workers.replace(ann.id, formOf(ann));
    expect(await stored()).toMatchObject({ wage: 700, pin: "secret too", answers: { pet: "another secret" } });
  });

  test("by filling in a blank entity", async () => {
    const blank = await workers.under(deck.id).blank();
    blank.wage = 5;
    expect((await workers.create({ ...blank, name: "Cy" })).wage).toBe(5);
  });

  test("by a hook that returns its values, or changes one in place", async () => {
    const echo = (values) => {
      values.answers.seen = true;
      return { ...values };
    };
    const hooked = extended({ beforeCreate: echo, beforeUpdate: echo }).repo(worker);
    const created = await hooked.under(deck.id).create(ANN);
    expect([created.pin, created.answers]).toEqual(["secret", { pet: "secret", seen: true }]);
    await hooked.replace(ann.id, { name: "Ann", pin: "new", answers: {} });
    expect(await stored()).toMatchObject({ wage: 700, pin: "new", answers: { seen: true } });
  });
});

test("a hidden field that code takes out of an entity is not written with the rest", async () => {
  const { id: _id, pin: _pin, answers: _answers, ...rest } = ann;
  const copy = await workers.create(rest);
  expect([copy.name, copy.pin, copy.answers]).toEqual(["Ann", "secret default", null]);
});
