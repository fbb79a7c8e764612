import { getTableColumns } from "drizzle-orm";
import { fieldOf, type Kind } from "../../../model/graph/kind.ts";
import type { StoredYearSource } from "../stored-rules.ts";

export function storedYearSource(kind: Kind, name: string | undefined): StoredYearSource | undefined {
  if (name === undefined) return undefined;
  const { column, type } = fieldOf(kind, name);
  const hasZone = getTableColumns(kind.entity.table)[name]?.getSQLType().includes("with time zone");
  return { column, type: type.name === "date" ? "date" : hasZone ? "timestamptz" : "timestamp" };
}
