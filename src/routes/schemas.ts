import * as v from "valibot";
import { LIMITS } from "../model/limits.ts";
import { storableText } from "../model/values/text.ts";
import type { Schema } from "../model/values/value-type.ts";
import { type DocumentPart, fromValibot } from "../openapi/schemas/json-schema.ts";
import { wholeNumber } from "../query/options.ts";

// What the schemas of several routes share. Their types are inferred, since the client's types come from them.

export const TEXT = storableText as v.GenericSchema<string>;

export const integer = () => v.pipe(v.number(), v.integer());
export const instant = () => v.pipe(v.string(), v.isoTimestamp());

export const noted = <S extends v.GenericSchema>(description: string, schema: S) =>
  v.pipe(schema, v.description(description));

/** For a schema that checks in code. `form` gives its JSON Schema, and `Sent` is the type that the client takes. */
export function sentAs<Sent, Output>(form: DocumentPart, schema: Schema<Output>): v.GenericSchema<Sent, Output> {
  return v.pipe(v.unknown(), v.metadata(form), schema) as v.GenericSchema<Sent, Output>;
}

/** The length is checked first, so that the members of an overlong list are not. */
export function boundedList(
  member: Schema<string>,
  most: number,
  message: string,
): v.GenericSchema<readonly string[], string[]> {
  const bounded = v.pipe(v.array(v.unknown(), message), v.minLength(1, message), v.maxLength(most, message));
  return sentAs({ ...fromValibot(bounded), items: fromValibot(member) }, v.pipe(bounded, v.array(member)));
}

export const nameSchema = () =>
  v.pipe(TEXT, v.regex(/\S/, "Must not be blank."), v.maxLength(200, "Must be at most 200 characters long."));

export const paging = () => ({
  limit: v.optional(
    noted(
      `The size of a page: ${LIMITS.defaultPageSize} unless given.`,
      wholeNumber(1, LIMITS.pageSize) as v.GenericSchema<number>,
    ),
  ),
  cursor: v.optional(noted("The `next` of the page before.", v.string())),
});

export const pageOf = <Member extends v.GenericSchema>(member: Member) =>
  v.object({
    data: v.array(member),
    next: noted("The `cursor` of the next page, or null on the last.", v.nullable(v.string())),
  });

export const kindsParameter = () => ({
  kinds: v.optional(noted("Only the changes to these kinds, such as `order`.", v.array(v.string()))),
});

export const changeMembers = () => ({
  version: integer(),
  action: v.picklist(["create", "update", "delete", "restore"]),
  at: instant(),
  by: v.string(),
});
