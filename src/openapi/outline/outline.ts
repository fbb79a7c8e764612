import * as v from "valibot";
import { wayOf } from "../../model/bypasses.ts";
import type { Lifecycle } from "../../model/declare/options/lifecycle.ts";
import { METHODS, offers } from "../../model/declare/options/operations.ts";
import { asStored } from "../../model/graph/as-stored.ts";
import { type Field, isRequired, isWritable } from "../../model/graph/field.ts";
import { fieldOf, isToMany, type Kind } from "../../model/graph/kind.ts";
import { qualifiedName } from "../../model/graph/model.ts";
import { typeOfSchema } from "../../model/values/from-schema.ts";
import type { ValueType } from "../../model/values/value-type.ts";
import type { ApiDefinition } from "../../repository/context.ts";
import type { Finder } from "../../repository/extensions/extensions.ts";
import { constantDefault } from "../schemas/entity-schemas.ts";
import { fromValibot, inputSchema } from "../schemas/json-schema.ts";
import type { FieldOutline, FinderOutline, KindOutline, LifecycleOutline, TypeOutline } from "./outline-types.ts";

export function outlineOf(definition: ApiDefinition, kind: Kind): KindOutline {
  const { domain, name, plural, prefix, parent, lifecycle, deletion } = kind;
  const { extensions } = definition;
  return {
    id: qualifiedName(kind),
    domain,
    name,
    plural,
    prefix,
    path: `/${domain}/${plural}`,
    parent: parent ? qualifiedName(parent) : null,
    children: kind.children.map(qualifiedName),
    relations: [...kind.relations.values()].map(({ name, type, target, field, link }) => ({
      name,
      type,
      target: qualifiedName(target),
      field: field.name,
      link: link && qualifiedName(link.kind),
    })),
    fields: [...kind.fields.values()].map((field) => fieldOutline(definition, kind, field)),
    unique: kind.unique,
    searchable: kind.search.length > 0,
    deletion,
    lifecycle: lifecycle ? lifecycleOutline(kind, lifecycle) : null,
    finders: extensions.isOpen(kind, "finders") ? [...extensions.finders(kind)].map(finderOutline) : [],
    operations: METHODS.filter(
      (method) => method !== "query" && offers(kind, method) && extensions.isOpen(kind, wayOf(method)),
    ),
    withheld: Object.fromEntries(extensions.withheld(kind)),
  };
}

function typeOutline({ name, options, precision, numeric, element }: ValueType): TypeOutline {
  const scale = precision === undefined ? undefined : numeric?.scale;
  return { type: name, options, precision, scale, element: element && typeOutline(element) };
}

function fieldOutline({ operatorSet }: ApiDefinition, kind: Kind, field: Field): FieldOutline {
  const { name, type, origin, nullable } = field;
  const relation = [...kind.relations.values()].find((one) => !isToMany(one) && one.field === field);
  return {
    name,
    ...typeOutline(type),
    origin,
    rule: field.rule,
    nullable,
    required: isWritable(field) && isRequired(field),
    readOnly: !isWritable(field),
    hasDefault: origin === "input" && field.default !== undefined,
    default: origin === "input" ? constantDefault(field) : undefined,
    target: relation && qualifiedName(relation.target),
    searchable: kind.search.includes(name),
    unique: kind.unique.some((names) => names.length === 1 && names[0] === name),
    operators: [...operatorSet.operators].flatMap(([word, operator]) => (operator.operand(type) ? word : [])),
    schema: inputSchema(field),
  };
}

function lifecycleOutline(kind: Kind, { field, actions, states = {} }: Lifecycle): LifecycleOutline {
  const moves = Object.entries(actions).map(([name, { from, to }]) => [name, { from: [from].flat(), to }] as const);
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
