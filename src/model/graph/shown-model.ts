import * as v from "valibot";
import { typeOfSchema } from "../values/from-schema.ts";
import type { ValueType } from "../values/value-type.ts";
import type { Conversion, Field } from "./field.ts";
import { fieldOf, isToMany, type Kind, type Relation, rowKindOf } from "./kind.ts";
import { type Model, modelOf } from "./model.ts";

/** How an entity is shown otherwise than it is stored. Fields go by their stored names. */
export interface Mapping {
  readonly map?: Readonly<Record<string, Conversion>>;
  readonly rename?: Readonly<Record<string, string>>;
  readonly omit?: readonly string[];
}

/** The fields that one caller may not see. Unlike hidden ones, they are also kept from the code that acts for it. */
export interface Withholding {
  /** Takes a stored kind or a shown one, and gives stored names. */
  withheldFrom(kind: Kind): readonly string[];
  /** Likewise for the fields that the caller may read on some rows only. */
  maskedIn(kind: Kind): readonly string[];
  /** The stored model without those fields. It is the stored model itself if there are none. */
  readonly model: Model;
}

interface Unlinked extends Kind {
  parent: Kind | undefined;
  children: Kind[];
  readonly relations: Map<string, Relation>;
}

/**
 * The model as a client knows it. What is hidden or omitted is not in it, and so is an unknown name wherever a client
 * could write one. Each kind, field and relation that differs leads back to the `stored` one.
 * It also lacks what is withheld from the caller. With `keepsHidden`, it is for the application's code.
 */
export function buildShownModel(
  stored: Model,
  mappingOf: (kind: Kind) => Mapping | undefined,
  { keepsHidden = false, withholding }: { keepsHidden?: boolean; withholding?: Withholding | undefined },
): Model {
  const shown = new Map(
    stored.kinds.map((kind): [Kind, Unlinked] => {
      const ofKind = withholding && {
        names: withholding.withheldFrom(kind),
        masked: withholding.maskedIn(kind),
        forCode: () => withholding.model.kindOf(kind.entity),
      };
      const hidden = [...(keepsHidden ? [] : kind.hidden), ...(ofKind?.names ?? [])];
      return [kind, { ...shownKind(kind, hidden, mappingOf(kind)), withholding: ofKind }];
    }),
  );
  const counterpart = (kind: Kind): Kind => shown.get(kind) as Kind;
  for (const [original, kind] of shown) {
    kind.parent = original.parent && counterpart(original.parent);
    kind.children = original.children.map(counterpart);
    for (const [name, relation] of original.relations) {
      const joining = isToMany(relation) ? counterpart(rowKindOf(relation)) : kind;
      if ([relation.field, relation.link?.field].some((field) => field && joining.hidden.includes(field.name)))
        continue;
      kind.relations.set(name, { ...relation, target: counterpart(relation.target), stored: relation });
    }
  }
  return modelOf([...shown.values()]);
}

function shownKind(
  kind: Kind,
  alwaysHidden: readonly string[],
  { map = {}, rename = {}, omit = [] }: Mapping = {},
): Unlinked {
  const hidden = [...alwaysHidden, ...omit];
  const isShown = (name: string): boolean => !hidden.includes(name);
  const shownName = (name: string): string => rename[name] ?? name;
  const fields = [...kind.fields.keys()]
    .filter(isShown)
    .map((name) => shownField(fieldOf(kind, name), shownName(name), map[name]));
  return {
    ...kind,
    stored: kind,
    hidden,
    fields: new Map(fields.map((field) => [field.name, field])),
    unique: kind.unique.filter((names) => names.every(isShown)).map((names) => names.map(shownName)),
    search: kind.search.filter(isShown).map(shownName),
    children: [],
    relations: new Map(),
  };
}

function shownField(field: Field, name: string, conversion: Conversion | undefined): Field {
  if (!conversion) return name === field.name ? field : { ...field, name, stored: field };
  const type = mappedType(field.type, conversion);
  return { ...field, name, stored: field, conversion, type, schema: conversion.schema, defaultOperator: undefined };
}

/** An operand is given as the version shows it, or failing that as it is stored, and comes out as it is stored. */
function mappedType(stored: ValueType, { schema, store }: Conversion): ValueType {
  const shown = typeOfSchema(schema);
  const operand = v.union(
    [v.pipe(schema, v.transform(store)), stored.operand ?? stored.schema],
    "Is not a value of this field.",
  );
  return {
    name: "mapped",
    stored,
    shown,
    sql: stored.sql,
    schema,
    operand,
    decode: stored.decode,
    encode: stored.encode,
    fromText: (text) =>
      [shown.fromText(text), stored.fromText(text)].find((value) => v.is(operand, value)) ?? shown.fromText(text),
  };
}
