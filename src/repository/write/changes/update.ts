import { sql } from "drizzle-orm";
import type { Cells } from "../../../db/statement.ts";
import type { Values } from "../../../model/graph/field.ts";
import { fieldOf } from "../../../model/graph/kind.ts";
import { boundsOf } from "../../../model/input/bounds.ts";
import { computedSources, derivedOnUpdate } from "../../../model/input/derive.ts";
import { derivedFrom, type Edit, fieldsChangedBy, valuesOnUpdate } from "../../../model/input/edit.ts";
import { rollsUpOwnWrites } from "../../../model/rules/rollups.ts";
import { guardsReadOtherRows } from "../../../query/conditions/guards.ts";
import { wholeSelection } from "../../../query/selection.ts";
import { selectList } from "../../../query/sql/select.ts";
import { column, sourceFor, type TableSource } from "../../../query/sql/table-source.ts";
import { assertVisible, hasRowCondition, referenceRules } from "../../access/write-access.ts";
import type { RepositoryContext } from "../../context.ts";
import { presentEntity } from "../../extensions/run-hooks.ts";
import { explainIncrement, explainValues } from "../errors/choose-problem.ts";
import type { Rule } from "../rules/rule.ts";
import { boundRules, changeRules, editRules } from "../rules/update-rules.ts";
import { assertChosenVisible, chosenRows, saveChosenKeys, wasChosen } from "../statements/chosen-keys.ts";
import { computedValues, loadRows } from "../statements/load-rows.ts";
import { rereadGuards } from "../statements/reread.ts";
import { usedByUpdate } from "../statements/unique-values.ts";
import { assignments, updateRows } from "../statements/update-rows.ts";
import type { StepWithHandler } from "../step-queue.ts";
import { locksOf, type Target, type TargetRows, targetRows } from "../target.ts";
import { type Attempt, type Change, type ChangedEntity, storedEntity, type Write } from "../write-types.ts";
import { computedOnUpdate, storeEach } from "./update-each.ts";

export interface Updated {
  readonly count: number;
  /** Empty for a count, which may be of more rows than could be sent back. */
  readonly rows: readonly Values[];
}

/** One edit of the target's rows, and the rules that it must keep. */
interface UpdatePlan {
  readonly context: RepositoryContext;
  readonly target: Target;
  readonly edit: Edit;
  readonly onUpdate: Values;
  readonly answer: "rows" | "count";
  readonly rows: TargetRows;
  readonly rules: readonly Rule[];
}

/** Applies one edit to every row of the target. The rows are read first only if the Worker needs to see them. */
export function update(
  context: RepositoryContext,
  target: Target,
  edit: Edit,
  answer: UpdatePlan["answer"],
): Write<Updated> {
  const { kind, view } = context;
  const onUpdate = valuesOnUpdate(kind);
  const source = sourceFor(target.match, view);
  const assigned = assignments(source, edit);
  // Only an ancestor's state, and what a row condition or a guard tests, are in other rows.
  const readsOthers =
    kind.parent ||
    (edit.action && guardsReadOtherRows(kind)) ||
    hasRowCondition(view, kind) ||
    referenceRules(source, assigned).length > 0;
  const locksItself = target.one !== undefined && !readsOthers;
  const rules = updateRules(source, edit, assigned);
  const plan = { context, target, edit, onUpdate, answer, rules, rows: targetRows(context, target, locksItself) };
  const isInteractive = needsStoredRows(context, edit, onUpdate);
  return {
    context,
    locks: locksOf(target),
    locksItself,
    isInteractive,
    answeredKinds: answer === "rows" ? [kind] : [],
    begin: () => (isInteractive ? updateLoadedRows(plan) : updateInOneStatement(plan)),
    explain: (inside, postgresError, changes) =>
      edit.increments
        ? explainIncrement(inside, postgresError, Object.keys(edit.increments))
        : explainValues(inside, postgresError, target.one ? changes : []),
  };
}

export function updateRules(source: TableSource, edit: Edit, assigned = assignments(source, edit)): Rule[] {
  return [
    ...editRules(source, edit),
    ...changeRules(source, assigned, edit.action),
    ...boundRules(source, edit, assigned),
  ];
}

