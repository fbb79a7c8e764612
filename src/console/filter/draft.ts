import type { ExplainedParameter } from "../../routes/me/explain-filters.ts";
import type { Kind } from "../model/outline.ts";
import { joinList, type Parameter } from "./filter-parameters.ts";
import type { Members } from "./list-input.tsx";
import { isNullTest, NOT_NULL, takesList } from "./operators.ts";
import { type Subject, subjectAt, verbatimSubject } from "./subjects.ts";
import { readValue, splitValues, typedFormOf } from "./typed-values.ts";

/** A condition as far as it has been filled in. */
export interface Draft extends Members {
  readonly subject: Subject;
  /** Blank where the subject's path is the parameter's whole name. */
  readonly operator: string;
  /** The upper end, for `between`. */
  readonly until: string;
}

const BLANK = { text: "", until: "", members: [] };

export function newDraft(subject: Subject): Draft {
  const { type, operators } = subject.field;
  return { ...BLANK, subject, operator: type === "text" && operators.includes("contains") ? "contains" : "eq" };
}

/** Any parameter of the address can be edited, also one that the API refuses. */
export function draftOf(kind: Kind, { path, value, comparison }: ExplainedParameter): Draft {
  const subject = comparison && subjectAt(kind, comparison);
  if (!subject) return { ...BLANK, subject: verbatimSubject(path), operator: "", text: value };
  const { operator, values } = comparison;
  if (operator === "null") return { ...BLANK, subject, operator: values[0] === "true" ? operator : NOT_NULL };
  const typed = values.map((one) => typedFormOf(subject.field, one));
  if (takesList(operator) && operator !== "between") return { ...BLANK, subject, operator, members: typed };
  return { ...BLANK, subject, operator, text: typed[0] ?? "", until: typed[1] ?? "" };
}

/** Throws what is wrong with a value. */
export function parameterOf({ subject: { path, field }, operator, text, until, members }: Draft): Parameter {
  if (isNullTest(operator)) return [`${path}.null`, String(operator === "null")];
  const typed =
    operator === "between" ? [text, until] : takesList(operator) ? [...members, ...splitValues(field, text)] : [text];
  if (typed.length === 0 || typed.includes("")) throw new Error("Give a value to compare with.");
  const values = typed.map((one) => readValue(field, one));
  return [operator ? `${path}.${operator}` : path, takesList(operator) ? joinList(values) : values.join()];
}
