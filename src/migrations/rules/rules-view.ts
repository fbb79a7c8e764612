import { sql } from "drizzle-orm";
import { jsonb, pgView } from "drizzle-orm/pg-core";
import type { AnyEntity } from "../../model/declare/declaration.ts";
import { fieldOf, type Kind, rootColumnOf, rootKindOf } from "../../model/graph/kind.ts";
import { unlinked } from "../../model/graph/model.ts";
import { relateKinds } from "../../model/graph/relate-kinds.ts";
import { checksOf } from "../../model/rules/checks.ts";
import { refuseCircles } from "../../model/rules/circles.ts";
import { hasConflictRules } from "../../model/rules/conflicts/conflict-options.ts";
import { type Copy, copiesOf } from "../../model/rules/copies.ts";
import { POSITION } from "../../model/rules/order/position.ts";
import { type Rollup, rollupsOf } from "../../model/rules/rollups.ts";
import { ruledFields, type SequenceOption } from "../../model/rules/rule-options.ts";
import { sqlText } from "../../model/rules/sql-text.ts";
import { treeConstraint, treeOf } from "../../model/rules/trees/tree.ts";
import { constraintName } from "../../model/storage/sql-names.ts";
import { isCollated } from "../../model/values/text.ts";
import { planRollupCondition } from "../../query/rules/rule-condition.ts";
import { conditionSql } from "../../query/sql/condition.ts";
import { sourceOf } from "../../query/sql/table-source.ts";
import { trustedView } from "../../repository/access/view.ts";
import { storedConflictsOf } from "./conflicts/stored-conflicts.ts";
import { storedYearSource } from "./sequence/stored-year-source.ts";
import { storedSingles } from "./single/stored-single.ts";
import { quoteText, RULES_VIEW, type StoredRule, type StoredTable } from "./stored-rules.ts";

/**
 * The entities' rules as a view of constants, or nothing if they have none. drizzle-kit knows no triggers, but it notices
 * when a view changes. So a changed rule makes a migration, and `kindred migrate` needs only the database to install it.
 */
export function rulesView(entities: readonly AnyEntity[]): object | undefined {
  if (!entities.some(hasRules)) return undefined;
  const kinds = [...new Set(entities)].map((entity) => unlinked("schema", entity));
  relateKinds(kinds);
  refuseCircles(kinds);
  const rows = [...kinds.flatMap(storedRulesOf), ...storedSingles(kinds)].map(
    (rule) => `  (${quoteText(JSON.stringify(rule))})`,
  );
  return pgView(RULES_VIEW, { rule: jsonb() }).as(sql.raw(definitionOf(rows.sort())));
}

function hasRules({ "~declaration": declaration, "~fields": fields }: AnyEntity): boolean {
  const { ordered, single, holdsMembers } = declaration;
  if (ordered || single || holdsMembers || hasConflictRules(declaration)) return true;
  return ruledFields(declaration).length > 0 || fields.some(({ isTree }) => isTree);
}

const definitionOf = (rows: readonly string[]): string =>
  `select rule::jsonb from (values\n${rows.join(",\n")}\n) as declared (rule)`;

const rowsOf = (definition: string): string[] =>
  definition
    .split("\n")
    .slice(1, -1)
    .map((row) => row.replace(/,$/, ""));

/** The rules among a snapshot's views. */
export function rulesIn(views: Readonly<Record<string, { definition?: string }>>): StoredRule[] {
  const rows = rowsOf(views[`public.${RULES_VIEW}`]?.definition ?? "");
  return rows.map(ruleIn);
}

const ruleIn = (row: string): StoredRule =>
  JSON.parse(row.trim().slice("('".length, -"')".length).replaceAll("''", "'"));

/** The view's definition, less the rules that an `earlier` one lacks and that `mustWait`. Nothing if no rule is left. */
export function withoutNewRules(
  definition: string,
  mustWait: (rule: StoredRule) => boolean,
  earlier = "",
): string | undefined {
  const rows = rowsOf(definition).filter((row) => earlier.includes(row) || !mustWait(ruleIn(row)));
  return rows.length > 0 ? definitionOf(rows) : undefined;
}

const tableOf = ({ prefix, table }: Kind): StoredTable => ({ prefix, table });

function storedRulesOf(kind: Kind): StoredRule[] {
  const checks = checksOf(kind, kind.entity.table).filter(({ readsRollup }) => readsRollup);
  return [
    ...rollupsOf(kind).map(storedRollup),
    ...checks.map(
      ({ name, condition, message = "" }): StoredRule => ({
        rule: "check",
        ...tableOf(kind),
        name,
        condition: sqlText(condition),
        message,
      }),
    ),
    ...Object.entries(kind.sequences).map(([name, sequence]) => storedSequence(kind, name, sequence)),
    ...storedConflictsOf(kind),
    ...copiesOf(kind).map((copy) => storedCopy(kind, copy)),
    ...storedTrees(kind),
    ...(kind.holdsMembers ? [{ rule: "members", ...tableOf(kind) } as const] : []),
    ...(kind.ordered ? [storedOrder(kind)] : []),
  ];
}

function storedTrees(kind: Kind): StoredRule[] {
  const tree = treeOf(kind);
  return tree ? [{ rule: "tree", ...tableOf(kind), column: tree.field.column, constraint: treeConstraint(kind) }] : [];
}

function storedRollup(rollup: Rollup): StoredRule {
  const { holder, field, path, source, reference, value, where } = rollup;
  return {
    rule: "rollup",
    ...tableOf(holder),
    column: field.column,
    function: rollup.function,
    root: rootColumnOf(holder),
    path: path.map(tableOf),
    reference: reference?.column,
    value: value?.column,
    isText: (value && isCollated(value.type)) || undefined,
    where: where && sqlText(conditionSql(sourceOf(source, trustedView("")), planRollupCondition(rollup))),
    isAdditive: rollup.function === "count" || (rollup.function === "sum" && field.type.name !== "float"),
  };
}

function storedSequence(
  kind: Kind,
  name: string,
  { on, per, start = 1, year, yearFrom, timeZone }: SequenceOption,
): StoredRule {
  const { lifecycle, parent } = kind;
  const actions = [on ?? []].flat().flatMap((action) => lifecycle?.actions[action] ?? []);
  const moves = actions.flatMap(({ from, to }) => [from].flat().map((state) => [state, to] as const));
  return {
    rule: "sequence",
    ...tableOf(kind),
    column: fieldOf(kind, name).column,
    start,
    parent: per === "parent" && parent ? tableOf(parent) : undefined,
    year:
      year === undefined
        ? undefined
        : { column: fieldOf(kind, year).column, timeZone, from: storedYearSource(kind, yearFrom) },
    on: lifecycle && moves.length > 0 ? { column: fieldOf(kind, lifecycle.field).column, moves } : undefined,
  };
}

function storedOrder(kind: Kind): StoredRule {
  const root = { table: rootKindOf(kind).table, column: rootColumnOf(kind) };
  return { rule: "order", ...tableOf(kind), column: POSITION, root };
}

function storedCopy(kind: Kind, { field, relation, source, isDefault }: Copy): StoredRule {
  const { prefix } = kind;
  return {
    rule: "copy",
    ...tableOf(kind),
    column: field.column,
    reference: relation.field.column,
    foreignKey:
      relation.type === "parent"
        ? constraintName(prefix, "parent")
        : constraintName(prefix, "ref", relation.field.name),
    from: { table: relation.target.table, column: source.column },
    isDefault,
    required: field.nullable ? undefined : constraintName(prefix, "copy", field.name),
  };
}