/** Hooks see the stored row, a derived field may need more of it, and only code can validate a merged value. */
export function needsStoredRows({ kind, extensions }: RepositoryContext, edit: Edit, onUpdate: Values): boolean {
  const known = { ...edit.values, ...onUpdate };
  const derivations = derivedOnUpdate(kind, [...fieldsChangedBy(edit), ...Object.keys(onUpdate)]);
  return (
    extensions.hasHooks(kind, "Update") ||
    derivations.some(([, { from }]) => from.some((name) => !(name in known))) ||
    computedSources(derivations, known).length > 0 ||
    Object.keys(edit.patches ?? {}).some((name) => name in kind.validate) ||
    Object.keys(edit.increments ?? {}).some((name) => !boundsOf(fieldOf(kind, name)))
  );
}

function updateInOneStatement({ context, target, edit, onUpdate, answer, rows, rules }: UpdatePlan): Attempt<Updated> {
  const { kind, view } = context;
  const { source } = rows;
  const values = { ...edit.values, ...onUpdate };
  const entities: ChangedEntity[] = [];
  let count = 0;
  // The filter may no longer match what it chose. The final check has to know those rows, and so has an upsert.
  const savesKeys = !target.one && (answer === "rows" || hasRowCondition(view, kind));
  const chosen = rows.chosen(rules);
  const store = (): StepWithHandler => {
    const statement = updateRows(
      source,
      assignments(source, { ...edit, values }),
      savesKeys ? sql`${chosen} and ${wasChosen(source)}` : chosen,
      answer === "rows" ? selectList(source, wholeSelection(kind)) : column(source, "id"),
    );
    const counting = { with: [sql`"~updated" as (${statement})`], answer: sql`select count(*) from "~updated"` };
    return {
      step: answer === "rows" ? { with: [], answer: statement } : counting,
      read: (stored) => {
        if (answer === "rows") entities.push(...stored.map((row) => storedEntity(kind, "Update", row)));
        count = answer === "rows" ? stored.length : Number(stored[0]?.count);
      },
    };
  };
  const change: Change = {
    entities,
    waitsForDatabase: false,
    lock: () => rows.lock,
    authorize: () => [...rows.assertRules(rules), ...(savesKeys ? [saveChosenKeys(source, chosen)] : [])],
    derive: () => Object.assign(values, derivedFrom(kind, values)),
    uniqueValues: () => usedByUpdate(kind, [...fieldsChangedBy(edit), ...Object.keys(values)]),
    store: () => [store()],
    holders: target.one && rollsUpOwnWrites(kind) ? [target.one] : [],
    checkFinalState: () => (target.one ? assertVisible(view, target.match) : assertChosenVisible(view, kind)),
    readAnswer: () =>
      answer === "rows" ? rereadGuards(view, kind, entities, target.one ? [target.one.key] : chosenRows) : [],
  };
  return { changes: [change], answer: () => ({ count, rows: entities.map((one) => presentEntity(context, one)) }) };
}

function updateLoadedRows({ context, edit, onUpdate, answer, rows, rules }: UpdatePlan): Attempt<Updated> {
  const { kind } = context;
  const entities: ChangedEntity[] = [];
  const computed = assignments(rows.source, { ...edit, values: {} });
  const add = (row: Cells): void => {
    const values = computedValues([...computed.keys()], row, "", edit.increments && "out_of_bounds");
    entities.push(storedEntity(kind, "Update", row, { ...edit.values, ...values }));
  };
  const change: Change = {
    entities,
    waitsForDatabase: true,
    lock: () => rows.lock,
    authorize: () => [
      ...rows.assertRules(rules),
      loadRows(rows.source, rows.chosen(rules), add, new Map([...computed, ...computedOnUpdate(kind, onUpdate)])),
    ],
    ...storeEach(context, entities, onUpdate),
  };
  const answered = (): Values[] => (answer === "rows" ? entities.map((one) => presentEntity(context, one)) : []);
  return { changes: [change], answer: () => ({ count: entities.length, rows: answered() }) };
}
