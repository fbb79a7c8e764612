import type { Field } from "./outline.ts";

/** `inProgress`, `in_progress` and `IN_PROGRESS`, but not `EUR`, `kWh`, `en_US` or `x86_64`. */
const JOINED_WORDS = /^[a-z]{2}[a-z\d]*([A-Z][a-z\d]+|_[a-z][a-z\d]*)+$|^[A-Z]+(_[A-Z]+)+$/;

/** `shipCountry` gives "ship country". */
export const wordsOf = (name: string): string =>
  name
    .replace(/([a-z\d])([A-Z])/g, "$1 $2")
    .replace(/[_-]+/g, " ")
    .toLowerCase();

export const headingOf = (name: string): string => wordsOf(name).replace(/^./, (first) => first.toUpperCase());

/** An enum's value, to be read. Unlike a field's name it may be a code, in which every character counts. */
export const wordsOfOption = (option: string): string => (JOINED_WORDS.test(option) ? wordsOf(option) : option);

export function labelOf({ name, target }: Field): string {
  if (!target) return headingOf(name);
  return headingOf(name === "parentId" ? target.slice(target.indexOf(".") + 1) : name.replace(/Id$/, ""));
}

export const countOf = (count: number, one: string, many: string): string =>
  `${count.toLocaleString()} ${wordsOf(count === 1 ? one : many)}`;

/** A long text ends after a whole word, so that no number in it is cut. */
export function shortened(text: string, longest: number): string {
  if (text.length <= longest) return text;
  const start = text.slice(0, longest + 1);
  return `${/^(.+)\s/s.exec(start)?.[1] ?? start.replace(/(?<=\D)\d+$/, "")}…`;
}
