import type { Field } from "../model/graph/field.ts";
import type { Kind } from "../model/graph/kind.ts";
import { LIMITS } from "../model/limits.ts";
import { invalidQuery, quote } from "../model/problem.ts";
import { jsonKeyOf, sortedFields } from "./conditions/json-keys.ts";
import { isOrdered } from "./conditions/operators.ts";
import { RELEVANCE } from "./conditions/search.ts";
import { leadsToField, resolvePath, splitAtJson, storedPath } from "./field-path.ts";
import type { FieldPath, SortKey } from "./plan.ts";

/** Reads `["-freight", "customer.name"]`. The id comes last, and makes creation order the default. */
export function planSort(kind: Kind, terms: readonly string[], relevance?: () => Field): SortKey[] {
  const keys = [...sortKeys(kind, terms, relevance), ...sortKeys(kind, ["id"])];
  return keys.slice(0, keys.findIndex((key) => key.name === "id") + 1);
}

export function sortKeys(kind: Kind, terms: readonly string[], relevance?: () => Field): SortKey[] {
  if (terms.length > LIMITS.sortFields) throw invalidQuery("sort", `Must name at most ${LIMITS.sortFields} fields.`);
  return terms.flatMap((term) => {
    const name = term.replace(/^[-+]/, "");
    const isRelevance = relevance && name === RELEVANCE && !kind.fields.has(name);
    const paths = isRelevance ? [{ via: [], field: relevance() }] : pathsOf(kind, name);
    return paths.map(storedPath).map((path) => ({
      ...path,
      nullable: path.field.nullable || path.via.length > 0 || isMasked(kind, path.field),
      descending: term.startsWith("-"),
    }));
  });
}

const isMasked = ({ withholding }: Kind, { name }: Field): boolean => withholding?.masked.includes(name) === true;

/** One for a field, and for a key of a JSON field one for each type that it may hold. */
function pathsOf(kind: Kind, name: string): FieldPath[] {
  const isField = kind.fields.has(name);
  // Groups whose key holds an object or an array would tie, but for the whole value.
  const grouped = isField && jsonKeyOf(kind, name);
  if (grouped) return [...sortedFields(grouped), grouped.field].map((field) => ({ via: [], field }));
  if (!isField) refuseWrittenDirection(kind, name);
  const key = !isField && splitAtJson(kind, name);
  if (key) {
    const holder = resolvePath(kind, key.toField, "sort", () => true);
    return sortedFields({ field: holder.field, keys: key.keys }).map((field) => ({ ...holder, field }));
  }
  return [resolvePath(kind, name, "sort", ({ type }) => isOrdered(type))];
}

/** Other APIs write `name desc`, `name:desc` or `name,desc`. */
function refuseWrittenDirection(kind: Kind, name: string): void {
  const [, field, direction = ""] = /^(?:(.+)[ :.])?(asc|desc)$/is.exec(name) ?? [];
  if (!direction || leadsToField(kind, name) || (field && !leadsToField(kind, field))) return;
  const spelling = `${/desc/i.test(direction) ? "-" : ""}${field ?? "name"}`;
  throw invalidQuery("sort", `${quote(name)} is no field. A leading - sorts downwards, so write sort=${spelling}.`);
}
