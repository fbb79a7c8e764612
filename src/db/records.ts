import type { Cells } from "./statement.ts";

const [QUOTE, COMMA, OPEN, CLOSE] = [34, 44, 40, 41];

/**
 * Reads rows in Postgres's text form of records, `(1,,"two words")`, one after the other. Each run of them ends with a
 * semicolon, and has its own `columns`. That form is cheaper for Postgres to write than JSON, and less than half the size.
 */
export function parseRecords(text: string, columns: readonly (readonly string[])[]): Cells[][] {
  let at = 0;
  const readCell = (): string | null => {
    const start = at;
    if (text.charCodeAt(at) === QUOTE) {
      do at = text.indexOf('"', at + 1) + 1;
      while (at > 0 && text.charCodeAt(at) === QUOTE);
      if (at === 0) throw new Error("A record from the database ends inside a value.");
      const quoted = text.slice(start + 1, at - 1);
      // Most are quoted for a space alone, as every instant is.
      return quoted.includes('"') || quoted.includes("\\") ? quoted.replace(/(["\\])\1/g, "$1") : quoted;
    }
    while (at < text.length && text.charCodeAt(at) !== COMMA && text.charCodeAt(at) !== CLOSE) at += 1;
    return at === start ? null : text.slice(start, at);
  };
  return columns.map((names) => {
    const blank = Object.fromEntries(names.map((name) => [name, null]));
    const rows: Cells[] = [];
    while (text.charCodeAt(at) === OPEN) {
      const row: Record<string, string | null> = { ...blank };
      for (const name of names) {
        at += 1;
        row[name] = readCell();
      }
      at += names.length > 0 ? 1 : 2;
      rows.push(row);
    }
    at += 1;
    return rows;
  });
}
