import { quote } from "./problem.ts";

const LONGEST_COMPARED = 64;
/** The share of two names' letters that may differ, if one is to be offered for the other. */
const FARTHEST = 1 / 3;

/** Says that `name` is not among `known`, which one was probably meant if one is near, and what is allowed. */
export function unknownNameMessage(what: string, name: string, known: Iterable<string>): string {
  const names = [...known];
  if (names.length === 0) return `Unknown ${what} ${quote(name)}. None is allowed here.`;
  const meant = nearest(name, names);
  return `Unknown ${what} ${quote(name)}.${meant ? ` Did you mean "${meant}"?` : ""} Allowed: ${names.join(", ")}.`;
}

/** The name that was probably meant, if one is near. */
export function nearest(name: string, names: readonly string[]): string | undefined {
  const typed = lettersOf(name.slice(0, LONGEST_COMPARED));
  // Relative to the lengths, or a very short name would be near to everything.
  const distanceTo = (other: string): number => editDistance(typed, other) / (typed.length + other.length);
  // `sales.order` is near to `ordre` too.
  const distances = names
    .map(lettersOf)
    .map((other) => Math.min(distanceTo(other), distanceTo(other.replace(/.*\./, ""))));
  const least = Math.min(...distances);
  return least <= FARTHEST ? names[distances.indexOf(least)] : undefined;
}

const lettersOf = (name: string): string => name.toLowerCase().replace(/[\s_-]|\.\*$/g, "");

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
