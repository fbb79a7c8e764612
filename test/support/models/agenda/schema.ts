import { boolean, integer, text } from "drizzle-orm/pg-core";
import { entity, ref } from "kindred-api";

export const speaker = entity("speaker", { prefix: "spk", columns: { name: text().notNull() }, unique: ["name"] });

export const meeting = entity("meeting", {
  prefix: "mee",
  columns: {
    name: text().notNull().default(""),
    status: text({ enum: ["open", "closed"] })
      .notNull()
      .default("open"),
    topicCount: integer().notNull().default(0),
  },
  rollups: { topicCount: { count: "topics" } },
  lifecycle: {
    field: "status",
    actions: { close: { from: "open", to: "closed" } },
    states: { closed: { freezesDescendants: true } },
  },
});

export const topic = entity("topic", {
  prefix: "top",
  parent: meeting,
  columns: { title: text().notNull(), isSecret: boolean().notNull().default(false) },
  unique: [["parentId", "title"]],
  ordered: true,
  cache: true,
});

export const point = entity("point", {
  prefix: "pnt",
  parent: topic,
  columns: { title: text().notNull() },
  ordered: true,
  deletion: "hard",
});

export const turn = entity("turn", {
  prefix: "trn",
  parent: meeting,
  columns: { speakerId: ref(speaker).notNull() },
  manyToMany: { speakers: "speakerId", meetings: "parentId" },
  ordered: true,
});
