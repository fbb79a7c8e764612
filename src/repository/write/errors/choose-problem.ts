import { OUT_OF_RANGE, type PostgresError } from "../../../db/errors/postgres-error.ts";
import { joinPath, Problem, problemOf } from "../../../model/problem.ts";
import type { View } from "../../../query/sql/table-source.ts";
import type { CallerContext } from "../../context.ts";
import type { Change } from "../write-types.ts";
import { brokenConstraint, type Constraint, codeOf, describeViolation, reportedFields } from "./constraint-messages.ts";
import { findViolators } from "./find-violators.ts";

/** Why new or changed values were refused. `paths` lead to the entities at fault. */
export function constraintProblem(view: View, constraint: Constraint, paths: readonly string[] = [""]): Problem {
  const message = describeViolation(view, constraint);
  const fields = reportedFields(view, constraint);
  const issues = paths.flatMap((path) => fields.map((field) => ({ path: joinPath(path, field), message })));
  // One overlap is one fault, although it is reported at both of its fields.
  if (paths.length === 1 && fields.length > 1) return new Problem(codeOf(constraint), message, { errors: issues });
  return problemOf(codeOf(constraint), issues);
}

/** Postgres names the constraint but not the row, so where several could be at fault, one more query finds them. */
export async function explainValues(
  callerContext: CallerContext,
  postgresError: PostgresError,
  changes: readonly Change[],
): Promise<Problem | undefined> {
  const { model, view } = callerContext;
  const constraint = brokenConstraint(model, postgresError);
  if (!constraint) return undefined;
  const candidates = changes
    .flatMap(({ entities }) => entities)
    .filter(({ kind, event }) => kind === constraint.kind && event !== "Delete");
  const violators =
    candidates.length > 1 ? await findViolators(callerContext, constraint, candidates, changes) : candidates;
  return constraintProblem(view, constraint, violators.length > 0 ? violators.map(({ path }) => path) : undefined);
}

/** The amounts were valid, so it is the stored value that stands in the way: a conflict. */
export function explainIncrement(
  { model, view }: CallerContext,
  postgresError: PostgresError,
  names: readonly string[],
): Problem | undefined {
  const constraint = brokenConstraint(model, postgresError);
  if (constraint && codeOf(constraint) !== "invalid_body") return constraintProblem(view, constraint);
  if (constraint) return problemOf("out_of_bounds", constraintProblem(view, constraint).errors);
  if (postgresError.code !== OUT_OF_RANGE) return undefined;
  return problemOf(
    "out_of_bounds",
    names.map((path) => ({ path, message: "The result would be out of range." })),
  );
}

export function explainDelete({ model }: CallerContext, postgresError: PostgresError): Problem | undefined {
  const constraint = brokenConstraint(model, postgresError);
  if (constraint?.type === "custom")
    return new Problem(constraint.isForeignKey ? "still_referenced" : constraint.code, constraint.message);
  if (constraint?.type !== "reference") return undefined;
  const { kind, relation } = constraint;
  const { name, relations } = relation.target;
  const linked = [...relations.values()].find(({ link, field }) => link && field === relation.field);
  const detail = linked
    ? `The ${name} still has ${linked.name}. Remove them first, with "${linked.name}": [].`
    : `Live ${kind.plural} still refer to the ${name}. Delete each such ${kind.name}, or point it elsewhere.`;
  return new Problem("still_referenced", detail, { extensions: { kind: kind.name } });
}

export function explainRestore({ model, view }: CallerContext, postgresError: PostgresError): Problem | undefined {
  const constraint = brokenConstraint(model, postgresError);
  if (constraint?.type !== "reference") return constraint && constraintProblem(view, constraint);
  const { kind, relation } = constraint;
  return new Problem(
    "not_restorable",
    `The ${relation.target.name} that the ${kind.name} refers to is gone. If it is only deleted, restore it first.`,
  );
}
