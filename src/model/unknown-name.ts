import { quote } from "./problem.ts";

const LONGEST_COMPARED = 64;

/** Says that `name` is not among `known`, which one was probably meant, and what is allowed. */
export function unknownNameMessage(what: string, name: string, known: Iterable<string>): string {
  const names = [...known];
  if (names.length === 0) return `Unknown ${what} ${quote(name)}. None is allowed here.`;
  return `Unknown ${what} ${quote(name)}. Did you mean "${nearest(name, names)}"? Allowed: ${names.join(", ")}.`;
}

function nearest(name: string, names: readonly string[]): string | undefined {
  const typed = name.slice(0, LONGEST_COMPARED).toLowerCase();
  // Relative to the lengths, or a very short name would be near to everything.
  const distances = names.map((other) => editDistance(typed, other.toLowerCase()) / (typed.length + other.length));
  return names[distances.indexOf(Math.min(...distances))];
}

/** Insertions and deletions only, so that swapped and missing letters count for less than unrelated ones. */
function editDistance(a: string, b: string): number {
  let common = new Array<number>(b.length + 1).fill(0);
  for (const letter of a) {
    const next = [0];
    for (let j = 0; j < b.length; j++) {
      next.push(letter === b[j] ? (common[j] ?? 0) + 1 : Math.max(next[j] ?? 0, common[j + 1] ?? 0));
    }
    common = next;
  }
  return a.length + b.length - 2 * (common[b.length] ?? 0);
}
