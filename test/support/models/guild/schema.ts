import { integer, text } from "drizzle-orm/pg-core";
import { entity, members, ref } from "kindred-api";

export const chapter = entity("chapter", { prefix: "chp", columns: { name: text().notNull() } });

export const member = members("member", {
  prefix: "mem",
  columns: { badge: integer().notNull(), chapterId: ref(chapter).notNull(), phone: text() },
});
