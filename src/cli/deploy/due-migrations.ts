import { existsSync } from "node:fs";
import { Client } from "pg";
import { needsMigration } from "../../migrations/generate.ts";
import { readJournal } from "../../migrations/journal.ts";
import { pendingMigrations } from "../../migrations/migrate.ts";

export interface Migrations {
  readonly schema: string;
  readonly folder: string;
}

/** A Worker whose declarations are ahead of the migrations would ask for columns that no database has. */
export async function checkMigrations({ schema, folder }: Migrations): Promise<void> {
  readJournal(folder);
  if (!existsSync(schema)) throw new Error(`There is no ${schema}. Name the module of the entities with --schema.`);
  if (await needsMigration({ schema, folder }))
    throw new Error("The declarations have changed since the last migration. Run `npx kindred generate` first.");
}

/** The names of what migrating would apply. It only reads. */
export async function dueMigrations(ownerUrl: string, { folder }: Migrations): Promise<string[]> {
  const tags = readJournal(folder).map(({ tag }) => tag);
  const client = new Client({ connectionString: ownerUrl, connectionTimeoutMillis: 30_000 }).on("error", () => {});
  try {
    await client.connect();
    const { rowCount } = await client.query("select from pg_namespace where nspname = 'kindred'");
    return rowCount === 0 ? ["Kindred's own tables", ...tags] : await pendingMigrations(client, folder);
  } finally {
    await client.end();
  }
}
