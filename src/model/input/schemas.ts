import * as v from "valibot";
import { type Field, isRequired, type Values } from "../graph/field.ts";
import { prefixOf } from "../storage/id.ts";
import { isRecord } from "../values/json.ts";
import { idType } from "../values/text.ts";
import type { Schema } from "../values/value-type.ts";

const valueSchemas = new WeakMap<Field, Schema>();

/** The schema of a field's value, null included where the column takes it. */
export function valueSchema(field: Field): Schema {
  const known = valueSchemas.get(field);
  if (known) return known;
  const schema = field.nullable ? v.nullable(field.schema) : v.nonNullable(field.schema, "Must not be null.");
  valueSchemas.set(field, schema);
  return schema;
}

/** Schemas of what a client may send, for forms and routes of the user's own. */
export function buildSchemas(fields: readonly Field[]): { create: Schema; update: Schema } {
  const inputs = fields.filter((field) => field.origin === "input" && !field.hidden && !field.readOnly);
  const objectOf = (required: (field: Field) => boolean): Schema =>
    v.strictObject(
      Object.fromEntries(
        inputs.map((field) => [field.name, required(field) ? valueSchema(field) : v.optional(valueSchema(field))]),
      ),
    );
  return { create: objectOf(isRequired), update: objectOf(() => false) };
}

/** What marks the schema of an entity's row or id, so that OpenAPI, the console and batches know it. */
export interface EntityMark {
  readonly "~entity"?: { readonly prefix: string; readonly part: "row" | "id" };
}

/** Whether an object has the stamps of an entity. One that merely names an entity doesn't. */
export const isWholeRow = (value: Readonly<Values>): boolean => "version" in value && "createdAt" in value;

interface Named {
  readonly name: string;
  readonly prefix: string;
}

export function rowSchema({ name, prefix }: Named): Schema & EntityMark {
  const isRow = (given: unknown): boolean => isRecord(given) && prefixOf(given.id) === prefix && isWholeRow(given);
  return { ...v.custom(isRow, `Must be a whole ${name}.`), "~entity": { prefix, part: "row" } };
}

export function idSchema(kind: Named): Schema & EntityMark {
  // The converter to JSON Schema would look only at the items of a `pipe`, and so miss the mark.
  const { pipe: _pipe, ...schema }: Schema & { pipe?: unknown } = idType(() => kind).schema;
  return { ...schema, "~entity": { prefix: kind.prefix, part: "id" } };
}
