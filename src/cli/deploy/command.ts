import { defineCommand } from "citty";
import { readSettings } from "../../local/settings.ts";
import { checkBasePath } from "../../local/stack.ts";
import { wranglerScript } from "../../local/wrangler/invocation.ts";
import { apiUrl } from "../api-client.ts";
import { DOWNTIME_OPTION, FOLDER_OPTION, findSchema, REWRITE_OPTION, SCHEMA_OPTION } from "../migrations/options.ts";
import { parseSubscribers, SUBSCRIBERS_OPTION } from "../subscribers-option.ts";
import { parseSamples, SAMPLE_OPTION } from "./check/sample-entities.ts";
import { deploy } from "./deploy.ts";
import { checkMigrations } from "./due-migrations.ts";
import { locateDatabase } from "./locate-database.ts";

export const deployCommand = defineCommand({
  meta: {
    name: "deploy",
    description: "Migrate the Neon database whose owner DATABASE_URL names, deploy the Worker, and check it",
  },
  args: {
    "dry-run": { type: "boolean", description: "Build the Worker and say what would happen, changing nothing" },
    schema: SCHEMA_OPTION,
    folder: FOLDER_OPTION,
    "allow-downtime": DOWNTIME_OPTION,
    "allow-rewrite": REWRITE_OPTION,
    subscribers: SUBSCRIBERS_OPTION,
    name: { type: "string", description: "The Worker's name: that of wrangler.toml unless given" },
    env: { type: "string", description: "An environment of wrangler.toml" },
    role: { type: "string", default: "kindred_worker", description: "The Worker's role in the database" },
    "keep-placement": { type: "boolean", description: "Don't place the Worker in the database's region" },
    "switch-database": { type: "boolean", description: "Confirm that the Worker moves to another database" },
    "base-path": { type: "string", default: "/", description: "Where the Worker mounts the API" },
    url: { type: "string", description: "Where to check the API, base path included: wrangler's URL unless given" },
    sample: SAMPLE_OPTION,
  },
  run: async ({ args }) => {
    const { DATABASE_URL, ADMIN_TOKEN } = process.env;
    const { databaseUrl, adminToken } = readSettings({ DATABASE_URL, ADMIN_TOKEN });
    if (!databaseUrl) throw new Error("Set DATABASE_URL to the connection string of the Neon database's owner.");
    const database = locateDatabase(databaseUrl);
    if (!database.isNeon) {
      const refusal = `DATABASE_URL names ${database.name}, which is not at neon.tech, so a Worker can't be deployed on it.`;
      if (!args["dry-run"]) throw new Error(refusal);
      console.error(refusal);
    }
    // Postgres cuts a name at 63 bytes, and a suffix may be added.
    if (!/^[a-z_][a-z0-9_]{0,53}$/.test(args.role))
      throw new Error("--role must be at most 54 lower-case letters, digits and underscores.");
    const url = args.url === undefined ? undefined : apiUrl(args.url);
    const [basePath, samples] = [checkBasePath(args["base-path"]), parseSamples(args.sample)];
    const migrations = { schema: findSchema(args.schema), folder: args.folder };
    await checkMigrations(migrations);
    await deploy({
      database,
      migrations,
      adminToken,
      url,
      basePath,
      samples,
      name: args.name,
      env: args.env,
      role: args.role,
      keepPlacement: args["keep-placement"],
      switchDatabase: args["switch-database"],
      subscribers: parseSubscribers(args.subscribers),
      allowDowntime: args["allow-downtime"],
      allowRewrite: args["allow-rewrite"],
      dryRun: args["dry-run"],
      wrangler: wranglerScript(),
      patienceMs: 60_000,
      graceMs: 30_000,
      print: console.log,
    });
  },
});
