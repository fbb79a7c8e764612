import { type SQL, sql } from "drizzle-orm";
import type { Cells } from "../db/statement.ts";
import type { Field } from "../model/graph/field.ts";
import type { Permission } from "../model/roles/permissions.ts";
import { commaList, type TableSource } from "./sql/table-source.ts";

// For a caller with several alternatives, what it may read of an entity and do with it differs from row to row.

/** The column that names the fields and the actions which the caller lacks on the row, with commas between them. */
export const LACKING = "~lacking";

export const lackingIn = (cells: Cells | undefined): string[] => cells?.[LACKING]?.split(",") ?? [];

/** Nothing where every row gives the caller the same. A write's answer has the actions of all the caller's alternatives. */
export function lackingColumn(source: TableSource, fields: Iterable<Field>): SQL | undefined {
  const { alternatives: own, combined } = source.view;
  const alternatives = own ?? combined?.alternatives;
  if (!alternatives) return undefined;
  const actions = Object.keys(source.kind.lifecycle?.actions ?? {}).map((name): Permission => `action ${name}`);
  const conditions = [
    ...[...fields].map(({ name, column }) => [name, own?.isReadable(source, column)] as const),
    ...actions.map((action) => [action, alternatives.isPermitted(source, action)] as const),
  ];
  const names = conditions.flatMap(([name, holds]) =>
    holds ? sql`case when ${holds} is not true then ${name}::text end` : [],
  );
  if (names.length === 0 && (own || actions.length === 0)) return undefined;
  return sql`concat_ws(',', ${names.length > 0 ? commaList(names) : sql`''`}) as ${sql.identifier(LACKING)}`;
}
