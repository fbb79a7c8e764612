import type { Migrator } from "./migrator.ts";
import type { StoredTask } from "./tasks.ts";

// What a drop leaves to do in a long history. No new entry has what was dropped, so one pass over the pages is enough.

const STEP_PAGES = 100;
const IN_STEP = "ctid >= $1::tid and ctid < $2::tid";

/** Does what db/sql/follow-columns.sql does at once for a short history. */
export function setAsideInHistory(migrator: Migrator, { table, name }: StoredTask): Promise<void> {
  const renamed = (cells: string): string => `${cells} = kindred.rename_keys(${cells}, hstore($4, '~' || $4))`;
  const statement = `
    update kindred.history set ${renamed("before")}, ${renamed("after")}
    where ${IN_STEP} and (before ? $4 or after ? $4)
      and prefix = (select prefix from kindred.entity_tables where relation = $3::regclass)`;
  return inSteps(migrator, statement, [table, name]);
}

export function eraseHistory(migrator: Migrator, { name }: StoredTask): Promise<void> {
  return inSteps(migrator, `delete from kindred.history where ${IN_STEP} and prefix = $3`, [name]);
}

async function inSteps(migrator: Migrator, statement: string, values: readonly string[]): Promise<void> {
  const { client } = migrator;
  const { rows } = await client.query(
    "select pg_relation_size('kindred.history') / current_setting('block_size')::integer as pages",
  );
  for (let page = 0; page < Number(rows[0].pages); page += STEP_PAGES)
    await migrator.transact(() => client.query(statement, [`(${page},0)`, `(${page + STEP_PAGES},0)`, ...values]));
}
