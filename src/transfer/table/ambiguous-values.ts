import { quote } from "../../model/problem.ts";
import { InvalidValue } from "../../model/values/value-type.ts";
import type { ImportChoice } from "../import/import-types.ts";

/** A cell that a parameter of the import would make readable. */
export class UnsettledValue extends InvalidValue {
  readonly choices: readonly ImportChoice[];

  constructor(message: string, choices: readonly ImportChoice[]) {
    super(message);
    this.choices = choices;
  }
}

/** A way of writing values that differs between countries, so that some text means one thing here and another there. */
export interface Notation {
  /** The query parameter that names one of the conventions. */
  readonly parameter: "decimal" | "dateOrder";
  readonly conventions: readonly string[];
  /** The value in the API's own form, if the text is one under this convention. */
  read(text: string, convention: string): string | undefined;
}

/** How a column's convention is found. */
export interface Evidence {
  /** The only one that is tried. */
  readonly stated: string | undefined;
  /** The convention that holds for a text, unless a cell speaks against it. */
  readonly preferred?: ((text: string) => string | undefined) | undefined;
  /** Has every cell of the column passed to `inspect`, unless that has been done. */
  inspectAll(): void;
}

/** Reads one column. Its cells follow one convention, so any that only one can read settles the others. */
export class ColumnNotation {
  readonly #notation: Notation;
  readonly #evidence: Evidence;
  #fitting: readonly string[];

  constructor(notation: Notation, evidence: Evidence) {
    this.#notation = notation;
    this.#evidence = evidence;
    this.#fitting = evidence.stated ? [evidence.stated] : notation.conventions;
  }

  inspect(text: string): void {
    if (this.#evidence.stated) return;
    const { conventions, read } = this.#notation;
    const fitting = this.#fitting.filter((convention) => read(text, convention) !== undefined);
    // A cell that no convention reads is an error of its own, and no evidence.
    if (fitting.length > 0 || conventions.some((other) => read(text, other) !== undefined)) this.#fitting = fitting;
  }

  /** Gives nothing for text that isn't a value at all. Only a cell that is in doubt has the others looked at. */
  read(text: string): string | InvalidValue | undefined {
    const value = this.#readBy(this.#fitting, text);
    if (!(value instanceof InvalidValue)) return value;
    this.#evidence.inspectAll();
    const preferred = this.#fitting.filter((convention) => convention === this.#evidence.preferred?.(text));
    return this.#readBy(preferred.length > 0 ? preferred : this.#fitting, text);
  }

  #readBy(fitting: readonly string[], text: string): string | InvalidValue | undefined {
    const { parameter, conventions, read } = this.#notation;
    const tried = fitting.length > 0 ? fitting : conventions;
    const readings = tried.map((convention) => read(text, convention));
    const first = readings.find((value) => value !== undefined);
    if (readings.every((value) => value === undefined || value === first)) return first;
    const options = tried.flatMap((convention, at) => (readings[at] ? { convention, reading: readings[at] } : []));
    const listed = options.map(({ convention, reading }) => `${reading} (${parameter}=${convention})`).join(" or ");
    return new UnsettledValue(
      `${quote(text)} could be ${listed}. Add the parameter that says which.`,
      options.map(({ convention, reading }) => ({ parameters: { [parameter]: convention }, reading })),
    );
  }
}
