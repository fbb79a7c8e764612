import { type SQL, sql } from "drizzle-orm";
import type { Assertion, Cells } from "../../../db/statement.ts";
import { problemAt } from "../../../model/problem.ts";
import { column, commaList, type TableSource } from "../../../query/sql/table-source.ts";

/** Something that must be true of a row for a write to go ahead. */
export interface Rule {
  readonly broken: SQL;
  /** Further columns for `refuse` to read. */
  readonly columns?: readonly SQL[];
  /** `row` holds the row's `id`, `version` and, with a lifecycle, `state`. */
  refuse(row: Cells): Error;
}

/** The rule, with its problem at the place in the input that the row came from. */
export function atPath(rule: Rule, pathOf: (row: Cells) => string | undefined): Rule {
  return { ...rule, refuse: (row) => problemAt(pathOf(row) ?? "", rule.refuse(row)) };
}

export function onlyWhere(condition: SQL, rule: Rule): Rule {
  return { ...rule, broken: sql`${condition} and (${rule.broken})` };
}

/** Broken by every row, if there is a refusal. */
export function refusalRules(refusal: Error | undefined): Rule[] {
  return refusal ? [{ broken: sql`true`, refuse: () => refusal }] : [];
}

/** The place of the first rule that a row breaks, or null. */
export function firstBroken(rules: readonly Rule[]): SQL {
  const cases = rules.map((rule, at) => sql`when ${rule.broken} then ${sql.raw(String(at))}`);
  return sql`case ${sql.join(cases, sql.raw(" "))} end`;
}

/** Asserts all the rules in one statement. It reports the first that is broken, in whatever order rows are read. */
export function assertRules(source: TableSource, rows: SQL, rules: readonly Rule[], more?: SQL): Assertion[] {
  if (rules.length === 0) return [];
  const { lifecycle, fields } = source.kind;
  const state = lifecycle && fields.get(lifecycle.field);
  const further = [...(more ? [more] : []), ...rules.flatMap(({ columns = [] }) => columns)];
  const offenders = sql`
    select * from (
      select ${firstBroken(rules)} as rule, ${column(source, "id")}, ${column(source, "version")},
             ${state ? column(source, state.column) : sql`null`} as state ${further.length > 0 ? sql`, ${commaList(further)}` : undefined}
      from ${rows} offset 0
    ) checked
    where rule is not null order by rule, id`;
  return [{ offenders, refuse: (row) => (rules[Number(row.rule)] as Rule).refuse(row) }];
}
