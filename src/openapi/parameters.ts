import { groupName } from "../http/request/query-string.ts";
import type { Field } from "../model/graph/field.ts";
import type { Kind } from "../model/graph/kind.ts";
import { searchedFields } from "../model/graph/naming.ts";
import { LIMITS } from "../model/limits.ts";
import type { ValueType } from "../model/values/value-type.ts";
import { defaultOperator, type OperatorSet } from "../query/conditions/operator-set.ts";
import { OPERATORS } from "../query/conditions/operators.ts";
import { AGGREGATE_FUNCTIONS } from "../query/reports/terms.ts";
import { parameterRef } from "./operation.ts";
import { ANY_OBJECT } from "./schemas/import-schemas.ts";
import {
  type DocumentPart,
  type DocumentParts,
  FLAG,
  fromValibot,
  INSTANT,
  INTEGER,
  listOf,
  objectOf,
  oneOfWords,
  outputSchemaOfType,
  STRING,
} from "./schemas/json-schema.ts";

const NAMES = listOf(STRING);

/** The query parameters that mean the same wherever they appear. */
export const OPTIONS: Readonly<Record<string, readonly [schema: DocumentPart, description: string]>> = {
  filter: [STRING, 'Conditions as JSON: `{"or": [{"version": {"gt": 1}}, {"not": {"createdBy": "me"}}]}`.'],
  q: [STRING, "Text to find in any of the searchable fields, whatever its case."],
  search: [
    STRING,
    "Words that must all be in the searchable fields, whatever their case and accents. Quotes make a phrase.",
  ],
  lookup: [STRING, "Finds what `search` finds, and also the entities that have the text as an id, a number or a code."],
  timeZone: [STRING, "The zone of bare dates and of buckets, such as Europe/Berlin, in place of the tenant's."],
  deleted: [oneOfWords(["only", "include"]), "Deleted entities are left out unless this is given."],
  fields: [NAMES, "Only these fields, and the id. Those of an included relation are dotted."],
  include: [NAMES, `Relations to bring along, dotted to ${LIMITS.includeDepth} levels.`],
  counts: [
    NAMES,
    "Relations to many whose members are counted, in `counts`. Those of an included relation are dotted.",
  ],
  sort: [
    NAMES,
    "Fields to sort by, a key of a JSON field, a relation's `.count`, or `relevance`. A leading `-` sorts downwards. Nulls come last.",
  ],
  limit: [
    { ...INTEGER, minimum: 1, maximum: LIMITS.pageSize },
    `The size of a page: ${LIMITS.defaultPageSize} unless given.`,
  ],
  cursor: [STRING, "The `next` of the page before."],
  offset: [{ ...INTEGER, minimum: 0, maximum: LIMITS.offset }, "How many to skip. Not with `cursor`."],
  count: [FLAG, "Adds `total` to the page."],
  asOf: [INSTANT, "The entity as it stood at this instant. Not with `include`."],
  match: [oneOfWords(["exact", "contains", "startsWith", "endsWith"]), "How the example's text is compared."],
  ignoreCase: [FLAG, "Compares the example's text whatever its case."],
  excludeZeroes: [FLAG, "Ignores the example's numbers that are 0."],
  exclude: [NAMES, "Fields of the example to ignore."],
  any: [FLAG, "One matching field of the example is enough."],
  groupBy: [
    NAMES,
    "Fields, keys of JSON fields, or dates with `.year`, `.month`, `.week` or `.day`. A path may lead through parents, references and one many-to-many relation.",
  ],
  fill: [FLAG, "Also lists the date buckets that have no entities, across the range that the filter gives."],
  ...Object.fromEntries(AGGREGATE_FUNCTIONS.map((name) => [name, [NAMES, `The fields to give the \`${name}\` of.`]])),
  upsert: [NAMES, "`id`, or the fields of a unique key. An entity that has those values is updated, with 200."],
  overwrite: [NAMES, "The JSON fields whose values are replaced, and not merged into. Those of children are dotted."],
  prune: [
    NAMES,
    "The lists, given whole, that delete the children which they leave out. Those of children are dotted.",
  ],
  purge: [FLAG, "Erases the entity, its descendants and their history. Needs the level `admin`."],
};

const REQUEST_HEADERS = {
  "If-Match":
    "Go ahead only if the entity is at this `ETag`'s version, and the included lists that the write replaces are as they were read. Otherwise 412.",
  "If-None-Match": "304 if the entity still has this `ETag`.",
  "Idempotency-Key": "For 24 hours, the same request with this key gets the first answer again, and writes nothing.",
  "Kindred-Tenant": "The id of the tenant to act in. A person who is a member of several must send it.",
};

