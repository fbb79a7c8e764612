import { sql } from "drizzle-orm";
import { createApi, type Id, Problem } from "kindred-api";
import * as v from "valibot";
import { account, bank, entry } from "./schema.ts";

const AMOUNT = v.pipe(v.number("Must be a number."), v.integer(), v.minValue(1, "Must be at least 1."));

const api = createApi({ domains: { money: [bank, account, entry] }, ownersManageKeys: true })
  .extend(account, {
    commands: {
      deposit: {
        input: { amount: AMOUNT, memo: v.optional(v.string()) },
        returns: account,
        // It reads and then writes, which only the lock makes safe.
        run: async ({ entity, input, trustedStore }) => {
          await trustedStore.repo(entry).under(entity.id).create(input);
          if (input.amount > 1_000) throw new Problem("out_of_bounds", "At most 1,000 can be paid in at once.");
          return trustedStore.repo(account).update(entity.id, { balance: entity.balance + input.amount });
        },
      },
      rename: {
        input: { name: v.string() },
        run: ({ entity, input, store }) => store.repo(account).update(entity.id, input),
      },
      open: {
        on: "collection",
        input: { name: v.string(), owner: v.optional(v.string()) },
        returns: account,
        status: 201,
        run: ({ input, caller, trustedStore }) =>
          trustedStore.repo(account).create({ owner: caller.actor, rating: "AAA", pin: "1234", ...input }),
      },
      misreport: {
        returns: { balance: v.number() },
        run: async ({ entity, store }) => ({
          balance: (await store.repo(account).update(entity.id, { name: "Lost" })).name as never,
        }),
      },
    },
    queries: {
      statement: {
        input: { atLeast: v.optional(v.number(), 0) },
        returns: { account, sum: v.number(), at: v.date() },
        run: async ({ entity, input, trustedStore }) => {
          const whole = await trustedStore.repo(account).findById(entity.id, { include: ["entries", "bank"] });
          const amounts = (whole?.entries ?? []).map(({ amount }) => amount).filter((one) => one >= input.atLeast);
          const sum = amounts.reduce((total, one) => total + one, 0);
          return { account: whole ?? entity, sum, at: new Date(0), undeclared: entity.pin };
        },
      },
      scribble: {
        input: { by: v.picklist(["repository", "sql"]) },
        returns: v.null(),
        run: async ({ entity, input, store }) => {
          if (input.by === "sql") await store.db.execute(sql`update accounts set name = 'Scribbled'`);
          else await store.repo(account).update(entity.id, { name: "Scribbled" });
          return null;
        },
      },
    },
  })
  .extend(entry, {
    commands: { annul: { run: ({ entity, store }) => store.repo(entry).delete(entity.id) } },
  })
  .extendDomain("money", {
    commands: {
      transfer: {
        input: { from: account.schemas.id, to: account.schemas.id, amount: AMOUNT },
        returns: v.array(account.schemas.row),
        run: async ({ input: { from, to, amount }, store, trustedStore }) => {
          const source = await store.lock(account, from);
          if (source.balance < amount) throw new Problem("out_of_bounds", "The balance is too low.");
          const left = await trustedStore.repo(account).update(from, { balance: source.balance - amount });
          return [left, await trustedStore.repo(account).commands.deposit(to, { amount })];
        },
      },
    },
    queries: { accountCount: { returns: v.number(), run: ({ store }) => store.repo(account).count() } },
  })
  .roles({
    customer: {
      "money.accounts": {
        can: ["read", "update"],
        operations: ["deposit", "open", "statement", "rename"],
        rows: ({ actor }) => ({ owner: actor }),
        readable: { except: ["rating"] },
      },
      "money.entries": { can: ["read"], rows: () => ({ memo: { ne: "private" } }) },
      money: { operations: ["transfer", "accountCount"] },
    },
    teller: { "money.accounts": { operations: ["deposit", "rename"] } },
    auditor: { "money.accounts": { can: ["write"] } },
  })
  .version("v2", account, { rename: { name: "title" }, omit: ["owner"] });

/** A payment provider's webhook, which has no credential of ours. */
api.post("/payments", async (c) => {
  const { event, tenant, id, amount } = await c.req.json<{
    event: string;
    tenant: string;
    id: Id<"acc">;
    amount: number;
  }>();
  const accounts = api.store(c.env, tenant, { actor: "system:payments" }).repo(account);
  const { balance, pin } = await accounts.commands.deposit(id, { amount }, { idempotencyKey: event });
  return c.json({ balance, pin });
});

api.post("/api/welcome", async (c) => {
  const [, funded] = await c.var.store.batch((repo) => {
    const opened = repo(account).commands.open({ name: "Welcome" });
    return [opened, repo(account).commands.deposit(opened.id, { amount: 5 })];
  });
  return c.json({ balance: funded.balance, count: await c.var.store.domain("money").queries.accountCount() });
});

export default api;
