// A spreadsheet runs a cell that starts with one of these signs, and shows one that starts with an apostrophe as text.
// The apostrophe also tells empty text from an empty cell, which is null. Text that merely looks escaped is escaped again,
// so unescaping is exact, and a name such as 's-Hertogenbosch is left alone in both directions.
const NEEDS_APOSTROPHE = /^'*(\s*[=+\-@＝＋－＠]|[\t\r\n]|$)/;
const NEEDS_QUOTES = /[",;\t\r\n]|^\s|\s$/;

export function escapeFormula(text: string): string {
  return NEEDS_APOSTROPHE.test(text) ? `'${text}` : text;
}

export function unescapeFormula(cell: string): string {
  return cell.startsWith("'") && NEEDS_APOSTROPHE.test(cell) ? cell.slice(1) : cell;
}

export function csvLine(cells: readonly string[]): string {
  return `${cells.map((cell) => (NEEDS_QUOTES.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell)).join(",")}\r\n`;
}
