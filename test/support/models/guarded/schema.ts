import { boolean, integer, text } from "drizzle-orm/pg-core";
import { entity, ref } from "kindred-api";

export const contact = entity("contact", { prefix: "con", columns: { name: text().notNull() } });

export const project = entity("project", {
  prefix: "prj",
  columns: {
    name: text().notNull(),
    code: text(),
    owner: text(),
    budget: integer().notNull().default(0),
    contactId: ref(contact),
  },
  unique: ["code"],
  search: ["name"],
});

export const task = entity("task", {
  prefix: "tsk",
  parent: project,
  columns: { name: text().notNull(), confidential: boolean().notNull().default(false) },
});

export const remark = entity("remark", { prefix: "rmk", parent: task, columns: { name: text().notNull() } });

/** It has no access rule, and refers to an entity that has one. */
export const invoice = entity("invoice", {
  prefix: "inv",
  columns: { name: text().notNull(), projectId: ref(project) },
});
