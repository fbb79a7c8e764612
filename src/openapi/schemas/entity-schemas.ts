import { asStored } from "../../model/graph/as-stored.ts";
import { type Field, isComputed, isRequired, isWritable } from "../../model/graph/field.ts";
import { isToMany, type Kind, type Relation } from "../../model/graph/kind.ts";
import { type Model, qualifiedName } from "../../model/graph/model.ts";
import { LIMITS } from "../../model/limits.ts";
import { isGranted, type ListChange, listChangesFor, mayFollow } from "../audience/access.ts";
import type { Audience } from "../audience/audience.ts";
import {
  type DocumentPart,
  type DocumentParts,
  INTEGER,
  inputSchema,
  inputSchemaOfType,
  listOf,
  minimalExample,
  objectOf,
  orNull,
  outputSchemaOfType,
  requiring,
  STRING,
  schemaRef,
  shownSchema,
} from "./json-schema.ts";

type Role = "view" | "blank" | "create" | "created" | "replace" | "patch" | "entry";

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

/** Every schema of a kind. The document keeps those that something in it refers to. */
export function entitySchemas(kind: Kind, audience: Audience): DocumentParts {
  const name = qualifiedName(kind);
  const fields = [...kind.fields.values()];
  const writable = fields.filter(isWritable);
  const blank = fields.filter((field) => field.origin === "input" || field.name === "parentId");
  const patch = {
    ...schemasByField(writable, patchSchema),
    version: schemaRef("Version"),
    ...listEdits(kind, audience),
  };
  const required = objectOf(schemasByField(writable.filter(isRequired), inputSchema));
  return {
    [name]: wholeEntitySchema(kind, audience),
    [`${name}.view`]: readSchema(kind, audience),
    [`${name}.blank`]: objectOf({}, schemasByField(blank, anyOrNull)),
    [`${name}.create`]: createSchema(kind, audience),
    [`${name}.created`]: { anyOf: [createdSchema(kind), objectOf({ data: listOf(kindRef(kind)) })] },
    [`${name}.patch`]: { ...objectOf({}, patch), examples: [{}] },
    [`${name}.replace`]: {
      ...requiring([kindRef(kind, "patch")], required.required, { version: INTEGER }),
      examples: [minimalExample(required)],
    },
    [`${name}.entry`]: { allOf: [kindRef(kind, "patch"), objectOf({ id: STRING })] },
  };
}

function createdSchema(kind: Kind): DocumentPart {
  const invitation = { ...STRING, description: "The secret of a new member's invitation. It is shown only here." };
  return kind.holdsMembers ? { allOf: [kindRef(kind), objectOf({}, { invitation })] } : kindRef(kind);
}

/** The schemas that those of every kind refer to. */
export function commonEntitySchemas({ kinds }: Model): DocumentParts {
  const stamps = kinds.flatMap((kind) => [...kind.fields.values()].filter(isStamp));
  const truncated = { ...listOf(STRING), description: "The lists that were cut at their limit." };
  return {
    Entity: objectOf({ id: STRING }, { ...schemasByField(stamps, ({ type }) => outputSchemaOfType(type)), truncated }),
    Changes: { type: "object", additionalProperties: objectOf({ from: {}, to: {} }), description: "By field." },
    Page: objectOf(
      { next: { ...orNull(STRING), description: "The `cursor` of the next page, or null on the last." } },
      { total: { ...INTEGER, description: "With `count=true`." } },
    ),
    // Only a deleted entity has the stamps of its deletion.
    Stamps: objectOf(
      schemasByField(
        stamps.filter(({ nullable }) => !nullable),
        shownSchema,
      ),
    ),
    IdOrEntity: { anyOf: [STRING, objectOf({ id: STRING })] },
    Version: { ...INTEGER, description: "If it is given and is not the current one, 409." },
  };
}

const isStamp = ({ origin }: Field): boolean => origin === "stamp";
const ownFieldsOf = (kind: Kind): Field[] =>
  [...kind.fields.values()].filter((one) => one.name !== "id" && !isStamp(one));
const anyOrNull = ({ type }: Field): DocumentPart => orNull(outputSchemaOfType(type));

