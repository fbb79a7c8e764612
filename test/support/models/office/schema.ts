import { boolean, char, date, integer, jsonb, numeric, text } from "drizzle-orm/pg-core";
import { entity, ref } from "kindred-api";
import * as v from "valibot";

export const team = entity("team", { prefix: "tea", columns: { name: text() } });
export const member = entity("member", { prefix: "mem", parent: team, columns: { user: text().notNull() } });

export const shelf = entity("shelf", { prefix: "shf", plural: "shelves", columns: { owner: text() } });
export const book = entity("book", { prefix: "bok", columns: { name: text(), shelfId: ref(shelf) } });

export const memo = entity("memo", {
  prefix: "mmo",
  parent: team,
  columns: {
    name: text(),
    shelfId: ref(shelf),
    status: text({ enum: ["draft", "final"] })
      .notNull()
      .default("draft"),
  },
  lifecycle: {
    field: "status",
    actions: { finish: { from: "draft", to: "final" } },
    states: { final: { editable: [], deletable: false } },
  },
});

export const region = entity("region", { prefix: "reg", columns: { name: text() } });
export const bill = entity("bill", {
  prefix: "bil",
  columns: { name: text(), number: integer(), regionId: ref(region) },
  unique: ["number"],
  readOnly: ["number"],
});

export const address = entity("address", {
  prefix: "adr",
  columns: { code: text().notNull(), street: text(), preferred: boolean().notNull().default(false), label: text() },
  unique: ["code"],
  derive: {
    label: { from: ["street", "preferred"], value: ({ street, preferred }) => `${street}${preferred ? "!" : ""}` },
  },
});

export const tariff = entity("tariff", {
  prefix: "tar",
  columns: { zone: char({ length: 3 }), rate: numeric(), name: text() },
  unique: ["zone", "rate"],
  validate: {
    name: (base) =>
      v.pipe(
        base,
        v.transform((name) => name.trim() || undefined),
      ),
  },
});
export const parcel = entity("parcel", { prefix: "par", columns: { tariffId: ref(tariff) } });

export const desk = entity("desk", { prefix: "dsk", columns: { owner: text() } });

export const folder = entity("folder", { prefix: "fol", columns: {}, deletion: "hard" });
export const paper = entity("paper", { prefix: "pap", parent: folder, columns: {} });
export const seal = entity("seal", { prefix: "sel", parent: paper, columns: { secret: boolean() } });

/** Words that the library's own SQL uses for variables, aliases and functions. */
export const WORDS = [
  ...["given", "companions", "demand", "key", "value", "entry", "rule", "state", "cells", "before", "after", "action"],
  ...["included", "stored", "offender", "checked", "always", "position", "gone", "tenant", "prefix", "at", "t0", "t1"],
];
const worded = () => Object.fromEntries(WORDS.map((word) => [word, integer()]));
export const trunk = entity("trunk", { prefix: "tru", columns: worded() });
export const bough = entity("bough", { prefix: "bou", parent: trunk, columns: worded() });
export const twig = entity("twig", { prefix: "twi", parent: bough, columns: worded() });

/** Two of its fields are named like the words of an aggregate. */
export const wine = entity("wine", {
  prefix: "win",
  columns: { year: integer(), count: integer(), boughtOn: date(), flags: jsonb() },
});
