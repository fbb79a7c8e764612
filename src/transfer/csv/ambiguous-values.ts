import { quote } from "../../model/problem.ts";
import { InvalidValue } from "../../model/values/value-type.ts";

/** A way of writing values that differs between countries, so that some text means one thing here and another there. */
export interface Notation {
  /** The query parameter that names one of the conventions. */
  readonly parameter: string;
  readonly conventions: readonly string[];
  /** The value in the API's own form, if the text is one under this convention. */
  read(text: string, convention: string): string | undefined;
}

/** Reads one column. Its cells follow one convention, so any that only one can read settles the others. */
export class ColumnNotation {
  readonly #notation: Notation;
  readonly #stated: string | undefined;
  readonly #preferred: string | undefined;
  #fitting: readonly string[];

  /** A `stated` convention is the only one tried. A `preferred` one holds unless a cell speaks against it. */
  constructor(notation: Notation, stated: string | undefined, preferred?: string) {
    this.#notation = notation;
    this.#stated = stated;
    this.#preferred = preferred;
    this.#fitting = stated ? [stated] : notation.conventions;
  }

  /** Must be shown every cell before any is read. */
  inspect(text: string): void {
    if (this.#stated) return;
    const { conventions, read } = this.#notation;
    const fitting = this.#fitting.filter((convention) => read(text, convention) !== undefined);
    // A cell that no convention reads is an error of its own, and no evidence.
    if (fitting.length > 0 || conventions.some((other) => read(text, other) !== undefined)) this.#fitting = fitting;
  }

  /** Gives nothing for text that isn't a value at all. */
  read(text: string): string | InvalidValue | undefined {
    const { parameter, conventions, read } = this.#notation;
    const preferred = this.#fitting.filter((convention) => convention === this.#preferred);
    const tried = [preferred, this.#fitting].find((some) => some.length > 0) ?? conventions;
    const readings = tried.map((convention) => read(text, convention));
    const first = readings.find((value) => value !== undefined);
    if (readings.every((value) => value === undefined || value === first)) return first;
    const choices = readings.flatMap((value, at) => (value ? `${value} (${parameter}=${tried[at]})` : []));
    return new InvalidValue(`${quote(text)} could be ${choices.join(" or ")}. Add the parameter that says which.`);
  }
}
