import { asStored } from "../model/graph/as-stored.ts";
import type { Field } from "../model/graph/field.ts";
import { isToMany, type Kind, type Relation } from "../model/graph/kind.ts";
import { INTEGER } from "../model/values/number.ts";

/** The number of a relation's members, which filters, sorts and groups name as if it were a field: `orders.count`. */
export const COUNT: Field = {
  name: "count",
  column: "count",
  type: INTEGER,
  schema: INTEGER.schema,
  origin: "generated",
  nullable: false,
  hidden: false,
  readOnly: true,
  fixedDefault: undefined,
  default: undefined,
  onUpdate: undefined,
  defaultOperator: "eq",
  target: undefined,
};

const uses = (kind: Kind, name: string): boolean => kind.fields.has(name) || kind.relations.has(name);

/** Whether the application has a field or a relation of this name, in the version or as stored. */
export function isNameTaken(kind: Kind, name: string): boolean {
  return uses(kind, name) || uses(asStored(kind), name);
}

/** The kind whose names may follow the relation's in a filter. */
export function filteredKind(relation: Relation): Kind {
  const { target } = relation;
  return isToMany(relation) ? { ...target, fields: new Map([...target.fields, [COUNT.name, COUNT]]) } : target;
}
