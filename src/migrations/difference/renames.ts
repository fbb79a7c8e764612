import { quoteName } from "../../model/storage/sql-names.ts";
import { normalized } from "./answers.ts";
import { type Change, columnsOnlyIn, isComputed, keptColumns, keptTables } from "./change.ts";
import { keyOf, prefixOf, type Snapshot, sqlNameOf, type Table } from "./snapshot.ts";

// After these steps, a table or a column that has the same name before and after is the same one.

/** What is on its way out steps aside under this name, so that a `--fill` can still read it. */
const setAside = (name: string): string => `old_${name}`;

/** An entity is known by its prefix, so renaming one asks nothing. */
export function renameTables({ draft, target, answers, notes }: Change): void {
  const [before, after] = [Object.values(draft.state.tables), Object.values(target.tables)];
  const successorOf = (table: Table): Table | undefined => {
    if (prefixOf(table)) return after.find((one) => prefixOf(one) === prefixOf(table));
    const name = answers.get("rename", table.name) ?? table.name;
    return after.find((one) => !prefixOf(one) && one.schema === table.schema && one.name === name);
  };
  const pairs = before.map((table) => ({ table, name: table.name, successor: successorOf(table) }));
  const added = after.filter((table) => !pairs.some(({ successor }) => successor === table));
  for (const { table, name, successor } of pairs) {
    if (successor) continue;
    notes.lock(name);
    notes.losses.push(`Drops the table ${name}, with its rows${prefixOf(table) ? " and their history" : ""}`);
    const candidates = added
      .filter((one) => Boolean(prefixOf(one)) === Boolean(prefixOf(table)))
      .map((one) => one.name);
    const toKeep = prefixOf(table)
      ? `give its entity the prefix "${prefixOf(table)}" again, which its ids hold`
      : `add --rename ${name}=${candidates[0]}`;
    if (answers.get("drop", name) === undefined)
      answers.ask(
        candidates.length > 0
          ? `The table ${name} is gone, and ${namedAsNew(candidates)}. To keep its rows, ${toKeep}. To lose them, add --drop ${name}.`
          : `The table ${name} is gone. To keep its rows, export it from the schema again. To lose them, add --drop ${name}.`,
      );
    if (target.tables[keyOf(table)]) draft.renameTable(table, setAside(name));
  }
  const renamed = pairs.filter(({ name, successor }) => successor && successor.name !== name);
  // One may take the name of another.
  if (renamed.length > 1) for (const { table } of renamed) draft.renameTable(table, `${table.name}~`);
  for (const { table, name, successor = table } of renamed) {
    draft.renameTable(table, successor.name);
    notes.changes.push(`Renames the table ${name} to ${successor.name}`);
    notes.lock(successor.name);
  }
  for (const { name } of added) notes.changes.push(`Creates the table ${name}`);
}

const namedAsNew = (names: readonly string[]): string =>
  `${names.join(" and ")} ${names.length > 1 ? "are" : "is"} new`;

export function renameColumns(change: Change): void {
  const { draft, answers, notes } = change;
  for (const { table, wanted } of keptTables(change)) {
    const renames = Object.keys(table.columns).flatMap((from) => {
      const given = answers.get("rename", `${table.name}.${from}`)?.replace(/.*\./, "");
      const to = given && Object.keys(wanted.columns).find((name) => normalized(name) === normalized(given));
      if (given && !to)
        answers.ask(`${table.name}.${from} can't be renamed to ${given}, which the declarations don't have.`);
      return to && to !== from ? { from, to } : [];
    });
    for (const { to } of renames) {
      if (!table.columns[to] || renames.some(({ from }) => from === to)) continue;
      if (answers.get("drop", `${table.name}.${to}`) === undefined)
        answers.ask(`${table.name}.${to} is there already. To lose its values, add --drop ${table.name}.${to}.`);
      setColumnAside(change, table, to);
    }
    const isChain = renames.some(({ to }) => table.columns[to]);
    if (isChain) for (const { from } of renames) draft.renameColumn(table, from, `${from}~~`);
    for (const { from, to } of renames) {
      draft.renameColumn(table, isChain ? `${from}~~` : from, to);
      change.formerNames.set(`${table.name}.${to}`, from);
      notes.changes.push(`Renames ${table.name}.${from} to ${to}`);
      if (prefixOf(table)) notes.rewrite(table.name, "rewrites its history");
    }
    askAboutGoneColumns(change, table, wanted);
  }
  replaceRedirectedColumns(change);
}

