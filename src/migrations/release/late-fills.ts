import { quoteName } from "../../model/storage/sql-names.ts";
import type { Backfill } from "../backfill/backfill.ts";
import { quoteText } from "../rules/stored-rules.ts";

/** A backfill that is run again for what the old Worker wrote after it. */
export interface LateFill extends Backfill {
  readonly isRequired?: boolean;
  /** The columns that its SQL reads, and that wait to be dropped. */
  readonly sources?: readonly string[];
}

/** Whether a row may be left without its value otherwise. `doomed` names the table's columns that wait to be dropped. */
export function lateFillOf(backfill: LateFill, isRequired: boolean, doomed: readonly string[]): LateFill | undefined {
  const { value, isNew, sources: known = [] } = backfill;
  const read = isNew ? doomed.filter((name) => value?.toLowerCase().includes(name.toLowerCase())) : [];
  const sources = [...known, ...read];
  return isRequired || value === undefined || sources.length > 0 ? { ...backfill, isRequired, sources } : undefined;
}

/** SQL that is true of the rows to fill. A null in a nullable column may be what the new Worker was asked to write. */
export function dueRowsOf({ table, column, value, rows, isRequired, sources = [] }: LateFill, since: Date): string {
  const name = quoteName(column);
  if (value === undefined) return rows === "all" ? `updated_at >= '${since.toISOString()}'` : `${name} is null`;
  const isMissing = isRequired ? `${name} is null` : "false";
  if (sources.length === 0) return isMissing;
  const lastWriteOf = (columns: readonly string[]): string =>
    `coalesce(max(entry.version) filter (where ${columns
      .map(
        (one) =>
          `case entry.action when 'create' then defined(entry.after, ${quoteText(one)}) else entry.before ? ${quoteText(one)} end`,
      )
      .join(" or ")}), 0)`;
  // Only the old Worker writes a source, and only the new one the column. The later write counts.
  return `(${isMissing} or ${name}::text is distinct from (${value})::text and (
    select ${lastWriteOf(sources)} > ${lastWriteOf([column])} from kindred.history entry
    where (entry.tenant_id, entry.entity_id) = ("~row".tenant_id, "~row".id)
      and entry.prefix = (select prefix from kindred.entity_tables where relation = ${quoteText(quoteName(table))}::regclass)))`;
}
