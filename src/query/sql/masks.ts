import { type SQL, sql } from "drizzle-orm";
import type { Cells } from "../../db/statement.ts";
import type { Field } from "../../model/graph/field.ts";
import type { Permission } from "../../model/roles/permissions.ts";
import { commaList, type TableSource } from "./table-source.ts";

// For a caller with several alternatives, what it may read of an entity and do with it differs from row to row.

/** The column that names the fields and the actions which the caller lacks on the row, with commas between them. */
export const LACKING = "~lacking";

export const lackingIn = (cells: Cells | undefined): string[] => cells?.[LACKING]?.split(",") ?? [];

/** Nothing where every row gives the caller the same. */
export function lackingColumn(source: TableSource, fields: Iterable<Field>): SQL | undefined {
  const { alternatives } = source.view;
  if (!alternatives) return undefined;
  const actions = Object.keys(source.kind.lifecycle?.actions ?? {}).map((name): Permission => `action ${name}`);
  const conditions = [
    ...[...fields].map(({ name, column }) => [name, alternatives.isReadable(source, column)] as const),
    ...actions.map((action) => [action, alternatives.isPermitted(source, action)] as const),
  ];
  const names = conditions.flatMap(([name, holds]) =>
    holds ? sql`case when ${holds} is not true then ${name}::text end` : [],
  );
  return names.length > 0 ? sql`concat_ws(',', ${commaList(names)}) as ${sql.identifier(LACKING)}` : undefined;
}
