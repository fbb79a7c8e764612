import { offers } from "../../model/declare/operations.ts";
import { type Field, isComputed, isRequired } from "../../model/graph/field.ts";
import type { Kind } from "../../model/graph/kind.ts";
import { qualifiedName } from "../../model/graph/model.ts";
import { LIMITS } from "../../model/limits.ts";
import {
  type DocumentPart,
  type DocumentParts,
  INTEGER,
  inputSchema,
  inputSchemaOfType,
  listOf,
  minimalExample,
  objectOf,
  oneOfWords,
  orNull,
  outputSchemaOfType,
  STRING,
  schemaRef,
  shownSchema,
} from "./json-schema.ts";

type Role = "view" | "blank" | "create" | "replace" | "patch" | "changes" | "conditions";

/** No name holds a dot, so these can't collide with each other or with the library's own. */
export function kindRef(kind: Kind, role?: Role): DocumentPart {
  return schemaRef(role ? `${qualifiedName(kind)}.${role}` : qualifiedName(kind));
}

export const isWritable = (field: Field): boolean => field.origin === "input" && !field.readOnly;

/** The default, where it is the same every time and is not computed by Postgres. */
export function constantDefault(field: Field): unknown {
  const value = field.fixedDefault === undefined ? undefined : field.default?.();
  if (isComputed(value) || value === undefined) return undefined;
  return value === null || !field.conversion ? value : field.conversion.show(value);
}

export function schemasByField(fields: Iterable<Field>, schemaOf: (field: Field) => DocumentPart): DocumentParts {
  return Object.fromEntries(Array.from(fields, (field) => [field.name, schemaOf(field)]));
}

export function entitySchemas(kind: Kind): DocumentParts {
  const name = qualifiedName(kind);
  const fields = [...kind.fields.values()];
  const blank = fields.filter((field) => field.origin === "input" || field.name === "parentId");
  const recorded = fields.filter(({ origin }) => origin !== "key" && origin !== "stamp");
  return {
    [name]: wholeEntitySchema(kind),
    [`${name}.view`]: readSchema(kind),
    [`${name}.blank`]: objectOf({}, schemasByField(blank, anyOrNull)),
    [`${name}.create`]: createSchema(kind),
    [`${name}.replace`]: withRequired(kind, VERSION),
    [`${name}.patch`]: {
      ...objectOf({}, { ...schemasByField(fields.filter(isWritable), patchSchema), ...VERSION }),
      examples: [{}],
    },
    [`${name}.changes`]: objectOf(
      {},
      schemasByField(recorded, (field) => objectOf({ from: anyOrNull(field), to: anyOrNull(field) })),
    ),
  };
}

const VERSION = { version: { ...INTEGER, description: "If it is given and is not the current one, 409." } };
const anyOrNull = ({ type }: Field): DocumentPart => orNull(outputSchemaOfType(type));
const isDeletionStamp = ({ origin, nullable }: Field): boolean => origin === "stamp" && nullable;

function members(kind: Kind): { always: DocumentParts; ifDeleted: DocumentParts } {
  const fields = [...kind.fields.values()];
  const actions = kind.lifecycle && {
    actions: { ...listOf(oneOfWords(Object.keys(kind.lifecycle.actions))), description: "Those allowed now." },
  };
  const always = fields.filter((field) => !isDeletionStamp(field));
  return {
    always: { ...schemasByField(always, shownSchema), ...actions },
    ifDeleted: schemasByField(fields.filter(isDeletionStamp), ({ type }) => outputSchemaOfType(type)),
  };
}

function wholeEntitySchema(kind: Kind): DocumentPart {
  const { always, ifDeleted } = members(kind);
  const children = kind.children.map((child) => [child.plural, listOf(kindRef(child))]);
  return {
    ...objectOf(always, { ...ifDeleted, ...Object.fromEntries(children) }),
    description: "Every field. A new entity also has the children that were given inline.",
  };
}

function readSchema(kind: Kind): DocumentPart {
  const { always, ifDeleted } = members(kind);
  const { id = STRING, ...others } = always;
  const included = [...kind.relations.values()].map(({ name, type, target }) => [
    name,
    (type === "children" ? listOf : orNull)(kindRef(target, "view")),
  ]);
  const truncated = { ...listOf(STRING), description: `The included lists that were cut at ${LIMITS.includedList}.` };
  return {
    ...objectOf(
      { id },
      { ...others, ...ifDeleted, ...Object.fromEntries(included), ...(kind.children.length > 0 && { truncated }) },
    ),
    description: "Every field, unless `fields` names some, and the relations that `include` names.",
  };
}

function createSchema(kind: Kind): DocumentPart {
  const children = kind.children
    .filter((child) => offers(child, "create"))
    .map((child) => [child.plural, manyOf(kindRef(child, "create"))]);
  const parentId = { ...STRING, description: "Needed unless the path names the parent, or this is inline in it." };
  return withRequired(kind, { ...(kind.parent && { parentId }), ...Object.fromEntries(children) });
}

export function manyOf(entity: DocumentPart): DocumentPart {
  return { ...listOf(entity), maxItems: LIMITS.entitiesPerArray };
}

function withRequired(kind: Kind, more: DocumentParts): DocumentPart {
  const writable = [...kind.fields.values()].filter(isWritable);
  const optional = schemasByField(
    writable.filter((field) => !isRequired(field)),
    (field) => ({ ...inputSchema(field), default: constantDefault(field) }),
  );
  const required = objectOf(schemasByField(writable.filter(isRequired), inputSchema), { ...optional, ...more });
  // A caller would otherwise make one up with every field, and with ids of nothing.
  return { ...required, examples: [minimalExample(required)] };
}

/** An object is merged into what is stored, so it need not meet the field's validation by itself. */
function patchSchema(field: Field): DocumentPart {
  return field.type.name === "json" ? {} : inputSchema(field);
}

export function amountsOf(kind: Kind): DocumentParts {
  const numbers = [...kind.fields.values()].filter((field) => isWritable(field) && field.type.numeric);
  return schemasByField(numbers, ({ type }) => inputSchemaOfType(type));
}
