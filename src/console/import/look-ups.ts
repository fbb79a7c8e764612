import { kindOf } from "../model/model.ts";
import { fieldsNamed } from "../model/naming-fields.ts";
import type { Field, Kind } from "../model/outline.ts";

type Relation = Kind["relations"][number];

/** A column such as `customer.code`, which stands for a reference by a unique field of its target. */
export interface LookUp {
  readonly name: string;
  readonly relation: Relation;
  /** The target's. */
  readonly field: Field;
}

/** The look-ups that this caller can use for a reference or a parent. Any other field has none. */
export function lookUpsOf(kind: Kind, { name }: Field): LookUp[] {
  const relation = kind.relations.find(({ type, field }) => field === name && ["parent", "reference"].includes(type));
  return relation ? lookUpsThrough(relation) : [];
}

/** The columns such as `tags.name`, which list the members of a many-to-many relation. */
export function memberLookUpsOf(kind: Kind): LookUp[] {
  return kind.relations.filter(({ type }) => type === "manyToMany").flatMap(lookUpsThrough);
}

function lookUpsThrough(relation: Relation): LookUp[] {
  const target = kindOf(relation.target);
  return (
    (target ? fieldsNamed(target, relation.lookUps ?? []) : [])
      // Another id would be no easier to read than the target's own.
      .filter((field) => !field.target)
      .map((field) => ({ name: `${relation.name}.${field.name}`, relation, field }))
  );
}
