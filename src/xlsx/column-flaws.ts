import type { ValueType } from "../model/values/value-type.ts";
import { MOST_COLUMNS } from "../transfer/import-file.ts";
import { isSameCurrency } from "../transfer/table/amounts.ts";
import { type Flaw, TOP_RECORDS } from "../transfer/table/table.ts";

/** What a cell can be, though its value doesn't show it. */
const FLAWS = {
  uncomputed: {
    isFault: true,
    message: "Is a formula that has no value yet. Open the file in a spreadsheet, and save it.",
  },
  error: { isFault: true, message: "Is a spreadsheet's error, and no value. Mend the formula." },
  date: {
    accept: "changedText",
    message: "Is a date or a time in the sheet, and may be a code that was taken for one.",
  },
} as const;

/** Of one column. Titles above the header may use up some, and a few currencies are enough to tell. */
const MOST_CURRENCIES = TOP_RECORDS + 8;

/** Notes where each column first has each trait. What that means depends on the field that the column is read as. */
export class ColumnFlaws {
  /** For each column and trait, the first lines that have it. Some may be above the header. */
  readonly #traits = new Map<number, Map<string, number[]>>();
  readonly #currencies = new Map<number, Map<string, number[]>>();

  note(column: number, line: number, trait: keyof typeof FLAWS): void {
    addLine(this.#traits, column, line, trait);
  }

  noteCurrency(column: number, line: number, currency: string): void {
    addLine(this.#currencies, column, line, currency);
  }

  flawsOf(column: number, type: ValueType, below: number): Flaw[] {
    const { name, numeric } = type.shown ?? type;
    const flaws: Flaw[] = firstLines(this.#traits.get(column), below)
      .filter(({ trait }) => trait !== "date" || name === "text")
      .map(({ trait, line }) => ({ line, ...FLAWS[trait as keyof typeof FLAWS] }));
    // A text field gets each amount with its currency.
    const currencies = numeric || type.stored?.numeric ? firstLines(this.#currencies.get(column), below) : [];
    for (const [at, { trait, line }] of currencies.entries()) {
      const other = currencies.slice(0, at).find((earlier) => !isSameCurrency(earlier.trait, trait));
      const message = `Is in ${trait}, but its column is in ${other?.trait}. Convert it to one unit.`;
      if (other) return [...flaws, { line, isFault: true, message }];
    }
    return flaws;
  }
}

function addLine(columns: Map<number, Map<string, number[]>>, column: number, line: number, trait: string): void {
  if (column >= MOST_COLUMNS) return;
  const traits = columns.get(column) ?? new Map<string, number[]>();
  const lines = traits.get(trait) ?? [];
  if (lines.length > TOP_RECORDS || (lines.length === 0 && traits.size >= MOST_CURRENCIES)) return;
  lines.push(line);
  columns.set(column, traits.set(trait, lines));
}

function firstLines(traits: Map<string, number[]> | undefined, below: number): { trait: string; line: number }[] {
  return [...(traits ?? [])]
    .flatMap(([trait, lines]) => {
      const line = lines.find((one) => one > below);
      return line === undefined ? [] : { trait, line };
    })
    .sort((a, b) => a.line - b.line);
}
