import { beforeAll, expect, test } from "vitest";
import { createClient } from "../../../../src/client/index.ts";
import { duplicate, invalidBody, refusal, unusedId, writingNothing } from "../../../http/outcomes.ts";
import { clientOf, newKey, newTenant } from "../../../support/client.ts";
import { permit } from "../../../support/models/permits/schema.ts";
import { permits } from "../../../support/models/permits/worker.ts";
import { useStack } from "../../../support/stack.ts";

const stack = useStack("permits");
let acme, inspectorId;
beforeAll(async () => {
  acme = await newTenant(stack, "acme");
  ({ id: inspectorId } = await acme.create("/city/inspectors", { name: "Ann" }));
});

async function filed(fields) {
  const { id } = await acme.create("/city/permits", { status: "filed", inspectorId, ...fields });
  return { id, at: `/city/permits/${id}` };
}

const refused = async (send) => refusal(await writingNothing(stack, acme, send));

test("input is stored with the state, in one round trip and one entry of history, whatever the state lets be edited", async () => {
  const { at } = await filed();
  expect((await acme.patch(at, { fee: 7 })).body.code).toBe("invalid_state");
  const before = stack.gateway.roundTrips;
  const { body } = await acme.post(`${at}/grant`, { fee: 7 });
  expect(stack.gateway.roundTrips - before).toBe(1);
  expect(body).toMatchObject({ status: "granted", fee: 7, version: 2 });
  expect((await acme.list(`${at}/history`)).slice(1).map(({ changes }) => changes)).toEqual([
    { status: { from: "filed", to: "granted" }, fee: { from: 0, to: 7 } },
  ]);
});

test.each([
  ["grant", undefined, ["fee"]],
  ["grant", {}, ["fee"]],
  ["grant", { fee: null }, ["fee"]],
  ["grant", { fee: -1, code: 7 }, ["fee", "code"]],
  ["grant", { reason: "No" }, ["reason", "fee"]],
  ["grant", { fee: 1, status: "granted", version: 1, actions: [] }, ["status", "version", "actions"]],
  ["grant", [{ fee: 1 }], [""]],
  ["refuse", { reason: null }, ["reason"]],
  ["refuse", { reason: "  " }, ["reason"]],
  ["assign", { inspectorId: unusedId("isp") }, ["inspectorId"]],
  ["file", { fee: 1 }, ["fee"]],
])("%s with %j is 422", async (action, body, paths) => {
  const { at } = await filed();
  expect(await refused(() => acme.post(`${at}/${action}`, body))).toEqual(invalidBody(...paths));
});

test("optional input stays if it is left out, is cleared by null, and replaces a JSON value whole", async () => {
  const given = [{}, { terms: null }, { terms: { b: 2 } }];
  const stored = [];
  for (const input of given) {
    const { at } = await filed({ terms: { a: 1 } });
    stored.push((await acme.post(`${at}/grant`, { fee: 1, ...input })).body.terms);
  }
  expect(stored).toEqual([{ a: 1 }, null, { b: 2 }]);
});

test("input keeps a unique field unique", async () => {
  await filed({ code: "taken" });
  const { at } = await filed();
  expect(await refused(() => acme.post(`${at}/grant`, { fee: 1, code: "taken" }))).toEqual(duplicate("code"));
});

test("a client sets a read-only field by the action that takes it, and in no other way", async () => {
  const { at } = await filed({ status: "draft", reason: "Mine" });
  expect((await acme.patch(at, { reason: "Mine" })).body.reason).toBe(null);
  expect((await acme.post(`${at}/refuse`, { reason: "Too tall" })).body.reason).toBe("Too tall");
  expect((await acme.put(at, { reason: "Mine" })).body.reason).toBe("Too tall");
});

