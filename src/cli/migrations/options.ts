import { USUAL_SCHEMAS } from "../../migrations/load-schema.ts";

export { findSchema } from "../../migrations/load-schema.ts";

export const FOLDER_OPTION = { type: "string", default: "drizzle", description: "The folder of migrations" } as const;

export const DOWNTIME_OPTION = {
  type: "boolean",
  description: "Apply a change that the running Worker can't survive, such as a rename",
} as const;

export const REWRITE_OPTION = {
  type: "boolean",
  description: "Apply a change that keeps a large table locked while it is rewritten",
} as const;

export const SCHEMA_OPTION = {
  type: "string",
  description: `The module that exports the entities: unless given, the first of ${USUAL_SCHEMAS.join(", ")}`,
} as const;
