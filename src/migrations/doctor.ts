import { Client } from "pg";
import { deleteOrphans, findFaultyMembers, findWrongGroups, mendGroups } from "./groups/mend-groups.ts";
import { readSql } from "./library.ts";
import { pendingMigrations } from "./migrate.ts";
import { Migrator } from "./online/migrator.ts";
import { describeTask, readTasks } from "./online/tasks.ts";
import { readSteps } from "./release/postponed.ts";
import { findWrongRollups, repairRollups, seesEveryRow } from "./rules/audit-rollups.ts";
import { findUnkeptConflicts } from "./rules/conflicts/install-conflicts.ts";
import { readRules } from "./rules/install-rules.ts";
import { findWrongPositions, repairPositions } from "./rules/order/audit-order.ts";
import { findMisdatedRows } from "./rules/sequence/audit-years.ts";
import { findWrongSingles, repairSingles } from "./rules/single/audit-singles.ts";
import { findCircles } from "./rules/trees/audit-trees.ts";

/** Keeping a plan reads `pg_prepared_statements.result_types`, which this version added. */
const FIRST_VERSION_WITH_PLANS = 16;

const BEGIN = "begin isolation level read committed read only; set local search_path = public";

export interface DoctorOptions {
  readonly repair?: boolean | undefined;
  onProgress?(line: string): void;
}

/** Says what is wrong with a database, a sentence or two for each fault. It changes nothing, unless asked to repair groups and rollups. */
export async function diagnoseDatabase(
  url: string,
  folder: string,
  { repair, onProgress }: DoctorOptions = {},
): Promise<string[]> {
  const client = new Client({ connectionString: url, connectionTimeoutMillis: 30_000 });
  // A lost connection also rejects the call that is waiting.
  client.on("error", () => {});
  await client.connect().catch((error: NodeJS.ErrnoException) => {
    throw new Error(`Cannot connect to DATABASE_URL at ${new URL(url).host} (${error.message || error.code}).`);
  });
  try {
    await client.query(BEGIN);
    const { rows: schemas } = await client.query<{ usable: boolean }>(
      "select has_schema_privilege(oid, 'usage') as usable from pg_namespace where nspname = 'kindred'",
    );
    if (!schemas[0]) return ["The database has never been migrated. Run `kindred migrate`."];
    if (!schemas[0].usable)
      return [`The role ${client.user} is no Worker's. Admit it with \`kindred migrate --role\`.`];
    const pending = await pendingMigrations(client, folder);
    const { rows } = await client.query<{ finding: string }>(readSql("findings.sql"));
    const steps = await readSteps(client, folder);
    const tasks = await readTasks(client);
    const canAudit = pending.length + steps.length + tasks.length === 0 && (await seesEveryRow(client));
    if (repair && !canAudit)
      throw new Error("--repair needs the URL of the database's owner, and no migration pending.");
    if (repair) {
      await client.query("commit");
      await repairRows(new Migrator(url, onProgress));
      await client.query(BEGIN);
    }
    const { rows: servers } = await client.query("select current_setting('server_version_num')::integer as version");
    const wrongRows = canAudit
      ? [
          ...(await findWrongGroups(client)),
          ...(await findWrongPositions(client)),
          ...(await findWrongRollups(client)),
          ...(await findUnkeptConflicts(client, await readRules(client))),
          ...(await findCircles(client, await readRules(client))),
          ...(await findWrongSingles(client)),
          ...(await findMisdatedRows(client, await readRules(client))).map((line) => `${line}.`),
        ]
      : [];
    await client.query("commit");
    return [
      ...pending.map((name) => `The migration ${name} is pending. Run \`kindred migrate\`.`),
      ...steps.map(
        ({ description }) =>
          `The step that ${description} is waiting. Deploy again, or if the new Worker is live, run \`kindred migrate --after-deploy\`.`,
      ),
      ...tasks.map((task) => `A migration has not finished ${describeTask(task)}. Run \`kindred migrate\`.`),
      ...judgeVersion(servers[0].version),
      ...rows.map(({ finding }) => finding),
      ...wrongRows,
    ];
  } finally {
    await client.end();
  }
}

/** `number` is as in `server_version_num`. */
export function judgeVersion(number: number): string[] {
  const major = Math.floor(number / 10_000);
  if (major >= FIRST_VERSION_WITH_PLANS) return [];
  return [
    `On Postgres ${major} no plan is kept, so every request is planned anew and is slower. Upgrade to Postgres ${FIRST_VERSION_WITH_PLANS} or later.`,
  ];
}

async function repairRows(migrator: Migrator): Promise<void> {
  const { client } = migrator;
  try {
    await migrator.connect();
    const faulty = await migrator.transact(() => findFaultyMembers(client));
    if (faulty.length > 0)
      await migrator.transact(async () => {
        await mendGroups(client, faulty);
        await deleteOrphans(client, faulty);
      });
    await repairPositions(migrator);
    await migrator.transact(() => repairSingles(client));
    await repairRollups(migrator);
  } finally {
    await migrator.close();
  }
}
