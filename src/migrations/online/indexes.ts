import type { Client } from "pg";
import { quoteName } from "../../model/storage/sql-names.ts";
import { codeOf, splitScript } from "../release/split-sql.ts";
import { duplicatesIn } from "./breaches/duplicates.ts";
import type { Search } from "./breaches/search.ts";
import type { LargeTable } from "./large-tables.ts";
import type { Migrator } from "./migrator.ts";
import { hasWord, readStatement, type Statement } from "./read-statement.ts";
import { deleteTasks, type IndexDetails, readTasks, saveTask } from "./tasks.ts";

/** What the statements of one transaction share. */
interface Changes {
  readonly migrator: Migrator;
  readonly replaced: Set<string>;
  readonly dropped: Set<string>;
  findLarge(name: string | undefined): Promise<LargeTable | undefined>;
  allowBlocking(table: LargeTable, work: string): void;
  requireNoBreaches(searches: readonly Search[]): Promise<void>;
}

const RESHAPES = /\b(rename|type|drop\s+(?!index|constraint|default|not\s+null|view|policy))/i;

/**
 * Deals with a statement that drops an index, and says whether that is all. One that is still to be built is forgotten.
 * One that the migration makes again stays, so that queries keep their speed and values stay unique meanwhile.
 */
export async function cancelIndex(
  changes: Changes,
  { form, name = "" }: Statement,
  later: readonly string[],
): Promise<boolean> {
  if (form !== "dropIndex" && form !== "dropConstraint") return false;
  const { client } = changes.migrator;
  const waiting = (await readTasks(client)).find(
    (task) =>
      task.kind === "index" && task.name === name && Boolean(task.details.isConstraint) === (form === "dropConstraint"),
  );
  if (waiting?.kind === "index") {
    await deleteTasks(client, [waiting]);
    const leftover = await findIndex(client, waiting.table, buildNameOf(waiting.id));
    if (leftover) await client.query(`drop index ${leftover}`);
    if (!waiting.details.replaces) return true;
  }
  const { rows } = await client.query(
    "select indrelid::regclass::text as table from pg_index where indexrelid = to_regclass($1)",
    [quoteName(name)],
  );
  const table = form === "dropIndex" && (await changes.findLarge(rows[0]?.table));
  const statements = later.flatMap(splitScript).map(readStatement);
  const again = statements.findIndex((one) => one.form === "createIndex" && one.name === name);
  const stays =
    table &&
    again >= 0 &&
    (await changes.findLarge(statements[again]?.table))?.oid === table.oid &&
    !statements.slice(0, again).some(({ sql }) => hasWord(sql, bareNameOf(table)) && RESHAPES.test(codeOf(sql)));
  (stays ? changes.replaced : changes.dropped).add(name);
  return Boolean(stays);
}

/** Leaves an index of a large table to a task, and says whether it has. */
export async function postponeIndex(
  changes: Changes,
  table: LargeTable | undefined,
  statement: Statement,
  later: readonly string[],
): Promise<boolean> {
  const { form, unique, lenient, rest = "", nulls = "" } = statement;
  if (form !== "createIndex" && form !== "addUnique") return false;
  const { client } = changes.migrator;
  const [isUnique, isConstraint] = [form === "addUnique" || unique !== undefined, form === "addUnique"];
  const replaces = changes.replaced.delete(statement.name ?? "");
  const buildNow = async (): Promise<false> => {
    if (replaces) await client.query(`drop index if exists ${quoteName(statement.name ?? "")}`);
    return false;
  };
  const details = { isUnique, isConstraint, replaces, definition: `${rest}\n${nulls}` };
  // Postgres would show a value, and no row.
  const requireNoDuplicates = async (): Promise<void> => {
    const relation = statement.table ?? "";
    if (isUnique && !lenient && !relation.startsWith("kindred."))
      await changes.requireNoBreaches(await duplicatesIn(client, relation, details.definition));
  };
  if (!table || (table.isKindred && isUnique)) {
    await requireNoDuplicates();
    return buildNow();
  }
  // The statement itself says that the name is taken, or does nothing.
  if (statement.name && !replaces && (await findIndex(client, statement.table ?? "", statement.name))) return false;
  const name = await tryOnEmptyCopy(client, table, statement, details);
  const isNeededNow = later.flatMap(splitScript).some((sql) => needsIndex(sql, name, table, details));
  // Between a drop and a later build, nothing would keep the values unique.
  if (isNeededNow || (isUnique && changes.dropped.has(name))) {
    await requireNoDuplicates();
    changes.allowBlocking(table, `can't build the index ${name} concurrently, and so locks`);
    return buildNow();
  }
  const isWaiting = (await readTasks(client)).some((task) => task.kind === "index" && task.name === name);
  if (isWaiting && !lenient) throw new Error(`relation "${name}" already exists`);
  if (!isWaiting) await saveTask(client, table.oid, { kind: "index", name, details });
  return true;
}

