import { beforeEach, expect, test } from "vitest";
import { listen } from "../events/receiver.ts";
import { namesOf } from "../http/outcomes.ts";
import { MEMBERS, useCrew } from "../people/crew.ts";
import { clientOf } from "../support/client.ts";
import { useStack } from "../support/stack.ts";

const stack = useStack("bazaar");
const { workers, newOwner, join } = useCrew(stack);
let ann;
beforeEach(async () => {
  ann = await newOwner();
});

/** In another isolate than the one that changes members. */
const bearer = (token) => clientOf(`${workers[1].url}/api/v1`, token);
const statusOf = async (token) => (await bearer(token).get("/me")).status;

async function sharedBy(sharer) {
  const { id } = await ann.create("/market/deals", { lots: [{ name: "Open" }, { name: "Sealed", sealed: true }] });
  return (await sharer.create(`/market/deals/${id}/shares`, {})).token;
}

test("a member's share follows the member's roles from the next request, and is one round trip when warm", async () => {
  const bob = await join(ann, ["owner"]);
  const token = await sharedBy(bob);
  const lots = async () => namesOf(await bearer(token).list("/market/lots"));
  expect(await lots()).toEqual(["Open", "Sealed"]);
  await ann.patch(bob.path, { roles: ["seller"] });
  expect(await lots()).toEqual(["Open"]);
  const before = stack.gateway.roundTrips;
  expect([await lots(), stack.gateway.roundTrips - before]).toEqual([["Open"], 1]);
  for (const [roles, status] of [
    [["priceBlind"], 401],
    [["seller"], 200],
    [[], 401],
    [["seller"], 200],
  ]) {
    await ann.patch(bob.path, { roles });
    expect([roles, await statusOf(token)]).toEqual([roles, status]);
  }
});

test.each([
  ["is removed", (bob) => ann.delete(bob.path)],
  ["leaves", (bob) => bob.delete("/me/membership")],
])("a share ends for good when its member %s", async (_how, end) => {
  const bob = await join(ann, ["seller"]);
  const [token, other] = [await sharedBy(bob), await sharedBy(ann)];
  expect([await statusOf(token), (await end(bob)).status]).toEqual([200, 204]);
  expect([await statusOf(token), await statusOf(other)]).toEqual([401, 200]);
  expect((await ann.post(`${bob.path}/restore`)).status).toBe(200);
  expect(await statusOf(token)).toBe(401);
});

test.each([false, true])("a removal reports the member's keys and webhooks, with cascade=%s", async (cascade) => {
  const bob = await join(ann, ["owner"]);
  const key = await bob.create("/keys", { name: "Bob's", scopes: ["*"] });
  const child = await bearer(key.key).create("/keys", { name: "Child", role: "reader" });
  const [{ webhook }, kept] = [await listen(bob), await ann.create("/keys", { name: "Ann's", role: "reader" })];
  expect([key.createdBy, webhook.createdBy]).toEqual([bob.id, bob.id]);
  const { status, body } = await ann.delete(`${bob.path}?cascade=${cascade}`);
  expect([status, body]).toMatchObject([
    200,
    { keys: [{ id: key.id }, { id: child.id }], webhooks: [{ id: webhook.id }], cascade },
  ]);
  const statuses = [await statusOf(key.key), await statusOf(child.key), await statusOf(kept.key)];
  expect(statuses).toEqual(cascade ? [401, 401, 200] : [200, 200, 200]);
  expect(await ann.list("/webhooks")).toHaveLength(cascade ? 0 : 1);
});

test("a manager can't take along keys that are above it, and a batch refuses to try", async () => {
  const [bob, manager] = [await join(ann, ["owner"]), await join(ann, ["personnel"])];
  const key = await bob.create("/keys", { name: "Bob's", scopes: ["*"] });
  await listen(bob);
  expect((await manager.delete(bob.path)).status).toBe(403);
  await ann.patch(bob.path, { roles: ["reader"] });
  expect((await manager.delete(`${bob.path}?cascade=true`)).status).toBe(403);
  const operations = [{ method: "DELETE", path: `${bob.path}?cascade=true` }];
  expect((await ann.post("/batch", { operations })).status).toBe(400);
  expect((await manager.delete(bob.path)).body).toMatchObject({ keys: [{ id: key.id }], webhooks: [] });
});

test("a key that expires can't invite, since a membership doesn't", async () => {
  const expiresAt = new Date(Date.now() + 3_600_000);
  const { key } = await ann.create("/keys", { name: "Brief", scopes: ["*"], expiresAt });
  expect((await bearer(key).post(MEMBERS, { email: "eve@example.com", roles: ["reader"] })).status).toBe(403);
});

test("members who left keep their names, and an address is only for managers", async () => {
  const [bob, reader, foreign] = [await join(ann, ["reader"]), await join(ann, ["reader"]), await newOwner()];
  const unnamed = await ann.create(MEMBERS, { email: "eve@example.com", roles: ["reader"] });
  await ann.delete(bob.path);
  await reader.read("/me");
  const [id, before] = [[ann.id, bob.id, foreign.id, unnamed.id].join(), stack.gateway.roundTrips];
  expect(namesOf(await reader.list("/actors", { id }))).toEqual(["Ann", "Bob", "Unnamed member"]);
  expect(stack.gateway.roundTrips - before).toBe(1);
  expect(namesOf(await ann.list("/actors", { id }))).toEqual(["Ann", "Bob", "eve@example.com"]);
});
