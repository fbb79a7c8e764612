import { randomUUID } from "node:crypto";
import { eraseTenant } from "../../admin/admin-client.ts";
import { type ApiClient, createApiClient } from "../../api-client.ts";

export interface ThrowawayTenant {
  readonly id: string;
  readonly client: ApiClient;
}

const STOP_SIGNALS = ["SIGINT", "SIGTERM"] as const;

/** Gives `work` two new tenants, and erases them however it ends. Ctrl-C only aborts its signal; a second one kills. */
export async function withThrowawayTenants(
  url: URL,
  admin: ApiClient,
  work: (first: ThrowawayTenant, second: ThrowawayTenant, signal: AbortSignal) => Promise<void>,
): Promise<void> {
  const name = `kindred doctor ${randomUUID()}`;
  const ids: string[] = [];
  const create = async (): Promise<ThrowawayTenant> => {
    const { id, key } = await admin
      .json<{ id: string; key: string }>("POST", "/admin/tenants", { name })
      .catch(async (error: Error) => {
        // The tenant may have been made, and only the answer lost.
        const all = (await admin.list("/admin/tenants").catch(() => [])) as { id: string; name: string }[];
        ids.push(
          ...all.filter((tenant) => tenant.name === name && !ids.includes(tenant.id)).map((tenant) => tenant.id),
        );
        throw new Error(`Creating a tenant failed: ${error.message}`, { cause: error });
      });
    ids.push(id);
    return { id, client: createApiClient(url, key) };
  };

  const interruption = new AbortController();
  const interrupt = (): void => interruption.abort(new Error("The check was interrupted."));
  for (const signal of STOP_SIGNALS) process.once(signal, interrupt);
  const failures: string[] = [];
  try {
    await work(await create(), await create(), interruption.signal);
  } catch (error) {
    failures.push((error as Error).message);
  }
  for (const id of ids) {
    await eraseTenant(admin, `/admin/tenants/${id}`).catch((error: Error) => {
      const remedy = `npx kindred tenant erase ${id} --yes --url ${url.href}`;
      failures.push(`Erasing a throwaway tenant failed: ${error.message} Run \`${remedy}\`.`);
    });
  }
  for (const signal of STOP_SIGNALS) process.off(signal, interrupt);
  if (failures.length > 0) throw new Error(failures.join(" "));
}
