import { quote } from "../../model/problem.ts";
import { nearest, unknownNameMessage } from "../../model/unknown-name.ts";
import { type Headings, type Meaning, mappingExample } from "../import/headings.ts";
import type { ImportChoice } from "../import/import-types.ts";
import type { Warnings } from "../import/warnings.ts";
import { isCurrency } from "./amounts.ts";

// What can be wrong with a heading, or with the name of a JSON member, and the ways to get past it.

export interface HeadingError {
  readonly message: string;
  readonly choices: readonly ImportChoice[];
}

/** Offers to map the heading to each of `names`, or to skip it. */
export function mappingError(
  heading: string,
  message: string,
  names: readonly (string | undefined)[] = [],
): HeadingError {
  const targets = [...names.filter((name) => name !== undefined), null];
  return { message, choices: targets.map((name) => mappingChoice(heading, name)) };
}

export function mappingChoice(heading: string, name: string | null): ImportChoice {
  return { parameters: { columns: { [heading]: name } } };
}

/** The choice maps both headings, because a mapping of one would also match another that is spelled much like it. */
export function sameField(heading: string, first: string, name: string): HeadingError {
  return {
    message: `Names the same field as the column ${quote(first)}.`,
    choices: [{ parameters: { columns: { [first]: name, [heading]: null } } }],
  };
}

export function unknownColumn(headings: Headings, heading: string): HeadingError {
  const unknown = unknownNameMessage("column", heading, headings.writable);
  const { message, choices } = mappingError(
    heading,
    `${unknown} Map it to one of those or to null, as in ${mappingExample(heading)}, or add unknownColumns=skip.`,
    [nearest(heading, headings.writable)],
  );
  return { message, choices: [...choices, { parameters: { unknownColumns: "skip" } }] };
}

/** Nothing converts between units, so a heading such as `Freight (cents)` must be confirmed. */
export function doubtUnit(heading: string, { name, field, remark }: Meaning, line: number, warnings: Warnings): void {
  if (!field || !remark || isCurrency(remark)) return;
  const message = `Would be stored in ${name} as it is, with no regard to ${quote(remark)}.`;
  warnings.doubt("unitInHeading", { line, column: heading, message });
}
