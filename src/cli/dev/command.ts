import { existsSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { defineCommand } from "citty";
import { claimDataFolder } from "../../local/data-folder.ts";
import { findRemoteSign } from "../../local/database.ts";
import { stopChildren } from "../../local/process/child.ts";
import { stopRequested } from "../../local/process/stop-request.ts";
import { readSettings } from "../../local/settings.ts";
import { type LocalStack, startServices } from "../../local/stack.ts";
import { manifest } from "../../own-package.ts";
import { createApiClient } from "../api-client.ts";
import { FOLDER_OPTION, findSchema, SCHEMA_OPTION } from "../migrations/options.ts";
import { progressPrinter } from "../migrations/progress.ts";
import { parseSubscribers, SUBSCRIBERS_OPTION } from "../subscribers-option.ts";
import { type DemoPerson, ensureDemoPerson } from "./demo-person.ts";
import { type Demo, ensureDemoTenant } from "./demo-tenant.ts";
import { keepServing } from "./keep-serving.ts";

export const devCommand = defineCommand({
  meta: { name: "dev", description: "Run Postgres, the Neon gateway and the Worker on this machine" },
  args: {
    schema: SCHEMA_OPTION,
    folder: FOLDER_OPTION,
    "base-path": { type: "string", default: "/", description: "Where the Worker mounts the API" },
    demo: { type: "string", description: "A module that fills a demo tenant on the first run" },
    remote: { type: "boolean", description: "Confirm that DATABASE_URL names a remote database, and migrate that" },
    subscribers: SUBSCRIBERS_OPTION,
  },
  async run({ args }): Promise<never> {
    const failure = await Promise.race([
      stopRequested(),
      serve({ ...args, basePath: args["base-path"] }).catch((error: Error) => error.message || String(error)),
    ]);
    if (failure !== undefined) console.error(failure);
    await stopChildren();
    // A start-up that was interrupted may still be waiting for something, and must not hold the process.
    process.exit(failure === undefined ? 0 : 1);
  },
});

interface DevOptions {
  readonly schema: string | undefined;
  readonly folder: string;
  readonly basePath: string;
  readonly demo: string | undefined;
  readonly remote: boolean | undefined;
  readonly subscribers: string | undefined;
}

/** Runs until a part of the stack breaks that the application can't mend, and says which. */
async function serve({ folder, basePath, demo, ...given }: DevOptions): Promise<string> {
  // It needs more than Node 20 has, where `--help` must still load this file.
  const { watchMigrations } = await import("./migration-watch.ts");
  const settings = readSettings(process.env);
  const remoteSign = settings.databaseUrl && (await findRemoteSign(settings.databaseUrl));
  if (remoteSign && !given.remote)
    throw new Error(
      `DATABASE_URL names ${remoteSign}. Unset it to use the local database. To migrate and serve that one, add --remote.`,
    );
  const subscribers = parseSubscribers(given.subscribers) ?? (remoteSign ? false : undefined);
  claimDataFolder(settings.dataFolder);
  const schema = findSchema(given.schema);
  const services = await startServices({
    ...settings,
    migrations: folder,
    basePath,
    schema,
    live: remoteSign ? {} : undefined,
    variables: subscribers === undefined ? {} : { SUBSCRIBERS: subscribers ? "on" : "off" },
    onProgress: progressPrinter(),
  });
  const onFirstStart = async (): Promise<void> => {
    await printBanner(services, demo);
    if (subscribers === false) console.log("Subscribers are off. To run them, add --subscribers on.");
    if (!existsSync(schema)) console.log(`There is no ${schema}. Pass --schema to be told when a migration is due.`);
    else void watchMigrations({ schema, folder, ownerUrl: services.ownerUrl }, (line) => console.log(`\n${line}\n`));
  };
  return Promise.race([services.broken, keepServing(services, onFirstStart)]);
}

async function printBanner(stack: LocalStack, demo: string | undefined): Promise<void> {
  const demoLines =
    demo === undefined
      ? ["", `  For a key: npx kindred tenant create acme --url ${stack.url}`]
      : await offerDemo(demo, stack);
  const lines = [
    "",
    "Kindred is running. Ctrl-C stops it.",
    "",
    `  URL          ${stack.url}`,
    `  Data         ${stack.dataFolder}`,
    `  Admin token  ${stack.adminToken}`,
    ...demoLines,
    "",
  ];
  console.log(lines.join("\n"));
}

/** Demo data that no longer fits the entities is no reason to withhold the API. */
async function offerDemo(demoModule: string, stack: LocalStack): Promise<string[]> {
  try {
    const demo: Demo = await import(pathToFileURL(demoModule).href);
    const key = await ensureDemoTenant(demo, stack);
    return [
      `  Demo key     ${key}`,
      `  Console      ${stack.url}/console#key=${key}`,
      ...(demo.person ? await offerPerson(demo.person, stack, key) : []),
      "",
      `  curl -H 'Authorization: Bearer ${key}' '${stack.url}${demo.examplePath}'`,
      ...((await hasWebhooks(stack, key))
        ? [
            "",
            "  To watch webhooks as they are delivered:",
            `  KINDRED_API_KEY=${key} ${commandName()} listen --url ${stack.url}`,
          ]
        : []),
    ];
  } catch (error) {
    return ["", `  There is no demo tenant. Mend ${demoModule} and start again. ${String(error)}`];
  }
}

function offerPerson(person: DemoPerson, stack: LocalStack, key: string): Promise<string[]> {
  return ensureDemoPerson(person, stack, key).then(
    (password) => [
      `  Sign in at   ${stack.url}/console`,
      `  Email        ${person.email}`,
      `  Password     ${password}`,
    ],
    (error: Error) => [`  There is no demo sign-in. ${error.message}`],
  );
}

function hasWebhooks({ url }: LocalStack, key: string): Promise<boolean> {
  const asking = createApiClient(new URL(url), key).json("GET", "/api/v1/webhooks");
  return asking.then(Boolean, () => false);
}

/** In Kindred's own checkout, the CLI is a script. */
const commandName = (): string =>
  process.env.npm_package_name === manifest.name ? "npm run kindred --" : "npx kindred";
