import { type SQL, sql } from "drizzle-orm";
import type { Assertion } from "../../../db/statement.ts";
import type { Problem } from "../../../model/problem.ts";
import type { Permission } from "../../../model/roles/permissions.ts";
import type { Role } from "../../../model/roles/role.ts";
import { ALWAYS, type Match } from "../../../query/plan.ts";
import { matchSql } from "../../../query/sql/condition.ts";
import { conjunction, sourceFor, type TableSource, table, type View } from "../../../query/sql/table-source.ts";
import { assertAncestors } from "../../ancestors.ts";
import type { RepositoryContext } from "../../context.ts";
import { firstBroken, onlyWhere, type Rule, refusalRules } from "../../write/rules/rule.ts";
import { chosenRows, saveChosenKeys, wasChosen } from "../../write/statements/chosen-keys.ts";
import { type Target, type TargetRows, targetMany, targetRows } from "../../write/target.ts";
import { partialChange, type Write } from "../../write/write-types.ts";
import { withheldInputRefusal } from "../field-rights.ts";
import { trustedView } from "../view.ts";
import { resultNotVisible } from "../write-access.ts";
import { noSingleGrant, planEach } from "./choose.ts";
import { candidates, contextOf } from "./write-in-turn.ts";

/** What an update or a delete does with the rows that match. */
export interface FilteredWrite {
  readonly permission: "update" | "delete";
  /** The values to be written, if any. */
  readonly input?: unknown;
  /** The rules that `plan` asserts of each row, in the view of the source. */
  rules(source: TableSource): Rule[];
  plan(context: RepositoryContext, target: Target): Write<number>;
}

/** The filter and the rules as one alternative has them. */
interface Part {
  readonly role: Role;
  /** Set if the alternative refuses the input, whatever the row. */
  readonly refusal: Problem | undefined;
  readonly view: View;
  readonly match: Match;
  readonly rules: readonly Rule[];
  /** Holds the keys of the matches that break none of these rules. */
  readonly slot: string;
}

const ALL_SLOT = "_by_any";

const anyOf = (conditions: readonly SQL[]): SQL => sql`((${sql.join([...conditions], sql.raw(") or ("))}))`;

/**
 * For a caller with several alternatives, the write takes each row that matches in the view of one of them. One
 * alternative must allow all that happens to a row, and if there is a row that none allows, nothing is written.
 */
export function writeByFilter(context: RepositoryContext, filter: unknown, filtered: FilteredWrite): Write<number> {
  const { kind, view, model } = context;
  const { alternatives } = view;
  if (!alternatives) return filtered.plan(context, targetMany(context, filter));
  const permissions: Permission[] = [filtered.permission, "bulk"];
  const parts = planEach(
    // A filter may lead to any kind.
    candidates(alternatives, kind, permissions, model.kinds),
    (role, at): Part => {
      const own = contextOf(context, alternatives, role);
      const { match } = targetMany(own, filter);
      const refusal = withheldInputRefusal(own.view, kind, filtered.input);
      const rules = refusal ? refusalRules(refusal) : filtered.rules(sourceFor(match, own.view));
      return { role, refusal, view: own.view, match, rules, slot: `_by${at}` };
    },
    () => noSingleGrant(kind, permissions),
  );
  if (parts.every(({ refusal }) => refusal)) throw parts[0].refusal;
  const trusted = { ...context, view: trustedView(view.tenant) };
  const match: Match = { kind, ancestors: [], condition: ALWAYS };
  const reach = (role: Role): boolean => parts.some((part) => part.role === role && !part.refusal);
  const reaching = { ...context, view: { ...view, focus: { kind, reach }, combined: view } };
  const rows = allowedRows(trusted, match, parts, assertAncestors(reaching));
  // The rows have been judged by then, so the change itself needs no view. Its errors and its hooks get the caller's.
  const write = filtered.plan(trusted, { match, rows });
  const checks = filtered.permission === "update" ? assertStillReached(rows.source, parts) : [];
  return {
    ...write,
    context,
    begin: async (queue) => {
      const { changes, answer } = await write.begin(queue);
      return { changes: [...changes, partialChange({ checkFinalState: () => checks })], answer };
    },
  };
}

/** They are all chosen before anything is written, since that may change which rows match. */
function allowedRows(trusted: RepositoryContext, all: Match, parts: readonly Part[], first: Assertion[]): TargetRows {
  const source = sourceFor(all, trusted.view);
  const matches = ({ view, match }: Part, row = source): SQL => matchSql({ ...row, view }, match);
  const rowCondition = (row: TableSource): SQL => anyOf(parts.map((part) => matches(part, row)));
  const matching = targetRows({ ...trusted, ancestors: [], view: { ...trusted.view, rowCondition } }, { match: all });
  const isAllowed = anyOf(parts.map(({ slot }) => wasChosen(source, slot)));
  const keeps = ({ rules }: Part): SQL | undefined =>
    rules.length > 0 ? sql`${firstBroken(rules)} is null` : undefined;
  const refusals = parts.flatMap((part) =>
    part.rules.map((rule) => onlyWhere(sql`not ${wasChosen(source, ALL_SLOT)} and ${matches(part)}`, rule)),
  );
  return {
    source,
    lock: [
      ...first,
      ...matching.lock,
      ...parts.map((part) =>
        saveChosenKeys(source, conjunction([matching.chosen([]), matches(part), keeps(part)]), part.slot),
      ),
      saveChosenKeys(source, sql`${matching.chosen([])} and ${isAllowed}`, ALL_SLOT),
    ],
    // Each alternative's rules include those that hold for every caller.
    assertRules: () => matching.assertRules(refusals),
    chosen: () => chosenRows(source, ALL_SLOT),
  };
}

/** A changed row must still be among the rows of an alternative that allowed its change. */
function assertStillReached(rows: TableSource, parts: readonly Part[]): Assertion[] {
  const source = { ...rows, mayBeDeleted: true };
  const isReached = parts.map(({ view, slot }) =>
    conjunction([wasChosen(source, slot), view.rowCondition({ ...source, view })]),
  );
  const offenders = sql`select from ${table(source)} where ${chosenRows(source, ALL_SLOT)} and ${anyOf(isReached)} is not true`;
  return [{ offenders, refuse: resultNotVisible }];
}
