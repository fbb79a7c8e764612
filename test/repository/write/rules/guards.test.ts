import { sql } from "drizzle-orm";
import { beforeAll, expect, test, vi } from "vitest";
import { queryOnce } from "../../../../src/local/postgres/query.ts";
import { keyOf, writingNothing } from "../../../http/outcomes.ts";
import { newKey, newTenant } from "../../../support/client.ts";
import { drawing, permit } from "../../../support/models/permits/schema.ts";
import { permits } from "../../../support/models/permits/worker.ts";
import { useStack } from "../../../support/stack.ts";

const stack = useStack("permits");
let acme;
beforeAll(async () => {
  acme = await newTenant(stack, "acme");
});

const SITE_PLAN = { title: "Site plan" };
const [BARRED, OPEN] = [["refuse"], ["file", "refuse"]];

async function newPermit(fields) {
  const created = await acme.create("/city/permits", fields ?? {});
  return { ...created, at: `/city/permits/${created.id}` };
}

async function inOneRoundTrip(send) {
  const before = stack.gateway.roundTrips;
  const response = await send();
  expect(stack.gateway.roundTrips - before).toBe(1);
  return response.body;
}

test("a guard that fails is 409 with its message and the actions that are open, in one round trip", async () => {
  const { at } = await newPermit({ fee: 1, drawings: [{ title: "Roof" }] });
  expect(await writingNothing(stack, acme, () => inOneRoundTrip(() => acme.post(`${at}/file`)))).toMatchObject({
    status: 409,
    code: "invalid_state",
    detail: "Add a site plan.",
    actions: ["waive", "refuse"],
  });
  await acme.create(`${at}/drawings`, SITE_PLAN);
  expect(await inOneRoundTrip(() => acme.post(`${at}/file`))).toMatchObject({ status: "filed" });
});

test("a guard without a message says what is allowed, and a wrong state is reported before a guard", async () => {
  const { at } = await newPermit();
  expect((await acme.post(`${at}/waive`)).body.detail).toBe(
    'The permit doesn\'t meet the condition for "waive". Allowed: refuse.',
  );
  expect((await acme.post(`${at}/grant`, { fee: 1 })).body).toMatchObject({
    detail: 'The permit is draft, where "grant" is not allowed. Allowed: refuse.',
    actions: BARRED,
  });
});

test.each([
  [[], BARRED],
  [[SITE_PLAN], OPEN],
])("every read of a permit with the drawings %j lists the actions %j", async (drawings, actions) => {
  const { id, at, drawings: stored } = await newPermit({ drawings: [{ title: "Roof" }, ...drawings] });
  const repo = permits().store(stack.env, acme.id).repo(permit);
  const answers = [
    await inOneRoundTrip(() => acme.get(at)),
    await acme.read(at, { fields: "actions" }),
    await acme.read(at, { include: "drawings" }),
    await acme.read(at, { asOf: "2100-01-01T00:00:00Z" }),
    (await acme.list("/city/permits", { id, sort: "-fee" }))[0],
    (await acme.read(`/city/drawings/${stored[0].id}`, { include: "parent" })).parent,
    (await repo.query(sql`select permits.* from permits where id = ${keyOf(id)}`))[0],
  ];
  expect(answers.map((answer) => answer.actions)).toEqual(answers.map(() => actions));
});

test("a write's answer judges a guard by all that the write stored, and so does its replay", async () => {
  const create = () => acme.post("/city/permits", { drawings: [SITE_PLAN] }, { "idempotency-key": "tree" });
  const created = await inOneRoundTrip(create);
  const at = `/city/permits/${created.id}`;
  expect(created.actions).toEqual(OPEN);
  expect((await acme.patch(at, { drawings: { delete: [created.drawings[0].id] } })).body.actions).toEqual(BARRED);
  expect((await create()).body).toEqual(created);
  expect((await inOneRoundTrip(() => acme.patch(at, { drawings: { create: [SITE_PLAN] } }))).actions).toEqual(OPEN);
  await acme.delete(at);
  expect((await inOneRoundTrip(() => acme.post(`${at}/restore`))).actions).toEqual(OPEN);
});

test("a child's answer judges a guard on its parent's rollup after the write has moved that", async () => {
  const { at } = await newPermit();
  const { id, actions } = await acme.create(`${at}/drawings`, { title: "Roof", pages: 6 });
  const answers = [
    await acme.patch(`/city/drawings/${id}`, { pages: 5 }),
    await acme.post(`/city/drawings/${id}/increment`, { pages: 1 }),
    await acme.post(`${at}/drawings?upsert=id`, { id, title: "Roof", pages: 2 }),
  ];
  expect([actions, ...answers.map(({ body }) => body.actions)]).toEqual([[], ["check"], [], ["check"]]);
});

