import { expect, test } from "vitest";
import { writingNothing } from "../http/outcomes.ts";
import { newKey } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { ACCOUNTS, openBank } from "./verbs.ts";

const stack = useStack("verbs");

const CALLS = {
  deposit: (client, id) => client.post(`${ACCOUNTS}/${id}/deposit`, { amount: 1 }),
  open: (client) => client.post(`${ACCOUNTS}/open`, { name: "New" }),
  statement: (client, id) => client.get(`${ACCOUNTS}/${id}/statement`),
  accountCount: (client) => client.get("/money/accountCount"),
};

test.each([
  [["*"], undefined, Object.keys(CALLS)],
  [["money:admin"], undefined, []],
  [["money.accounts:deposit"], undefined, ["deposit"]],
  [["money:read", "money:accountCount", "money.accounts:statement"], undefined, ["statement", "accountCount"]],
  [undefined, "auditor", []],
  [undefined, "teller", ["deposit"]],
  [["money.accounts:open"], "teller", []],
  [["money.accounts:deposit"], "teller", ["deposit"]],
])("the scopes %j and the role %s grant %j, and /me says so", async (scopes, role, granted) => {
  const { acme, hers } = await openBank(stack);
  const client = await newKey(stack, acme, scopes, { role });
  const listed = Object.values((await client.read("/me")).can).flat();
  for (const [name, call] of Object.entries(CALLS)) {
    const { status } = await call(client, hers.id);
    expect([name, status < 300 || status, listed.includes(name)]).toEqual([
      name,
      granted.includes(name) || 403,
      granted.includes(name),
    ]);
  }
});

test("an operation that is not granted is 403 before its input or its entity is looked at", async () => {
  const { acme } = await openBank(stack);
  const narrow = await newKey(stack, acme, ["money:write"]);
  const { body } = await narrow.post("/money/transfer", { amount: "all" });
  expect(body).toMatchObject({ status: 403, scope: "money:transfer" });
});

test("an entity outside the caller's rows or group is 404", async () => {
  const { acme, ann, hers, other } = await openBank(stack);
  const confined = await newKey(stack, acme, ["*"], { group: hers.id });
  for (const client of [ann, confined])
    for (const call of [CALLS.deposit, CALLS.statement])
      expect([(await call(client, hers.id)).status, (await call(client, other.id)).status]).toEqual([200, 404]);
});

test("`store` has only the caller's rights", async () => {
  const { acme, ann, hers } = await openBank(stack);
  const teller = await newKey(stack, acme, undefined, { role: "teller" });
  expect((await teller.post(`${ACCOUNTS}/${hers.id}/rename`, { name: "Mine" })).status).toBe(403);
  expect([await ann.read("/money/accountCount"), await acme.read("/money/accountCount")]).toEqual([1, 2]);
});

test("what `trustedStore` read loses the fields, relations, rows and actions that the caller may not see", async () => {
  const { acme, ann, hers } = await openBank(stack);
  await acme.create(`${ACCOUNTS}/${hers.id}/entries`, [
    { amount: 1, memo: "open" },
    { amount: 2, memo: "private" },
  ]);
  const whole = (await CALLS.statement(acme, hers.id)).body.account;
  expect(whole).toMatchObject({ rating: "BBB", bank: { name: "First" }, entries: [{}, {}], actions: ["close"] });

  const { rating: _rating, bank: _bank, ...allowed } = whole;
  expect((await CALLS.statement(ann, hers.id)).body.account).toEqual({
    ...allowed,
    entries: [whole.entries[0]],
    actions: [],
  });
  expect((await CALLS.open(ann)).text).not.toMatch(/AAA|1234|rating|"pin"/);
});

test("a command whose output the caller may not see is refused, and writes nothing", async () => {
  const { acme, ann, hers, other } = await openBank(stack);
  await CALLS.deposit(acme, hers.id);
  for (const [path, body] of [
    [`${ACCOUNTS}/open`, { name: "Gift", owner: "bob" }],
    ["/money/transfer", { from: hers.id, to: other.id, amount: 1 }],
  ])
    expect((await writingNothing(stack, acme, () => ann.post(path, body))).status).toBe(403);
});

test("entities in the output are as the version shows them, and the input keeps its own names", async () => {
  const { v2, hers, other } = await openBank(stack);
  const shown = [
    (await CALLS.deposit(v2, hers.id)).body,
    (await CALLS.statement(v2, hers.id)).body.account,
    (await v2.post("/money/transfer", { from: hers.id, to: other.id, amount: 1 })).body[0],
  ];
  expect(shown.map(({ title, name, owner }) => [title, name, owner])).toEqual(
    Array(3).fill(["Hers", undefined, undefined]),
  );
  expect((await v2.post(`${ACCOUNTS}/open`, {})).body.errors).toMatchObject([{ path: "name" }]);
});
