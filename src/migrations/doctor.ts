import { readFileSync } from "node:fs";
import { Client } from "pg";
import { pendingMigrations } from "./migrate.ts";

const FINDINGS = new URL("../db/sql/findings.sql", import.meta.url);

/** Says what is wrong with a database, a sentence or two for each fault. It changes nothing. */
export async function diagnoseDatabase(url: string, folder: string): Promise<string[]> {
  const client = new Client({ connectionString: url, connectionTimeoutMillis: 30_000 });
  // A lost connection also rejects the call that is waiting.
  client.on("error", () => {});
  await client.connect().catch((error: NodeJS.ErrnoException) => {
    throw new Error(`Cannot connect to DATABASE_URL at ${new URL(url).host} (${error.message || error.code}).`);
  });
  try {
    await client.query("begin read only; set local search_path = public");
    const { rows: schemas } = await client.query<{ usable: boolean }>(
      "select has_schema_privilege(oid, 'usage') as usable from pg_namespace where nspname = 'kindred'",
    );
    if (!schemas[0]) return ["The database has never been migrated. Run `kindred migrate`."];
    if (!schemas[0].usable)
      return [`The role ${client.user} is no Worker's. Admit it with \`kindred migrate --role\`.`];
    const pending = await pendingMigrations(client, folder);
    const { rows } = await client.query<{ finding: string }>(readFileSync(FINDINGS, "utf8"));
    return [
      ...pending.map((name) => `The migration ${name} is pending. Run \`kindred migrate\`.`),
      ...rows.map(({ finding }) => finding),
    ];
  } finally {
    await client.end();
  }
}
