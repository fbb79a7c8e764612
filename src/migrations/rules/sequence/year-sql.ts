import { constraintName, quoteName } from "../../../model/storage/sql-names.ts";
import { quoteText, type StoredSequence, type StoredYearSource } from "../stored-rules.ts";

/** No time zone is further than this from UTC. */
const WIDEST_OFFSET = "interval '15 hours'";

export function yearOf(instant: string, tenant: string, timeZone: string | undefined): string {
  const tenantsZone = `coalesce((select time_zone from kindred.tenants where id = ${tenant}), kindred.time_zone('UTC'))`;
  return `extract(year from ${instant} at time zone ${timeZone ? quoteText(timeZone) : tenantsZone})`;
}

function dateOf({ column, type }: StoredYearSource, row: string): string {
  return type === "timestamp" ? `(${row}.${quoteName(column)} at time zone 'UTC')` : `${row}.${quoteName(column)}`;
}

/** The year that the row of this name is counted in: that of its date if the sequence has one, or else of `instant`. */
export function yearOfRow({ year }: StoredSequence, row: string, instant = `${row}.created_at`): string {
  if (year?.from?.type === "date") return `extract(year from ${dateOf(year.from, row)})`;
  return yearOf(year?.from ? dateOf(year.from, row) : instant, `${row}.tenant_id`, year?.timeZone);
}

/**
 * Whether a stored row has a number, and no date in that number's year. The tenant may have had another time zone when
 * the number was given, so an instant at the turn of the year passes for either.
 */
export function isMisdated(sequence: StoredSequence, row: string): string {
  const { column, year } = sequence;
  if (!year?.from) return "false";
  const { from, timeZone } = year;
  const years =
    from.type === "date" || timeZone
      ? [yearOfRow(sequence, row)]
      : ["-", "+"].map((sign) => yearOf(`(${dateOf(from, row)} ${sign} ${WIDEST_OFFSET})`, "null", "UTC"));
  return `(${row}.${quoteName(column)} is not null and (${row}.${quoteName(year.column)} in (${years.join(", ")})) is not true)`;
}

/** The error's detail is the row's key, by which a write of many rows finds the one at fault. */
function refusal({ prefix, column }: StoredSequence, role: "date" | "year", message: string): string {
  return `raise check_violation using constraint = ${quoteText(constraintName(prefix, role, column))},
    detail = new.id::text, message = ${quoteText(message)};`;
}

/** For a row trigger: refuses a row that has no date to take the year from. */
export function requireDate(sequence: StoredSequence): string {
  const { table, column, year } = sequence;
  if (!year?.from) return "";
  const message = `${table}.${year.from.column} is required, since ${column} takes its year from it`;
  return `if new.${quoteName(year.from.column)} is null then ${refusal(sequence, "date", message)} end if;`;
}

/** For the guard: a number that a row brings must be of its date's year, and a numbered row's date stays in that year. */
export function guardYear(sequence: StoredSequence): string {
  const { table, column, year } = sequence;
  if (!year?.from) return "";
  const date = quoteName(year.from.column);
  const message = `${table}.${year.from.column} must be in the year that ${year.column} has`;
  return `
    if new.${quoteName(column)} is not null and (tg_op = 'INSERT' or new.${date} is distinct from old.${date}) then
      ${requireDate(sequence)}
      if (case when kindred.is_loading() then ${isMisdated(sequence, "new")}
               else new.${quoteName(year.column)} <> ${yearOfRow(sequence, "new")} end) then
        ${refusal(sequence, "year", message)}
      end if;
    end if;`;
}
