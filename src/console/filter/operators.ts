import type { Field } from "../model/outline.ts";
import { wordsOf } from "../model/words.ts";
import type { Choice } from "../ui/select.tsx";

const WORDS: Readonly<Record<string, string>> = {
  eq: "is",
  ne: "is not",
  gt: "is above",
  gte: "is at least",
  lt: "is below",
  lte: "is at most",
  between: "is between",
  in: "is one of",
  nin: "is none of",
  ieq: "is, in any case,",
  null: "is empty",
  under: "is or is beneath",
  over: "is or is above",
};

/** The operators whose operand is one value of the field. */
export const COMPARISONS = ["eq", "ne", "gt", "gte", "lt", "lte"];
/** The console's name for `null=false`. */
export const NOT_NULL = "!null";

/** The operators whose operand is one entity of a tree. */
export const isTreeTest = (operator: string): boolean => operator === "under" || operator === "over";

export const takesList = (operator: string): boolean => ["between", "in", "nin"].includes(operator);

export const isNullTest = (operator: string): boolean => operator === "null" || operator === NOT_NULL;

export const wordsOfOperator = (name: string): string =>
  Object.hasOwn(WORDS, name) ? String(WORDS[name]) : wordsOf(name);

export function operatorChoices({ operators, nullable }: Field): Choice[] {
  return operators.flatMap((name): Choice[] => {
    const choice: Choice = [name, wordsOfOperator(name)];
    if (name !== "null") return [choice];
    return nullable ? [choice, [NOT_NULL, "is not empty"]] : [];
  });
}
