import { createApi, type Id, type Row, type Store } from "kindred-api";
import { createClient } from "kindred-api/client";
import * as v from "valibot";
import { expectTypeOf } from "vitest";
import { account, bank } from "../support/models/verbs/schema.ts";
import type verbs from "../support/models/verbs/worker.ts";

const api = createApi({ domains: { money: [bank, account] } });
declare const id: Id<"acc">;
declare const bankId: Id<"bnk">;
declare const store: Store<typeof verbs>;

// A declaration types its own `run`.
api.extend(account, {
  commands: {
    pay: {
      input: { amount: v.number(), memo: v.optional(v.string(), "") },
      returns: { paid: v.number(), account },
      run: ({ entity, input }) => {
        expectTypeOf(entity).toEqualTypeOf<Row<typeof account>>();
        expectTypeOf(input).toEqualTypeOf<{ amount: number; memo: string }>();
        return { paid: input.amount, account: entity };
      },
    },
    // @ts-expect-error: an operation on a collection has no entity
    sweep: { on: "collection", run: ({ entity }) => entity },
    // @ts-expect-error: the input has no such member
    guess: { input: { amount: v.number() }, run: ({ input }) => input.total },
  },
});
// @ts-expect-error: the output is not the one that is declared
api.extend(account, { commands: { count: { returns: v.number(), run: () => "many" } } });
// @ts-expect-error: nor is another entity
api.extend(account, { commands: { swap: { returns: bank, run: async ({ entity }) => entity } } });
// @ts-expect-error: nor an object that lacks a member
api.extend(account, { queries: { both: { returns: { account, sum: v.number() }, run: () => ({ sum: 1 }) } } });
// @ts-expect-error: a query says what it returns
api.extend(account, { queries: { idle: { run: () => 1 } } });
// @ts-expect-error: a misspelled option
api.extend(account, { commands: { idle: { inputs: {}, run: () => {} } } });
// @ts-expect-error: there is no such domain
api.extendDomain("cash", { commands: { idle: { run: () => {} } } });

// Calls from code.
const { commands, queries } = store.repo(account);
expectTypeOf(await commands.deposit(id, { amount: 1 }, { ifVersion: 2 })).toEqualTypeOf<Row<typeof account>>();
expectTypeOf(await commands.rename(id, { name: "Ann" })).toEqualTypeOf<undefined>();
expectTypeOf((await queries.statement(id)).at).toEqualTypeOf<Date>();
expectTypeOf(await store.domain("money").queries.accountCount()).toEqualTypeOf<number>();
// @ts-expect-error: the amount is a number
commands.deposit(id, { amount: "1" });
// @ts-expect-error: and is required
commands.deposit(id);
// @ts-expect-error: the id is of another kind
commands.deposit(bankId, { amount: 1 });
// @ts-expect-error: a collection's command takes no id
commands.open(id, { name: "Ann" });
// @ts-expect-error: a bank has no such command
store.repo(bank).commands.deposit(bankId, { amount: 1 });

// Calls over HTTP, where an entity is as the version shows it.
const { money } = createClient<typeof verbs, "v2">({ url: "https://bank.example", token: "secret", version: "v2" });
const statement = await money.accounts.queries.statement(id, { atLeast: 5 });
expectTypeOf(statement.account.title).toEqualTypeOf<string>();
expectTypeOf(statement.at).toEqualTypeOf<string>();
// @ts-expect-error: a hidden field is not in the answer
statement.account.pin;
expectTypeOf((await money.commands.transfer({ from: id, to: id, amount: 1 }))[0]?.title).toEqualTypeOf<
  string | undefined
>();
// @ts-expect-error: the input is checked here too
money.commands.transfer({ from: bankId, to: id, amount: 1 });
// @ts-expect-error: a query is no command
money.accounts.commands.statement(id);

// Roles name operations that exist.
const extended = api.extend(account, { commands: { idle: { run: () => {} } } });
extended.roles({ teller: { "money.accounts": { operations: ["idle"] } } });
// @ts-expect-error: there is no such operation
extended.roles({ teller: { "money.accounts": { operations: ["idel"] } } });
