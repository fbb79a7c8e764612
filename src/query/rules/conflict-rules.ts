import type { Field } from "../../model/graph/field.ts";
import { fieldOf, type Kind } from "../../model/graph/kind.ts";
import { memoize } from "../../model/memoize.ts";
import { constraintName } from "../../model/storage/sql-names.ts";
import type { Condition } from "../plan.ts";
import { planIndexCondition } from "./rule-condition.ts";

/** A rule by which two live rows conflict: `unique` with a `where`, or `noOverlap`. */
export interface ConflictRule {
  /** Of its index or constraint. `kindred migrate` knows by the name that these are its own to drop. */
  readonly name: string;
  /** Two rows conflict only if they have the same values in these. */
  readonly equal: readonly Field[];
  readonly interval: Interval | undefined;
  /** Which rows take part. */
  readonly condition: Condition | undefined;
  /** All the fields that it reads. */
  readonly sources: readonly Field[];
  readonly message: string | undefined;
}

export interface Interval {
  readonly from: Field;
  readonly to: Field;
  /** The name of the constraint that refuses an end before its start. */
  readonly check: string;
}

/** Throws for a wrong `where`. */
export const conflictRulesOf = memoize((kind: Kind): readonly ConflictRule[] => {
  const owner = `kindred_${kind.prefix}`;
  const declared = [
    ...kind.uniqueOptions.flatMap((option) => (option.where ? { ...option, interval: undefined } : [])),
    ...kind.noOverlap.map(({ per = [], from, to, ...option }) => ({
      ...option,
      fields: [per].flat(),
      interval: { from: fieldOf(kind, from), to: fieldOf(kind, to), check: constraintName(owner, "check", from, to) },
    })),
  ];
  const stems: string[] = [];
  return declared.map(({ fields, interval, where, message }) => {
    const equal = fields.map((name) => fieldOf(kind, name));
    const indexed = [...equal, ...(interval ? [interval.from, interval.to] : [])];
    const [role, names] = [interval ? "overlap" : "unique", indexed.map(({ name }) => name)] as const;
    // Several rules may have the same fields, under different conditions.
    const stem = constraintName(owner, role, ...names);
    const twins = stems.filter((earlier) => earlier === stem).length;
    stems.push(stem);
    const name = twins === 0 ? stem : constraintName(owner, role, ...names, String(twins + 1));
    const planned = where && planIndexCondition(kind, where, interval ? "noOverlap" : "unique");
    const sources = [...indexed, ...(planned?.fields ?? [])];
    return { name, equal, interval, condition: planned?.condition, sources, message };
  });
});