export function queryParameter(name: string, schema: DocumentPart, description?: string): DocumentPart {
  return { name, in: "query", description, schema, explode: schema.type === "array" ? false : undefined };
}

export function pathParameter(name: string, description: string): DocumentPart {
  return { name, in: "path", required: true, description, schema: STRING };
}

/** Members that become parameters of their own, so that a long list of them is written, and shown, only once. */
export function explodedParameter(name: string, schema: DocumentPart, description: string): DocumentPart {
  return { name, in: "query", style: "form", explode: true, description, schema, example: {} };
}

/** Several parameters as the members of one, which takes less room in an operation that every kind has. */
export function groupedParameters(name: string, members: readonly DocumentPart[], about: string): DocumentPart {
  const schemas = members.map(({ name, schema, description }) => [
    name,
    { ...inUrl(schema as DocumentPart), description },
  ]);
  return explodedParameter(
    name,
    objectOf({}, Object.fromEntries(schemas)),
    `${about} Each member is a parameter of its own.`,
  );
}

export function sharedParameters(operatorSet: OperatorSet): DocumentParts {
  return Object.fromEntries([
    ...Object.entries(OPTIONS).map(([name, [schema, text]]) => [name, queryParameter(name, schema, text)]),
    ...["conditions", "_conditions"].map((name) => [name, conditionsParameter(name, operatorSet)]),
    ...Object.entries(REQUEST_HEADERS).map(([name, description]) => [
      name,
      { name, in: "header", description, schema: STRING },
    ]),
  ]);
}

/** Those of the named options that this kind can use. */
export function optionsOf(kind: Kind, names: readonly string[]): string[] {
  const applies: Readonly<Record<string, boolean>> = {
    q: searchedFields(kind).length > 0,
    search: searchedFields(kind).length > 0,
    include: kind.relations.size > 0,
  };
  return names.filter((name) => applies[name] ?? true);
}

/** `counts`, and the parameters that shape included lists, unless the kind has no relation. */
export function listParameters(kind: Kind): DocumentPart[] {
  const shaping = explodedParameter(
    groupName(kind, "lists"),
    ANY_OBJECT,
    "Each member is a parameter of its own, and shapes one included list at any level: `include.{path}.filter`, `.sort` or `.limit`.",
  );
  return kind.relations.size > 0 ? [parameterRef("counts"), shaping] : [];
}

/** A value as a URL holds it. Lists and JSON are text there. */
export function inUrl(schema: DocumentPart): DocumentPart {
  return typeof schema.type === "string" && !["array", "object"].includes(schema.type) ? schema : STRING;
}

function operandSchema(operator: string, operand: ValueType): DocumentPart {
  if (!(operator in OPERATORS)) return inUrl(fromValibot(operand.schema));
  // An operand need not fit the column, so its bounds don't apply.
  const { type, enum: options, format } = outputSchemaOfType(operand);
  return inUrl({ type, enum: options, format });
}

function conditionsParameter(name: string, { operators }: OperatorSet): DocumentPart {
  const description = [
    "Each member is a parameter of its own, `field=value` or `field.operator=value`, and all must hold.",
    `The operators are ${[...operators.keys()].join(", ")}. Lists are comma-separated.`,
    "The id of a tree, and a reference to one, also take `under` and `over`: that entity and all beneath it, or all above it.",
    "A dotted path leads through a relation, to a list's `count`, or into a JSON field.",
  ];
  return explodedParameter(name, ANY_OBJECT, description.join(" "));
}

/** The named options, and the filters. Lists give `bare`, and so have a parameter for each field whose name is still free. */
export function filterParameters(
  kind: Kind,
  names: readonly string[],
  bare?: (field: Field) => DocumentPart,
  taken: readonly string[] = [],
): DocumentPart[] {
  const reserved = [...names, "counts", "having", ...taken, "filter"];
  const fields = [...kind.fields.values()].filter(({ name, origin }) => origin !== "stamp" && !reserved.includes(name));
  return [
    ...optionsOf(kind, names).map(parameterRef),
    ...(names.includes("include") ? listParameters(kind) : []),
    ...(bare ? fields.map(bare) : []),
    parameterRef(groupName(kind, "conditions")),
    parameterRef("filter"),
  ];
}

/** `name=value`, which takes the field's default operator. */
export function bareFilter(operatorSet: OperatorSet): (field: Field) => DocumentPart {
  return (field) => {
    const word = defaultOperator(field, operatorSet);
    const operand = operatorSet.operators.get(word)?.operand(field.type) ?? field.type;
    const description = word === "eq" ? undefined : `Compared with \`${word}\`.`;
    return queryParameter(field.name, operandSchema(word, operand), description);
  };
}
