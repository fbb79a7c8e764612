import { randomBytes } from "node:crypto";
import { defineCommand } from "citty";
import { findRemoteSign, openLocalDatabase, useExistingDatabase } from "../../local/database.ts";
import { loadSecrets } from "../../local/secrets.ts";
import { readSettings } from "../../local/settings.ts";
import { readJournal } from "../../migrations/journal.ts";
import { type MigrateOptions, migrate } from "../../migrations/migrate.ts";
import { DOWNTIME_OPTION, FOLDER_OPTION as folder, REWRITE_OPTION, SCHEMA_OPTION as schema } from "./options.ts";
import { listSteps, progressPrinter } from "./progress.ts";

export const migrateCommand = defineCommand({
  meta: { name: "migrate", description: "Migrate the local database, or the one whose owner DATABASE_URL names" },
  args: {
    folder,
    schema,
    until: { type: "string", description: "The last migration to apply, such as 0003_moods: the newest unless given" },
    role: { type: "string", description: "The Worker's role at DATABASE_URL: kindred_worker unless given" },
    "before-deploy": { type: "boolean", description: "Leave in place what the running Worker still needs" },
    "after-deploy": { type: "boolean", description: "Run the steps that --before-deploy left waiting" },
    "allow-downtime": DOWNTIME_OPTION,
    "allow-rewrite": REWRITE_OPTION,
  },
  run: async ({ args }) => {
    const { DATABASE_URL, KINDRED_DATA_DIR } = process.env;
    // A deployment whose secret is missing must not pass by migrating the machine that it runs on.
    if (DATABASE_URL === "" || (DATABASE_URL === undefined && args.role !== undefined))
      throw new Error("Set DATABASE_URL to the connection string of the database's owner.");
    const { databaseUrl, dataFolder } = readSettings({ DATABASE_URL, KINDRED_DATA_DIR });
    readJournal(args.folder);
    if (args["before-deploy"] && args["after-deploy"])
      throw new Error("Give --before-deploy or --after-deploy, not both.");
    const phase = args["before-deploy"] ? "before" : args["after-deploy"] ? "after" : undefined;
    const allowDowntime = args["allow-downtime"];
    const isLive = phase === "before" || (!allowDowntime && databaseUrl && (await findRemoteSign(databaseUrl)));
    const live: Migrations["live"] = isLive ? { phase, allowDowntime } : undefined;
    const migrations = {
      folder: args.folder,
      until: args.until,
      schema: args.schema,
      live,
      allowRewrite: args["allow-rewrite"],
      onProgress: progressPrinter(),
    };
    await (databaseUrl ? migrateAt(databaseUrl, migrations, args.role) : migrateLocally(dataFolder, migrations));
  },
});

type Migrations = Pick<MigrateOptions, "folder" | "until" | "schema" | "live" | "allowRewrite" | "onProgress">;

const describeUpToDate = ({ until }: Migrations): string =>
  until === undefined ? "up to date" : `already at or past ${until}`;

async function migrateAt(ownerUrl: string, migrations: Migrations, name = "kindred_worker"): Promise<void> {
  await useExistingDatabase(ownerUrl);
  const role = { name, password: randomBytes(24).toString("base64url") };
  const { applied, finished, postponed, roleCreated, workerUrl } = await migrate({ ...migrations, ownerUrl, role });
  const lines = [
    ...(applied.length > 0 ? [`Applied ${applied.join(", ")}.`] : []),
    ...listSteps("Ran the steps that were waiting:", finished),
    ...listSteps("Once the new Worker is live, `kindred migrate --after-deploy` runs these steps:", postponed),
  ];
  console.log(lines.join("\n") || `The database is ${describeUpToDate(migrations)}.`);
  if (roleCreated)
    console.log(`Created the role ${name}. This is the Worker's DATABASE_URL, shown only now:\n${workerUrl}`);
}

async function migrateLocally(dataFolder: string, migrations: Migrations): Promise<void> {
  const { ownerUrl, stop } = await openLocalDatabase(dataFolder);
  const { applied } = await migrate({ ...migrations, ownerUrl, role: loadSecrets(dataFolder).role }).finally(stop);
  const local = `local database in ${dataFolder}`;
  console.log(
    applied.length > 0
      ? `Applied ${applied.join(", ")} to the ${local}.`
      : `The ${local} is ${describeUpToDate(migrations)}.`,
  );
}
