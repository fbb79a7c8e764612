import { quoteName } from "../../../model/storage/sql-names.ts";
import { type Column, sqlTypeOf } from "../snapshot.ts";

/** How a column's values get into another type. */
export interface Conversion {
  readonly using: string;
  /** True of a row whose value would not survive it. */
  readonly loses?: string | undefined;
}

const FAMILIES = {
  text: /^(text|varchar|char)\b/,
  number: /^(smallint|integer|bigint|numeric|real|double precision)\b/,
  time: /^(date|timestamp)\b/,
  boolean: /^boolean/,
  json: /^jsonb?/,
};

export function familyOf({ type, typeSchema }: Column): string {
  return (!typeSchema && Object.entries(FAMILIES).find(([, pattern]) => pattern.test(type))?.[0]) || "other";
}

const isArray = ({ type }: Column): boolean => type.endsWith("]");
const elementOf = (column: Column): Column => ({ ...column, type: column.type.replace(/\[.*/, "") });

/** Gives nothing where no way is the obvious one. A value that has no counterpart fails the migration. */
export function conversionOf(from: Column, to: Column): Conversion | undefined {
  const name = quoteName(from.name);
  if (isArray(from) && !isArray(to) && familyOf(to) !== "json") return undefined;
  if (isArray(to) && !isArray(from)) {
    const member = familyOf(from) === "json" ? undefined : conversionOf(from, elementOf(to));
    return member && { ...member, using: `case when ${name} is not null then array[${member.using}] end` };
  }
  const [source, result] = [familyOf(from), familyOf(to)];
  const brackets = isArray(to) ? "[]" : "";
  const type = sqlTypeOf(to);
  if (result === "json" && !isArray(to)) return { using: `to_jsonb(${name})` };
  const text = source === "json" && !isArray(from) ? `(${name} #>> '{}')` : `${name}::text${brackets}`;
  // A cast to varchar(n) would cut. Assigned to the column, text that is too long is refused.
  if (result === "text") return { using: text };
  const changes = (using: string): Conversion => ({
    using,
    loses: `${using}::${sqlTypeOf(from)} is distinct from ${name}`,
  });
  if (source === result && source !== "other") return changes(`${name}::${type}`);
  if (source === "number" && result === "boolean" && !brackets)
    return { using: `${name} <> 0`, loses: `${name} not in (0, 1)` };
  if (source === "boolean" && result === "number") return { using: `${name}::integer${brackets}::${type}` };
  const using = `${text}::${type}`;
  if (to.type.startsWith("numeric")) return { using, loses: `${using} <> ${text}::numeric${brackets}` };
  return to.type === "date" ? { using, loses: `${using}::timestamp <> ${text}::timestamp` } : { using };
}
