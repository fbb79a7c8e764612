import { checkAnswerSize, sizeOfCell } from "../../db/answer-size.ts";
import type { Cells } from "../../db/statement.ts";
import type { Values } from "../../model/graph/field.ts";
import { nextGroupsCursor, planAggregate } from "../../query/aggregate.ts";
import type { Options } from "../../query/options.ts";
import { checkRange, explainFill } from "../../query/reports/fill.ts";
import type { AggregateTerm } from "../../query/reports/terms.ts";
import { selectGroupCount, selectGroups } from "../../query/sql/aggregate.ts";
import { type RepositoryContext, subjectOf } from "../context.ts";
import { readUnderAncestors } from "./list-page.ts";
import { type Page, pageOf } from "./page.ts";

export async function aggregate(context: RepositoryContext, options: Options): Promise<Page<Values>> {
  const { view } = context;
  const plan = planAggregate(subjectOf(context), options);
  const queries = [selectGroups(view, plan), ...(plan.count ? [selectGroupCount(view, plan)] : [])];
  const checks = checkRange(plan.fill);
  const results = await readUnderAncestors(context, plan.match.deleted, [...checks, ...queries]).catch(explainFill);
  const [groups = [], [counted] = []] = results.slice(checks.length);
  checkAnswerSize(groups.slice(0, plan.limit), (cells) =>
    plan.terms.reduce((size, { name, type }, at) => size + name.length + sizeOfCell(type, cells[`~${at}`]), 0),
  );
  return pageOf(
    groups,
    plan.limit,
    (cells) => decodeGroup(plan.terms, cells),
    () => nextGroupsCursor(plan),
    counted,
  );
}

function decodeGroup(terms: readonly AggregateTerm[], cells: Cells): Values {
  const byRole: Record<string, Values> = { group: {} };
  for (const [at, { role, name, type }] of terms.entries()) {
    const cell = cells[`~${at}`];
    byRole[role] = { ...byRole[role], [name]: cell == null ? null : type.decode(cell) };
  }
  return { group: byRole.group, count: Number(cells.count), ...byRole };
}
