import { type Fault, OUT_OF_RANGE } from "../../db/fault.ts";
import { joinPath, Problem, problemOf } from "../../model/problem.ts";
import type { View } from "../../query/sql/source.ts";
import type { Tenancy } from "../context.ts";
import { brokenConstraint, type Constraint, describeBreach, faultyField } from "./constraint.ts";
import { findCulprits } from "./culprits.ts";
import type { ChangedEntity } from "./write.ts";

/** Why new or changed values were refused. `paths` lead to the entities at fault. */
export function refusedValues(view: View, constraint: Constraint, paths: readonly string[] = [""]): Problem {
  const message = describeBreach(view, constraint);
  const issues = paths.map((path) => ({ path: joinPath(path, faultyField(view, constraint)), message }));
  return problemOf(constraint.type === "unique" ? "duplicate" : "invalid_body", issues);
}

/** Postgres names the constraint but not the row, so where several could be at fault, one more query finds them. */
export async function explainValues(
  tenancy: Tenancy,
  fault: Fault,
  entities: readonly ChangedEntity[],
): Promise<Problem | undefined> {
  const { model, view } = tenancy;
  const constraint = brokenConstraint(model, fault);
  if (!constraint) return undefined;
  const suspects = entities.filter(({ kind }) => kind === constraint.kind);
  const culprits = suspects.length > 1 ? await findCulprits(tenancy, constraint, suspects) : suspects;
  return refusedValues(view, constraint, culprits.length > 0 ? culprits.map(({ path }) => path) : undefined);
}

/** The amounts were valid, so it is the stored value that stands in the way: a conflict. */
export function explainIncrement(
  { model, view }: Tenancy,
  fault: Fault,
  names: readonly string[],
): Problem | undefined {
  const constraint = brokenConstraint(model, fault);
  if (constraint?.type === "unique") return refusedValues(view, constraint);
  if (constraint) return problemOf("out_of_bounds", refusedValues(view, constraint).errors);
  if (fault.code !== OUT_OF_RANGE) return undefined;
  return problemOf(
    "out_of_bounds",
    names.map((path) => ({ path, message: "The result would be out of range." })),
  );
}

export function explainDelete({ model }: Tenancy, fault: Fault): Problem | undefined {
  const constraint = brokenConstraint(model, fault);
  if (constraint?.type !== "reference") return undefined;
  const { kind, relation } = constraint;
  const detail = `Live ${kind.plural} still refer to the ${relation.target.name}. Delete each such ${kind.name}, or point it elsewhere.`;
  return new Problem("still_referenced", detail, { extensions: { kind: kind.name } });
}

export function explainRestore({ model, view }: Tenancy, fault: Fault): Problem | undefined {
  const constraint = brokenConstraint(model, fault);
  if (constraint?.type !== "reference") return constraint && refusedValues(view, constraint);
  const { kind, relation } = constraint;
  return new Problem(
    "not_restorable",
    `The ${relation.target.name} that the ${kind.name} refers to is gone. If it is only deleted, restore it first.`,
  );
}
