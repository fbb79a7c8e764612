import { sql } from "drizzle-orm";
import { boolean, integer, jsonb, text, timestamp } from "drizzle-orm/pg-core";
import { entity, ref } from "kindred-api";
import * as v from "valibot";

export const inspector = entity("inspector", {
  prefix: "isp",
  columns: { name: text().notNull(), isLicensed: boolean().notNull().default(true) },
});

const blankAsNothing = v.transform((given) => given.trim() || null);

export const permit = entity("permit", {
  prefix: "pmt",
  cache: true,
  columns: {
    code: text(),
    status: text({ enum: ["draft", "filed", "granted", "refused"] })
      .notNull()
      .default("draft"),
    inspectorId: ref(inspector),
    fee: integer().notNull().default(0),
    reason: text(),
    terms: jsonb(),
    pages: integer().notNull().default(0),
  },
  unique: ["code"],
  readOnly: ["reason"],
  rollups: { pages: { sum: "drawings.pages" } },
  validate: { fee: (base) => v.pipe(base, v.minValue(0)), reason: (base) => v.pipe(base, blankAsNothing) },
  lifecycle: {
    field: "status",
    actions: {
      file: {
        from: "draft",
        to: "filed",
        when: { drawings: { title: { startsWith: "Site" } } },
        message: "Add a site plan.",
      },
      waive: { from: "draft", to: "granted", when: { fee: { in: [1, 2] } } },
      assign: { from: "filed", to: "filed", input: ["inspectorId"] },
      grant: {
        from: "filed",
        to: "granted",
        when: { inspector: { isLicensed: true } },
        input: ["fee"],
        optionalInput: ["terms", "code"],
      },
      refuse: { from: ["draft", "filed"], to: "refused", input: ["reason"] },
    },
    states: { filed: { editable: [] }, granted: { freezesDescendants: true } },
  },
});

export const drawing = entity("drawing", {
  prefix: "drw",
  parent: permit,
  columns: {
    title: text().notNull(),
    pages: integer().notNull().default(1),
    state: text({ enum: ["open", "checked"] })
      .notNull()
      .default("open"),
  },
  lifecycle: {
    field: "state",
    actions: {
      check: { from: "open", to: "checked", when: { parent: { pages: { lte: 5 } } } },
      reopen: { from: "checked", to: "open" },
    },
  },
});

export const hearing = entity("hearing", {
  prefix: "hrg",
  cache: true,
  columns: {
    startsAt: timestamp({ withTimezone: true }).notNull(),
    state: text({ enum: ["planned", "off"] })
      .notNull()
      .default("planned"),
  },
  lifecycle: {
    field: "state",
    actions: { cancel: { from: "planned", to: "off", when: ({ startsAt }) => sql`${startsAt} > now()` } },
  },
});
