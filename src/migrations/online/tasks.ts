import type { Client } from "pg";

// Tasks are stored, and a later release may have to finish them. So add to these shapes and never change one.

export type Task = { readonly name: string } & (
  | { readonly kind: "rollup"; readonly details: { readonly isNew: boolean } }
  | { readonly kind: "index"; readonly details: IndexDetails }
  | { readonly kind: "constraint" | "values" | "check" | "history" | "entity"; readonly details?: object }
);

export interface IndexDetails {
  readonly isUnique: boolean;
  /** What follows the table's name in CREATE INDEX. */
  readonly definition: string;
  /** Set if an index of the same name serves until this one is built. */
  readonly replaces?: boolean;
  /** Set if it was written as a UNIQUE constraint. */
  readonly isConstraint?: boolean;
}

/** A slow part of an applied migration, to be done after its commit. `table` is as SQL writes it. */
export type StoredTask = Task & { readonly id: number; readonly table: string };

/** An index or a constraint may name a rollup, and a foreign key is validated faster with its index. */
const ORDER = ["rollup", "index", "constraint", "values", "check", "history", "entity"];

/** A column that is to be required has this check until its rows are validated. The name ends in the column's number. */
export const REQUIRED_CHECK = "kindred_required_";

/** In the order in which they must run. Those of a table that is gone are left out. */
export async function readTasks(client: Client): Promise<StoredTask[]> {
  const { rows: tables } = await client.query("select where to_regclass('kindred.unfinished') is not null");
  if (tables.length === 0) return [];
  const { rows } = await client.query<StoredTask>(
    `select id, relation::text as table, kind, name, details from kindred.unfinished join pg_class on oid = relation
     order by array_position($1, kind), id`,
    [ORDER],
  );
  return rows;
}

export async function saveTask(client: Client, table: string | number, { kind, name, details }: Task): Promise<void> {
  await client.query(
    `insert into kindred.unfinished as task (relation, kind, name, details) values ($1, $2, $3, $4)
     on conflict (relation, kind, name) do update set details = excluded.details where task.kind <> 'rollup'`,
    [table, kind, name, details ?? {}],
  );
}

export async function deleteTasks(client: Client, tasks: readonly StoredTask[]): Promise<void> {
  await client.query("delete from kindred.unfinished where id = any($1)", [tasks.map(({ id }) => id)]);
}

/** As in "building the index ord_search of orders". */
export function describeTask({ kind, name, table }: StoredTask): string {
  if (kind === "constraint" && name.startsWith(REQUIRED_CHECK)) return `validating a required column of ${table}`;
  return {
    rollup: `computing the rollup ${table}.${name}`,
    index: `building the index ${name} of ${table}`,
    constraint: `validating the constraint ${name} of ${table}`,
    values: `looking for nulls in ${table}.${name}`,
    check: `validating the check "${name}" of ${table}`,
    history: `taking the dropped column ${table}.${name} out of history`,
    entity: `erasing the history of the dropped entity with the prefix ${name}`,
  }[kind];
}