/** Every field, and the lists that the write was given. */
function wholeEntitySchema(kind: Kind, audience: Audience): DocumentPart {
  const lists = byRelationName(
    kind,
    (one) => listChangesFor(audience, one).length > 0,
    ({ target }) => listOf(kindRef(target)),
  );
  const required = [
    "id",
    ...ownFieldsOf(kind).flatMap((field) =>
      kind.withholding?.masked.includes(asStored(field).name) ? [] : field.name,
    ),
    ...(kind.lifecycle ? ["actions"] : []),
  ];
  return requiring([kindRef(kind, "view"), schemaRef("Stamps")], required, { id: STRING, ...lists });
}

/** Every field, unless `fields` names some, and what `include` and `counts` name. */
function readSchema(kind: Kind, audience: Audience): DocumentPart {
  const included = byRelationName(
    kind,
    (one) => mayFollow(audience, one),
    (one) => (isToMany(one) ? listOf : orNull)(kindRef(one.target, "view")),
  );
  const counts = byRelationName(
    kind,
    (one) => isToMany(one) && one.name in included,
    () => INTEGER,
  );
  const more = {
    // Scopes don't narrow an entity's `actions`, so it may hold names that the document doesn't.
    ...(kind.lifecycle && { actions: listOf(STRING) }),
    ...included,
    ...(Object.keys(counts).length > 0 && { counts: objectOf({}, counts) }),
  };
  // The generators of clients look for the members that a whole entity requires here, and not inside `allOf`.
  return {
    allOf: [schemaRef("Entity")],
    ...objectOf({}, { ...schemasByField(ownFieldsOf(kind), shownSchema), ...more }),
  };
}

const ID_OR_ENTITY = schemaRef("IdOrEntity");

function byRelationName(
  kind: Kind,
  suits: (relation: Relation) => boolean,
  schemaOf: (relation: Relation) => DocumentPart,
): DocumentParts {
  return Object.fromEntries([...kind.relations.values()].filter(suits).map((one) => [one.name, schemaOf(one)]));
}

function createSchema(kind: Kind, audience: Audience): DocumentPart {
  const lists = byRelationName(
    kind,
    (relation) => listChangesFor(audience, relation).includes("create"),
    ({ link, target }) => manyOf(link ? ID_OR_ENTITY : kindRef(target, "create")),
  );
  const parentId = { ...STRING, description: "Not needed inline." };
  const numbers = schemasByField(
    [...kind.fields.values()].filter(
      ({ rule, readOnly }) => rule === "sequence" && !readOnly && isGranted(audience, kind, "createInAnyState"),
    ),
    (field) => ({ ...inputSchema(field), description: "Only a caller who may create in any state can give it." }),
  );
  return withRequired(kind, { id: STRING, ...(kind.parent && { parentId }), ...numbers, ...lists });
}

/** Each list is given whole, or as an object of changes. */
function listEdits(kind: Kind, audience: Audience): DocumentParts {
  return byRelationName(
    kind,
    (one) => listChangesFor(audience, one).length > 0,
    (relation) => {
      const { link, target } = relation;
      const ifAllowed = (change: ListChange, part: DocumentParts): DocumentParts =>
        listChangesFor(audience, relation).includes(change) ? part : {};
      const ids = manyOf(ID_OR_ENTITY);
      if (link) {
        const changes = {
          ...ifAllowed("create", { add: ids }),
          ...ifAllowed("delete", { remove: ids }),
        };
        return { anyOf: [ids, objectOf({}, changes)] };
      }
      const [fresh, stored] = [kindRef(target, "create"), kindRef(target, "entry")];
      const changes = {
        ...ifAllowed("create", { create: manyOf(fresh) }),
        ...ifAllowed("update", { update: manyOf(stored) }),
        ...ifAllowed("delete", { delete: ids }),
      };
      return { anyOf: [manyOf({ anyOf: changes.create ? [stored, fresh] : [stored] }), objectOf({}, changes)] };
    },
  );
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
export function withDefaultInWords(schema: DocumentPart, value: unknown): DocumentPart {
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
