import { isDeepStrictEqual } from "node:util";
import { quoteName } from "../../../model/storage/sql-names.ts";
import type { Change } from "../../difference/change.ts";
import { mentions, prefixOf, type Snapshot } from "../../difference/snapshot.ts";
import { rulesIn } from "../rules-view.ts";
import { rulesOfType, type StoredConflict } from "../stored-rules.ts";
import { dropSql, enforcersOf } from "./conflict-sql.ts";

// drizzle-kit knows nothing of these indexes and constraints, so `kindred generate` has to allow for them.

const conflictsIn = ({ views }: Snapshot): StoredConflict[] => rulesOfType(rulesIn(views), "conflict");

export function readsColumn({ equal, interval, where }: StoredConflict, column: string): boolean {
  return mentions([equal, interval?.from, interval?.to, where], column);
}

/**
 * Drops those that are in the way of a column's change. `kindred migrate` builds them again before the migration ends.
 * `unsettled` has such columns by their tables' keys. It must be called after the renames.
 */
export function releaseConflicts(
  { draft, target, notes, formerNames, setAside }: Change,
  unsettled: ReadonlyMap<string, readonly string[]>,
): void {
  const [stored, wanted] = [conflictsIn(draft.state), conflictsIn(target)];
  for (const [key, table] of Object.entries(draft.state.tables)) {
    const isOwn = ({ prefix }: StoredConflict): boolean => prefix === prefixOf(table);
    // A stored rule has the name from before a rename, or before the column was set aside.
    const names = (unsettled.get(key) ?? []).map((name) => {
      const path = `${table.name}.${name}`;
      return formerNames.get(path) ?? (setAside.has(path) ? name.replace(/^old_/, "") : name);
    });
    const inTheWay = stored.filter((rule) => isOwn(rule) && names.some((name) => readsColumn(rule, name)));
    for (const enforcer of enforcersOf(inTheWay))
      draft.add(`${dropSql({ ...enforcer, table: quoteName(table.name) })};`);
    for (const rule of wanted.filter(isOwn)) {
      const isReleased = inTheWay.some(({ name }) => name === rule.name);
      if (!isReleased && stored.some((old) => isDeepStrictEqual(old, rule))) continue;
      if (rule.interval || isReleased) notes.rewrite(table.name, "builds the index of a rule");
      else notes.lock(table.name, "builds an index");
    }
  }
}

/** The rules' conditions, with the members of a list in single quotes like any other value. */
export function conflictConditionsIn(snapshot: Snapshot): string[] {
  return conflictsIn(snapshot).map(({ where }) => where.replaceAll('"', "'"));
}
