import * as v from "valibot";
import type { Lifecycle } from "../../model/declare/options/lifecycle.ts";
import { METHODS } from "../../model/declare/options/operations.ts";
import { asStored } from "../../model/graph/as-stored.ts";
import { type Field, isRequired, isWritable } from "../../model/graph/field.ts";
import { fieldOf, type Kind, pathOfKind, type Relation } from "../../model/graph/kind.ts";
import { type Model, qualifiedName } from "../../model/graph/model.ts";
import {
  codeField,
  isPartOfName,
  keyFields,
  namingFields,
  namingReferences,
  searchedFields,
} from "../../model/graph/naming.ts";
import { collectionName } from "../../model/graph/scopes.ts";
import { inputFieldsOf } from "../../model/input/action.ts";
import { copiesOf, type Suggestion, suggestionsOf } from "../../model/rules/copies.ts";
import { singleIdOf } from "../../model/rules/single/single.ts";
import { treeOfIds } from "../../model/rules/trees/tree.ts";
import { typeOfSchema } from "../../model/values/from-schema.ts";
import type { ValueType } from "../../model/values/value-type.ts";
import { lookUpFields } from "../../query/look-up-fields.ts";
import { TREE_OPERATORS } from "../../query/trees/tree-operators.ts";
import type { ApiDefinition } from "../../repository/context.ts";
import type { Finder } from "../../repository/extensions/extensions.ts";
import { findersFor, listChangesFor, mayCall } from "../audience/access.ts";
import type { Audience } from "../audience/audience.ts";
import { constantDefault } from "../schemas/entity-schemas.ts";
import { fromValibot, inputSchema } from "../schemas/json-schema.ts";
import { operationOutlines } from "./operation-outlines.ts";
import type {
  ActionOutline,
  FieldOutline,
  FinderOutline,
  KindOutline,
  LifecycleOutline,
  Outline,
  RelationOutline,
  TypeOutline,
} from "./outline-types.ts";

/** `model` is the one that is described to the audience. */
export function outlineOf(
  definition: ApiDefinition,
  audience: Audience,
  model: Model,
): Pick<Outline, "operators" | "stamps" | "domains" | "kinds"> {
  const domains = [...new Set(definition.model.kinds.map(({ domain }) => domain))]
    .map((name) => ({ name, operations: operationOutlines(definition, audience, model, name) }))
    .filter(({ name, operations }) => operations.length > 0 || model.kinds.some(({ domain }) => domain === name));
  const kinds = model.kinds.map((kind) => kindOutline(definition, audience, model, kind));
  const operators = Object.fromEntries(kinds.flatMap(({ fields }) => fields.map((one) => [one.type, one.operators])));
  const withoutUsual = (field: FieldOutline): FieldOutline =>
    String(field.operators) === String(operators[field.type]) ? { ...field, operators: undefined } : field;
  const fieldsOf = (kind: KindOutline | undefined, areStamps: boolean): FieldOutline[] =>
    kind?.fields.filter(({ origin }) => (origin === "stamp") === areStamps).map(withoutUsual) ?? [];
  const stamps = fieldsOf(
    kinds.find((kind) => fieldsOf(kind, true).length > 0),
    true,
  );
  return { operators, stamps, domains, kinds: kinds.map((kind) => ({ ...kind, fields: fieldsOf(kind, false) })) };
}

function namingOutline(audience: Audience, kind: Kind): KindOutline["naming"] {
  const namesOf = (fields: readonly Field[]): string[] => fields.map(({ name }) => name);
  const references = namingReferences(kind, (target) => mayCall(audience, target, "findById"));
  return {
    texts: namesOf(namingFields(kind)),
    code: codeField(kind)?.name ?? null,
    references: references.map(({ field }) => field.name),
    keys: namesOf(keyFields(kind)),
    searched: namesOf(searchedFields(kind)),
  };
}

function kindOutline(definition: ApiDefinition, audience: Audience, model: Model, kind: Kind): KindOutline {
  const { domain, name, plural, prefix, parent, lifecycle, deletion } = kind;
  return {
    id: qualifiedName(kind),
    domain,
    name,
    plural,
    prefix,
    path: pathOfKind(kind),
    singleId: singleIdOf(kind),
    parent: (parent && idOfPrefix(model, parent.prefix)) || null,
    children: kind.children.map(qualifiedName),
    relations: [...kind.relations.values()].map((relation) => relationOutline(audience, relation)),
    fields: [...kind.fields.values()].map((field) => fieldOutline(definition, model, kind, field)),
    unique: kind.unique,
    searchable: kind.search.length > 0,
    naming: namingOutline(audience, kind),
    deletion,
    lifecycle: lifecycle ? lifecycleOutline(kind, lifecycle) : null,
    finders: findersFor(definition, audience, kind).map(finderOutline),
    methods: METHODS.filter((method) => method !== "query" && mayCall(audience, kind, method)),
    operations: operationOutlines(definition, audience, model, collectionName(kind)),
    withheld: Object.fromEntries(definition.extensions.withheld(kind)),
  };
}

