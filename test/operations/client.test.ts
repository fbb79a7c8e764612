import { createClient } from "kindred-api/client";
import { expect, test } from "vitest";
import { useStack } from "../support/stack.ts";
import { openBank } from "./verbs.ts";

const stack = useStack("verbs");

test("the typed client calls operations on an entity, a collection and a domain", async () => {
  const { acme, hers, other } = await openBank(stack);
  const { money } = createClient({ url: stack.url, token: acme.key });
  const { commands, queries } = money.accounts;
  for (const _attempt of [1, 2]) await commands.deposit(hers.id, { amount: 8 }, { idempotencyKey: "once" });
  await expect(commands.deposit(hers.id, { amount: 1 }, { ifVersion: 1 })).rejects.toMatchObject({ status: 412 });
  expect(await commands.rename(hers.id, { name: "Mine" })).toBeUndefined();
  expect(await commands.open({ name: "New" })).toMatchObject({ name: "New" });
  expect(await money.commands.transfer({ from: hers.id, to: other.id, amount: 3 })).toMatchObject([{ balance: 5 }, {}]);
  expect(await queries.statement(hers.id, { atLeast: 8 })).toMatchObject({ sum: 8 });
  expect(await money.queries.accountCount()).toBe(3);
});

test("its batch holds commands", async () => {
  const { acme, hers } = await openBank(stack);
  const results = await createClient({ url: stack.url, token: acme.key }).batch(({ money }) => {
    const opened = money.accounts.commands.open({ name: "New" });
    const paid = money.accounts.commands.deposit(opened.id, { amount: 4 });
    return [opened, paid, money.commands.transfer({ from: opened.id, to: hers.id, amount: 1 })];
  });
  expect(results).toMatchObject([{ name: "New" }, { balance: 4 }, [{ balance: 3 }, { balance: 1 }]]);
});