/** Whether a later statement relies on the index, or changes a name that its definition has. */
function needsIndex(sql: string, name: string, table: LargeTable, { isUnique, definition }: IndexDetails): boolean {
  const { form, name: dropped, rest = "" } = readStatement(sql);
  // A reference has a foreign key and an index of the same name.
  if (form !== "addCheck" && hasWord(sql, name)) return !(form?.startsWith("drop") && dropped === name);
  if (!hasWord(sql, bareNameOf(table))) return false;
  const column = /^(?:rename|drop)\s+(?:column\s+)?(?:if\s+exists\s+)?(?:"([^"]+)"|(\w+))/i.exec(
    form === "alterTable" ? rest : "",
  );
  if (column && hasWord(definition, column[1] ?? column[2] ?? "")) return true;
  const target = /\b(?:references\s+[^(]+|on\s+conflict\s*)\(([^)]*)\)/i.exec(sql)?.[1];
  const keys = target?.replaceAll('"', "").split(",") ?? [];
  return isUnique && keys.length > 0 && keys.every((key) => hasWord(definition, key.trim()));
}

/** Shows a mistake in the definition while the migration can still be rolled back. Gives the index's name. */
async function tryOnEmptyCopy(
  client: Client,
  table: LargeTable,
  statement: Statement,
  details: IndexDetails,
): Promise<string> {
  const copy = `kindred_trial.${quoteName(bareNameOf(table))}`;
  const { isUnique, isConstraint, definition } = details;
  await client.query(`
    savepoint trial; create schema kindred_trial; create table ${copy} (like ${statement.table});
    create ${isUnique ? "unique" : ""} index ${statement.name ? quoteName(statement.name) : ""} on ${copy} ${definition}`);
  const { rows } = await client.query(
    "select relname from pg_index join pg_class on oid = indexrelid where indrelid = $1::regclass",
    [copy],
  );
  await client.query("rollback to trial; release trial");
  if (statement.name) return rows[0].relname;
  // Postgres would name it so.
  const stem = isConstraint ? rows[0].relname.replace(/idx$/, "key") : rows[0].relname;
  const waiting = (await readTasks(client)).map(({ name }) => name);
  for (let count = 0; ; count++) {
    const name = count === 0 ? stem : `${stem.slice(0, 60)}${count}`;
    if (!waiting.includes(name) && !(await findIndex(client, statement.table ?? "", name))) return name;
  }
}

const bareNameOf = ({ name }: LargeTable): string => name.replace(/^.*\.|"/g, "");

/** An index has this name until it is whole. So a leftover is known for one, and no invalid index has the real name. */
export const buildNameOf = (task: number): string => `kindred_building_${task}`;

/** The index of that name in the table's schema, as SQL writes it. */
export async function findIndex(client: Client, table: string, name: string): Promise<string | undefined> {
  const { rows } = await client.query(
    `select oid::regclass::text as name from pg_class
     where relname = $2 and relnamespace = (select relnamespace from pg_class where oid = $1::regclass)`,
    [table, name],
  );
  return rows[0]?.name;
}
