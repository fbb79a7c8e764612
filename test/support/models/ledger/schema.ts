import { sql } from "drizzle-orm";
import { bigint, integer, numeric, text, timestamp } from "drizzle-orm/pg-core";
import { entity, ref } from "kindred-api";
import * as v from "valibot";

/** A composite unique key, and numbers that are bounded by a check, by validation, and by code. */
export const account = entity("account", {
  prefix: "acc",
  columns: {
    bank: text().notNull().default("main"),
    code: text().notNull(),
    balance: numeric({ precision: 8, scale: 2 }).notNull().default("0"),
    cards: integer().notNull().default(0),
    pairs: integer().notNull().default(0),
    turnover: bigint({ mode: "bigint" }),
    auditedAt: timestamp({ withTimezone: true }),
    pin: text(),
  },
  unique: [["bank", "code"]],
  hidden: ["pin"],
  checks: ({ balance }) => ({ balance: sql`${balance} >= 0` }),
  validate: {
    cards: (base) => v.pipe(base, v.maxValue(3)),
    pairs: (base) => v.pipe(base, v.multipleOf(2)),
  },
});

export const journal = entity("journal", { prefix: "jnl", columns: { name: text().notNull() } });

/** A lifecycle on a middle level: journal, entry, line, remark. */
export const entry = entity("entry", {
  prefix: "ent",
  parent: journal,
  columns: {
    name: text().notNull(),
    memo: text(),
    state: text({ enum: ["open", "posted"] })
      .notNull()
      .default("open"),
  },
  unique: [["parentId", "name"]],
  lifecycle: {
    field: "state",
    actions: { post: { from: "open", to: "posted" }, reopen: { from: "posted", to: "open" } },
    states: { posted: { editable: ["memo"], freezesDescendants: true, deletable: false } },
  },
});

export const line = entity("line", {
  prefix: "lin",
  parent: entry,
  columns: { accountId: ref(account), amount: integer().notNull().default(0) },
});

export const remark = entity("remark", { prefix: "rem", parent: line, columns: { name: text().notNull() } });

/** Deleted for good, though its children on their own are not. */
export const scratchpad = entity("scratchpad", {
  prefix: "scr",
  columns: { name: text().notNull() },
  deletion: "hard",
});
export const jotting = entity("jotting", { prefix: "jot", parent: scratchpad, columns: { name: text().notNull() } });

export const binder = entity("binder", { prefix: "bnd", columns: { name: text().notNull() } });
export const receipt = entity("receipt", {
  prefix: "rcp",
  parent: binder,
  columns: { name: text().notNull() },
  operations: { except: ["purge"] },
});

/** It has hooks, so every write of it is an interactive transaction. */
export const voucher = entity("voucher", { prefix: "vch", columns: { name: text().notNull() } });
