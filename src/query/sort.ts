import type { Kind } from "../model/graph/kind.ts";
import { LIMITS } from "../model/limits.ts";
import { invalidQuery } from "../model/problem.ts";
import { isOrdered } from "./conditions/operators.ts";
import { resolvePath, storedPath } from "./field-path.ts";
import type { SortKey } from "./plan.ts";

/** Reads `["-freight", "customer.name"]`. The id comes last, and makes creation order the default. */
export function planSort(kind: Kind, terms: readonly string[]): SortKey[] {
  const keys = [...sortKeys(kind, terms), ...sortKeys(kind, ["id"])];
  return keys.slice(0, keys.findIndex((key) => key.name === "id") + 1);
}

export function sortKeys(kind: Kind, terms: readonly string[]): SortKey[] {
  if (terms.length > LIMITS.sortFields) throw invalidQuery("sort", `Must name at most ${LIMITS.sortFields} fields.`);
  return terms.map((term) => {
    const name = term.replace(/^-/, "");
    const path = storedPath(resolvePath(kind, name, "sort", ({ type }) => isOrdered(type)));
    return { ...path, nullable: path.field.nullable || path.via.length > 0, descending: term !== name };
  });
}
