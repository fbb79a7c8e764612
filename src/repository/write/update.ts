import { type SQL, sql } from "drizzle-orm";
import type { Cells } from "../../db/statement.ts";
import { boundsOf } from "../../model/bounds.ts";
import { computedSources, derivedOnUpdate } from "../../model/derive.ts";
import { changedBy, derivedFrom, type Edit, valuesOnUpdate } from "../../model/edit.ts";
import type { Field, Values } from "../../model/field.ts";
import { Issues } from "../../model/input.ts";
import { fieldOf } from "../../model/kind.ts";
import { planSelection } from "../../query/selection.ts";
import { selectList } from "../../query/sql/select.ts";
import { column, type Source, sourceFor } from "../../query/sql/source.ts";
import type { Context } from "../context.ts";
import { assertInSight, isConfined, referenceRules } from "./confinement.ts";
import { explainIncrement, explainValues } from "./explain.ts";
import { presentEntity } from "./hooks.ts";
import { computedValue, loadRows } from "./load-rows.ts";
import { assertNotedInSight, isNoted, noteKeys } from "./noted-keys.ts";
import type { Reading } from "./step-queue.ts";
import { locksOf, type Target, targetRows } from "./target.ts";
import { computedOnUpdate, storeEach } from "./update-each.ts";
import { boundRules, changeRules, editRules } from "./update-rules.ts";
import { assignments, updateRows } from "./update-statement.ts";
import { type Attempt, type Change, type ChangedEntity, storedEntity, type Write } from "./write.ts";

export interface Updated {
  readonly count: number;
  /** Empty for a count, which may be of more rows than could be sent back. */
  readonly rows: readonly Values[];
}

/** Applies one edit to every row of the target. The rows are read first only if the Worker needs to see them. */
export function update(context: Context, target: Target, edit: Edit, answer: "rows" | "count"): Write<Updated> {
  const { kind, view } = context;
  const onUpdate = valuesOnUpdate(kind);
  const source = sourceFor(target.match, view);
  const assigned = assignments(source, edit);
  // Only an ancestor's state, and what decides a confined caller's sight, are in other rows.
  const readsOthers = kind.parent || isConfined(view, kind) || referenceRules(source, assigned).length > 0;
  const locksItself = target.one !== undefined && !readsOthers;
  const rows = targetRows(context, target, locksItself);
  const rules = [...editRules(source, edit), ...changeRules(source, assigned), ...boundRules(source, edit, assigned)];
  const isInteractive = needsStoredRows(context, edit, onUpdate);
  // The filter may no longer match what it chose. The final check has to know those rows, and so has an upsert.
  const notesKeys = !isInteractive && !target.one && (answer === "rows" || isConfined(view, kind));

  const begin = (): Attempt<Updated> => {
    const entities: ChangedEntity[] = [];
    let counted: number | undefined;
    const load = (): Reading => {
      const computed = assignments(source, { ...edit, values: {} });
      const add = (row: Cells): number =>
        entities.push(storedEntity(kind, "Update", row, newValues(edit, row, computed)));
      return loadRows(source, rows.chosen(rules), add, new Map([...computed, ...computedOnUpdate(kind, onUpdate)]));
    };
    const chosen = notesKeys ? sql`${rows.chosen(rules)} and (${isNoted(source)}) is true` : rows.chosen(rules);
    const together = { context, edit, onUpdate, answer, source, chosen };
    const change: Change = {
      entities,
      waitsForDatabase: isInteractive,
      lock: () => rows.lock,
      authorize: () => [
        ...rows.guard(rules),
        ...(isInteractive ? [load()] : []),
        ...(notesKeys ? [noteKeys(source, rows.chosen(rules))] : []),
      ],
      checkFinalState: () => (target.one ? assertInSight(view, target.match) : assertNotedInSight(view, kind)),
      ...(isInteractive
        ? storeEach(context, entities, onUpdate)
        : storeTogether(together, (stored) => {
            if (answer === "count") counted = Number(stored[0]?.count);
            else entities.push(...stored.map((row) => storedEntity(kind, "Update", row)));
          })),
    };
    const answered = (): Values[] => (answer === "rows" ? entities.map((one) => presentEntity(context, one)) : []);
    return { changes: [change], answer: () => ({ count: counted ?? entities.length, rows: answered() }) };
  };

  return {
    context,
    locks: locksOf(target),
    locksItself,
    isInteractive,
    answeredKinds: answer === "rows" ? [kind] : [],
    begin,
    explain: (inside, fault) =>
      edit.increments
        ? explainIncrement(inside, fault, Object.keys(edit.increments))
        : explainValues(inside, fault, []),
  };
}

/** Hooks see the stored row, a derived field may need more of it, and only code can validate a merged value. */
function needsStoredRows({ kind, extensions }: Context, edit: Edit, onUpdate: Values): boolean {
  const known = { ...edit.values, ...onUpdate };
  const derivations = derivedOnUpdate(kind, [...changedBy(edit), ...Object.keys(onUpdate)]);
  return (
    extensions.hasHooks(kind, "Update") ||
    derivations.some(([, { from }]) => from.some((name) => !(name in known))) ||
    computedSources(derivations, known).length > 0 ||
    Object.keys(edit.patches ?? {}).some((name) => name in kind.validate) ||
    Object.keys(edit.increments ?? {}).some((name) => !boundsOf(fieldOf(kind, name)))
  );
}

/** Postgres has worked out the merges and sums, which from here on are values like any other. */
function newValues(edit: Edit, row: Cells, computed: ReadonlyMap<Field, SQL>): Values {
  const issues = new Issues();
  const values = [...computed.keys()].map((field) => [
    field.name,
    issues.parse(field.schema, computedValue(field, row), field.name),
  ]);
  issues.throwIfAny(edit.increments ? "out_of_bounds" : "invalid_body");
  return { ...edit.values, ...Object.fromEntries(values) };
}

interface Together {
  readonly context: Context;
  readonly edit: Edit;
  readonly onUpdate: Values;
  readonly answer: "rows" | "count";
  readonly source: Source;
  readonly chosen: SQL;
}

/** The later stages for rows that all take the same values, and that the Worker never reads. */
function storeTogether(
  { context: { kind }, edit, onUpdate, answer, source, chosen }: Together,
  read: (rows: Cells[]) => void,
): Pick<Change, "derive" | "store"> {
  const values = { ...edit.values, ...onUpdate };
  return {
    derive: () => Object.assign(values, derivedFrom(kind, values)),
    store: () => {
      const returned = answer === "rows" ? selectList(source, planSelection(kind)) : column(source, "id");
      const statement = updateRows(source, assignments(source, { ...edit, values }), chosen, returned);
      if (answer === "rows") return [{ step: { with: [], answer: statement }, read }];
      return [
        { step: { with: [sql`"~updated" as (${statement})`], answer: sql`select count(*) from "~updated"` }, read },
      ];
    },
  };
}
