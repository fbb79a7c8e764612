import * as v from "valibot";
import { asStored } from "../../../model/graph/as-stored.ts";
import type { Field, Values } from "../../../model/graph/field.ts";
import type { Kind, Relation } from "../../../model/graph/kind.ts";
import { LIMITS } from "../../../model/limits.ts";
import { memoize } from "../../../model/memoize.ts";
import { arrayOf } from "../../../model/values/array.ts";
import { equalityKey } from "../../../model/values/value-type.ts";
import { lookUpFields } from "../../../query/look-up-fields.ts";
import { shownField } from "../../../repository/access/shown-names.ts";
import { showEntity } from "../../../repository/access/shown-output.ts";
import { refuseBypass } from "../../../repository/access/view.ts";
import type { CallerContext } from "../../../repository/context.ts";
import { createStore } from "../../../repository/store.ts";

/** A member such as `customer.code`, which gives `customerId` by a unique field of the customer, or `tags.name`, which gives `tags`. */
export interface LookUp {
  readonly name: string;
  readonly relation: Relation;
  /** The unique field of the target. */
  readonly field: Field;
  /** What a cell holds: a value of that field, or a list of them. */
  readonly cell: Field;
  /** The member of a body that takes the ids. */
  readonly gives: string;
}

/** `kind` is of the version's model, so none goes by a hidden field. */
export const lookUpsOf = memoize((kind: Kind): readonly LookUp[] =>
  [...kind.relations.values()].flatMap((relation) => {
    const { name, link } = relation;
    if (relation.field.readOnly) return [];
    return lookUpFields(relation).map((field) => ({
      name: `${name}.${field.name}`,
      relation,
      field,
      ...(link
        ? { gives: name, cell: { ...field, type: arrayOf(field.type), nullable: true } }
        : {
            gives: (shownField(kind, relation.field.name) ?? relation.field).name,
            cell: { ...field, nullable: relation.field.nullable },
          }),
    }));
  }),
);

/** The values of the target's field that a row names. */
export function valuesIn(members: Values, { name, relation }: LookUp): unknown[] {
  const cell = members[name];
  return cell == null ? [] : relation.link && Array.isArray(cell) ? cell : [cell];
}

/** The ids of the live entities that have these values, of those that the caller may read. `known` ones are not sought again. */
export async function findIds(
  callerContext: CallerContext,
  lookUp: LookUp,
  values: readonly unknown[],
  known: ReadonlyMap<unknown, unknown> = new Map(),
): Promise<Map<unknown, unknown>> {
  const { field } = lookUp;
  const { name, type } = asStored(field);
  const schema = field.conversion ? field.type.operand : field.schema;
  const distinct = [...new Set(values)];
  const valid = distinct.flatMap((given) => {
    if (known.has(given)) return [];
    const parsed = schema && v.safeParse(schema, given);
    return parsed?.success && v.is(type.operand ?? type.schema, parsed.output) ? { given, value: parsed.output } : [];
  });
  const wanted = valid.map(({ value }) => value);
  const rows = await findTargets({ ...callerContext, skipsAfterLoad: true }, lookUp, name, wanted);
  const found = new Map(rows.map((row) => [equalityKey(type, row[name]), row.id]));
  const sought = new Map(valid.map(({ given, value }) => [given, found.get(equalityKey(type, value))]));
  return new Map(distinct.map((given) => [given, known.get(given) ?? sought.get(given)]));
}

/** The other way: what an export writes for each of these ids. It has nothing for a target that the caller can't see. */
export async function findValues(
  callerContext: CallerContext,
  lookUp: LookUp,
  ids: readonly unknown[],
): Promise<Map<unknown, unknown>> {
  const rows = await findTargets(callerContext, lookUp, "id", [...new Set(ids)], "include");
  return new Map(rows.map((row) => [row.id, showEntity(lookUp.relation.target, row)[lookUp.field.name]]));
}

async function findTargets(
  callerContext: CallerContext,
  { relation: { target }, field }: LookUp,
  by: string,
  values: readonly unknown[],
  deleted?: "include",
): Promise<Values[]> {
  if (values.length === 0) return [];
  refuseBypass(callerContext.view, target, "findMany");
  const repository = createStore(callerContext).repo(target.entity);
  const pages = Array.from({ length: Math.ceil(values.length / LIMITS.pageSize) }, (_, page) => {
    const where = { [by]: { in: values.slice(page * LIMITS.pageSize, (page + 1) * LIMITS.pageSize) } };
    return repository.findMany({ where, deleted, fields: [asStored(field).name], limit: LIMITS.pageSize });
  });
  return (await Promise.all(pages)).flatMap(({ data }) => data);
}
