// The declared rules as a migration stores them: JSON in the view `kindred_rules`, in the database's own names. Migrations
// that hold these shapes are applied by every later release, so add to them and never change one.

export const RULES_VIEW = "kindred_rules";

export interface StoredTable {
  readonly prefix: string;
  readonly table: string;
}

export interface StoredRollup extends StoredTable {
  readonly rule: "rollup";
  readonly column: string;
  readonly function: "count" | "sum" | "min" | "max";
  /** The holder's column that has the key of its group. */
  readonly root: string;
  /** From the holder's child down to the kind that is rolled up. */
  readonly path: readonly StoredTable[];
  /** Across a reference: the column that points at the holder. `path` then has only its table. */
  readonly reference?: string | undefined;
  /** The column that is rolled up, for all but a count. */
  readonly value?: string | undefined;
  /** SQL about a row that is rolled up, which it calls `t0`. */
  readonly where?: string | undefined;
  /** Set for the least or greatest of a text, which goes by dictionary order. */
  readonly isText?: true | undefined;
  /** Whether adding up its changes gives the same as computing it anew. */
  readonly isAdditive: boolean;
}

export interface StoredCheck extends StoredTable {
  readonly rule: "check";
  readonly name: string;
  readonly condition: string;
  readonly message: string;
}

export interface StoredSequence extends StoredTable {
  readonly rule: "sequence";
  readonly column: string;
  readonly start: number;
  /** Set if each parent counts by itself. */
  readonly parent?: StoredTable | undefined;
  readonly year?:
    | { readonly column: string; readonly timeZone?: string | undefined; readonly from?: StoredYearSource | undefined }
    | undefined;
  /** The changes of state that give the number, where creation doesn't. */
  readonly on?:
    | { readonly column: string; readonly moves: readonly (readonly [from: string, to: string])[] }
    | undefined;
}

/** The column that a sequence takes its year from. A `timestamp` holds its instant in UTC. */
export interface StoredYearSource {
  readonly column: string;
  readonly type: "date" | "timestamp" | "timestamptz";
}

/** `kindred.settle_single` reads this shape too. */
export interface StoredSingle extends StoredTable {
  readonly rule: "single";
  /** The key of each tenant's row. */
  readonly key: string;
  /** The columns that hold the row's key: its own id, references to it, and the parent or root of its descendants. */
  readonly mentions: readonly (StoredTable & { readonly columns: readonly string[] })[];
}

export interface StoredCopy extends StoredTable {
  readonly rule: "copy";
  readonly column: string;
  /** The column that holds the reference, and its foreign key. */
  readonly reference: string;
  readonly foreignKey: string;
  readonly from: { readonly table: string; readonly column: string };
  readonly isDefault: boolean;
  /** Set if the column can't be null: the constraint to report when there is nothing to copy. */
  readonly required?: string | undefined;
}

export interface StoredOrder extends StoredTable {
  readonly rule: "order";
  readonly column: string;
  /** The table whose rows are locked, and the member's column that has their key. */
  readonly root: { readonly table: string; readonly column: string };
}

/** The table whose rows `kindred.memberships` follows. */
export interface StoredMembers extends StoredTable {
  readonly rule: "members";
}

export interface StoredTree extends StoredTable {
  readonly rule: "tree";
  /** The column that holds the reference. */
  readonly column: string;
  /** The constraint to report for a circle. */
  readonly constraint: string;
}

/** A `unique` that has a `where`, or with an `interval` a `noOverlap`. */
export interface StoredConflict extends StoredTable {
  readonly rule: "conflict";
  /** Of its index or exclusion constraint. */
  readonly name: string;
  /** The columns in which two rows that conflict have the same values. */
  readonly equal: readonly string[];
  /** `range` is the type that the two columns make, and `check` names the constraint that keeps them in order. */
  readonly interval?:
    | { readonly from: string; readonly to: string; readonly range: string; readonly check: string }
    | undefined;
  /** SQL about a row, which it calls by its table's name. */
  readonly where: string;
}

export type StoredRule =
  | StoredMembers
  | StoredConflict
  | StoredTree
  | StoredOrder
  | StoredRollup
  | StoredCheck
  | StoredSequence
  | StoredSingle
  | StoredCopy;

export function rulesOfType<Type extends StoredRule["rule"]>(
  rules: readonly StoredRule[],
  type: Type,
): Extract<StoredRule, { rule: Type }>[] {
  return rules.filter((rule): rule is Extract<StoredRule, { rule: Type }> => rule.rule === type);
}

export function quoteText(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}
