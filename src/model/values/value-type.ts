import * as v from "valibot";

export const TYPE_NAMES = [
  "text",
  "enum",
  "uuid",
  "id",
  "boolean",
  "integer",
  "float",
  "bigint",
  "decimal",
  "date",
  "time",
  "instant",
  "json",
  "array",
  // A field that a version of the API converts.
  "mapped",
] as const;

export type TypeName = (typeof TYPE_NAMES)[number];

export type Schema<Output = unknown> = v.GenericSchema<unknown, Output>;

/**
 * Everything that differs between column types. A value has one form in repositories, HTTP and history: plain JSON,
 * with strings for whatever a JSON number can't hold exactly.
 */
export interface ValueType {
  readonly name: TypeName;
  /** The SQL type of a parameter. It has no length or scale, because a cast to one would cut or round. */
  readonly sql: string;
  /** Accepts what the column can store, and gives its one form. */
  readonly schema: Schema;
  /** Accepts what the column can be compared with, where that is more than it can store. */
  readonly operand?: Schema;
  /** Set where values can be added up. */
  readonly numeric?: { readonly scale: number };
  /** The most digits of a decimal, and the most characters of a text, where the column says. */
  readonly precision?: number | undefined;
  readonly length?: number;
  /** The values of an enum. */
  readonly options?: readonly string[];
  /** The type of an array's members. */
  readonly element?: ValueType;
  /** The two types that a mapped one converts between. */
  readonly stored?: ValueType;
  readonly shown?: ValueType;
  /** Where Postgres takes different texts for equal, this gives the same one for all of them. */
  normalize?(text: string): string;
  /** Reads a value from a URL. Text that it can't read is passed on, for the schema to refuse. */
  fromText(text: string): unknown;
  /** From Postgres's text form. */
  decode(text: string): unknown;
  /** To Postgres's text form. */
  encode(value: unknown): string;
}

/** Text that is the same for two values just where a unique index takes them for equal. */
export function equalityKey({ normalize }: ValueType, value: unknown): string {
  return JSON.stringify(normalize && typeof value === "string" ? normalize(value) : value);
}

/** The conversions of a type whose values are the same string everywhere. */
export const VERBATIM: Pick<ValueType, "fromText" | "decode" | "encode"> = {
  fromText: (text) => text,
  decode: (text) => text,
  encode: String,
};

/** What a parser returns in place of a value that it refuses. */
export class InvalidValue {
  readonly message: string;

  constructor(message: string) {
    this.message = message;
  }
}

/** A schema for values that take more than a pattern to check. */
export function schemaFrom<Output>(read: (input: unknown) => Output | InvalidValue): Schema<Output> {
  return v.pipe(
    v.unknown(),
    v.rawTransform(({ dataset, addIssue, NEVER }) => {
      const output = read(dataset.value);
      if (!(output instanceof InvalidValue)) return output;
      addIssue({ message: output.message });
      return NEVER;
    }),
  );
}
