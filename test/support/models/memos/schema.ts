import { boolean, integer, jsonb, text } from "drizzle-orm/pg-core";
import { entity, ref } from "kindred-api";

export const folder = entity("folder", {
  prefix: "fld",
  columns: { name: text().notNull(), owner: text(), plans: integer().notNull().default(0) },
  rollups: { plans: { count: "memos", where: { title: "a" } } },
});

export const label = entity("label", { prefix: "lbl", columns: { name: text().notNull() }, unique: ["name"] });

export const memo = entity("memo", {
  prefix: "mmo",
  parent: folder,
  columns: {
    title: text().notNull(),
    locked: boolean().notNull().default(false),
    views: integer().notNull().default(0),
    status: text({ enum: ["open", "done"] })
      .notNull()
      .default("open"),
    pin: text(),
    data: jsonb(),
  },
  hidden: ["pin"],
  unique: ["title"],
  lifecycle: { field: "status", actions: { finish: { from: "open", to: "done" } } },
  defaultOperators: { title: "startsWith" },
});

export const memoLabel = entity("memoLabel", {
  prefix: "mlb",
  parent: memo,
  columns: { labelId: ref(label).notNull() },
  manyToMany: { labels: "labelId", memos: "parentId" },
});

export const scrap = entity("scrap", {
  prefix: "scr",
  columns: { name: text(), memoId: ref(memo) },
  deletion: "hard",
});
