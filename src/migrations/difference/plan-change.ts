import type { AnyEntity } from "../../model/declare/declaration.ts";
import { directiveOf } from "../backfill/backfill.ts";
import { conflictConditionsIn, readsColumn } from "../rules/conflicts/conflict-changes.ts";
import { withoutNewRules } from "../rules/rules-view.ts";
import { RULES_VIEW, type StoredRule } from "../rules/stored-rules.ts";
import { Answers, type GivenAnswers } from "./answers.ts";
import { type Change, columnsOnlyIn } from "./change.ts";
import { dropDependents, releaseGeneratedColumns, restoreGeneratedColumns } from "./dependents.ts";
import { describeDifference } from "./describe.ts";
import { type Fill, fillAtOnce, planFills } from "./fills.ts";
import { MigrationDraft } from "./migration-draft.ts";
import { Notes } from "./notes.ts";
import { renameColumns, renameTables, replaceEnums } from "./renames.ts";
import { keyOf, mentions, type Snapshot } from "./snapshot.ts";
import { convertedEnums } from "./types/enum-values.ts";
import { setZoneForYears } from "./types/local-time.ts";
import { retypeColumns } from "./types/retypes.ts";

export interface PlannedMigration {
  readonly statements: readonly string[];
  /** The state that it leaves. */
  readonly snapshot: Snapshot;
}

export interface Plan {
  /** None if nothing has changed. A change that fills rows in steps has two: one before those, and one after. */
  readonly migrations: readonly PlannedMigration[];
  readonly notes: string;
}

/** The migrations from one state to another. Throws `OpenQuestions` unless the flags settle all that is in doubt. */
export async function planChange(
  from: Snapshot,
  target: Snapshot,
  entities: readonly AnyEntity[],
  flags: GivenAnswers,
): Promise<Plan> {
  const change: Change = {
    draft: new MigrationDraft(from),
    target,
    entities,
    answers: new Answers(flags),
    notes: new Notes(),
    converted: new Set(),
    setAside: new Set(),
    formerNames: new Map(),
  };
  const { draft, answers, notes } = change;
  renameTables(change);
  renameColumns(change);
  describeDifference(change);
  setZoneForYears(change, from);
  replaceEnums(change, JSON.stringify([target.tables, flags, conflictConditionsIn(target)]));
  const fills = planFills(change);
  for (const path of convertedEnums(change)) change.converted.add(path);
  await dropDependents(change);
  releaseGeneratedColumns(change);
  await addColumns(change, fills);
  retypeColumns(change);
  answers.requireComplete();
  for (const fill of fills) fillAtOnce(change, fill);
  restoreGeneratedColumns(change);

  const waiting = fills.filter(({ atOnce }) => atOnce === undefined);
  const room = withRoomFor(waiting, draft.state, target);
  if (waiting.length > 0) postponeRules(waiting, room, from);
  await draft.reach(room);
  const [opening, between] = [draft.statements.length, draft.state];
  draft.add(...waiting.flatMap(({ backfill }) => (backfill ? directiveOf(backfill) : [])));
  // What holds data is dropped last, so that a fill can still read it.
  await draft.reach({ ...target, enums: draft.state.enums, schemas: draft.state.schemas });
  await draft.reach(target);

  const { statements } = draft;
  const migrations =
    waiting.length === 0
      ? [{ statements, snapshot: target }]
      : [
          { statements: statements.slice(0, opening), snapshot: between },
          { statements: statements.slice(opening), snapshot: target },
        ];
  return { migrations: migrations.filter((migration) => migration.statements.length > 0), notes: notes.text };
}

/** A new check on a rollup, or a new rule against conflicts, judges the rows only when they have been filled. */
function postponeRules(waiting: readonly Fill[], room: Snapshot, from: Snapshot): void {
  const key = `public.${RULES_VIEW}`;
  const view = room.views[key];
  if (!view?.definition) return;
  const mustWait = (rule: StoredRule): boolean =>
    rule.rule === "check" ||
    (rule.rule === "conflict" &&
      waiting.some(({ table, column }) => table.name === rule.table && readsColumn(rule, column)));
  const definition = withoutNewRules(view.definition, mustWait, from.views[key]?.definition);
  if (definition) view.definition = definition;
  else delete room.views[key];
}

/** New enums, and the plain new columns of the tables that stay. */
async function addColumns({ draft, target }: Change, fills: readonly Fill[]): Promise<void> {
  await draft.edit((state) => {
    Object.assign(state.schemas, target.schemas);
    Object.assign(state.enums, target.enums);
    Object.assign(state.sequences, target.sequences);
    for (const [key, table] of Object.entries(state.tables)) {
      for (const column of columnsOnlyIn(target.tables[key] ?? table, table).filter(({ generated }) => !generated)) {
        const isFilled = fills.some((fill) => keyOf(fill.table) === key && fill.column === column.name);
        // `kindred migrate` computes the roots as soon as it sees that the parents have changed.
        table.columns[column.name] =
          column.name === "root_id" ? { ...column, default: 0 } : { ...column, notNull: column.notNull && !isFilled };
      }
    }
  });
}

/** The target, but with all that is on its way out still there, and with no demands on the columns that wait for values. */
function withRoomFor(waiting: readonly Fill[], state: Snapshot, target: Snapshot): Snapshot {
  const room = structuredClone(target);
  for (const sort of ["tables", "enums", "sequences", "schemas", "roles"] as const)
    Object.assign(room[sort], { ...state[sort], ...room[sort] });
  for (const [key, table] of Object.entries(room.tables)) {
    const stored = state.tables[key] ?? table;
    for (const column of columnsOnlyIn(stored, table)) table.columns[column.name] = column;
    for (const { column: name } of waiting.filter((fill) => keyOf(fill.table) === key)) {
      for (const column of Object.values(table.columns))
        if (column.name === name || mentions(column.generated?.as, name))
          column.notNull &&= stored.columns[column.name]?.notNull ?? false;
      for (const [check, definition] of Object.entries(table.checkConstraints))
        if (mentions(definition, name) && !stored.checkConstraints[check]) delete table.checkConstraints[check];
    }
  }
  return room;
}
