import { boolean, date, jsonb, numeric, text, timestamp } from "drizzle-orm/pg-core";
import { entity, ref } from "kindred-api";

export const zone = entity("zone", {
  prefix: "zon",
  columns: {
    name: text().notNull(),
    isSecret: boolean().notNull().default(false),
    partOfId: ref((): { prefix: "zon" } => zone, { tree: true, inverse: "parts" }),
  },
  unique: ["name"],
  cache: true,
});

export const tag = entity("tag", { prefix: "tag", columns: { name: text(), isSecret: boolean().default(false) } });

export const desk = entity("desk", {
  prefix: "dsk",
  columns: { name: text(), zoneId: ref(zone), features: jsonb() },
  cache: true,
});

export const deskTag = entity("deskTag", {
  prefix: "dtg",
  parent: desk,
  columns: { tagId: ref(tag).notNull() },
  manyToMany: { tags: "tagId", desks: "parentId" },
});

export const rental = entity("rental", {
  prefix: "ren",
  columns: {
    name: text(),
    deskId: ref(desk),
    price: numeric({ precision: 8, scale: 2 }),
    day: date(),
    startsAt: timestamp({ withTimezone: true }),
    details: jsonb(),
  },
});
