import { quoteName } from "../../../model/storage/sql-names.ts";
import { rulesIn } from "../../rules/rules-view.ts";
import { quoteText, rulesOfType } from "../../rules/stored-rules.ts";
import { type Change, keptTables } from "../change.ts";
import { type Column, prefixOf, type Snapshot, type Table } from "../snapshot.ts";
import { familyOf } from "./conversions.ts";

// A migration runs in UTC. What turns a day into an instant, or an instant into a day or a year, needs the tenant's zone.

/** Has SQL about one row be evaluated in that row's time zone. `result` is the column that is to hold the value. */
type LocalTime = (expression: string, result?: Column) => string;

export const isInstant = (column: Column): boolean =>
  familyOf(column) === "time" && column.type.startsWith("timestamp");

/** A `timestamp` with no time zone holds its instant in UTC. */
const isInUtc = (column: Column): boolean => isInstant(column) && !column.type.includes("with time zone");
export const instantTypeOf = ({ type }: Column): string => `timestamptz${type.endsWith("]") ? "[]" : ""}`;

export function dependsOnZone(from: Column, to: Column): boolean {
  if (isInstant(from)) return !isInstant(to) && ["date", "time"].includes(to.type.replace(/\W.*/, ""));
  return isInstant(to) && ["time", "text", "json"].includes(familyOf(from));
}

/** `need` says what depends on the zone, in case the flags name none. */
export function localTimeOf({ answers }: Change, table: Table, need: string): LocalTime {
  const tenant = ["tenant_id", "tenantId"].find((name) => table.columns[name]);
  const entering = `kindred.enter_zone(${tenant ? `${quoteName(tenant)}::text` : "null"}, ${quoteText(answers.timeZone(need))})`;
  return (expression, result) => {
    const type = !result ? "boolean" : isInstant(result) ? instantTypeOf(result) : result.type;
    const value = `(${withInstants(expression, Object.values(table.columns))})::${type}`;
    return `kindred.leave_zone(case when ${entering} then ${value} end)`;
  };
}

/** Has SQL read those of `columns` that hold an instant in UTC as instants, whatever the zone in which it runs. */
function withInstants(expression: string, columns: readonly Column[]): string {
  return columns.filter(isInUtc).reduce((text, { name }) => {
    const namesOrTexts = new RegExp(
      `'(?:[^']|'')*'|(?<![\\w.":])(?:"${name}"|${name})(?![\\w"(]| (?:time )?zone)`,
      "g",
    );
    return text.replace(namesOrTexts, (found) => (found.startsWith("'") ? found : `kindred.from_utc(${found})`));
  }, expression);
}

/** A sequence that starts to count by year gives the stored rows the year of their date, or of their creation. */
export function setZoneForYears(change: Change, from: Snapshot): void {
  const { draft, target, answers, formerNames } = change;
  const before = rulesOfType(rulesIn(from.views), "sequence");
  for (const { prefix, column, year, on } of rulesOfType(rulesIn(target.views), "sequence")) {
    const table = keptTables(change).find((kept) => prefixOf(kept.table) === prefix)?.table;
    if (!table || !year || year.timeZone || year.from?.type === "date" || (on && !table.columns[column])) continue;
    const path = `${table.name}.${year.column}`;
    const name = formerNames.get(path) ?? year.column;
    if (before.some((one) => one.prefix === prefix && one.year?.column === name)) continue;
    if (answers.get("empty", table.name) !== undefined) continue;
    draft.add(`SET LOCAL kindred.time_zone = ${quoteText(answers.timeZone(`${path} gets each stored row's year`))};`);
  }
}
