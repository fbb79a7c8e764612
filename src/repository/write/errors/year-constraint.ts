import { sql } from "drizzle-orm";
import type { PostgresError } from "../../../db/errors/postgres-error.ts";
import { fieldOf, type Kind } from "../../../model/graph/kind.ts";
import { constraintName } from "../../../model/storage/sql-names.ts";

/** A sequence's refusal of the date that it takes its year from, as a check of that field. */
export function yearConstraint(kind: Kind, { constraint, detail: key }: PostgresError) {
  for (const [name, { yearFrom }] of Object.entries(kind.sequences)) {
    if (yearFrom === undefined) continue;
    const { column } = fieldOf(kind, name);
    const message = {
      [constraintName(kind.prefix, "date", column)]:
        `Is required, since the ${kind.name}'s number takes its year from it.`,
      [constraintName(kind.prefix, "year", column)]:
        `Must be in the same year as the ${kind.name}'s number, since each year is numbered by itself.`,
    }[constraint ?? ""];
    if (!message) continue;
    const field = fieldOf(kind, yearFrom);
    const condition = sql`id <> ${key}::bigint`;
    return { kind, type: "check", name: yearFrom, condition, field, message, isAboutField: true } as const;
  }
  return undefined;
}
