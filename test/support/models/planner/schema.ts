import { sql } from "drizzle-orm";
import { date, integer, jsonb, text } from "drizzle-orm/pg-core";
import { entity, members, ref } from "kindred-api";
import * as v from "valibot";

// test/property/model/kinds.ts states the same in its own terms. Change both together.

export const label = entity("label", {
  prefix: "lab",
  columns: {
    code: text().notNull(),
    name: text().notNull(),
    owner: text(),
    partOfId: ref((): { prefix: "lab" } => label, { tree: true }),
    load: integer().notNull().default(0),
  },
  rollups: { load: { sum: "tasks.hours", where: { state: "open" } } },
  checks: ({ load }) => ({ load: { condition: sql`${load} <= 8`, message: "Too much is open under this label." } }),
  unique: ["code"],
  search: ["name"],
});

export const project = entity("project", {
  prefix: "prj",
  columns: {
    name: text().notNull(),
    code: text(),
    labelId: ref(label),
    status: text({ enum: ["draft", "active", "paused", "closed"] })
      .notNull()
      .default("draft"),
    notes: text(),
    budget: integer().notNull().default(10),
    spent: integer().notNull().default(0),
    settings: jsonb(),
    secret: text(),
    grade: integer().notNull().default(0),
    hours: integer().notNull().default(0),
    openTasks: integer().notNull().default(0),
    longest: integer(),
    blockCount: integer().notNull().default(0),
    serial: integer(),
  },
  rollups: {
    hours: { sum: "tasks.hours" },
    openTasks: { count: "tasks", where: { state: "open" } },
    longest: { max: "tasks.hours" },
    blockCount: { count: "tasks.blocks" },
  },
  reveal: ["hours", "longest"],
  sequences: { serial: { on: "start" } },
  unique: ["code", { fields: ["name"], where: { status: { ne: "draft" } } }],
  search: ["name", "notes"],
  hidden: ["secret"],
  readOnly: ["grade"],
  validate: { budget: (base) => v.pipe(base, v.minValue(0), v.maxValue(20)) },
  checks: ({ spent, budget, hours }) => ({
    spent: sql`${spent} <= ${budget}`,
    hours: { condition: sql`${hours} <= ${budget} + 4`, message: "Too many hours." },
  }),
  lifecycle: {
    field: "status",
    actions: {
      start: { from: ["draft", "paused"], to: "active" },
      pause: { from: ["draft", "active"], to: "paused" },
      close: { from: ["active", "paused"], to: "closed" },
      abandon: {
        from: ["draft", "active"],
        to: "closed",
        when: { openTasks: { lte: 1 } },
        message: "Finish some tasks first.",
        input: ["grade"],
        optionalInput: ["budget", "settings", "labelId"],
      },
    },
    states: {
      active: { editable: ["name", "notes", "spent", "settings"] },
      paused: { freezesDescendants: true },
      closed: { editable: ["notes"], freezesDescendants: true, deletable: false },
    },
  },
});

export const member = entity("member", {
  prefix: "mem",
  parent: project,
  columns: { who: text().notNull(), title: text() },
  unique: [["parentId", "who"]],
  ordered: true,
});

export const task = entity("task", {
  prefix: "tsk",
  parent: project,
  columns: {
    title: text().notNull(),
    ticket: integer(),
    labelId: ref(label),
    state: text({ enum: ["open", "done"] })
      .notNull()
      .default("open"),
    hours: integer().notNull().default(1),
    summary: text().notNull(),
    memo: text(),
    details: jsonb(),
    position: integer().notNull(),
    labelCode: text(),
    labelName: text(),
    projectSecret: text(),
    startsOn: date(),
    endsOn: date(),
  },
  sequences: { position: { per: "parent" } },
  copies: { labelCode: "label.code", labelName: "label.name", projectSecret: "parent.secret" },
  unique: ["ticket"],
  noOverlap: [{ per: "labelId", from: "startsOn", to: "endsOn", where: { state: "open" } }],
  validate: {
    hours: (base) => v.pipe(base, v.minValue(0), v.maxValue(8)),
    // A transform that shows if it runs twice.
    memo: (base) =>
      v.pipe(
        base,
        v.transform((memo) => `re: ${memo}`),
      ),
    // Only the result of a merge can be judged.
    details: (base) =>
      v.pipe(
        base,
        v.check((details) => Object.keys(details).length <= 2, "Must have at most two members."),
      ),
  },
  derive: { summary: { from: ["title", "hours"], value: ({ title, hours }) => `${title} ${hours}h` } },
  lifecycle: {
    field: "state",
    actions: {
      finish: { from: "open", to: "done" },
      reopen: { from: "done", to: "open" },
      drop: {
        from: "open",
        to: "done",
        when: { not: { blocks: {} }, parent: { hours: { lte: 6 } } },
        input: ["hours"],
        optionalInput: ["memo", "ticket"],
      },
    },
    states: { done: { editable: ["title", "details"], freezesDescendants: true, deletable: false } },
  },
});

/** It keeps `who` from seeing its task. */
export const block = entity("block", {
  prefix: "blk",
  parent: task,
  columns: { who: text().notNull(), reason: text() },
});

export const sticker = entity("sticker", {
  prefix: "stk",
  parent: task,
  columns: { labelId: ref(label, { inverse: false }).notNull(), note: text() },
  manyToMany: { labels: "labelId", flagged: "parentId" },
  ordered: true,
});

export const calendar = entity("calendar", {
  prefix: "cal",
  single: true,
  columns: { name: text(), days: integer().notNull().default(5) },
});

/** The people of a tenant. No command reads or writes them, so the model has only their roles. */
export const colleague = members("colleague", { prefix: "col" });
