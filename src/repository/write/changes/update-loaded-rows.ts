import { type SQL, sql } from "drizzle-orm";
import type { Assertion, Cells } from "../../../db/statement.ts";
import type { Field, Values } from "../../../model/graph/field.ts";
import { fieldOf, type Kind } from "../../../model/graph/kind.ts";
import { computedSources } from "../../../model/input/derive.ts";
import { derivedFrom } from "../../../model/input/edit.ts";
import { joinPath, Problem, problemOf } from "../../../model/problem.ts";
import { decodeRow, planSelection } from "../../../query/selection.ts";
import { selectList } from "../../../query/sql/select.ts";
import { assertEntitiesVisible } from "../../access/write-access.ts";
import type { RepositoryContext } from "../../context.ts";
import { frozenByAncestorRules } from "../rules/lifecycle-rules.ts";
import type { Rule } from "../rules/rule.ts";
import { changeRules } from "../rules/update-rules.ts";
import { computedValue } from "../statements/load-rows.ts";
import { pack, unpack } from "../statements/packed-rows.ts";
import { updateRows } from "../statements/update-rows.ts";
import { knownRows, type TargetRows } from "../target.ts";
import type { Change, ChangedEntity } from "../write-types.ts";

// Updates of rows that have been locked and read, each of which takes values of its own.

/** The `$onUpdate` values that are SQL, and that have to be read with the rows because a field is derived from them. */
export function computedOnUpdate(kind: Kind, onUpdate: Values): Map<Field, SQL> {
  const fields = computedSources(Object.entries(kind.derive), onUpdate).map((name) => fieldOf(kind, name));
  return new Map(fields.map((field) => [field, sql`(${onUpdate[field.name]})::${sql.raw(field.type.sql)}`]));
}

/** Checks the rules for each entity's own values, as an upsert has no one edit for all its rows. */
export function authorizeEach(context: RepositoryContext, entities: readonly ChangedEntity[]): Assertion[] {
  if (entities.length === 0) return [];
  const { rows, assigned, beside } = packValues(context, entities);
  const rules = changeRules(rows.source, assigned).map((rule) => atEntity(rule, entities));
  return rows.assertRules(rules, beside);
}

/** The stages that follow the before hooks. */
export function storeEach(
  context: RepositoryContext,
  entities: readonly ChangedEntity[],
  onUpdate: Values,
): Pick<Change, "derive" | "store" | "checkFinalState"> {
  const { kind, view } = context;
  const selection = planSelection(kind);
  const read = (rows: Cells[]): void => {
    if (rows.length < entities.length)
      throw new Error(`A beforeUpdate hook of "${kind.name}" deleted an entity that was being updated.`);
    const byKey = new Map(rows.map((row) => [row.id, row]));
    for (const entity of entities) entity.latest = byKey.get(entity.key);
  };
  return {
    derive: () => {
      const computed = [...computedOnUpdate(kind, onUpdate).keys()];
      for (const { values, path, original = {}, latest = original } of entities) {
        Object.assign(values, onUpdate);
        for (const field of computed) values[field.name] = computedValue(field, original);
        Object.assign(values, derivedFrom(kind, values, decodeRow(selection, latest), path));
      }
    },
    store: (hooksWrote) => {
      if (entities.length === 0) return [];
      const { rows, assigned, beside } = packValues(context, entities);
      const answer = updateRows(rows.source, assigned, rows.chosen([]), selectList(rows.source, selection), beside);
      return [
        ...rows.assertRules(hooksWrote ? frozenByAncestorRules(rows.source) : []),
        { step: { with: [], answer }, read },
      ];
    },
    checkFinalState: () => assertEntitiesVisible(view, entities),
  };
}

function packValues(
  { kind, view }: RepositoryContext,
  entities: readonly ChangedEntity[],
): { rows: TargetRows; assigned: Map<Field, SQL>; beside: SQL } {
  const names = new Set(entities.flatMap(({ values }) => Object.keys(values)));
  const fields = [...names].map((name) => fieldOf(kind, name));
  const keys = entities.map(({ key }) => key);
  const rows = knownRows(view, kind, keys);
  // Each row looks its values up by key, which leaves Postgres no join to plan badly.
  const packed = JSON.stringify(Object.fromEntries(entities.map(({ key, values }) => [key, pack(fields, values)])));
  return {
    rows,
    // A field that an entity doesn't name stays as it is now, since a hook may have written it after the row was read.
    assigned: unpack(fields, `"~given".by_key -> ${rows.source.alias}.id::text`, entities, rows.source),
    beside: sql`(select ${packed}::jsonb as by_key) as "~given"`,
  };
}

/** Adds to a rule's problem which entry of the input broke it. */
function atEntity(rule: Rule, entities: readonly ChangedEntity[]): Rule {
  const refuse = (row: Cells): Error => {
    const problem = rule.refuse(row);
    const at = entities.find(({ key }) => key === row.id)?.path;
    if (!at || !(problem instanceof Problem)) return problem;
    const issues = problem.errors.length > 0 ? problem.errors : [{ path: "", message: problem.message }];
    return problemOf(
      problem.code,
      issues.map(({ path, message }) => ({ path: joinPath(at, path), message })),
    );
  };
  return { ...rule, refuse };
}
