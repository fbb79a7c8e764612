import { createApi } from "kindred-api";
import * as v from "valibot";
import { expect, test } from "vitest";
import { account, bank, entry } from "../support/models/verbs/schema.ts";

const run = () => {};
const newApi = () => createApi({ domains: { money: [bank, account, entry] } });

test.each([
  [{ commands: { pay: {} } }, /commands.pay.run.*Is required/],
  [{ commands: { pay: { run, inputs: {} } } }, /Did you mean "input"/],
  [{ commands: { pay: { run, input: v.object({}) } } }, /Give the members themselves/],
  [{ commands: { pay: { run, input: { amount: Number } } } }, /input.amount.*Valibot schema/],
  [{ commands: { pay: { run, returns: [account] } } }, /v.array\(order.schemas.row\)/],
  [{ commands: { pay: { run, status: 201 } } }, /answers 204/],
  [{ commands: { pay: { run, on: "domain" } } }, /place "domain"/],
  [{ queries: { total: { run } } }, /queries.total.returns.*Is required/],
  [{ commands: { "pay-in": { run } } }, /needs a name like/],
  [{ commands: { pay: { run } }, queries: { pay: { run, returns: v.null() } } }, /"pay" already names/],
  ...["close", "entries", "entry", "history", "import", "write", "bank"].map((name) => [
    { commands: { [name]: { run } } },
    /already names a route or a permission/,
  ]),
])("a wrong declaration stops start-up: %#", (extension, message) => {
  expect(() => newApi().extend(account, extension)).toThrow(message);
});

test.each([
  ["cash", { commands: {} }, /domain "cash"/],
  ["money", { hooks: {} }, /Domain "money".*"hooks"/],
  ["money", { commands: { accounts: { run } } }, /already names/],
  ["money", { commands: { pay: { run, on: "entity" } } }, /option "on"/],
])("so does a wrong one on a domain: %#", (domain, extension, message) => {
  expect(() => newApi().extendDomain(domain, extension)).toThrow(message);
});

test("a role names only operations that have been declared", () => {
  const roles = { teller: { "money.accounts": { operations: ["pay"] } } };
  expect(() => newApi().roles(roles)).toThrow(/"pay".*Call extend\(\) before roles\(\)/);
  const withDomainCommand = newApi().extendDomain("money", { commands: { pay: { run } } });
  expect(() => withDomainCommand.roles({ teller: { money: { can: ["read"] } } })).toThrow(/"can"/);
});

test.each([
  ["/api/v1/money/accounts/:id/pay", (api) => api.extend(account, { commands: { pay: { run } } })],
  ["/api/v1/money/pay", (api) => api.extendDomain("money", { commands: { pay: { run } } })],
])("a route of the application at %s clashes with the operation there", (path, declare) => {
  expect(() => declare(newApi().post(path, run))).toThrow(/has the same path as Kindred's route/);
});
