import { type SQL, sql } from "drizzle-orm";
import type { Assertion, Cells } from "../../../db/statement.ts";
import type { Field, Values } from "../../../model/graph/field.ts";
import { fieldOf, type Kind } from "../../../model/graph/kind.ts";
import { computedSources } from "../../../model/input/derive.ts";
import { derivedFrom } from "../../../model/input/edit.ts";
import { POSITION } from "../../../model/rules/order/position.ts";
import { conflictRulesOf } from "../../../query/rules/conflict-rules.ts";
import { decodeRow, wholeSelection } from "../../../query/selection.ts";
import { selectList } from "../../../query/sql/select.ts";
import { column, conjunction, type TableSource } from "../../../query/sql/table-source.ts";
import { assertEntitiesVisible } from "../../access/write-access.ts";
import type { RepositoryContext } from "../../context.ts";
import { differs, frozenByAncestorRules } from "../rules/lifecycle-rules.ts";
import { atPath, onlyWhere } from "../rules/rule.ts";
import { changeRules } from "../rules/update-rules.ts";
import { wasChosen } from "../statements/chosen-keys.ts";
import { computedValue } from "../statements/load-rows.ts";
import { pack, storedFields, unpack } from "../statements/packed-rows.ts";
import { isSetAside, setAside } from "../statements/set-aside.ts";
import { usedByUpdate } from "../statements/unique-values.ts";
import { updateRows } from "../statements/update-rows.ts";
import type { QueuedStep } from "../step-queue.ts";
import { knownRows, type TargetRows } from "../target.ts";
import type { Change, ChangedEntity } from "../write-types.ts";

// Updates of rows that are locked and known by their keys, each of which takes values of its own.

/** The `$onUpdate` values that are SQL, and that have to be read with the rows because a field is derived from them. */
export function computedOnUpdate(kind: Kind, onUpdate: Values): Map<Field, SQL> {
  const fields = computedSources(Object.entries(kind.derive), onUpdate).map((name) => fieldOf(kind, name));
  return new Map(fields.map((field) => [field, sql`(${onUpdate[field.name]})::${sql.raw(field.type.sql)}`]));
}

/** Checks the rules for each entity's own values, as an upsert has no one edit for all its rows. */
export function authorizeEach(context: RepositoryContext, entities: readonly ChangedEntity[]): Assertion[] {
  if (entities.length === 0) return [];
  const { rows, assigned, beside } = packValues(context, entities);
  const rules = changeRules(rows.source, assigned).map((rule) => atPath(rule, pathAmong(entities)));
  return rows.assertRules(rules, beside);
}

export function pathAmong(entities: readonly ChangedEntity[]): (row: Cells) => string | undefined {
  return ({ id }) => entities.find(({ key }) => key === id)?.path;
}

/**
 * The stages that follow the before hooks. A row that has not been read is written only if its entity changes it.
 * With `moversSlot`, only the rows that were chosen in that slot take their `position`.
 */
export function storeEach(
  context: RepositoryContext,
  entities: readonly ChangedEntity[],
  onUpdate: Values,
  moversSlot?: string,
): Pick<Change, "derive" | "displaces" | "uniqueValues" | "store" | "checkFinalState"> {
  const { kind, view } = context;
  const selection = wholeSelection(kind);
  return {
    derive: () => {
      const computed = [...computedOnUpdate(kind, onUpdate).keys()];
      for (const { values, path, original = {}, latest = original } of entities) {
        Object.assign(values, onUpdate);
        for (const field of computed) values[field.name] = computedValue(field, original);
        Object.assign(values, derivedFrom(kind, values, decodeRow(selection, latest), path));
      }
    },
    displaces: () => (maySwap(kind, entities) ? [kind] : []),
    uniqueValues: () => (entities.length > 0 ? usedByUpdate(kind, namesIn(entities)) : []),
    store: (hooksWrote) => (entities.length > 0 ? store(context, entities, hooksWrote, moversSlot) : []),
    checkFinalState: () => assertEntitiesVisible(view, entities),
  };
}