function setColumnAside(change: Change, table: Table, name: string): void {
  change.draft.renameColumn(table, name, setAside(name));
  change.setAside.add(`${table.name}.${setAside(name)}`);
}

function askAboutGoneColumns(change: Change, table: Table, wanted: Table): void {
  const { answers } = change;
  const added = columnsOnlyIn(wanted, table).filter((column) => !isComputed(wanted, column));
  for (const column of columnsOnlyIn(table, wanted)) {
    const path = `${table.name}.${column.name}`;
    if (answers.get("drop", path) !== undefined || isComputed(table, column) || change.setAside.has(path)) continue;
    const likeliest = added.find(({ type }) => type === column.type) ?? added[0];
    answers.ask(
      likeliest
        ? `${path} is gone, and ${namedAsNew(added.map(({ name }) => name))}. To keep its values, add --rename ${path}=${likeliest.name}. To lose them, add --drop ${path}.`
        : `${path} is gone. To keep its values, declare it again. To lose them, add --drop ${path}.`,
    );
  }
}

/** The prefix of the entity that a parent's or a reference's column points at. */
function targetOf(snapshot: Snapshot, table: Table, column: string): string | undefined {
  const key = Object.values(table.foreignKeys).find(({ columnsFrom }) => columnsFrom.at(-1) === column);
  const pointedAt = key && snapshot.tables[keyOf({ schema: key.schemaTo ?? "", name: key.tableTo })];
  return pointedAt && prefixOf(pointedAt);
}

/** A key of one kind means nothing as one of another, in a row or in its history. So that is a new column. */
function replaceRedirectedColumns(change: Change): void {
  const { draft, target, answers } = change;
  for (const { table, wanted, column, path } of keptColumns(change)) {
    const [before, after] = [targetOf(draft.state, table, column.name), targetOf(target, wanted, column.name)];
    if (!before || !after || before === after) continue;
    const isAnswered = [answers.get("drop", path), answers.get("fill", path), answers.get("empty", table.name)].some(
      (one) => one !== undefined,
    );
    if (!isAnswered)
      answers.ask(
        `${path} now points at another entity. Add --fill "${path}=SQL", which can read ${setAside(column.name)}, or --drop ${path}.`,
      );
    setColumnAside(change, table, column.name);
  }
}

/** Postgres can only add a value to an enum, and can't use it in the same transaction. Anything else takes a new type. */
export function replaceEnums({ draft, target, notes }: Change, laterSql: string): void {
  for (const [key, type] of Object.entries(draft.state.enums)) {
    const { values } = target.enums[key] ?? type;
    const added = values.filter((value) => !type.values.includes(value));
    if (values.join() !== type.values.join())
      notes.changes.push(`Gives the enum ${type.name} the values ${values.join(", ")}`);
    const isExtended = values.filter((value) => type.values.includes(value)).join() === type.values.join();
    if (isExtended && !added.some((value) => laterSql.includes(`'${value}'`))) continue;
    const name = setAside(type.name);
    draft.add(`ALTER TYPE ${sqlNameOf(type)} RENAME TO ${quoteName(name)};`);
    for (const column of Object.values(draft.state.tables).flatMap(({ columns }) => Object.values(columns)))
      if (column.typeSchema === type.schema)
        column.type = column.type.replace(/^[^[]+/, (own) => (own === type.name ? name : own));
    delete draft.state.enums[key];
    draft.state.enums[keyOf({ ...type, name })] = { ...type, name };
  }
}
