import { createApiClient } from "../cli/api-client.ts";

/**
 * An empty tenant with a key of scope `*`. It can be passed to `createClient` as it is.
 *
 * @example
 * const createTea = (acme: TestTenant) => createClient<typeof api>(acme).sales.orders.create({ name: "Tea" });
 */
export interface TestTenant {
  readonly id: string;
  /** Where the API is served. */
  readonly url: string;
  /** The tenant's key. */
  readonly token: string;
  /**
   * `fetch` with the key. It takes a path such as `/api/v1/sales/orders`, a `Location`, or a whole URL of the API.
   * A body is JSON unless a header says otherwise.
   */
  fetch(path: string, init?: RequestInit): Promise<Response>;
}

export async function createTenant(api: { url: string; adminToken: string }, name: string): Promise<TestTenant> {
  const { url, adminToken } = api;
  const operator = createApiClient(new URL(url), adminToken);
  const { id, key } = await operator.json<{ id: string; key: string }>("POST", "/admin/tenants", { name });
  return {
    id,
    url,
    token: key,
    fetch: (path, init = {}) => {
      const usual = { authorization: `Bearer ${key}`, ...(init.body && { "content-type": "application/json" }) };
      const headers = { ...usual, ...Object.fromEntries(new Headers(init.headers)) };
      return fetch(addressOf(url, path), { ...init, headers });
    },
  };
}

function addressOf(api: string, given: string): string {
  const { origin, pathname: basePath } = new URL(api);
  if (given.startsWith(`${origin}/`)) return given;
  return given.startsWith(`${basePath}/api/v`) ? origin + given : `${api}/${given.replace(/^\//, "")}`;
}
