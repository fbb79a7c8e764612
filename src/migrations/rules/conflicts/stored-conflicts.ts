import type { Kind } from "../../../model/graph/kind.ts";
import { sqlText } from "../../../model/rules/sql-text.ts";
import { quoteName } from "../../../model/storage/sql-names.ts";
import { conflictRulesOf } from "../../../query/rules/conflict-rules.ts";
import { takesPart } from "../../../query/rules/takes-part.ts";
import type { StoredConflict } from "../stored-rules.ts";

const RANGES: Readonly<Record<string, string>> = { date: "daterange", timestamp: "tsrange", timestamptz: "tstzrange" };

/** The messages are left out, so that changing one needs no migration. */
export function storedConflictsOf(kind: Kind): StoredConflict[] {
  return conflictRulesOf(kind).map((rule) => {
    const { name, equal, interval } = rule;
    return {
      rule: "conflict",
      prefix: kind.prefix,
      table: kind.table,
      name,
      equal: equal.map((field) => field.foldedColumn ?? field.column),
      interval: interval && {
        from: interval.from.column,
        to: interval.to.column,
        range: RANGES[interval.from.type.sql] as string,
        check: interval.check,
      },
      where: sqlText(takesPart(kind, rule, quoteName(kind.table))),
    };
  });
}
