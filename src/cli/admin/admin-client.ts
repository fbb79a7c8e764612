import { TENANT_PREFIX } from "../../auth/credential.ts";
import { storedAdminToken } from "../../local/secrets.ts";
import { readSettings } from "../../local/settings.ts";
import { decodeId } from "../../model/storage/id.ts";
import { type ApiClient, apiUrl, createApiClient, isOnThisMachine } from "../api-client.ts";
import { deployedAdminToken } from "../deploy/deployment-record.ts";

export const TENANT_ARGUMENT = { type: "positional", required: true, description: "The tenant's id" } as const;

/** No option takes the token, since other users and the shell's history see a command line. */
export function adminClient(given: string | undefined): ApiClient {
  const url = apiUrl(given);
  const { ADMIN_TOKEN, KINDRED_DATA_DIR } = process.env;
  const { dataFolder } = readSettings({ KINDRED_DATA_DIR });
  const token = ADMIN_TOKEN || deployedAdminToken(url) || (isOnThisMachine(url) && storedAdminToken(dataFolder));
  if (!token) throw new Error(`Set ADMIN_TOKEN to the admin token of ${url.origin}.`);
  return createApiClient(url, token);
}

export function tenantPath(tenant: string): string {
  return `/admin/tenants/${checkedId(TENANT_PREFIX, tenant)}`;
}

/** Other text, such as `..`, could make a path lead to another route. */
export function checkedId(prefix: string, id: string): string {
  if (decodeId(prefix, id) !== undefined) return id;
  throw new Error(`Give an id, such as ${prefix}_7Q2M9XK4T0B3D. The list command shows them.`);
}

/** Each request takes further steps, so a large tenant doesn't have to wait for the Cron run. */
export async function eraseTenant(admin: ApiClient, path: string, onUnfinished?: () => void): Promise<void> {
  let unfinished: unknown = await admin.write("DELETE", path);
  while (unfinished) {
    onUnfinished?.();
    unfinished = await admin.write("DELETE", path).catch((error: Error) => {
      // The Worker finished between two requests.
      if ((error.cause as { code?: string } | undefined)?.code !== "not_found") throw error;
    });
  }
}

export function print(answer: unknown): void {
  console.log(JSON.stringify(answer, null, 2));
}
