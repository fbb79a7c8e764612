import { prefixOf } from "../../model/storage/id.ts";
import { splitAmount } from "./amounts.ts";
import { NUMBERS } from "./numbers.ts";
import { type Cell, filledCells, type TableRecord, unformatted } from "./table.ts";

const LABEL =
  /^\W*((grand|sub)[ -]?)?(tota(l|ls|le|al|lt|ux)|sum|summe|suma|somme|somma|gesamt\w*|razem|итого|合計|合计)(?![\p{L}\p{N}])/iu;

/** A cell with nothing but the word, unlike "Total Foods Ltd". */
const BARE_LABEL = new RegExp(`${LABEL.source}[\\s:.*]*$`, "iu");

const hasLabel = ({ cells }: TableRecord): boolean =>
  cells.some((cell) => typeof cell === "string" && LABEL.test(cell));

/** Is shown each row of a file, and keeps those that may be totals: the last, and the first and the last to say "Total". */
export class TotalsFinder {
  readonly #prefix: string;
  #last: Candidate | undefined;
  readonly #labelled: Candidate[] = [];

  /** `prefix` starts the ids of the kind that is imported. */
  constructor(prefix: string) {
    this.#prefix = prefix;
  }

  see(row: TableRecord): void {
    this.#last = { row, previous: this.#last?.row };
    if (hasLabel(row)) this.#labelled[Math.min(this.#labelled.length, 1)] = this.#last;
  }

  /** The lines of the rows of totals. `body` reads the file's rows again. */
  lines(body: () => Iterable<TableRecord>): number[] {
    return [...new Set([...this.#labelled, this.#last ?? []].flat())].flatMap(({ row, previous }) => {
      // A row that starts with an entity's id comes from an export.
      const isEntity = prefixOf(row.cells[0]) === this.#prefix;
      if (!previous || isEntity) return [];
      // A total need not be the sum of the rows: they may be rounded, or filtered.
      return (row === this.#last?.row && isPlainTotal(row)) || isRowOfTotals(row, previous, body) ? row.line : [];
    });
  }
}

interface Candidate {
  readonly row: TableRecord;
  readonly previous: TableRecord | undefined;
}

function isPlainTotal({ cells }: TableRecord): boolean {
  const isNumber = (cell: Cell): boolean => NUMBERS.conventions.some((convention) => numberIn(cell, convention) !== 0);
  return cells.some((cell) => typeof cell === "string" && BARE_LABEL.test(cell)) && cells.some(isNumber);
}

/** Whether a row has the sum of a column above it, and says "Total" or leaves cells empty. */
function isRowOfTotals(row: TableRecord, previous: TableRecord, body: () => Iterable<TableRecord>): boolean {
  const isLabelled = hasLabel(row);
  if (!isLabelled && filledCells(row) >= filledCells(previous)) return false;
  const claims = row.cells.flatMap((cell, at) =>
    NUMBERS.conventions.flatMap((convention) => {
      const total = numberIn(cell, convention);
      return total ? { at, convention, total, sum: 0, terms: 0 } : [];
    }),
  );
  for (const { line, cells } of claims.length > 0 ? body() : []) {
    if (line >= row.line) break;
    for (const claim of claims) {
      const term = numberIn(cells[claim.at] ?? "", claim.convention);
      claim.sum += term;
      if (term) claim.terms++;
    }
  }
  return claims.some(({ total, sum, terms }) => (isLabelled || terms > 1) && Math.abs(total - sum) < 0.0051);
}

function numberIn(cell: Cell, convention: string): number {
  const value = unformatted(cell);
  return typeof value === "number" ? value : Number(NUMBERS.read(splitAmount(value).number, convention) ?? 0);
}
