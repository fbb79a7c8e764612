import { isDeepStrictEqual } from "node:util";
import { isCompanion } from "../../model/storage/companions.ts";
import { sourceOf } from "../rules/rollup-sql.ts";
import { rulesIn } from "../rules/rules-view.ts";
import { RULES_VIEW, rulesOfType } from "../rules/stored-rules.ts";
import { type Change, columnsOnlyIn, isComputed, keptColumns, keptTables } from "./change.ts";
import { DEPENDENTS, keyOf, prefixOf, type Snapshot, type Table } from "./snapshot.ts";

const WORDS: Readonly<Record<(typeof DEPENDENTS)[number], readonly [noun: string, work?: string]>> = {
  foreignKeys: ["foreign key", "checks its rows"],
  indexes: ["index", "builds an index"],
  uniqueConstraints: ["unique constraint", "builds an index"],
  compositePrimaryKeys: ["primary key", "builds an index"],
  checkConstraints: ["check", "checks its rows"],
  policies: ["policy"],
};

/** Postgres's own functions that give each row another value. `migrate` asks the database, and so knows the rest. */
const VOLATILE = /\b(gen_random_uuid|uuidv[47]|uuid_generate_v\w+|random|clock_timestamp|nextval)\s*\(/i;

/** Notes what needs no step of its own. It must be called after the renames, and before anything else. */
export function describeDifference(change: Change): void {
  const { draft, target, answers, notes } = change;
  for (const { table, wanted } of keptTables(change)) {
    describeColumns(change, table, wanted);
    for (const sort of DEPENDENTS) {
      const [noun, work] = WORDS[sort];
      for (const [verb, name] of differences(table[sort], wanted[sort])) {
        notes.changes.push(`${verb} the ${noun} ${name} of ${table.name}`);
        notes.lock(table.name, verb === "Drops" ? undefined : work);
        if (sort === "compositePrimaryKeys" && verb !== "Drops") notes.rewrite(table.name, "builds its primary key");
      }
    }
  }
  for (const { table, column, wantedColumn, path } of keptColumns(change)) {
    if (!isDeepStrictEqual(column.default, wantedColumn.default)) notes.changes.push(`Changes the default of ${path}`);
    if (column.notNull && !wantedColumn.notNull) notes.changes.push(`Lets ${path} be null`);
    if (!isDeepStrictEqual(column, wantedColumn)) notes.lock(table.name);
    if (!column.notNull && wantedColumn.notNull) notes.lock(table.name, "checks its rows");
  }
  describeOverwrites(change);
  describeRules(change);
  describeReferenced(change);
  for (const [verb, key] of differences(draft.state.views, target.views)) {
    const isRules = key === `public.${RULES_VIEW}`;
    notes.changes.push(
      isRules ? "Changes the declared rules, and applies them to the stored rows" : `${verb} the view ${key}`,
    );
  }
  for (const key of Object.keys(draft.state.sequences).filter((one) => !target.sequences[one])) {
    const name = key.replace(/^public\./, "");
    notes.losses.push(`Drops the sequence ${name}`);
    if (answers.get("drop", name) === undefined)
      answers.ask(`The sequence ${name} is gone. To lose its position, add --drop ${name}.`);
  }
}

function describeRules({ draft, target, notes }: Change): void {
  const stored = rulesIn(draft.state.views);
  const lock = (table: string, work?: string): void => {
    if (draft.state.tables[`public.${table}`]) notes.lock(table, work);
  };
  for (const rule of rulesIn(target.views).filter((one) => !stored.some((old) => isDeepStrictEqual(old, one)))) {
    lock(rule.table, { rollup: "computes a rollup", check: "checks its rows" }[rule.rule as string]);
    if (rule.rule === "rollup") lock(sourceOf(rule).table);
    const table = draft.state.tables[`public.${rule.table}`];
    if (table && rule.rule === "order" && !rulesOfType(stored, "order").some(({ prefix }) => prefix === rule.prefix))
      notes.rewrite(rule.table, "rewrites it to number its rows");
    if (table && rule.rule === "sequence" && !rule.on && !table.columns[rule.column]?.notNull)
      notes.rewrite(rule.table, "rewrites it to number its rows");
  }
}

/** A foreign key also locks the table that it points at. */
function describeReferenced({ draft, target, notes }: Change): void {
  for (const [key, { foreignKeys }] of Object.entries(target.tables))
    for (const [name, { tableTo, schemaTo = "" }] of Object.entries(foreignKeys))
      if (!draft.state.tables[key]?.foreignKeys[name] && draft.state.tables[keyOf({ schema: schemaTo, name: tableTo })])
        notes.lock(tableTo);
}

/** A column that held what clients wrote loses those values when a formula or a rollup takes it over. */
function describeOverwrites(change: Change): void {
  const { draft, target, answers, notes, formerNames } = change;
  const isRollup = (snapshot: Snapshot, table: Table, name: string): boolean =>
    rulesOfType(rulesIn(snapshot.views), "rollup").some((one) => one.prefix === prefixOf(table) && one.column === name);
  for (const { table, column, wantedColumn, path } of keptColumns(change)) {
    if (column.generated || isRollup(draft.state, table, formerNames.get(path) ?? column.name)) continue;
    if (!wantedColumn.generated && !isRollup(target, table, column.name)) continue;
    notes.losses.push(`Replaces the values of ${path} by computed ones`);
    if (answers.get("drop", path) === undefined)
      answers.ask(`${path} is to be computed, which replaces its stored values. To lose them, add --drop ${path}.`);
  }
}

function describeColumns({ notes }: Change, table: Table, wanted: Table): void {
  for (const { name, type, generated, identity, default: value } of columnsOnlyIn(wanted, table)) {
    if (name === "parent_id")
      notes.changes.push(`Gives ${table.name} a parent, and moves its entities into that one's groups`);
    else if (name !== "root_id" && !isCompanion(name))
      notes.changes.push(`Adds ${table.name}.${name}, of the type ${type}`);
    notes.lock(table.name);
    const differsByRow = identity !== undefined || type.includes("serial") || VOLATILE.test(String(value));
    if (isCompanion(name)) notes.rewrite(table.name, `rewrites it to index ${name.slice(0, -1)}`);
    else if (generated || differsByRow || name === "root_id") notes.rewrite(table.name, "rewrites it");
  }
  for (const column of columnsOnlyIn(table, wanted)) {
    const path = `${table.name}.${column.name}`;
    notes.lock(table.name);
    if (column.name === "parent_id") notes.rewrite(table.name, "regroups its rows");
    if (column.name === "parent_id")
      notes.losses.push(`Forgets the parent of ${table.name}. Each becomes the root of a group`);
    else if (!isComputed(table, column)) notes.losses.push(`Drops ${path}, which its history then no longer shows`);
    else if (column.generated && !isCompanion(column.name)) notes.changes.push(`Drops the computed column ${path}`);
  }
}

function differences(before: Record<string, object>, after: Record<string, object>): [verb: string, name: string][] {
  return Object.keys({ ...before, ...after }).flatMap((name): [string, string][] => {
    if (isDeepStrictEqual(before[name], after[name])) return [];
    return [[!before[name] ? "Adds" : after[name] ? "Changes" : "Drops", name]];
  });
}
