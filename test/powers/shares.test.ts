import { createClient } from "kindred-api/client";
import { beforeEach, expect, test } from "vitest";
import { queryOnce } from "../../src/local/postgres/query.ts";
import { namesOf } from "../http/outcomes.ts";
import { clientOf, newKey, newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";

const stack = useStack("bazaar");
let acme, seller, deal, path;
beforeEach(async () => {
  acme = await newTenant(stack, "acme");
  seller = await as("seller");
  const lots = [{ name: "Open" }, { name: "Sealed", sealed: true }];
  deal = await acme.create("/market/deals", { name: "Tea", notes: "Secret", lots });
  path = `/market/deals/${deal.id}`;
});

const as = (role, more = {}) => newKey(stack, acme, undefined, { role, ...more });
async function share(sharer, at = path, body = undefined) {
  const made = await sharer.create(`${at}/shares`, body);
  return { ...made, ...clientOf(`${stack.url}/api/v1`, made.token) };
}
const statusOf = async (caller, at = path) => (await caller.get(at)).status;

test("a share shows one group through its role, in one round trip", async () => {
  const other = await acme.create("/market/deals", { name: "Other", lots: [{ name: "Theirs" }] });
  const guest = await share(acme);
  expect(await guest.read("/me")).toMatchObject({ share: guest.id, group: deal.id, role: "dealViewer", manage: [] });
  const before = stack.gateway.roundTrips;
  const shown = await guest.read(path, { include: "lots" });
  expect([namesOf(shown.lots), "notes" in shown, stack.gateway.roundTrips - before]).toEqual([
    ["Open", "Sealed"],
    false,
    1,
  ]);
  expect(await statusOf(guest, `/market/deals/${other.id}`)).toBe(404);
  for (const closed of [
    `${path}/history`,
    `${path}/shares`,
    "/market/buyers",
    "/keys",
    `/actors?id=${seller.actor}`,
    `/me/actors?id=${seller.actor}`,
    "/changes/live",
    "/own",
  ])
    expect([closed, await statusOf(guest, closed)]).toEqual([closed, 403]);
  expect(await statusOf(clientOf(stack.url, guest.token), "/elsewhere")).toBe(403);
  expect([(await guest.patch(path, { name: "X" })).status, (await guest.post(`${path}/shares`)).status]).toEqual([
    403, 403,
  ]);
});

test("a share has only the rows that its sharer has at that moment", async () => {
  const guest = await share(seller);
  expect(namesOf(await guest.list("/market/lots"))).toEqual(["Open"]);
  expect(namesOf((await guest.read(path, { include: "lots" })).lots)).toEqual(["Open"]);
  await acme.patch(path, { desk: "back" });
  expect([await statusOf(guest), await guest.list("/market/lots")]).toEqual([404, []]);
});

test("an access rule is asked about the sharer", async () => {
  const diarist = await as("diarist");
  const [own, other] = [await diarist.create("/market/diaries", {}), await acme.create("/market/diaries", {})];
  const at = `/market/diaries/${own.id}`;
  expect(await statusOf(await share(diarist, at), at)).toBe(200);
  expect((await diarist.post(`/market/diaries/${other.id}/shares`)).status).toBe(404);
});

test("sharing needs the ability, the row, and all that the share would show", async () => {
  const { id } = await acme.create("/market/deals", { desk: "back" });
  const refused = [await as("manager"), await as("priceBlind"), await newKey(stack, acme, ["market:write"])];
  for (const caller of refused) expect((await caller.post(`${path}/shares`)).status).toBe(403);
  const theirs = await share(acme, `/market/deals/${id}`);
  const hidden = `/market/deals/${id}/shares`;
  const attempts = [await seller.post(hidden), await seller.get(hidden), await seller.delete(`${hidden}/${theirs.id}`)];
  attempts.push(
    await seller.delete(`${path}/shares/${theirs.id}`),
    await (await newTenant(stack, "globex")).post(hidden),
  );
  expect(attempts.map(({ status }) => status)).toEqual(Array(5).fill(404));
  expect((await seller.read("/me")).can["market.deals"]).toContain("share");
  expect((await refused[0].read("/me")).can["market.deals"]).not.toContain("share");
});

test("a role that reads a row doesn't lend it to a role that shares others", async () => {
  const { id } = await acme.create("/market/deals", { desk: "back" });
  const both = await newKey(stack, acme, undefined, { roles: ["seller", "manager"] });
  expect([await statusOf(both, `/market/deals/${id}`), (await both.post(`/market/deals/${id}/shares`)).status]).toEqual(
    [200, 403],
  );
  expect(await statusOf(await share(both))).toBe(200);
});

test("one role must both share and read all that the share shows", async () => {
  const both = await as(undefined, { roles: ["priceBlind", "lotReader"] });
  expect((await both.post(`${path}/shares`)).status).toBe(403);
  const guest = await share(await as(undefined, { roles: ["priceBlind", "seller", "lotReader"] }));
  expect(namesOf(await guest.list("/market/lots"))).toEqual(["Open"]);
});

test("an access rule is asked about the role that shares", async () => {
  const both = await as(undefined, { roles: ["diaryViewer", "diarist"] });
  const [own, other] = [await both.create("/market/diaries", {}), await acme.create("/market/diaries", {})];
  const at = `/market/diaries/${own.id}`;
  expect(await statusOf(await share(both, at), at)).toBe(200);
  expect((await both.post(`/market/diaries/${other.id}/shares`)).status).toBe(403);
});

test("the typed client lists and revokes shares, which are not among the keys", async () => {
  const { shares, actors } = createClient({ url: stack.url, token: seller.key });
  const { token, ...made } = await shares.create("market.deals", deal.id);
  const guest = clientOf(`${stack.url}/api/v1`, token);
  expect([(await shares.list("market.deals", deal.id)).data, made.createdBy]).toEqual([[made], seller.actor]);
  expect((await actors.list([made.id])).data).toEqual([{ id: made.id, name: "Share" }]);
  expect(await acme.list("/keys")).toHaveLength(2);
  expect([(await acme.delete(`/keys/${made.id.replace("shr", "key")}`)).status, await statusOf(guest)]).toEqual([
    404, 200,
  ]);
  await shares.revoke("market.deals", deal.id, made.id);
  expect([await statusOf(guest), await seller.list(`${path}/shares`)]).toEqual([401, []]);
});

test("a share expires, no later than the key that made it", async () => {
  const [soon, late] = [1, 2].map((hours) => new Date(Date.now() + hours * 3_600_000).toISOString());
  const temporary = await as("seller", { expiresAt: soon });
  const guest = await share(temporary);
  expect([guest.expiresAt, await statusOf(guest)]).toEqual([soon, 200]);
  for (const expiresAt of [late, "2020-01-01T00:00:00Z"])
    expect((await temporary.post(`${path}/shares`, { expiresAt })).status).toBe(422);
  await queryOnce(stack.ownerUrl, "update kindred.api_keys set expires_at = now() where sharer is not null");
  expect(await statusOf(guest)).toBe(401);
});

test("a share ends with the key that made it", async () => {
  const [guest, other] = [await share(seller), await share(acme)];
  expect(await statusOf(guest)).toBe(200);
  expect((await acme.delete(`/keys/${seller.actor}`)).status).toBe(204);
  expect([await statusOf(guest), await statusOf(other)]).toEqual([401, 200]);
});

test("a repeat gives the same token, which is stored nowhere", async () => {
  const post = () => seller.post(`${path}/shares`, {}, { "Idempotency-Key": "once" });
  const [first, second] = [await post(), await post()];
  expect([second.body, second.headers.get("Idempotent-Replayed")]).toEqual([first.body, "true"]);
  const stored = "select i::text from kindred.idempotency i union all select k::text from kindred.api_keys k";
  expect(JSON.stringify(await queryOnce(stack.ownerUrl, stored))).not.toContain(first.body.token.slice(-64));
});

test("the document has the routes for those who may share", async () => {
  const pathsOf = async (caller) => Object.keys((await caller.read("/openapi.json")).paths);
  expect(await pathsOf(seller)).toContain("/api/v1/market/deals/{id}/shares/{share}");
  expect((await pathsOf(await share(seller))).join()).not.toMatch(/shares|actors/);
});
