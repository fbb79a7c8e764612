import { type SQL, sql } from "drizzle-orm";
import type { Field } from "../../../model/graph/field.ts";
import type { Kind } from "../../../model/graph/kind.ts";
import { quoteName } from "../../../model/storage/sql-names.ts";
import { foldCase } from "../../../query/conditions/operators.ts";
import type { ConflictRule, Interval } from "../../../query/rules/conflict-rules.ts";
import { takesPart } from "../../../query/rules/takes-part.ts";
import { column, conjunction, type TableSource, table } from "../../../query/sql/table-source.ts";

/** What the query calls all the rows of the write. It calls the one that it tests by its table's name. */
export const CANDIDATES = sql.raw('"~candidates"');

const RIVAL = '"~rival"';

const fieldIn = (alias: string, field: Field): SQL => sql.raw(`${alias}.${quoteName(field.column)}`);

function comparedIn(alias: string, field: Field): SQL {
  return field.foldedColumn ? foldCase(fieldIn(alias, field)) : fieldIn(alias, field);
}

/**
 * Whether a candidate conflicts with a row of `stored` that `stays`, with a candidate that keeps its values, or with an
 * earlier one.
 */
export function hasConflict(kind: Kind, rule: ConflictRule, stored: TableSource, stays: SQL): SQL {
  const own = quoteName(kind.table);
  const conflictsWith = (alias: string, valueThere: (field: Field) => SQL): SQL =>
    conjunction([
      ...rule.equal.map((field) => sql`${valueThere(field)} = (select ${comparedIn(own, field)})`),
      rule.interval && overlaps(rule.interval, own, alias),
      takesPart(kind, rule, alias),
    ]);
  const storedValue = (field: Field): SQL => column(stored, field.foldedColumn ?? field.column);
  return sql`${takesPart(kind, rule, own)} and (
    exists (select from ${table(stored)} where ${stays} and ${conflictsWith(stored.alias, storedValue)} offset 0)
    or exists (
      select from ${CANDIDATES} as ${sql.raw(RIVAL)}
      where ${sql.raw(`(${RIVAL}."~keeps" or ${RIVAL}."~place" < ${own}."~place")`)}
        and ${conflictsWith(RIVAL, (field) => comparedIn(RIVAL, field))}))`;
}

/** Both start before both end, where a null is an open end. It makes no range, which fails for an end before its start. */
function overlaps({ from, to }: Interval, ...rows: readonly string[]): SQL {
  return conjunction(
    rows.flatMap((first) => rows.map((second) => sql`(${fieldIn(first, from)} < ${fieldIn(second, to)}) is not false`)),
  );
}
