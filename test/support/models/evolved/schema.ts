import { integer, text } from "drizzle-orm/pg-core";
import { entity } from "kindred-api";

export const shop = entity("shop", {
  prefix: "shp",
  columns: { title: text().notNull(), motto: text(), secret: text() },
  unique: ["title"],
  hidden: ["secret"],
});

export const ware = entity("ware", {
  prefix: "war",
  parent: shop,
  columns: { title: text().notNull(), cents: integer(), onHand: integer().notNull().default(0) },
});
