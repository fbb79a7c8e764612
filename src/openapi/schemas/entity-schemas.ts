import type { Way } from "../../model/bypasses.ts";
import { offers } from "../../model/declare/options/operations.ts";
import { type Field, isComputed, isRecorded, isRequired, isWritable } from "../../model/graph/field.ts";
import { isEditable, isToMany, type Kind, type Relation, rowKindOf } from "../../model/graph/kind.ts";
import { qualifiedName } from "../../model/graph/model.ts";
import { LIMITS } from "../../model/limits.ts";
import type { Extensions } from "../../repository/extensions/extensions.ts";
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

type Role = "view" | "blank" | "create" | "replace" | "patch" | "entry" | "changes" | "conditions";

/** No name holds a dot, so these can't collide with each other or with the library's own. */
export function kindRef(kind: Kind, role?: Role): DocumentPart {
  return schemaRef(role ? `${qualifiedName(kind)}.${role}` : qualifiedName(kind));
}

/** The default, where it is the same every time and is not computed by Postgres. */
export function constantDefault(field: Field): unknown {
  const value = field.fixedDefault === undefined ? undefined : field.default?.();
  if (isComputed(value) || value === undefined) return undefined;
  return value === null || !field.conversion ? value : field.conversion.show(value);
}

export function schemasByField(fields: Iterable<Field>, schemaOf: (field: Field) => DocumentPart): DocumentParts {
  return Object.fromEntries(Array.from(fields, (field) => [field.name, schemaOf(field)]));
}

export function entitySchemas(kind: Kind, extensions: Extensions): DocumentParts {
  const name = qualifiedName(kind);
  const fields = [...kind.fields.values()];
  const blank = fields.filter((field) => field.origin === "input" || field.name === "parentId");
  const recorded = fields.filter((field) => field.origin !== "key" && field.origin !== "stamp" && isRecorded(field));
  const patch = {
    ...schemasByField(fields.filter(isWritable), patchSchema),
    ...VERSION,
    ...listEdits(kind, extensions),
  };
  return {
    [name]: wholeEntitySchema(kind),
    [`${name}.view`]: readSchema(kind),
    [`${name}.blank`]: objectOf({}, schemasByField(blank, anyOrNull)),
    [`${name}.create`]: createSchema(kind, extensions),
    [`${name}.replace`]: withRequired(kind, { ...VERSION, ...listEdits(kind, extensions) }),
    [`${name}.patch`]: { ...objectOf({}, patch), examples: [{}] },
    ...(kind.parent && {
      [`${name}.entry`]: { ...objectOf({ id: STRING }, patch), description: "A stored child, in its parent's list." },
    }),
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
  const lists = byRelationName(kind, isEditable, ({ target }) => listOf(kindRef(target)));
  return {
    ...objectOf(always, { ...ifDeleted, ...lists, ...(Object.keys(lists).length > 0 && TRUNCATED) }),
    description: "Every field, and the lists that the write was given.",
  };
}

function readSchema(kind: Kind): DocumentPart {
  const { always, ifDeleted } = members(kind);
  const { id = STRING, ...others } = always;
  const included = byRelationName(
    kind,
    () => true,
    (one) => (isToMany(one) ? listOf : orNull)(kindRef(one.target, "view")),
  );
  const counts = byRelationName(kind, isToMany, () => INTEGER);
  const ofLists = Object.keys(counts).length > 0 && {
    ...TRUNCATED,
    counts: objectOf({}, counts),
  };
  return {
    ...objectOf({ id }, { ...others, ...ifDeleted, ...included, ...ofLists }),
    description: "Every field, unless `fields` names some, and what `include` and `counts` name.",
  };
}

const TRUNCATED = { truncated: { ...listOf(STRING), description: "The lists that were cut at their limit." } };
const ID_OR_ENTITY = { anyOf: [STRING, objectOf({ id: STRING })] };

function byRelationName(
  kind: Kind,
  suits: (relation: Relation) => boolean,
  schemaOf: (relation: Relation) => DocumentPart,
): DocumentParts {
  return Object.fromEntries([...kind.relations.values()].filter(suits).map((one) => [one.name, schemaOf(one)]));
}

function createSchema(kind: Kind, extensions: Extensions): DocumentPart {
  const lists = byRelationName(
    kind,
    (relation) =>
      isEditable(relation) &&
      offers(rowKindOf(relation), "create") &&
      extensions.isOpen(rowKindOf(relation), "nestedCreate"),
    ({ link, target }) => manyOf(link ? ID_OR_ENTITY : kindRef(target, "create")),
  );
  const parentId = { ...STRING, description: "Needed unless the path names the parent, or this is inline in it." };
  const numbers = schemasByField(
    [...kind.fields.values()].filter(({ rule, readOnly }) => rule === "sequence" && !readOnly),
    (field) => ({ ...inputSchema(field), description: "Only a caller who may create in any state can give it." }),
  );
  return withRequired(kind, { ...(kind.parent && { parentId }), ...numbers, ...lists });
}

/** Each list is given whole, or as an object of changes. */
function listEdits(kind: Kind, extensions: Extensions): DocumentParts {
  return byRelationName(kind, isEditable, (relation) => {
    const { link, target } = relation;
    const unlessWithheld = (way: Way, part: DocumentParts): DocumentParts =>
      extensions.isOpen(rowKindOf(relation), way) ? part : {};
    const ids = manyOf(ID_OR_ENTITY);
    if (link) {
      const changes = {
        ...unlessWithheld("nestedCreate", { add: ids }),
        ...unlessWithheld("nestedDelete", { remove: ids }),
      };
      return { anyOf: [ids, objectOf({}, changes)] };
    }
    const [fresh, stored] = [kindRef(target, "create"), kindRef(target, "entry")];
    const changes = {
      ...unlessWithheld("nestedCreate", { create: manyOf(fresh) }),
      ...unlessWithheld("nestedUpdate", { update: manyOf(stored) }),
      ...unlessWithheld("nestedDelete", { delete: ids }),
    };
    return { anyOf: [manyOf({ anyOf: changes.create ? [stored, fresh] : [stored] }), objectOf({}, changes)] };
  });
}

export function manyOf(entity: DocumentPart): DocumentPart {
  return { ...listOf(entity), maxItems: LIMITS.entitiesPerArray };
}

function withRequired(kind: Kind, more: DocumentParts): DocumentPart {
  const writable = [...kind.fields.values()].filter(isWritable);
  const optional = schemasByField(
    writable.filter((field) => !isRequired(field)),
    (field) => withDefaultInWords(inputSchema(field), constantDefault(field)),
  );
  const required = objectOf(schemasByField(writable.filter(isRequired), inputSchema), { ...optional, ...more });
  // A caller would otherwise make one up with every field, and with ids of nothing.
  return { ...required, examples: [minimalExample(required)] };
}

/** Given the keyword `default`, openapi-typescript would make the member required. */
function withDefaultInWords(schema: DocumentPart, value: unknown): DocumentPart {
  if (value === undefined) return schema;
  const description = [schema.description, `The default is \`${JSON.stringify(value)}\`.`].filter(Boolean).join(" ");
  return { ...schema, description };
}

/** An object is merged into what is stored, so it need not meet the field's validation by itself. */
function patchSchema(field: Field): DocumentPart {
  return field.type.name === "json" ? {} : inputSchema(field);
}

export function amountsOf(kind: Kind): DocumentParts {
  const numbers = [...kind.fields.values()].filter((field) => isWritable(field) && field.type.numeric);
  return schemasByField(numbers, ({ type }) => inputSchemaOfType(type));
}
