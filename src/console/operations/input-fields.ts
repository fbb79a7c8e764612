import type { TypeOutline } from "../../openapi/outline/outline-types.ts";
import { bodyOf, type Texts, textOf } from "../form/typed-texts.ts";
import type { Field, Kind, Row } from "../model/outline.ts";

/** A member of an operation's or an action's input, described as a field so that a field's control can edit it. */
export interface InputField extends Field {
  /** The input must have this member, even as null or an empty list. */
  readonly isAlwaysSent: boolean;
  readonly hint?: string | undefined;
}

/** The parts of a JSON Schema that choose a control. */
interface Schema {
  readonly type?: string | readonly string[];
  readonly format?: string;
  readonly enum?: readonly unknown[];
  readonly const?: unknown;
  readonly anyOf?: readonly Schema[];
  readonly items?: Schema;
  readonly properties?: Readonly<Record<string, Schema>>;
  readonly required?: readonly string[];
  readonly default?: unknown;
  readonly description?: string;
  readonly "x-kind"?: string;
}

const BY_FORMAT: Readonly<Record<string, Field["type"]>> = { date: "date", "date-time": "instant", uuid: "uuid" };
const BY_TYPE: Readonly<Record<string, Field["type"]>> = { integer: "integer", number: "float", boolean: "boolean" };
const NOT_STORED = { origin: "input", readOnly: false, searchable: false, unique: false, operators: [] } as const;

/** The fields of an operation's form, from the JSON Schema of its input. */
export function fieldsOfInput({ properties = {}, required = [] }: Schema): InputField[] {
  return Object.entries(properties).map(([name, schema]) => {
    const type = typeOf(schema);
    const isAlwaysSent = required.includes(name);
    const hasDefault = schema.default !== undefined;
    // An optional member needs the blank choice too, which leaves it out.
    const nullable = takesNull(schema) || (!isAlwaysSent && !hasDefault);
    return {
      ...{ ...NOT_STORED, ...type, name, nullable, hasDefault, isAlwaysSent },
      required: isAlwaysSent && !nullable && type.type !== "array",
      default: schema.default,
      hint: schema.description ?? schema.anyOf?.[0]?.description,
      schema: { ...schema },
    };
  });
}

/** The fields that a lifecycle action sets. With `row`, each starts with the value that the entity has. */
export function fieldsOfAction({ fields, lifecycle }: Kind, action: string, row?: Row): InputField[] {
  const { input = [], requiredInput = [] } = lifecycle?.actions[action] ?? {};
  return input.flatMap((name) => {
    const field = fields.find((one) => one.name === name);
    if (!field) return [];
    const required = requiredInput.some((one) => one === name);
    return { ...field, required, isAlwaysSent: required, nullable: field.nullable && !required, default: row?.[name] };
  });
}

export const textIn = (texts: Texts, field: InputField): string => texts[field.name] ?? textOf(field, field.default);

/** The input as JSON. An optional member is left out if it is as it began, or if it is blank and can't be. */
export function inputOf(fields: readonly InputField[], texts: Texts): string {
  const sent = fields.filter((field) => {
    const text = textIn(texts, field);
    const hasValue = text.trim() !== "" || field.nullable || field.type === "text";
    return field.isAlwaysSent || (hasValue && text !== textOf(field, field.default));
  });
  return bodyOf(sent, Object.fromEntries(sent.map((field) => [field.name, textIn(texts, field)])));
}

function takesNull({ type, enum: options, anyOf = [] }: Schema): boolean {
  return [type].flat().includes("null") || options?.includes(null) || anyOf.some(takesNull);
}

/** Whatever has no control of its own is typed as JSON. */
function typeOf(schema: Schema): TypeOutline & Pick<Field, "target"> {
  const ways = schema.anyOf?.filter(({ type }) => type !== "null") ?? [schema];
  const [first = {}] = ways;
  if (ways.length === 1 && first !== schema) return typeOf(first);
  const choices = ways.map((way) => ("const" in way ? [way.const] : way.enum));
  const options = choices.every(Boolean) ? choices.flat().filter((option) => option !== null) : [];
  if (options.length > 0) {
    if (options.every((option) => typeof option === "string")) return { type: "enum", options };
    if (options.every((option) => typeof option === "number")) return { type: "float", options: options.map(String) };
  }
  const [type, ...others] = [schema.type ?? []].flat().filter((one) => one !== "null");
  if (type === undefined || others.length > 0) return { type: "json" };
  if (schema["x-kind"]) return { type: "id", target: schema["x-kind"] };
  if (type === "string") return { type: BY_FORMAT[schema.format ?? ""] ?? "text" };
  if (type === "array") return { type: "array", element: typeOf(schema.items ?? {}) };
  return { type: BY_TYPE[type] ?? "json" };
}
