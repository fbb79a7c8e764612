import type { Field } from "./outline.ts";

/** `shipCountry` gives "ship country". */
export const wordsOf = (name: string): string =>
  name
    .replace(/([a-z\d])([A-Z])/g, "$1 $2")
    .replace(/[_-]+/g, " ")
    .toLowerCase();

export const headingOf = (name: string): string => wordsOf(name).replace(/^./, (first) => first.toUpperCase());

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