function store(
  context: RepositoryContext,
  entities: readonly ChangedEntity[],
  hooksWrote: boolean,
  moversSlot?: string,
): QueuedStep[] {
  const { kind, view } = context;
  const { rows, assigned, beside } = packValues(context, entities);
  const { source } = rows;
  const areRead = entities.every(({ original }) => original);
  const isMover = moversSlot === undefined ? undefined : wasChosen(source, moversSlot);
  if (isMover) {
    const field = fieldOf(kind, POSITION);
    assigned.set(field, sql`case when ${isMover} then ${assigned.get(field)} else ${column(source, POSITION)} end`);
  }
  const isChanged = isMover ? sql`(${isMover} or ${changesAny(source, assigned)})` : changesAny(source, assigned);
  const isWritten = conjunction([column(source, "live"), areRead ? undefined : isChanged]);
  const rules = hooksWrote ? frozenByAncestorRules(source).map((rule) => onlyWhere(isWritten, rule)) : [];

  const swaps = maySwap(kind, entities);
  const named = knownRows(
    view,
    kind,
    entities.map(({ key }) => key),
    "include",
  ).chosen([]);
  const moves = differsInAny(source, assigned, uniqueSources(kind));
  const chosen = swaps ? sql`${named} and (${isWritten} or ${isSetAside(source)})` : sql`${named} and ${isWritten}`;
  const returned = areRead ? selectList(source, wholeSelection(kind)) : column(source, "id");
  const read = (stored: Cells[]): void => {
    if (!areRead) return;
    if (stored.length < entities.length)
      throw new Error(`A beforeUpdate hook of "${kind.name}" deleted an entity that was being updated.`);
    const byKey = new Map(stored.map((row) => [row.id, row]));
    for (const entity of entities) entity.latest = byKey.get(entity.key);
  };
  return [
    ...rows.assertRules(rules, beside),
    ...(swaps ? [setAside(source, sql`${named} and ${isWritten} and ${moves}`, beside)] : []),
    { step: { with: [], answer: updateRows(source, assigned, chosen, returned, beside) }, read },
  ];
}

/** Whether the caller's values change the row. What follows from them, or from any write, doesn't count. */
export function changesAny(source: TableSource, assigned: ReadonlyMap<Field, SQL>): SQL {
  const own = [...assigned.keys()].filter(({ origin, onUpdate }) => origin === "input" && !onUpdate);
  return differsInAny(source, assigned, own);
}

function differsInAny(source: TableSource, assigned: ReadonlyMap<Field, SQL>, fields: readonly Field[]): SQL {
  const tests = [...assigned].flatMap(([field, value]) =>
    fields.includes(field) ? differs(source, field, value) : [],
  );
  return tests.length > 0 ? sql`(${sql.join(tests, sql.raw(" or "))})` : sql`false`;
}

/** The fields that unique values and intervals depend on. Postgres may compute one from any. */
function uniqueSources(kind: Kind): readonly Field[] {
  const fields = kind.unique
    .flat()
    .map((name) => fieldOf(kind, name))
    .concat(conflictRulesOf(kind).flatMap(({ sources }) => sources))
    .filter(({ rule }) => rule !== "sequence");
  return fields.some(({ origin }) => origin === "generated") ? storedFields(kind) : fields;
}

/** Whether one entity might take a unique value that another gives up. */
function maySwap(kind: Kind, entities: readonly ChangedEntity[]): boolean {
  const fields = entities.length > 1 ? uniqueSources(kind) : [];
  const movers = entities.filter(({ values, patches = {}, latest }) => {
    const stored = latest && decodeRow({ fields }, latest);
    return fields.some(({ name }) => name in patches || (name in values && (!stored || stored[name] !== values[name])));
  });
  return movers.length > 1;
}

function namesIn(entities: readonly ChangedEntity[]): string[] {
  return [...new Set(entities.flatMap(({ values, patches }) => Object.keys({ ...values, ...patches })))];
}

export function packValues(
  { kind, view }: RepositoryContext,
  entities: readonly ChangedEntity[],
): { rows: TargetRows; assigned: Map<Field, SQL>; beside: SQL } {
  const fields = namesIn(entities).map((name) => fieldOf(kind, name));
  const keys = entities.map(({ key }) => key);
  const rows = knownRows(view, kind, keys);
  // Each row looks its values up by key, which leaves Postgres no join to plan badly.
  const packed = entities.map(({ key, values, patches }) => [key, pack(fields, values, patches)]);
  return {
    rows,
    // A field that an entity doesn't name stays as it is now, since a hook may have written it after the row was read.
    assigned: unpack(fields, `"~given".by_key -> ${rows.source.alias}.id::text`, entities, rows.source),
    beside: sql`(select ${JSON.stringify(Object.fromEntries(packed))}::jsonb as by_key) as "~given"`,
  };
}
