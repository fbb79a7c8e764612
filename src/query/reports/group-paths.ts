import type { Field } from "../../model/graph/field.ts";
import type { Kind, Relation } from "../../model/graph/kind.ts";
import { LIMITS } from "../../model/limits.ts";
import { invalidQuery } from "../../model/problem.ts";
import { resolvePath, splitPath, TOO_MANY_RELATIONS } from "../field-path.ts";
import type { FieldPath } from "../plan.ts";
import { COUNT } from "../relation-count.ts";

/** As `resolvePath`, for `groupBy`, whose path may also lead through one many-to-many relation: `product.tags.name`. */
export function resolveGroupPath(kind: Kind, path: string, suits: (field: Field) => boolean): FieldPath {
  const via: Relation[] = [];
  for (let [holder, rest] = [kind, path]; via.length <= LIMITS.relationDepth; ) {
    const [head, tail] = splitPath(rest);
    const relation = holder.relations.get(head);
    const isToOne = relation?.type === "parent" || relation?.type === "reference";
    if (!relation || tail === undefined || !(isToOne || (relation.link && tail !== COUNT.name)))
      return resolvePath(holder, rest, "groupBy", suits, via);
    if (relation.link && via.some(({ link }) => link))
      throw invalidQuery("groupBy", "A path may lead through at most one many-to-many relation.");
    via.push(relation);
    [holder, rest] = [relation.target, tail];
  }
  throw invalidQuery("groupBy", TOO_MANY_RELATIONS);
}

/** A stored path, cut at the many-to-many relation whose members it leads to. */
export interface MembersPath {
  readonly toHolder: readonly Relation[];
  readonly relation: Relation;
  readonly inMember: FieldPath;
}

export function membersPathOf({ via, field }: FieldPath): MembersPath | undefined {
  // The relation that a count is of leads to one number.
  const at = (field === COUNT ? via.slice(0, -1) : via).findIndex(({ link }) => link);
  const relation = via[at];
  return relation && { toHolder: via.slice(0, at), relation, inMember: { via: via.slice(at + 1), field } };
}