function idOfPrefix({ kinds }: Model, prefix: string | undefined): string | undefined {
  const kind = kinds.find((one) => one.prefix === prefix);
  return kind && qualifiedName(kind);
}

function relationOutline(audience: Audience, relation: Relation): RelationOutline {
  const { name, type, target, field, link } = relation;
  const changes = link || type === "children" ? listChangesFor(audience, relation) : undefined;
  const keys = mayCall(audience, target, "findMany") ? lookUpFields(relation) : [];
  const lookUps = keys.length > 0 ? keys.map((key) => key.name) : undefined;
  return {
    name,
    type,
    target: qualifiedName(target),
    field: field.name,
    lookUps,
    link: link && qualifiedName(link.kind),
    changes,
  };
}

function typeOutline({ name, options, precision, numeric, element }: ValueType): TypeOutline {
  const scale = precision === undefined ? undefined : numeric?.scale;
  return { type: name, options, precision, scale, element: element && typeOutline(element) };
}

function fieldOutline({ operatorSet }: ApiDefinition, model: Model, kind: Kind, field: Field): FieldOutline {
  const { name, type, origin, nullable } = field;
  const target = name === "parentId" ? kind.parent : field.target?.();
  return {
    name,
    ...typeOutline(type),
    origin,
    rule: field.rule,
    copyOf: sourceOutline(kind, field, copiesOf(asStored(kind))),
    suggestion: sourceOutline(kind, field, suggestionsOf(asStored(kind))),
    nullable: nullable || undefined,
    required: (isWritable(field) && isRequired(field)) || undefined,
    readOnly: !isWritable(field) || undefined,
    hasDefault: (origin === "input" && field.default !== undefined) || undefined,
    default: origin === "input" ? constantDefault(field) : undefined,
    target: target && idOfPrefix(model, target.prefix),
    searchable: kind.search.includes(name) || undefined,
    partOfName: isPartOfName(field) || undefined,
    unique: kind.unique.some((names) => names.length === 1 && names[0] === name) || undefined,
    operators: [
      ...[...operatorSet.operators].flatMap(([word, operator]) => (operator.operand(type) ? word : [])),
      ...(treeOfIds(kind, field) ? TREE_OPERATORS : []),
    ],
    schema: inputSchema(field),
  };
}

function sourceOutline(kind: Kind, field: Field, declared: readonly Suggestion[]): FieldOutline["copyOf"] {
  const copy = declared.find((one) => one.field.name === asStored(field).name);
  if (!copy) return undefined;
  const relation = [...kind.relations.values()].find((one) => asStored(one).name === copy.relation.name);
  const source = [...(relation?.target.fields.values() ?? [])].find((one) => asStored(one).name === copy.source.name);
  return relation && source && { reference: relation.field.name, field: source.name };
}

function lifecycleOutline(kind: Kind, { field, actions, states = {} }: Lifecycle): LifecycleOutline {
  const moves = Object.entries(actions).map(([name, { from, to, when }]): [string, ActionOutline] => {
    const taken = inputFieldsOf(kind, name);
    const input = taken.map(({ field }) => field.name);
    const requiredInput = input.filter((_, at) => taken[at]?.required);
    return [name, { from: [from].flat(), to, input, requiredInput, guarded: when ? true : undefined }];
  });
  const all = fieldOf(kind, field).type.options ?? moves.flatMap(([, { from, to }]) => [...from, to]);
  const shown = (names: readonly string[]): string[] =>
    [...kind.fields.values()].filter((one) => names.includes(asStored(one).name)).map(({ name }) => name);
  const rules = all.map((state) => {
    const { editable, freezesDescendants = false, deletable = true } = states[state] ?? {};
    return [state, { editable: editable ? shown(editable) : null, freezesDescendants, deletable }];
  });
  return { field, actions: Object.fromEntries(moves), states: Object.fromEntries(rules) };
}

function finderOutline([name, { params }]: [string, Finder]): FinderOutline {
  return {
    name,
    params: Object.entries(params).map(([param, schema]) => ({
      name: param,
      ...typeOutline(typeOfSchema(schema)),
      required: !v.is(schema, undefined),
      schema: fromValibot(schema),
    })),
  };
}
