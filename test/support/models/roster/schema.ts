import { text } from "drizzle-orm/pg-core";
import { entity, ref } from "kindred-api";
import { declareWorker } from "./declare-worker.ts";

export const worker = declareWorker("worker");
export const skill = entity("skill", { prefix: "skl", columns: { name: text() } });
export const site = entity("site", { prefix: "sit", columns: { name: text(), keeper: text() } });
export const shift = entity("shift", { prefix: "shf", parent: site, columns: { name: text() } });
export const pause = entity("pause", { prefix: "pau", parent: shift, columns: { skillId: ref(skill) } });

/** A link with a parent, which goes to the recycle bin. */
export const need = entity("need", {
  prefix: "ned",
  parent: site,
  columns: { skillId: ref(skill, { inverse: false }).notNull() },
  manyToMany: { skills: "skillId", sites: "parentId" },
});

/** A link with no parent, which is erased. */
export const lesson = entity("lesson", {
  prefix: "les",
  columns: { venueId: ref(site, { inverse: false }).notNull(), topicId: ref(skill, { inverse: false }).notNull() },
  manyToMany: { topics: "topicId", venues: "venueId" },
  deletion: "hard",
});

/** Subscribers leave one for each call. */
export const receipt = entity("receipt", { prefix: "rec", columns: { call: text().notNull() } });
