import { toJsonSchema } from "@valibot/to-json-schema";
import type * as v from "valibot";
import type { Field } from "../../model/graph/field.ts";
import { encodeId } from "../../model/storage/id.ts";
import type { TypeName, ValueType } from "../../model/values/value-type.ts";

/** A part of the document. A member that is `undefined` is left out when it is sent. */
export type DocumentPart = Readonly<Record<string, unknown>>;
export type DocumentParts = Readonly<Record<string, DocumentPart>>;

export const STRING = { type: "string" };
export const INTEGER = { type: "integer" };
export const FLAG = { type: "boolean" };
export const INSTANT = { type: "string", format: "date-time" };

export const schemaRef = (name: string): DocumentPart => ({ $ref: `#/components/schemas/${name}` });
export const listOf = (items: DocumentPart): DocumentPart => ({ type: "array", items });
export const oneOfWords = (words: readonly string[]): DocumentPart => ({ ...STRING, enum: words });

export function objectOf(required: DocumentParts, optional: DocumentParts = {}): DocumentPart {
  const names = Object.keys(required);
  return { type: "object", properties: { ...required, ...optional }, required: names.length > 0 ? names : undefined };
}

/** Makes members of the `bases` required. @hey-api/openapi-ts heeds that only if there are `own` members too. */
export function requiring(bases: readonly DocumentPart[], required: unknown, own: DocumentParts): DocumentPart {
  return { type: "object", allOf: bases, properties: own, required };
}

export function pageOf(member: DocumentPart): DocumentPart {
  return { allOf: [schemaRef("Page"), objectOf({ data: listOf(member) })] };
}

export function orNull(schema: DocumentPart): DocumentPart {
  if (schema.type === undefined || "const" in schema)
    return Object.keys(schema).length === 0 ? schema : { anyOf: [schema, { type: "null" }] };
  const options = schema.enum as unknown[] | undefined;
  return { ...schema, type: [schema.type, "null"].flat(), enum: options && [...options, null] };
}

const WITHOUT_ZONE = ["iso_date_time", "iso_time"];

interface Conversion {
  readonly typeMode?: "input" | "output";
  /** Is given each schema within, and what it was converted to. It may give something else for it. */
  override?(schema: object, converted: DocumentPart): DocumentPart | undefined;
}

/** As much of a Valibot schema as JSON Schema can say. The rest is left out, and so is allowed. */
export function fromValibot(schema: v.GenericSchema, { typeMode = "input", override }: Conversion = {}): DocumentPart {
  const { $schema, $defs, ...converted } = toJsonSchema(schema, {
    target: "draft-2020-12",
    typeMode,
    errorMode: "ignore",
    // A recursive schema would point at `$defs`, which a part of a larger document doesn't have.
    overrideSchema: ({ valibotSchema, jsonSchema }) =>
      jsonSchema.$ref?.startsWith("#/$defs") ? {} : override?.(valibotSchema, { ...jsonSchema }),
    overrideAction: ({ valibotAction: action, jsonSchema, errors }) => {
      // JSON Schema's formats need a time zone, which these refuse.
      if (WITHOUT_ZONE.includes(action.type))
        return {
          ...jsonSchema,
          format: undefined,
          pattern: (action as v.RegexAction<string, undefined>).requirement.source,
        } as never;
      // Without its flags, a pattern would refuse what the server takes.
      const { pattern, ...rest } = jsonSchema;
      return action.type === "regex" && errors ? rest : undefined;
    },
  });
  return converted;
}

const TYPE_SCHEMAS: Readonly<Record<TypeName, (type: ValueType) => DocumentPart>> = {
  text: ({ length }) => ({ ...STRING, maxLength: length }),
  enum: ({ options = [] }) => oneOfWords(options),
  uuid: () => ({ ...STRING, format: "uuid" }),
  id: () => STRING,
  boolean: () => FLAG,
  integer: () => ({ ...INTEGER, format: "int32" }),
  float: () => ({ type: "number" }),
  bigint: () => ({ ...STRING, pattern: "^[+-]?\\d+$", examples: ["1"] }),
  decimal: () => ({ ...STRING, pattern: "^[+-]?\\d+(\\.\\d+)?$", examples: ["1"] }),
  date: () => ({ ...STRING, format: "date" }),
  // JSON Schema's format `time` needs a time zone.
  time: () => ({ ...STRING, pattern: "^\\d\\d:\\d\\d(:\\d\\d(\\.\\d+)?)?$", examples: ["09:30:00"] }),
  instant: () => INSTANT,
  json: () => ({}),
  array: ({ element }) => listOf(element ? outputSchemaOfType(element) : {}),
  mapped: ({ schema }) => fromValibot(schema),
};

/** How a value of this type goes out. */
export function outputSchemaOfType(type: ValueType): DocumentPart {
  return TYPE_SCHEMAS[type.name](type);
}

/** How it may come in. */
export function inputSchemaOfType(type: ValueType): DocumentPart {
  if (type.element) return listOf(inputSchemaOfType(type.element));
  if (type.name === "decimal") return { ...outputSchemaOfType(type), type: ["string", "number"] };
  return type.name === "bigint"
    ? { ...outputSchemaOfType(type), type: ["string", "integer"] }
    : outputSchemaOfType(type);
}

/** Without the declaration's validation, which rows that are older than it need not meet. */
export function shownSchema({ type, nullable, rule }: Field): DocumentPart {
  const schema = nullable ? orNull(outputSchemaOfType(type)) : outputSchemaOfType(type);
  return rule ? { ...schema, description: RULES[rule] } : schema;
}

const RULES = {
  rollup: "Follows the live descendants, without moving `version`. It is left out with `asOf`.",
  sequence: "Given by a sequence that has no gaps.",
  order: "The place in its parent's list, from 1. It shifts without moving `version`, and is left out with `asOf`.",
  copy: "Taken from the referenced entity when the reference is set.",
};

export function inputSchema({ type, schema, nullable, target }: Field): DocumentPart {
  const form: DocumentPart = {
    ...inputSchemaOfType(type),
    ...(target && type.name === "id" && { examples: [encodeId(target().prefix, "1")] }),
  };
  const refined = { ...form, ...fromValibot(schema), ...(form.items !== undefined && { items: form.items }) };
  return nullable ? orNull(withoutImpliedBounds(refined)) : withoutImpliedBounds(refined);
}

/** The format `int32` says as much. */
function withoutImpliedBounds(schema: DocumentPart): DocumentPart {
  const { minimum, maximum } = schema;
  if (schema.format !== "int32") return schema;
  return {
    ...schema,
    minimum: minimum === -(2 ** 31) ? undefined : minimum,
    maximum: maximum === 2 ** 31 - 1 ? undefined : maximum,
  };
}

const SAMPLES: DocumentPart = {
  uuid: "00000000-0000-4000-8000-000000000000",
  email: "name@example.com",
  date: "2026-01-05",
  "date-time": "2026-01-05T10:00:00Z",
  string: "text",
  integer: 1,
  number: 1,
  boolean: true,
  array: [],
};

/** A value to start editing from, with only the members that are required. */
export function minimalExample(schema: DocumentPart): unknown {
  const { examples, enum: options, minimum, format, type, properties, required = [] } = schema;
  const [given] = (examples ?? options ?? []) as unknown[];
  const simple = given ?? (Number(minimum) > 1 ? minimum : (SAMPLES[String(format)] ?? SAMPLES[String(type)]));
  const members = (required as string[]).map((name) => [
    name,
    minimalExample((properties as DocumentParts)[name] ?? {}),
  ]);
  return simple ?? Object.fromEntries(members);
}
