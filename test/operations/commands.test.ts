import { expect, test } from "vitest";
import { unusedId, writingNothing } from "../http/outcomes.ts";
import { clientOf, newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { ACCOUNTS, openBank } from "./verbs.ts";

const stack = useStack("verbs");
const deposit = (client, { id }, body, headers) => client.post(`${ACCOUNTS}/${id}/deposit`, body, headers);
const faultsOf = ({ status, body }) => [status, ...(body.errors ?? []).map(({ path }) => path)];
const balanceOf = async (acme, { id }) => (await acme.read(`${ACCOUNTS}/${id}`)).balance;

test("a command on an entity, a collection and a domain each answers as it declares", async () => {
  const { acme, hers, other } = await openBank(stack);
  const paid = await deposit(acme, hers, { amount: 30 });
  expect([paid.status, paid.body.balance, paid.headers.get("etag")]).toEqual([200, 30, expect.stringMatching(/^"2-/)]);

  const opened = await acme.post(`${ACCOUNTS}/open`, { name: "New" });
  expect([opened.status, opened.headers.get("location")]).toEqual([201, `/api/v1${ACCOUNTS}/${opened.body.id}`]);

  const moved = await acme.post("/money/transfer", { from: hers.id, to: other.id, amount: 10 });
  expect(moved.body).toMatchObject([{ balance: 20 }, { balance: 10 }]);
  expect(await acme.post(`${ACCOUNTS}/${hers.id}/rename`, { name: "Mine" })).toMatchObject({ status: 204, text: "" });
});

test("a command is a POST, and has the paths of its kind", async () => {
  const { acme, hers, other } = await openBank(stack);
  const entry = await acme.create(`${ACCOUNTS}/${hers.id}/entries`, { amount: 1 });
  for (const path of [`${ACCOUNTS}/open`, "/money/transfer"]) expect((await acme.get(path)).status).toBe(405);
  expect((await acme.post(`${ACCOUNTS}/${other.id}/entries/${entry.id}/annul`)).status).toBe(404);
  expect((await acme.post(`/money/account/${hers.id}/entry/${entry.id}/annul`)).status).toBe(204);
  expect((await acme.post(`/money/entries/${entry.id}/annul`)).status).toBe(404);
});

test("bad input is 422, with its paths", async () => {
  const { acme, hers } = await openBank(stack);
  expect(faultsOf(await deposit(acme, hers, { amount: 0, mmeo: "x" }))).toEqual([422, "mmeo", "amount"]);
  expect(faultsOf(await deposit(acme, hers))).toEqual([422, "amount"]);
  expect(faultsOf(await deposit(acme, hers, [1]))).toEqual([422, ""]);
  expect(faultsOf(await acme.post("/money/transfer", { from: hers.id, to: hers.bankId, amount: 1 }))).toEqual([
    422,
    "to",
  ]);
});

test("a problem that is thrown is the response, and undoes what the command wrote", async () => {
  const { acme, hers } = await openBank(stack);
  const { body } = await writingNothing(stack, acme, () => deposit(acme, hers, { amount: 5_000 }));
  expect(body).toMatchObject({ status: 409, code: "out_of_bounds", detail: "At most 1,000 can be paid in at once." });
});

test("an output that is not the declared one is a 500 that writes nothing and shows nothing", async () => {
  const { acme, hers } = await openBank(stack);
  const { status, text } = await writingNothing(stack, acme, () => acme.post(`${ACCOUNTS}/${hers.id}/misreport`));
  expect([status, text.includes("Lost")]).toEqual([500, false]);
});

test("commands on one entity take turns, so none works from an old value", async () => {
  const { acme, hers } = await openBank(stack);
  const answers = await Promise.all([1, 2, 3, 4, 5, 6].map(() => deposit(acme, hers, { amount: 10 })));
  expect(answers.map(({ body }) => body.balance).sort()).toEqual([10, 20, 30, 40, 50, 60]);
});

test("an entity that is missing, deleted or another tenant's is 404", async () => {
  const { acme, hers, other } = await openBank(stack);
  await acme.delete(`${ACCOUNTS}/${other.id}`);
  const globex = await newTenant(stack, "globex");
  for (const [client, target] of [
    [acme, { id: unusedId("acc") }],
    [acme, other],
    [globex, hers],
  ])
    expect((await deposit(client, target, { amount: 1 })).body.code).toBe("not_found");
});

test("If-Match guards a command on an entity, and can't hold for any other", async () => {
  const { acme, hers, other } = await openBank(stack);
  expect((await deposit(acme, hers, { amount: 1 }, { "If-Match": '"1"' })).status).toBe(200);
  expect((await deposit(acme, hers, { amount: 1 }, { "If-Match": '"1"' })).status).toBe(412);
  expect((await acme.post(`${ACCOUNTS}/open`, { name: "New" }, { "If-Match": '"1"' })).status).toBe(412);
  const transfer = { from: hers.id, to: other.id, amount: 1 };
  expect((await acme.post("/money/transfer", transfer, { "If-Match": '"2"' })).status).toBe(412);
  expect(await balanceOf(acme, hers)).toBe(1);
});

test("a repeat with an Idempotency-Key gives the first answer, until its entity is purged", async () => {
  const { acme, hers } = await openBank(stack);
  const key = { "Idempotency-Key": "pay-1" };
  const [first, again] = [await deposit(acme, hers, { amount: 7 }, key), await deposit(acme, hers, { amount: 7 }, key)];
  expect([again.body, again.headers.get("idempotent-replayed")]).toEqual([first.body, "true"]);
  expect((await deposit(acme, hers, { amount: 8 }, key)).body.code).toBe("idempotency_key_reused");
  expect(await balanceOf(acme, hers)).toBe(7);
  await acme.delete(`${ACCOUNTS}/${hers.id}?purge=true`);
  expect((await deposit(acme, hers, { amount: 7 }, key)).status).toBe(404);
});

test("a batch holds commands and queries, and can name the entity that a command returns", async () => {
  const { acme, hers } = await openBank(stack);
  const operations = (amount) => [
    { method: "POST", path: `${ACCOUNTS}/open`, body: { name: "New" }, ref: "new" },
    { method: "POST", path: `${ACCOUNTS}/$new/deposit`, body: { amount: 9 }, ifMatch: 1 },
    { method: "POST", path: "/money/transfer", body: { from: "$new", to: hers.id, amount } },
    { method: "GET", path: "/money/accountCount" },
  ];
  const refused = await writingNothing(stack, acme, () => acme.post("/batch", { operations: operations(10) }));
  expect(refused.body).toMatchObject({ code: "out_of_bounds", index: 2 });
  const { body } = await acme.post("/batch", { operations: operations(4) });
  expect(body.results).toMatchObject([
    { status: 201 },
    { body: { id: body.results[0].body.id, balance: 9 } },
    { body: [{ balance: 5 }, { balance: 4 }] },
    { status: 200, body: 3 },
  ]);
});

test("a route with no credential calls a command, and its idempotency key makes that safe to repeat", async () => {
  const { acme } = await openBank(stack);
  const { id } = (await acme.post(`${ACCOUNTS}/open`, { name: "New" })).body;
  const payment = { event: "evt_1", tenant: acme.id, id, amount: 12 };
  for (const _delivery of [1, 2])
    expect((await clientOf(stack.url).post("/payments", payment)).body).toEqual({ balance: 12, pin: "1234" });
  expect(await acme.read(`${ACCOUNTS}/${id}`)).toMatchObject({ balance: 12, updatedBy: "system:payments" });
});

test("a route's own batch holds commands, and its caller must be granted them", async () => {
  const { acme } = await openBank(stack);
  expect((await clientOf(stack.url, acme.key).post("/api/welcome")).body).toEqual({ balance: 5, count: 3 });
  const { key } = await acme.create("/keys", { name: "Narrow", scopes: ["money:admin"] });
  expect((await clientOf(stack.url, key).post("/api/welcome")).body).toMatchObject({ scope: "money.accounts:open" });
});

test("a command on an entity takes a round trip for its lock, one for each call in it, and one to commit", async () => {
  const { acme, hers } = await openBank(stack);
  const tripsOf = async (request) => {
    const before = stack.gateway.roundTrips;
    await request();
    return stack.gateway.roundTrips - before;
  };
  expect(await tripsOf(() => acme.post(`${ACCOUNTS}/${hers.id}/rename`, { name: "Mine" }))).toBe(3);
  expect(await tripsOf(() => acme.get("/money/accountCount"))).toBe(1);
});
