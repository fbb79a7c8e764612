import { randomBytes } from "node:crypto";
import { existsSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import * as v from "valibot";

const secretsSchema = v.object({
  adminToken: v.string(),
  postgresPassword: v.string(),
  role: v.object({ name: v.string(), password: v.string() }),
  /** By database. A tenant has its key recorded only once it is full. */
  demoTenants: v.record(v.string(), v.object({ id: v.string(), key: v.optional(v.string()) })),
});

export type Secrets = v.InferOutput<typeof secretsSchema>;

const fileName = "secrets.json";

/** Reads the data folder's secrets, making them on the first run. */
export function loadSecrets(dataFolder: string): Secrets {
  const file = join(dataFolder, fileName);
  if (!existsSync(file)) saveSecrets(dataFolder, createSecrets());
  const text = readFileSync(file, "utf8");
  try {
    return v.parse(secretsSchema, JSON.parse(text));
  } catch {
    throw new Error(`${file} is damaged. Restore it, or delete ${dataFolder} to start afresh.`);
  }
}

/** The admin token of the stack that has run on this folder, if one has. */
export function storedAdminToken(dataFolder: string): string | undefined {
  return existsSync(join(dataFolder, fileName)) ? loadSecrets(dataFolder).adminToken : undefined;
}

/** Replaces the file in one step, so that a crash cannot lose the database's password. */
export function saveSecrets(dataFolder: string, secrets: Secrets): void {
  const file = join(dataFolder, fileName);
  writeFileSync(`${file}.new`, `${JSON.stringify(secrets, null, 2)}\n`, { mode: 0o600, flush: true });
  renameSync(`${file}.new`, file);
}

function createSecrets(): Secrets {
  const random = (bytes: number): string => randomBytes(bytes).toString("hex");
  return {
    adminToken: random(24),
    postgresPassword: random(24),
    // The suffix keeps this stack off the role of a deployed Worker, or of another stack, on a shared database.
    role: { name: `kindred_local_${random(4)}`, password: random(24) },
    demoTenants: {},
  };
}
