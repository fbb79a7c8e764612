import { sql } from "drizzle-orm";
import { integer, text } from "drizzle-orm/pg-core";
import { createApi, entity } from "kindred-api";
import { createClient } from "kindred-api/client";
import { expectTypeOf } from "vitest";

const columns = {
  status: text({ enum: ["open", "paid", "refused"] })
    .notNull()
    .default("open"),
  amount: integer(),
  reason: text(),
  secret: text(),
  lineCount: integer().notNull().default(0),
};
const claim = entity("claim", {
  prefix: "clm",
  columns,
  readOnly: ["reason"],
  rollups: { lineCount: { count: "lines" } },
  lifecycle: {
    field: "status",
    actions: {
      pay: {
        from: "open",
        to: "paid",
        when: { or: [{ lineCount: { gte: 1 } }, { not: { lines: { name: { in: ["Taxi"] }, count: { gt: 2 } } } }] },
        message: "Add a line.",
        optionalInput: ["amount"],
      },
      refuse: { from: "open", to: "refused", input: ["reason"], optionalInput: ["amount"] },
      reopen: { from: ["paid", "refused"], to: "open", when: ({ amount }) => sql`${amount} > 0` },
    },
  },
});
const line = entity("line", { prefix: "lin", parent: claim, columns: { name: text() } });
const api = createApi({ domains: { desk: [claim, line] } })
  .version("v2", claim, { rename: { reason: "grounds" } })
  .extend(claim, {
    methods: (base) => ({
      act: (id, action, options) => {
        expectTypeOf(options?.input?.reason).toEqualTypeOf<string | null | undefined>();
        return base.act(id, action, options);
      },
    }),
  });

const store = api.store({}, "");
const claims = store.repo(claim);
const { id, actions } = await claims.create({});
expectTypeOf(actions).toEqualTypeOf<("pay" | "refuse" | "reopen")[]>();
claims.act(id, "reopen");
claims.act(id, "pay", { ifVersion: 1 });
claims.act(id, "pay", { input: { amount: null } });
claims.act(id, "refuse", { input: { reason: "Late", amount: 0 }, ifVersion: 1 });
store.batch((repo) => [repo(claim).act(id, "refuse", { input: { reason: "Late" } })]);
// @ts-expect-error: the input is required
claims.act(id, "refuse");
// @ts-expect-error: also in a batch
store.batch((repo) => [repo(claim).act(id, "refuse")]);
// @ts-expect-error: null is missing too
claims.act(id, "refuse", { input: { reason: null } });
// @ts-expect-error: another action's input
claims.act(id, "pay", { input: { reason: "Late" } });
// @ts-expect-error: this action takes none
claims.act(id, "reopen", { input: { amount: 1 } });

const { desk } = createClient<typeof api, "v2">({ url: "", token: "", version: "v2" });
desk.claims.act(id, "reopen", { ifVersion: 1, idempotencyKey: "once" });
desk.claims.act(id, "refuse", { input: { grounds: "Late" } });
// @ts-expect-error: the version has another name for it
desk.claims.act(id, "refuse", { input: { reason: "Late" } });
// @ts-expect-error: the input is required
desk.claims.act(id, "refuse", { ifVersion: 1 });

const move = { from: "open", to: "paid" } as const;
const base = { prefix: "clm", columns, hidden: ["secret"], rollups: { lineCount: { count: "lines" } } } as const;
// @ts-expect-error: no such field
entity("claim", { ...base, lifecycle: { field: "status", actions: { pay: { ...move, input: ["amont"] } } } });
// @ts-expect-error: a hidden field
entity("claim", { ...base, lifecycle: { field: "status", actions: { pay: { ...move, input: ["secret"] } } } });
// @ts-expect-error: a rollup
entity("claim", { ...base, lifecycle: { field: "status", actions: { pay: { ...move, input: ["lineCount"] } } } });
// @ts-expect-error: the state
entity("claim", { ...base, lifecycle: { field: "status", actions: { pay: { ...move, input: ["status"] } } } });
// @ts-expect-error: no such option
entity("claim", { ...base, lifecycle: { field: "status", actions: { pay: { ...move, inputs: ["amount"] } } } });
// @ts-expect-error: a message needs a guard
entity("claim", { ...base, lifecycle: { field: "status", actions: { pay: { ...move, message: "No." } } } });

const misspelt = entity("claim", {
  ...base,
  lifecycle: { field: "status", actions: { pay: { ...move, when: { or: [{ amont: 1 }] } } } },
});
const misspeltLine = entity("line", { prefix: "lin", parent: misspelt, columns: { name: text() } });
// @ts-expect-error: no such field
createApi({ domains: { desk: [misspelt, misspeltLine] } });
const mistyped = entity("claim", {
  ...base,
  lifecycle: { field: "status", actions: { pay: { ...move, when: { amount: { gte: "many" } } } } },
});
const mistypedLine = entity("line", { prefix: "lin", parent: mistyped, columns: { name: text() } });
// @ts-expect-error: not a number
createApi({ domains: { desk: [mistyped, mistypedLine] } });
const stray = entity("claim", {
  ...base,
  lifecycle: { field: "status", actions: { pay: { ...move, when: { lines: { nome: "Taxi" } } } } },
});
const strayLine = entity("line", { prefix: "lin", parent: stray, columns: { name: text() } });
// @ts-expect-error: no such field of a line
createApi({ domains: { desk: [stray, strayLine] } });
