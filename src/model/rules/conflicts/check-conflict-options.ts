import { unknownNameInOption } from "../../declare/check-field-options.ts";
import { type Declaration, declarationError } from "../../declare/declaration.ts";
import type { Field } from "../../graph/field.ts";
import type { OverlapOption } from "./conflict-options.ts";

/** Checks the fields that the options name. Each `where` is checked with the model. */
export function checkConflictOptions(declaration: Declaration, fields: readonly Field[]): void {
  const { uniqueOptions, noOverlap, constraints } = declaration;
  const own = fields.filter(({ name, origin }) => name !== "id" && origin !== "stamp");
  const settled = own.filter(({ rule }) => rule !== "rollup");
  const unique = uniqueOptions.flatMap((option) => option.fields);
  const reported = Object.values(constraints).flatMap(({ field }) => field ?? []);
  const mistake =
    unknownNameInOption("unique", "column that is not rolled up", unique, namesOf(settled)) ??
    noOverlap.map((option) => overlapMistake(option, settled)).find((one) => one) ??
    unknownNameInOption("constraints", "column", reported, namesOf(own));
  if (mistake) throw declarationError(declaration.name, mistake);
}

const namesOf = (fields: readonly Field[]): string[] => fields.map(({ name }) => name);

function overlapMistake({ per, from, to }: OverlapOption, fields: readonly Field[]): string | undefined {
  const moments = fields.filter(({ type }) => type.name === "date" || type.name === "instant");
  const comparable = fields.filter(({ type }) => type.name !== "json" && type.name !== "array");
  const [start, end] = [from, to].map((name) => moments.find((field) => field.name === name));
  const mistake =
    unknownNameInOption("noOverlap", "date or timestamp column", [from, to], namesOf(moments)) ??
    unknownNameInOption("noOverlap", "column to group by", [per ?? []].flat(), namesOf(comparable));
  if (mistake || (start !== end && start?.type.sql === end?.type.sql)) return mistake;
  return `in "noOverlap": "${from}" and "${to}" must be two columns of one type: both dates, or both timestamps with the same withTimezone.`;
}