test("an upsert answers with the guards of the entity that it created or updated", async () => {
  const upsert = (fields) => inOneRoundTrip(() => acme.post("/city/permits?upsert=code", { code: "U", ...fields }));
  const { id, actions } = await upsert({ fee: 2 });
  await acme.create(`/city/permits/${id}/drawings`, SITE_PLAN);
  expect([actions, (await upsert({ fee: 3 })).actions]).toEqual([["waive", "refuse"], OPEN]);
});

test("an after hook is given the actions that the whole tree allows", async () => {
  const seen = [];
  const api = permits().extend(permit, { hooks: { afterCreate: ({ actions }) => void seen.push(actions) } });
  await api
    .store(stack.env, acme.id)
    .repo(permit)
    .create({ drawings: [SITE_PLAN] });
  expect(seen).toEqual([OPEN]);
});

test("the refusal of a frozen child's action lists no actions", async () => {
  const { at, drawings } = await newPermit({ fee: 1, drawings: [SITE_PLAN] });
  await acme.post(`${at}/waive`);
  expect((await acme.post(`/city/drawings/${drawings[0].id}/reopen`)).body).toMatchObject({ status: 409, actions: [] });
});

test("a cached read follows a change to what its guard reads", async () => {
  const { id: inspectorId } = await acme.create("/city/inspectors", { name: "Ann" });
  const { at } = await newPermit({ status: "filed", inspectorId });
  for (let turn = 0; turn < 2; turn++) expect((await acme.read(at)).actions).toEqual(["assign", "grant", "refuse"]);
  await acme.patch(`/city/inspectors/${inspectorId}`, { isLicensed: false });
  expect((await acme.read(at)).actions).toEqual(["assign", "refuse"]);
});

test("a guard sees the rows that the caller can't, and the caller needs no right to them", async () => {
  const { at } = await newPermit({ drawings: [SITE_PLAN] });
  const officer = await newKey(stack, acme, undefined, { role: "officer" });
  const narrow = await newKey(stack, acme, ["city.permits:write"]);
  expect(await officer.list(`${at}/drawings`)).toEqual([]);
  expect([(await officer.read(at)).actions, (await narrow.read(at)).actions]).toEqual([["file"], OPEN]);
  expect((await officer.post(`${at}/file`)).status).toBe(200);
});

test("each tenant's guards are judged by its own rows, although the SQL is compiled once", async () => {
  const globex = await newTenant(stack, "globex");
  for (const tenant of [acme, globex]) {
    const { id } = await tenant.create("/city/permits", { drawings: [SITE_PLAN] });
    expect((await tenant.read(`/city/permits/${id}`)).actions).toEqual(OPEN);
  }
});

test("a guard may be SQL that reads the clock", async () => {
  const hearings = await acme.create("/city/hearings", [
    { startsAt: "2000-01-01T00:00:00Z" },
    { startsAt: "2100-01-01T00:00:00Z" },
  ]);
  const answers = await Promise.all(hearings.map(({ id }) => acme.get(`/city/hearings/${id}`)));
  expect(hearings.map(({ actions }) => actions)).toEqual([[], ["cancel"]]);
  expect(answers.map(({ body }) => body.actions)).toEqual([[], ["cancel"]]);
  const cancelled = await Promise.all(hearings.map(({ id }) => acme.post(`/city/hearings/${id}/cancel`)));
  expect(cancelled.map(({ status }) => status)).toEqual([409, 200]);
});

test("a past version lists a guarded action only if its guard is known to have held", async () => {
  const { at, createdAt } = await newPermit();
  const actionsAsOf = async (asOf) => (await acme.read(at, { asOf })).actions;
  const passed = (instant) => vi.waitUntil(() => Date.now() > Date.parse(instant) + 1);
  await passed(createdAt);
  const { updatedAt: charged } = (await acme.patch(at, { fee: 1 })).body;
  await passed(charged);
  const { createdAt: drawn } = await acme.create(`${at}/drawings`, SITE_PLAN);
  await passed(drawn);
  await acme.post(`${at}/file`);
  expect(await Promise.all([createdAt, charged, drawn].map(actionsAsOf))).toEqual([
    BARRED,
    ["waive", "refuse"],
    ["file", "waive", "refuse"],
  ]);
});

test("an action that waited for the lock is judged by what the holder of the lock wrote", async () => {
  const { at, drawings } = await newPermit({ drawings: [SITE_PLAN] });
  const waiting =
    "select from pg_locks join pg_stat_activity using (pid) where not granted and datname = current_database()";
  let filing;
  await permits()
    .store(stack.env, acme.id)
    .transaction(async ({ repo }) => {
      await repo(drawing).update(drawings[0].id, { title: "Roof" });
      filing = acme.post(`${at}/file`);
      await vi.waitUntil(async () => (await queryOnce(stack.ownerUrl, waiting)).length > 0, 8000);
    });
  expect((await filing).body).toMatchObject({ status: 409, detail: "Add a site plan." });
});
