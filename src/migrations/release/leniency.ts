import type { Client } from "pg";
import { quoteName } from "../../model/storage/sql-names.ts";
import type { Backfill } from "../backfill/backfill.ts";
import { dropRequiredCheck } from "../online/constraints.ts";
import { saveTask } from "../online/tasks.ts";
import { lateFillOf } from "./late-fills.ts";
import { describePart, type Part, type Parts } from "./parts.ts";
import type { Step } from "./postponed.ts";

// Between a migration and its postponed steps, the tables must take the writes of both the old Worker and the new.

const alterColumn = ({ table, name }: Part, action: string): string =>
  `alter table ${table} alter column ${quoteName(name)} ${action}`;

/** The new Worker knows nothing of the parts that wait to be dropped, so they must demand nothing of its rows. */
export async function relaxDoomed(client: Client, doomed: readonly Part[]): Promise<void> {
  for (const part of doomed) {
    if (part.kind === "constraint")
      await client.query(`alter table ${part.table} drop constraint if exists ${quoteName(part.name)}`);
    const isTableKept = !doomed.some(({ key }) => key === part.tableKey);
    if (part.isRequired && !part.default && isTableKept) await allowNull(client, part);
  }
}

/** Says whether the column's stored rows were still to be validated. */
async function allowNull(client: Client, column: Part): Promise<boolean> {
  await client.query(alterColumn(column, "drop not null"));
  return dropRequiredCheck(client, column.table ?? "", column.name);
}

/** drizzle-kit takes a table's row security away before it drops the table. One that stays for now must keep it. */
export async function secureDoomed(client: Client, doomed: readonly Part[], old: Parts, now: Parts): Promise<void> {
  for (const table of doomed.flatMap(({ key, kind }) => (kind === "table" && now.get(key)) || [])) {
    if (old.get(table.key)?.isSecured) await client.query(`alter table ${table.name} enable row level security`);
    for (const { kind, key, tableKey, name, definition } of old.values())
      if (kind === "policy" && tableKey === table.key && !now.has(key))
        await client.query(`create policy ${quoteName(name)} on ${table.name} ${definition}`);
  }
}

/** What was seen while the migrations ran. */
interface Observed {
  /** The last default that each column had, by its key and type. */
  readonly defaults: ReadonlyMap<string, string>;
  readonly backfills: readonly Backfill[];
  readonly doomed: readonly Part[];
}

/** Takes back what would refuse the old Worker's rows, and gives the steps that bring it back. */
export async function relaxRequirements(
  client: Client,
  old: Parts,
  now: Parts,
  { defaults, backfills, doomed }: Observed,
): Promise<Step[]> {
  const steps: Step[] = [];
  for (const column of now.values()) {
    if (column.kind !== "column" || !old.has(column.tableKey ?? "") || column.isStructural) continue;
    const [before, path] = [old.get(column.key), describePart(column)];
    const lostDefault = column.isRequired && !column.default && defaults.get(`${column.key} ${column.type}`);
    if (lostDefault) {
      await client.query(alterColumn(column, `set default ${lostDefault}`));
      const work = alterColumn(column, "drop default");
      steps.push({ kind: "requirement", description: `drops the default of ${path}`, work });
    }
    const isNewlyRequired = column.isRequired && (before ? !before.isRequired : !column.default && !lostDefault);
    const isUnvalidated = isNewlyRequired && (await allowNull(client, column));
    if (isNewlyRequired) {
      steps.push({ kind: "requirement", description: `requires ${path}`, work: alterColumn(column, "set not null") });
    }
    const backfill = backfills.findLast(
      (one) => one.column === column.name && [one.table, quoteName(one.table)].includes(column.table ?? ""),
    );
    if (isUnvalidated && !backfill) await saveTask(client, column.table ?? "", { kind: "values", name: column.name });
    const sources = doomed
      .filter((one) => one.kind === "column" && one.tableKey === column.tableKey)
      .map(({ name }) => name);
    const fill = backfill && lateFillOf(backfill, isNewlyRequired === true, sources);
    if (fill)
      steps.push({
        kind: "fill",
        description: `fills ${path} in the rows written meanwhile`,
        work: JSON.stringify(fill),
      });
  }
  return steps;
}
