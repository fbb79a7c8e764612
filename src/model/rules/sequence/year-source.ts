import type { Declaration } from "../../declare/declaration.ts";
import type { Field } from "../../graph/field.ts";
import { unknownNameMessage } from "../../unknown-name.ts";
import type { SequenceOption } from "../rule-options.ts";

/** The date field that this field holds the year of, if it is a sequence's `year` and has one. */
export function yearSourceOf({ sequences }: Pick<Declaration, "sequences">, name: string): string | undefined {
  return Object.values(sequences).find(({ year }) => year === name)?.yearFrom;
}

/** What is wrong with a sequence's `yearFrom`. It follows the sequence's name in a message. */
export function yearFromMistake(
  { year, yearFrom, timeZone }: SequenceOption,
  fields: readonly Field[],
): string | undefined {
  if (yearFrom === undefined) return undefined;
  if (year === undefined)
    return 'has a yearFrom, so it needs an integer field to store the year in: year: "numberYear".';
  // Postgres computes generated columns and rollups only after it has given the number.
  const dates = fields.filter(
    ({ type, origin, rule }) =>
      ["date", "instant"].includes(type.name) && (origin === "input" || origin === "derived" || rule === "copy"),
  );
  const date = dates.find(({ name }) => name === yearFrom);
  if (!date) {
    const known = dates.map(({ name }) => name);
    return `needs as its yearFrom a date or a timestamp that is not generated or rolled up. ${unknownNameMessage("date field", yearFrom, known)}`;
  }
  return date.type.name === "date" && timeZone !== undefined
    ? `takes its year from the date "${yearFrom}", which is the same in every zone. Remove its timeZone.`
    : undefined;
}
