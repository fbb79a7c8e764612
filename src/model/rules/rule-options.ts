import type { SQL } from "drizzle-orm";

// The declared rules, as `entity()` takes them. Postgres keeps them, by triggers that migration installs.

/**
 * A path is of children, or else is one reference followed backwards. For all but a count it ends in a field: `"items"`,
 * `"items.packages.weightGrams"`, `"orders.total"`.
 */
export type RollupOption = (
  | { readonly count: string }
  | { readonly sum: string }
  | { readonly min: string }
  | { readonly max: string }
) & {
  /** Only the entities whose own fields meet this. */
  readonly where?: Readonly<Record<string, unknown>>;
};

export interface SequenceOption<Action = string, Year = string, Dated = string> {
  /** The actions that give the number. Without it, creation does. */
  readonly on?: Action | readonly Action[];
  /** Each tenant counts by itself, or with `"parent"` each parent does. */
  readonly per?: "tenant" | "parent";
  /** The first number: 1 unless given. */
  readonly start?: number;
  /** Begins again each year, and stores the year in this integer field. */
  readonly year?: Year;
  /** The date or timestamp field that gives the `year`. Without it, the year is that in which the number is given. */
  readonly yearFrom?: Dated;
  /** Where the year turns: in the tenant's time zone unless given. */
  readonly timeZone?: string;
}

/** A reference and a field of its target: `"product.sku"`. As a `default`, input may override it. */
export type CopyOption = string | { readonly default: string };

export type CheckOption = SQL | { readonly condition: SQL; readonly message: string };

export interface RuleOptions {
  readonly rollups: Readonly<Record<string, RollupOption>>;
  readonly sequences: Readonly<Record<string, SequenceOption>>;
  readonly copies: Readonly<Record<string, CopyOption>>;
  readonly suggest: Readonly<Record<string, string>>;
}

/** The fields among which a sequence's numbers are unique, ending with its own. */
export function sequenceKey(name: string, { per, year }: SequenceOption): string[] {
  return [...(per === "parent" ? ["parentId"] : []), ...(year === undefined ? [] : [year]), name];
}

/** Each field that a rule fills, as often as one does. */
export function ruledFields({
  rollups,
  sequences,
  copies,
}: RuleOptions): [name: string, rule: "rollup" | "sequence" | "copy"][] {
  const years = Object.values(sequences).flatMap((sequence) => sequence.year ?? []);
  return [
    ...Object.keys(rollups).map((name) => [name, "rollup"] as [string, "rollup"]),
    ...[...Object.keys(sequences), ...years].map((name) => [name, "sequence"] as [string, "sequence"]),
    ...Object.keys(copies).map((name) => [name, "copy"] as [string, "copy"]),
  ];
}
