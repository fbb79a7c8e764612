import { readFileSync } from "node:fs";
import { Client } from "pg";
import { deleteOrphans, findWrongGroups, mendGroups } from "./groups/mend-groups.ts";
import { pendingMigrations } from "./migrate.ts";
import { readSteps } from "./release/postponed.ts";
import { findWrongRollups, repairRollups, seesEveryRow } from "./rules/audit-rollups.ts";

const FINDINGS = new URL("../db/sql/findings.sql", import.meta.url);

/** Says what is wrong with a database, a sentence or two for each fault. It changes nothing, unless asked to repair groups and rollups. */
export async function diagnoseDatabase(url: string, folder: string, { repair = false } = {}): Promise<string[]> {
  const client = new Client({ connectionString: url, connectionTimeoutMillis: 30_000 });
  // A lost connection also rejects the call that is waiting.
  client.on("error", () => {});
  await client.connect().catch((error: NodeJS.ErrnoException) => {
    throw new Error(`Cannot connect to DATABASE_URL at ${new URL(url).host} (${error.message || error.code}).`);
  });
  try {
    await client.query(`begin ${repair ? "" : "read only"}; set local search_path = public`);
    const { rows: schemas } = await client.query<{ usable: boolean }>(
      "select has_schema_privilege(oid, 'usage') as usable from pg_namespace where nspname = 'kindred'",
    );
    if (!schemas[0]) return ["The database has never been migrated. Run `kindred migrate`."];
    if (!schemas[0].usable)
      return [`The role ${client.user} is no Worker's. Admit it with \`kindred migrate --role\`.`];
    const pending = await pendingMigrations(client, folder);
    const { rows } = await client.query<{ finding: string }>(readFileSync(FINDINGS, "utf8"));
    const steps = await readSteps(client, folder);
    const canAudit = pending.length + steps.length === 0 && (await seesEveryRow(client));
    if (repair && !canAudit)
      throw new Error("--repair needs the URL of the database's owner, and no migration pending.");
    if (repair && (await findWrongGroups(client)).length > 0) {
      await mendGroups(client);
      await deleteOrphans(client);
    }
    if (repair) await repairRollups(client);
    const wrongRows = canAudit ? [...(await findWrongGroups(client)), ...(await findWrongRollups(client))] : [];
    await client.query("commit");
    return [
      ...pending.map((name) => `The migration ${name} is pending. Run \`kindred migrate\`.`),
      ...steps.map(
        ({ description }) =>
          `The step that ${description} is waiting. Deploy again, or if the new Worker is live, run \`kindred migrate --after-deploy\`.`,
      ),
      ...rows.map(({ finding }) => finding),
      ...wrongRows,
    ];
  } finally {
    await client.end();
  }
}
