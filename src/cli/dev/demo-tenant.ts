import { loadSecrets, saveSecrets } from "../../local/secrets.ts";
import type { LocalStack } from "../../local/stack.ts";
import { type ApiClient, createApiClient, statusOf } from "../api-client.ts";
import type { DemoPerson } from "./demo-person.ts";

/** Creates entities with one array POST, and gives their ids in order. */
type Create = (path: string, entities: readonly object[]) => Promise<string[]>;

/** What the module named by `--demo` exports. */
export interface Demo {
  /** A GET that shows the data off. */
  readonly examplePath: string;
  readonly person?: DemoPerson;
  fill(create: Create): Promise<void>;
}

/** Gives the key of a full demo tenant: the recorded one if it still opens the API, or else a new one. */
export async function ensureDemoTenant(demo: Demo, stack: LocalStack): Promise<string> {
  const { url, adminToken, dataFolder, databaseId } = stack;
  const secrets = loadSecrets(dataFolder);
  const record = (tenant: { id: string; key?: string }): void =>
    saveSecrets(dataFolder, { ...secrets, demoTenants: { ...secrets.demoTenants, [databaseId]: tenant } });

  const clientOf = (token: string): ApiClient => createApiClient(new URL(url), token);
  const admin = clientOf(adminToken);

  const known = secrets.demoTenants[databaseId];
  if (known?.key !== undefined) {
    const status = await clientOf(known.key)
      .json("GET", demo.examplePath)
      .then(() => 200, statusOf);
    if (status !== 401 && status !== 403) return known.key;
  } else if (known !== undefined) {
    // Its filling was cut short. Should erasing it fail, it is still out of use: its key was never kept or shown.
    await admin.json("DELETE", `/admin/tenants/${known.id}`).catch(() => {});
  }

  const { id, key } = await admin.json<{ id: string; key: string }>("POST", "/admin/tenants", { name: "Demo" });
  record({ id });
  await demo.fill(async (path, entities) => {
    const { data } = await clientOf(key)
      .json<{ data: { id: string }[] }>("POST", path, entities)
      .catch((cause: Error) => Promise.reject(new Error(`POST ${path} failed: ${cause.message}`, { cause })));
    return data.map((entity) => entity.id);
  });
  record({ id, key });
  return key;
}
