import type * as v from "valibot";
import type { Kind } from "../../model/graph/kind.ts";
import { type Model, qualifiedName } from "../../model/graph/model.ts";
import type { EntityMark } from "../../model/input/schemas.ts";
import { encodeId } from "../../model/storage/id.ts";
import { kindRef, withDefaultInWords } from "./entity-schemas.ts";
import { type DocumentPart, type DocumentParts, fromValibot, orNull, STRING } from "./json-schema.ts";

// The JSON Schemas of what the application's commands and queries take and give.

const ANY_ENTITY = { type: "object" };

/** For the outline. It refers to no other schema, and an id names its kind in `x-kind`. */
export function formSchema(model: Model, schema: v.GenericSchema): DocumentPart {
  return fromValibot(schema, { override: (part, converted) => withEntities(model, part, converted, () => ANY_ENTITY) });
}

/** For an operation of the document. An entity in it refers to the schema of its kind. */
export function declaredSchema(model: Model, schema: v.GenericSchema, typeMode: "input" | "output"): DocumentPart {
  return fromValibot(schema, {
    typeMode,
    override: (part, converted) => {
      if (!("default" in converted)) return withEntities(model, part, converted, kindRef);
      const { default: value, ...rest } = withEntities(model, part, converted, kindRef) ?? converted;
      return withDefaultInWords(rest, value);
    },
  });
}

function withEntities(
  { kinds }: Model,
  part: object,
  converted: DocumentPart,
  rowSchemaOf: (kind: Kind) => DocumentPart,
): DocumentPart | undefined {
  const mark = (part as EntityMark)["~entity"];
  if (!mark) return withNullInType(converted);
  const kind = kinds.find(({ prefix }) => prefix === mark.prefix);
  if (mark.part === "row") return kind ? rowSchemaOf(kind) : ANY_ENTITY;
  const { description } = converted;
  return { ...STRING, description, examples: [encodeId(mark.prefix, "1")], "x-kind": kind && qualifiedName(kind) };
}

/** Writes "a string, or null" as the schemas of fields do. */
function withNullInType({ anyOf = [], ...rest }: DocumentPart): DocumentPart | undefined {
  const [value, other, ...more] = anyOf as DocumentParts[string][];
  return value?.type && other?.type === "null" && more.length === 0 ? { ...orNull(value), ...rest } : undefined;
}
