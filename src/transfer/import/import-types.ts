/** What makes a file look wrong, though it can be stored. An import is refused until `accept` names each that it has. */
export const DOUBTS = [
  "totalsRow",
  "unitInHeading",
  "barePercentage",
  "changedText",
  "guessedEncoding",
  "formattedText",
  "changedList",
] as const;

export type Doubt = (typeof DOUBTS)[number];

/** The parameters of an import. `Name` is a field of the entity. */
export interface ImportOptions<Name extends string = string> {
  /** Does everything, stores nothing, and gives `columns` and `preview`. */
  readonly dryRun?: boolean;
  /** Updates the entity that has a row's values of this unique key, or its id. */
  readonly upsert?: Name | readonly Name[];
  /** From a heading to its field, to a look-up such as `customer.code`, or to null to skip it. */
  readonly columns?: Readonly<Record<string, Name | `${string}.${string}` | null>>;
  /** Skips the columns that match nothing, where they would be refused. */
  readonly unknownColumns?: "refuse" | "skip";
  /** Confirms these doubts, so that the file is stored as it is. */
  readonly accept?: readonly Doubt[];
  /** The name of a workbook's sheet, or its place from 1. */
  readonly sheet?: string | number;
  readonly encoding?: string;
  readonly delimiter?: "comma" | "semicolon" | "tab" | "pipe";
  readonly decimal?: "point" | "comma";
  readonly dateOrder?: "dmy" | "mdy" | "ymd";
  /** The earliest year that two digits can mean. */
  readonly firstYear?: number;
  /** The zone of instants that name none, in place of the tenant's. */
  readonly timeZone?: string;
  /** Which instant a time is that the clocks showed twice, where the order of the rows doesn't tell. */
  readonly repeatedTime?: "earlier" | "later";
}

/** A member of the `errors` of a refused import. */
export interface ImportError {
  /** The row's place from 0, and its member: `3.customer.code`. Empty for what is wrong with the whole file. */
  readonly path: string;
  readonly message: string;
  /** The line of the file on which the row starts, from 1. */
  readonly line: number;
  /** The heading. */
  readonly column?: string | undefined;
  /** The value of `accept` that confirms it, if it is a doubt. */
  readonly accept?: Doubt | undefined;
  /** The ways to get past it, of which the user picks one. */
  readonly choices?: readonly ImportChoice[] | undefined;
  /** Set where someone else has changed the same field since the file was exported. */
  readonly conflict?: ImportConflict | undefined;
}

/** What the problem of a refused import has besides its `errors`. */
export interface ImportRefusal {
  /** Each heading of the file, with its field or look-up, or null if it is skipped or matches nothing. */
  readonly columns?: Record<string, string | null>;
  readonly warnings?: ImportWarning[];
}

export interface ImportChoice {
  /** What to add to the import's parameters. A `columns` adds to the mapping that was sent. */
  readonly parameters: ImportOptions;
  /** What the cell is then read as. */
  readonly reading?: string | undefined;
}

export interface ImportConflict {
  readonly field: string;
  /** The value in the file. */
  readonly yours: unknown;
  /** The value that is stored. */
  readonly theirs: unknown;
}

/** What a row changes in an entity that exists. */
export interface ImportChange {
  readonly line: number;
  readonly id: string;
  readonly fields: Record<string, { from: unknown; to: unknown }>;
}

/** Something in a file that was left out. */
export interface ImportWarning {
  readonly line: number;
  readonly column?: string | undefined;
  readonly message: string;
}

export interface ImportResult<Entity = Record<string, unknown>> {
  created: number;
  updated: number;
  /** The rows that would change nothing, and so are not written. */
  unchanged: number;
  /** The rows that are marked as deleted. */
  skipped?: number;
  /** The headings whose values were not stored. */
  ignored?: string[];
  warnings?: ImportWarning[];
  /** In a dry run: what each heading was read as. */
  columns?: Record<string, string | null>;
  /** In a dry run: the first rows, as they would be stored. A new one has no id. */
  preview?: Entity[];
  /** In a dry run: the first updates. */
  changes?: ImportChange[];
}
