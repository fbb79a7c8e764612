import { Failure } from "../api/http.ts";
import { timeZone } from "../model/abilities.ts";
import { memberFieldOf } from "../model/model.ts";
import type { Field } from "../model/outline.ts";
import { skippedTimeMessage } from "./zoned-time.ts";

/** What has been typed, by field. A field that hasn't been touched is absent. */
export type Texts = Readonly<Record<string, string>>;

const JSON_NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?(e[+-]?\d+)?$/i;
const WITH_ZONE = /^\s*\d.*\d:\d.*(Z|[+-][\d:]+)\s*$/i;
const JSON_EXAMPLE = '{"size": 2}, [1, 2] or "a text in quotes"';

/** Whether its text is JSON, even where a control spares people the typing of it. */
export const isHeldAsJson = ({ type }: Field): boolean => ["json", "array", "mapped"].includes(type);

/** A value as its control holds it. */
export function textOf(field: Field, value: unknown): string {
  if (value === null || value === undefined) return "";
  return isHeldAsJson(field) ? JSON.stringify(value, null, memberFieldOf(field) ? 0 : 2) : String(value);
}

/** The texts with one more. What the field would hold anyway is no change, and is left out. */
export function withText(texts: Texts, field: Field, text: string, values: Readonly<Record<string, unknown>>): Texts {
  const { [field.name]: _before, ...others } = texts;
  return text === textOf(field, values[field.name]) ? others : { ...others, [field.name]: text };
}

/**
 * The JSON body of these texts. It is put together as text, since parsing would round a long number before the API
 * could refuse it. Whatever else is wrong with a value is the API's to say.
 */
export function bodyOf(fields: readonly Field[], texts: Texts): string {
  const given = fields.flatMap((field) =>
    Object.hasOwn(texts, field.name) ? { field, text: `${texts[field.name]}` } : [],
  );
  const errors = given.flatMap(({ field, text }) => {
    const message = mistakeIn(field, text);
    return message ? { path: field.name, message } : [];
  });
  if (errors.length > 0) throw new Failure({ detail: "A field is not valid.", errors });
  return `{${given.map(({ field, text }) => `${JSON.stringify(field.name)}:${jsonOf(field, text)}`).join()}}`;
}

function mistakeIn(field: Field, text: string): string | undefined {
  if (field.required && text === "") return "Is required.";
  if (field.type === "instant" && text.trim() !== "" && !WITH_ZONE.test(text))
    return skippedTimeMessage(text, timeZone()) ?? "Must be a real date and time, such as 2026-01-31 09:30.";
  if (!isHeldAsJson(field) || text.trim() === "") return undefined;
  if (!isJson(text)) return `Must be valid JSON, such as ${JSON_EXAMPLE}.`;
  const member = memberFieldOf(field);
  const values: unknown[] = member ? JSON.parse(text) : [];
  return values.map((value) => member && mistakeIn(member, textOf(member, value))).find(Boolean);
}

export function jsonOf(field: Field, text: string): string {
  if (field.type === "text" || field.type === "enum")
    return JSON.stringify(text === "" && field.nullable ? null : text);
  const trimmed = text.trim();
  if (trimmed === "") return memberFieldOf(field) && !field.nullable ? "[]" : "null";
  const isNumber = (field.type === "integer" || field.type === "float") && JSON_NUMBER.test(trimmed);
  return isNumber || field.type === "boolean" || isHeldAsJson(field) ? trimmed : JSON.stringify(trimmed);
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}