test("input goes by the version's names and conversions", async () => {
  const v2 = clientOf(`${stack.url}/api/v2`, acme.key);
  const { at } = await filed();
  for (const [action, body, paths] of [
    ["grant", { fee: 3 }, ["fee", "feeCents"]],
    ["grant", { feeCents: 150, terms: {} }, ["terms", "feeCents"]],
    ["grant", { feeCents: -100 }, ["feeCents"]],
    ["refuse", { grounds: " " }, ["grounds"]],
  ])
    expect(await refused(() => v2.post(`${at}/${action}`, body))).toEqual(invalidBody(...paths));
  expect((await v2.post(`${at}/grant`, { feeCents: 300 })).body.feeCents).toBe(300);
  expect((await acme.read(at)).fee).toBe(3);
});

test("a role gives only the input that it may write, and refers only to what it sees", async () => {
  const officer = await newKey(stack, acme, undefined, { role: "officer" });
  const unseen = await acme.create("/city/inspectors", { name: "Bob", isLicensed: false });
  const { at } = await filed();
  const sending = (action, body) => refused(() => officer.post(`${at}/${action}`, body));
  expect(await sending("grant", { fee: 1, code: "A" })).toEqual({ status: 403, code: "forbidden", paths: ["code"] });
  expect(await sending("grant", { fee: 1, terms: {} })).toEqual(invalidBody("terms"));
  expect(await sending("assign", { inspectorId: unseen.id })).toEqual(invalidBody("inspectorId"));
  expect((await officer.post(`${at}/grant`, { fee: 1 })).body).toMatchObject({ status: "granted", fee: 1 });
});

test("an idempotency key replays the same input, and refuses other input", async () => {
  const { at } = await filed();
  const send = (fee) => acme.post(`${at}/grant`, { fee }, { "idempotency-key": at });
  expect((await send(1)).body).toEqual((await send(1)).body);
  expect((await send(2)).body.code).toBe("idempotency_key_reused");
});

test("the typed client sends input alone and in a batch, where it may refer to a new entity", async () => {
  const client = createClient({ url: stack.url, token: acme.key });
  const { id } = await filed();
  const [hired, assigned] = await client.batch(({ city }) => {
    const created = city.inspectors.create({ name: "Eve" });
    return [created, city.permits.act(id, "assign", { input: { inspectorId: created.id } })];
  });
  expect(assigned.inspectorId).toBe(hired.id);
  expect(await client.city.permits.act(id, "grant", { input: { fee: 4 }, ifVersion: 2 })).toMatchObject({ fee: 4 });
});

test("a repository takes input beside ifVersion, alone and in a batch", async () => {
  const store = permits().store(stack.env, acme.id);
  const { id } = await filed();
  await expect(store.repo(permit).act(id, "grant")).rejects.toMatchObject({ errors: [{ path: "fee" }] });
  const stale = store.repo(permit).act(id, "grant", { input: { fee: 1 }, ifVersion: 9 });
  await expect(stale).rejects.toMatchObject({ status: 412 });
  const [granted] = await store.batch((repo) => [repo(permit).act(id, "grant", { input: { fee: 2 }, ifVersion: 1 })]);
  expect(granted).toMatchObject({ status: "granted", fee: 2 });
});

test("an override of act is given the input under its stored names, and a hook sees it with the state", async () => {
  const seen = [];
  const api = permits().extend(permit, {
    methods: (base) => ({
      act: (id, action, options) => {
        seen.push(options.input);
        return base.act(id, action, options);
      },
    }),
    hooks: { beforeUpdate: (changes) => void seen.push({ ...changes }) },
  });
  const { at } = await filed();
  const headers = { authorization: `Bearer ${acme.key}`, "content-type": "application/json" };
  const request = { method: "POST", headers, body: '{"feeCents":500}' };
  expect((await api.request(`/api/v2${at}/grant`, request, stack.env)).status).toBe(200);
  expect(seen).toEqual([{ fee: 5 }, { fee: 5, status: "granted" }]);
});
