import { type SQL, sql } from "drizzle-orm";
import { alias } from "drizzle-orm/pg-core";
import { quoteName } from "../../model/storage/sql-names.ts";
import { arrayLiteral } from "../../model/values/array.ts";
import { applicationSql, escapeLike } from "../conditions/operators.ts";
import {
  ALWAYS,
  type Comparison,
  type Condition,
  type Deleted,
  type Match,
  type Related,
  type Search,
} from "../plan.ts";
import { inTreeSql } from "../trees/tree-sql.ts";
import { fromRelated, relatedSource, selectRelatedCount } from "./relation.ts";
import {
  ancestorConditions,
  column,
  conjunction,
  fieldValue,
  inDictionaryOrder,
  maskOf,
  type TableSource,
  visibleRows,
} from "./table-source.ts";

/** The rows that a match chooses, among those that the caller may see. */
export function matchSql(rows: TableSource, { ancestors, condition, deleted }: Match): SQL {
  // An access rule judges a deleted row by other relatives than a live one. Only the match says if there may be any.
  const source = { ...rows, mayBeDeleted: deleted !== undefined };
  const asked = condition === ALWAYS ? undefined : conditionSql(source, condition);
  return conjunction([
    visibleRows(source),
    deletedCondition(source, deleted),
    ...ancestorConditions(source, ancestors),
    asked,
  ]);
}

function deletedCondition(source: TableSource, deleted: Deleted): SQL | undefined {
  if (deleted === "include") return undefined;
  return deleted === "only" ? sql`${column(source, "live")} is null` : column(source, "live");
}

export function conditionSql(source: TableSource, condition: Condition): SQL {
  switch (condition.type) {
    case "and":
    case "or": {
      if (condition.conditions.length === 0) return sql.raw(String(condition.type === "and"));
      const members = condition.conditions.map((member) => conditionSql(source, member));
      return sql`(${sql.join(members, sql.raw(` ${condition.type} `))})`;
    }
    case "not": {
      const negated = conditionSql(source, condition.condition);
      // Not SQL's NOT, under which a row with a null would match neither a condition nor its opposite.
      // EXISTS is never null, and Postgres plans NOT EXISTS as a join.
      return condition.condition.type === "related" && !condition.condition.count
        ? sql`not ${negated}`
        : sql`(${negated}) is not true`;
    }
    case "related":
      return relatedSql(source, condition);
    case "tree":
      return inTreeSql(source, condition);
    case "search":
      return searchSql(source, condition);
    case "fragment": {
      const fragment = condition.build(alias(source.kind.entity.table, source.alias));
      // Drizzle's `and()` and `or()` give nothing when they are given nothing.
      if (!fragment) throw new Error(`A function in a condition on "${source.kind.name}" gave no SQL.`);
      return applicationSql(fragment);
    }
    case "compare":
      return comparisonSql(source, condition);
  }
}

function relatedSql(source: TableSource, { relation, condition, count }: Related): SQL {
  const inner = relatedSource(source, relation);
  // `offset 0` keeps Postgres from hashing all of the tenant's related rows in order to test a few.
  const alone = source.testsEachRow ? sql` offset 0` : undefined;
  if (!count)
    return sql`exists (select ${fromRelated(source, relation, inner)} and ${conditionSql(inner, condition)}${alone})`;
  const counted = selectRelatedCount(source, relation, (member) => conditionSql(member, condition));
  return sql`(select ${conditionSql({ ...inner, maskedAlias: inner.alias }, count)} from (${counted}) as ${sql.raw(inner.alias)})`;
}

function comparisonSql(source: TableSource, { field, operator, value, operand }: Comparison): SQL {
  if (field.foldedColumn && operator.foldedSql)
    return operator.foldedSql(column(source, field.foldedColumn), value, operand);
  const own = fieldValue(source, field);
  const isOrdered = operator.compares === "order" || (operator.compares === "equality" && field.sharesIndex);
  const exact = operator.toSql(isOrdered ? inDictionaryOrder(own, field.type) : own, value, operand);
  const companion = field.index?.companion;
  if (!companion || !operator.companionSql) return exact;
  return sql`(${operator.companionSql(column(source, companion), value, operand)} and ${exact})`;
}

/** Text with no three letters or digits in a row may hold no trigram, so the index has nothing to look for. */
const TRIGRAM = /[\p{L}\p{N}]{3}/u;

function searchSql(source: TableSource, { words, isLiteral, fields, window }: Search): SQL {
  const columns = fields.map((field) => field.column);
  // The index would find the words in masked values too.
  const usesIndex = !source.testsEachRow && !columns.some((name) => maskOf(source, name));
  if (usesIndex && words.some((word) => TRIGRAM.test(word))) {
    const bounds = window && sql`, ${window.rows}, ${window.after ?? null}`;
    return sql`${column(source, "id")} in (
      select kindred.find_words(${quoteName(source.kind.table)}::regclass, ${arrayLiteral(columns)}::text[],
                                ${arrayLiteral(words)}::text[], ${isLiteral}${bounds}))`;
  }
  const holds = (name: string, word: string): SQL =>
    isLiteral
      ? sql`${column(source, name)} ilike ${`%${escapeLike(word)}%`}`
      : sql`strpos(kindred.searchable(${column(source, name)}), kindred.searchable(${word})) > 0`;
  const inAny = (word: string): SQL =>
    sql`(${sql.join(
      columns.map((name) => holds(name, word)),
      sql.raw(" or "),
    )})`;
  return sql`(${conjunction(words.map(inAny))})`;
}
