import { type SQL, sql } from "drizzle-orm";
import { ancestorsOf, type Kind } from "../../../model/graph/kind.ts";
import { memoize } from "../../../model/memoize.ts";
import { grantsAnything, having, type Reach, reading } from "../../../model/roles/alternatives.ts";
import type { Permission } from "../../../model/roles/permissions.ts";
import type { Role } from "../../../model/roles/role.ts";
import type { Condition } from "../../../query/plan.ts";
import { conjunction, type TableSource, trustedView, type View } from "../../../query/sql/table-source.ts";
import { accessRuleSql } from "../access-rules.ts";
import type { RulesByRole } from "./rules-by-role.ts";

/** What a combined view needs to know of each alternative. */
export interface AlternativeParts {
  viewOf(alternative: Role): View;
  withheldFrom(alternative: Role): (kind: Kind) => readonly string[];
  readonly rulesOf: RulesByRole["own"];
}

/** A field's own column, and those that its indexes read in its place. */
const fieldsByColumn = memoize(
  ({ fields }: Kind) =>
    new Map(
      [...fields.values()].flatMap(({ name, column, foldedColumn, index }) =>
        [column, foldedColumn, index?.companion].flatMap((one) => (one ? [[one, name] as const] : [])),
      ),
    ),
);

/** The view for a call that needs these permissions on the kind: only the alternatives that have them reach its rows. */
export function focusOn(view: View, kind: Kind, permissions: readonly Permission[]): View {
  return view.alternatives ? { ...view, focus: { kind, reach: having(kind, permissions) } } : view;
}

/** The view of the rows that the caller may read in any way. */
export function focusOnReaders(view: View, kind: Kind): View {
  const reach = reading(kind);
  return view.alternatives?.roles.some(reach) ? { ...view, focus: { kind, reach } } : view;
}

/** Narrows `common`, which holds what scopes, a group and the common access rules decide, to the rows and values of the alternatives. */
export function combinedView(common: View, roles: readonly Role[], parts: AlternativeParts): View {
  const withheldFrom = memoize(parts.withheldFrom);

  const reaching = ({ kind, reach, view: { focus } }: TableSource): readonly Role[] => {
    if (reach) return roles.filter(reach);
    if (focus && [focus.kind, ...ancestorsOf(focus.kind)].includes(kind)) return roles.filter(focus.reach);
    // Nothing says what these rows are wanted for, so they are those that the caller could ask for by id.
    const choices: Reach[] = [having(kind, ["get"]), (role) => grantsAnything(role.rightsTo(kind))];
    return choices.map((one) => roles.filter(one)).find((chosen) => chosen.length > 0) ?? roles;
  };

  /** Whether one of the alternatives reaches the row. Nothing if one reaches every row. */
  const isReachedBy = (chosen: readonly Role[], confined: TableSource): SQL | undefined => {
    const lineage = [...ancestorsOf(confined.kind), confined.kind];
    const distinct: (readonly [Kind, Condition])[][] = [];
    for (const role of chosen) {
      const rules = lineage.flatMap((kind) => parts.rulesOf(role, kind).map((rule) => [kind, rule] as const));
      if (rules.length === 0) return undefined;
      const isSame = (known: typeof rules): boolean =>
        known.length === rules.length && known.every(([, rule], at) => rule === rules[at]?.[1]);
      if (!distinct.some(isSame)) distinct.push(rules);
    }
    // A rule may look at rows and values that the caller can't.
    const source = { ...confined, view: trustedView(common.tenant), isInRule: true };
    const each = distinct.map((rules) => conjunction(rules.map(([kind, rule]) => accessRuleSql(source, kind, rule))));
    return each.length > 0 ? sql`(${sql.join(each, sql.raw(" or "))})` : sql`false`;
  };

  /** The same for a row that the source is known to reach. */
  const isAlsoReachedBy = (chosen: readonly Role[], source: TableSource): SQL | undefined =>
    reaching(source).every((role) => chosen.includes(role)) ? undefined : isReachedBy(chosen, source);

  const isReadable = (source: TableSource, name: string): SQL | undefined => {
    // What every alternative withholds is no field of the caller's model at all.
    if (common.role?.rightsTo(source.kind).withheld.includes(name)) return undefined;
    const readers = reaching(source).filter((role) => !withheldFrom(role)(source.kind).includes(name));
    return isAlsoReachedBy(readers, source);
  };

  return {
    ...common,
    rowCondition: (source) => {
      const conditions = [common.rowCondition(source), isReachedBy(reaching(source), source)].filter((one) => !!one);
      return conditions.length > 0 ? sql`(${conjunction(conditions)})` : undefined;
    },
    alternatives: {
      roles,
      viewOf: memoize(parts.viewOf),
      coversRows: (wide, narrow, kind) =>
        parts.rulesOf(wide, kind).every((rule) => parts.rulesOf(narrow, kind).includes(rule)),
      isReadable: (source, column) => {
        const name = fieldsByColumn(source.kind).get(column);
        return name !== undefined && name in source.kind.columns ? isReadable(source, name) : undefined;
      },
      isPermitted: (source, permission) => isAlsoReachedBy(roles.filter(having(source.kind, [permission])), source),
    },
  };
}
