import type { DatabaseError } from "pg";
import { quoteName } from "../../model/storage/sql-names.ts";
import { describeFailure } from "../journal.ts";
import { computeRollups, validateCheck } from "../rules/finish-rules.ts";
import { duplicatesIn } from "./breaches/duplicates.ts";
import { requireNoBreach } from "./breaches/search.ts";
import { finishRequiredColumn, requireValues, validateConstraint } from "./constraints.ts";
import { buildNameOf, findIndex } from "./indexes.ts";
import { eraseHistory, setAsideInHistory } from "./long-history.ts";
import { type Migrator, SETTINGS } from "./migrator.ts";
import { deleteTasks, describeTask, readTasks, type StoredTask } from "./tasks.ts";

/** Does the slow work that committed migrations have left. A task is deleted in the transaction that completes it. */
export async function runTasks(migrator: Migrator): Promise<void> {
  const { client } = migrator;
  for (;;) {
    const tasks = await migrator.transact(() => readTasks(client));
    const [task] = tasks;
    if (!task) return;
    const doing = describeTask(task).replace(/^./, (letter) => letter.toUpperCase());
    migrator.report(`${doing}.`);
    try {
      if (task.kind === "rollup")
        await computeRollups(
          migrator,
          tasks.filter(({ kind }) => kind === "rollup"),
        );
      else await migrator.announce(doing, () => runTask(migrator, task));
    } catch (cause) {
      throw new Error(`${doing} failed: ${describeFailure(cause as DatabaseError)} ${describeRemains(task)}`, {
        cause,
      });
    }
  }
}

function describeRemains({ kind }: StoredTask): string {
  const isInForce = kind === "constraint" || kind === "check";
  return (
    `Its migration is applied, but this part is unfinished${isInForce ? ", and binds only new writes" : ""}. ` +
    "Correct any rows that are at fault and migrate again, or take the change back in a further migration."
  );
}

async function runTask(migrator: Migrator, task: StoredTask): Promise<void> {
  const { client } = migrator;
  if (task.kind === "index") await buildIndex(migrator, task);
  if (task.kind === "history") await setAsideInHistory(migrator, task);
  if (task.kind === "entity") await eraseHistory(migrator, task);
  const validate = { constraint: validateConstraint, values: requireValues, check: validateCheck }[task.kind as string];
  if (validate) await migrator.transact(() => validate(client, task));
  await migrator.transact(async () => {
    if (task.kind === "index") await nameIndex(migrator, task);
    if (task.kind === "constraint") await finishRequiredColumn(client, task);
    await deleteTasks(client, [task]);
  });
}

const UNIQUE_VIOLATION = "23505";

type IndexTask = Extract<StoredTask, { kind: "index" }>;

/** A concurrent build waits for older transactions, however long, but nobody waits for it. */
async function buildIndex(migrator: Migrator, { id, table, details }: IndexTask): Promise<void> {
  const { client } = migrator;
  await client.query(SETTINGS.map((setting) => `set ${setting}`).join(";"));
  // The server goes on with a build whose client was killed. This waits for that, and holds no snapshot that it waits for.
  await client.query(`begin; lock table ${table} in share update exclusive mode; commit`);
  const name = buildNameOf(id);
  const dropInvalid = async (): Promise<void> => {
    const index = await findIndex(client, table, name);
    const { rows } = await client.query("select from pg_index where indexrelid = $1::regclass and not indisvalid", [
      index,
    ]);
    if (rows.length > 0) await client.query(`drop index concurrently ${index}`);
  };
  await dropInvalid();
  await client
    .query(
      `create ${details.isUnique ? "unique" : ""} index concurrently if not exists ${name} on ${table} ${details.definition}`,
    )
    .catch(async (error: DatabaseError) => {
      // An invalid index still slows writes down, and a unique one refuses some.
      await dropInvalid().catch(() => {});
      if (error.code === UNIQUE_VIOLATION)
        await migrator.transact(async () => {
          for (const search of await duplicatesIn(client, table, details.definition))
            await requireNoBreach(client, search);
        });
      throw Object.assign(error, { message: error.message.replace(` "${name}"`, "") });
    });
}

async function nameIndex({ client }: Migrator, { id, table, name, details }: IndexTask): Promise<void> {
  const former = details.replaces && (await findIndex(client, table, name));
  if (former) await client.query(`drop index ${former}`);
  await client.query(
    details.isConstraint
      ? `alter table ${table} add constraint ${quoteName(name)} unique using index ${buildNameOf(id)}`
      : `alter index ${await findIndex(client, table, buildNameOf(id))} rename to ${quoteName(name)}`,
  );
}
