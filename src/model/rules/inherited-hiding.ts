import { type AnyEntity, declarationError } from "../declare/declaration.ts";
import type { Kind } from "../graph/kind.ts";
import { comesFrom, isRevealed } from "./sources.ts";

/** The fields that are hidden because they come from a hidden one, for each entity that has any. */
export function inheritedHiddenFields(kinds: readonly Kind[]): Map<AnyEntity, string[]> {
  const inherited = new Map<AnyEntity, string[]>();
  for (const kind of kinds) {
    const fields = [...kind.fields.values()];
    // To read a formula is to build the table, which start-up should not pay for in vain.
    if (!fields.some(({ hidden, rule }) => hidden || rule)) continue;
    const names = fields
      .filter((field) => !field.hidden && comesFrom([kind, field], ([, source]) => source.hidden, isRevealed))
      .map(({ name }) => name);
    const searched = names.find((name) => kind.search.includes(name));
    if (searched) {
      throw declarationError(
        kind.name,
        `"${searched}" comes from a hidden field, which a search would give away. Remove it from "search", or add it to "reveal".`,
      );
    }
    if (names.length > 0) inherited.set(kind.entity, names);
  }
  return inherited;
}
