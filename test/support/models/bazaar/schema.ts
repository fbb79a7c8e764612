import { sql } from "drizzle-orm";
import { boolean, integer, text } from "drizzle-orm/pg-core";
import { entity, members, ref } from "kindred-api";

export const member = members("member", { prefix: "mem" });
export const buyer = entity("buyer", { prefix: "buy", columns: { name: text() } });
export const deal = entity("deal", {
  prefix: "dea",
  columns: { name: text(), notes: text(), desk: text().notNull().default("front"), buyerId: ref(buyer) },
});
export const lot = entity("lot", {
  prefix: "lot",
  parent: deal,
  columns: { name: text(), price: integer(), sealed: boolean().notNull().default(false) },
});
export const diary = entity("diary", { prefix: "dia", plural: "diaries", columns: { name: text() } });
export const enquiry = entity("enquiry", {
  prefix: "enq",
  plural: "enquiries",
  columns: { email: text(), rating: integer().notNull().default(4711) },
  unique: ["email"],
});
export const wish = entity("wish", {
  prefix: "wis",
  plural: "wishes",
  columns: { name: text(), size: integer().notNull().default(0) },
  rollups: { size: { count: "details" } },
  checks: ({ size }) => ({ size: { condition: sql`${size} <= 1`, message: "One is enough." } }),
});
export const detail = entity("detail", { prefix: "det", parent: wish, columns: { name: text() } });
