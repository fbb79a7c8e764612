import { quoteName } from "../../../model/storage/sql-names.ts";
import { type Change, type KeptColumn, keptColumns } from "../change.ts";
import type { Table } from "../snapshot.ts";

/** The quoted values that the check of a `text({ enum })` allows, if the column has one. */
function allowedIn({ checkConstraints }: Table, column: string): string[] | undefined {
  const checks = Object.entries(checkConstraints as Record<string, { value: string }>);
  const [, check] =
    checks.find(([name, { value }]) => /^[a-z0-9]+_enum_/.test(name) && value.includes(`.${quoteName(column)} in (`)) ??
    [];
  return check?.value.match(/'(?:[^']|'')*'/g) ?? undefined;
}

/** The values that a stored row may have, and may have no longer. Nothing if they could be any. */
function lostValues({ table, wanted, column }: KeptColumn): string[] | undefined {
  const after = allowedIn(wanted, column.name);
  return after ? allowedIn(table, column.name)?.filter((value) => !after.includes(value)) : [];
}

/** The columns that keep their type, but whose values `--convert` brings among those that are now allowed. */
export function convertedEnums(change: Change): Set<string> {
  const { answers, notes } = change;
  const converted = keptColumns(change).filter((kept) => {
    const lost = lostValues(kept);
    if (lost?.length === 0) return false;
    if (answers.get("convert", kept.path) !== undefined) return true;
    if (lost)
      notes.changes.push(
        `Takes ${lost.join(", ")} from the values of ${kept.path}. A row that has one fails the migration, unless you give --convert "${kept.path}=SQL"`,
      );
    return false;
  });
  return new Set(converted.map(({ path }) => path));
}
