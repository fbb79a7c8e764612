import { loadSecrets, saveSecrets } from "../../local/secrets.ts";
import type { LocalStack } from "../../local/stack.ts";

/** Creates entities with one array POST, and gives their ids in order. */
type Create = (path: string, entities: readonly object[]) => Promise<string[]>;

/** What the module named by `--demo` exports. */
export interface Demo {
  /** A GET that shows the data off. */
  readonly examplePath: string;
  fill(create: Create): Promise<void>;
}

const requestTimeoutMs = 120_000;

/** Gives the key of a full demo tenant: the recorded one if it still opens the API, or else a new one. */
export async function ensureDemoTenant(demo: Demo, stack: LocalStack): Promise<string> {
  const { url, adminToken, dataFolder, databaseId } = stack;
  const secrets = loadSecrets(dataFolder);
  const record = (tenant: { id: string; key?: string }): void =>
    saveSecrets(dataFolder, { ...secrets, demoTenants: { ...secrets.demoTenants, [databaseId]: tenant } });

  const known = secrets.demoTenants[databaseId];
  if (known?.key !== undefined) {
    const { status } = await send("GET", url + demo.examplePath, known.key);
    if (status !== 401 && status !== 403) return known.key;
  } else if (known !== undefined) {
    // Its filling was cut short. Should erasing it fail, it is still out of use: its key was never kept or shown.
    await send("DELETE", `${url}/admin/tenants/${known.id}`, adminToken);
  }

  const { id, key } = await post<{ id: string; key: string }>(`${url}/admin/tenants`, adminToken, { name: "Demo" });
  record({ id });
  await demo.fill(async (path, entities) => {
    const { data } = await post<{ data: { id: string }[] }>(url + path, key, entities);
    return data.map((entity) => entity.id);
  });
  record({ id, key });
  return key;
}

async function post<Answer>(url: string, token: string, body: object): Promise<Answer> {
  const { status, text } = await send("POST", url, token, body);
  if (status !== 201) throw new Error(`POST ${url} answered ${status}: ${text.slice(0, 500)}`);
  return JSON.parse(text);
}

async function send(
  method: string,
  url: string,
  token: string,
  body?: object,
): Promise<{ status: number; text: string }> {
  const response = await fetch(url, {
    method,
    headers: { authorization: `Bearer ${token}`, "content-type": "application/json" },
    body: JSON.stringify(body),
    signal: AbortSignal.timeout(requestTimeoutMs),
  });
  return { status: response.status, text: await response.text() };
}
