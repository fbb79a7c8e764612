import { integer, text } from "drizzle-orm/pg-core";
import { entity, ref } from "kindred-api";

export const bank = entity("bank", { prefix: "bnk", columns: { name: text().notNull() } });

export const account = entity("account", {
  prefix: "acc",
  columns: {
    name: text().notNull(),
    owner: text(),
    balance: integer().notNull().default(0),
    rating: text(),
    pin: text(),
    bankId: ref(bank),
    state: text({ enum: ["open", "closed"] })
      .notNull()
      .default("open"),
  },
  hidden: ["pin"],
  readOnly: ["balance"],
  lifecycle: { field: "state", actions: { close: { from: "open", to: "closed" } } },
});

export const entry = entity("entry", {
  prefix: "ent",
  plural: "entries",
  parent: account,
  columns: { amount: integer().notNull(), memo: text() },
});
