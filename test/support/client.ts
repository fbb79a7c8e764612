import { expect } from "vitest";
import { createTenant } from "../../src/testing/tenant.ts";

/** An HTTP client that never throws on a status. A body that is a string or bytes is sent as it is. */
export function clientOf(base, token) {
  const send = async (method, path, body, headers = {}) => {
    const isRaw = body === undefined || typeof body === "string" || body instanceof Uint8Array;
    const response = await fetch(`${base}${path}`, {
      method,
      body: isRaw ? body : JSON.stringify(body),
      headers: {
        // Otherwise workerd compresses each response, and Node undoes it.
        "accept-encoding": "identity",
        ...(token && { authorization: `Bearer ${token}` }),
        ...(body !== undefined && { "content-type": "application/json" }),
        ...headers,
      },
    });
    const text = await response.text();
    const isJson = text !== "" && /^application\/(problem\+)?json/.test(response.headers.get("content-type") ?? "");
    return { status: response.status, headers: response.headers, text, body: isJson ? JSON.parse(text) : undefined };
  };
  const get = (path, query, headers) =>
    send("GET", query ? `${path}?${new URLSearchParams(query)}` : path, undefined, headers);
  return {
    send,
    get,
    post: (path, body, headers) => send("POST", path, body, headers),
    put: (path, body, headers) => send("PUT", path, body, headers),
    patch: (path, body, headers) => send("PATCH", path, body, headers),
    delete: (path, headers) => send("DELETE", path, undefined, headers),

    /** Creates an entity, or an array of them, and gives what was stored. */
    create: async (path, body) => {
      const created = succeeded(await send("POST", path, body), 201);
      return Array.isArray(body) ? created.data : created;
    },
    read: async (path, query) => succeeded(await get(path, query), 200),
    list: async (path, query) => succeeded(await get(path, query), 200).data,
  };
}

export function operatorOf(stack) {
  return clientOf(`${stack.url}/admin`, stack.adminToken);
}

/** A new tenant. Its paths start after `/api/v1`, as in `/sales/orders`. */
export async function newTenant(stack, name) {
  const { id, token: key } = await createTenant(stack, name);
  return { id, key, ...clientOf(`${stack.url}/api/v1`, key) };
}

/** A client with a further key of the tenant. `actor` is the key's id. */
export async function newKey(stack, tenant, scopes, more = {}) {
  const { id, key } = await operatorOf(stack).create(`/tenants/${tenant.id}/keys`, { name: "Test", scopes, ...more });
  return { actor: id, key, ...clientOf(`${stack.url}/api/v1`, key) };
}

function succeeded(response, status) {
  expect(response.status, response.text).toBe(status);
  return response.body;
}
