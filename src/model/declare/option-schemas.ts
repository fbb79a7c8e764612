import * as v from "valibot";
import { unknownNameMessage } from "../unknown-name.ts";
import { isRecord } from "../values/json.ts";

// The parts from which each declaration's schema is made. Types refuse the same mistakes, but not in JavaScript, nor
// in an object that was built apart from the call.

type OptionSchema = v.GenericSchema;

export const TEXT = v.string("Must be text.");
export const FLAG = v.boolean("Must be true or false.");
export const FUNCTION = v.function("Must be a function.");
export const VALIBOT_SCHEMA = v.custom(
  (given) => typeof given === "object" && given !== null && "~run" in given,
  "Must be a Valibot schema, such as v.string().",
);

/** An object with only these members. `example` shows one. */
export function optionsOf(
  example: string,
  required: Readonly<Record<string, OptionSchema>>,
  optional: Readonly<Record<string, OptionSchema>> = {},
  what = "option",
): OptionSchema {
  const known = [...Object.keys(required), ...Object.keys(optional)];
  // A member that is present and undefined is absent too.
  const entries = Object.entries(optional).map(([name, schema]) => [name, v.optional(schema)]);
  const wrongForm = `Must be an object, such as ${example}.`;
  const unknownIn = (given: unknown): string | undefined =>
    Object.keys(given as object).find((name) => !known.includes(name));
  return v.pipe(
    v.custom<unknown>((given) => typeof given === "object" && given !== null && !Array.isArray(given), wrongForm),
    v.check(
      (given) => unknownIn(given) === undefined,
      ({ input }) => unknownNameMessage(what, String(unknownIn(input)), known),
    ),
    v.object({ ...required, ...Object.fromEntries(entries) }, `Is required, as in ${example}.`) as OptionSchema,
  );
}

/** An object whose names the application chooses. */
export function recordOf(example: string, member: OptionSchema): OptionSchema {
  return v.pipe(
    v.custom(isRecord, `Must be an object, such as ${example}.`),
    v.record(v.string(), member) as OptionSchema,
  );
}

export function listOf(example: string, member: OptionSchema = TEXT): OptionSchema {
  return v.array(member, `Must be an array, such as ${example}.`);
}

export function oneOf(what: string, known: readonly string[]): OptionSchema {
  return v.picklist(known, ({ input }) => unknownNameMessage(what, String(input), known));
}

/** Unlike a union, this reports what is wrong inside the object. */
export function objectOr(object: OptionSchema, other: OptionSchema): OptionSchema {
  return v.lazy((given) => (isRecord(given) ? object : other));
}

/** One name, or an array of one or more. */
export function oneOrMore(message: string): OptionSchema {
  const isName = (given: unknown): boolean => typeof given === "string";
  return v.custom(
    (given) => isName(given) || (Array.isArray(given) && given.length > 0 && given.every(isName)),
    message,
  );
}

/** The first thing that is wrong with `given`, and where. `at` is the name of `given` itself, if it has one. */
export function optionMistake(schema: OptionSchema, given: unknown, at?: string): string | undefined {
  const [issue] = v.safeParse(schema, given, { abortEarly: true }).issues ?? [];
  if (!issue) return undefined;
  const path = [at, v.getDotPath(issue)].filter(Boolean).join(".");
  return path ? `in "${path}": ${issue.message}` : issue.message;
}
