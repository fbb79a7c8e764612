import { randomUUID } from "node:crypto";
import { createApiClient } from "../cli/api-client.ts";
import type { IdentityProvider } from "./identity-provider.ts";
import { createPerson, type PersonClaims } from "./person.ts";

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
  /** Set if the stack has `signIn`. */
  readonly organizationId: string | undefined;
  /** The tenant's key, or the credential that `as` made. */
  readonly token: string;
  /** For a person that `as` made: the id of its member. */
  readonly member?: string;
  /**
   * `fetch` with the key. It takes a path such as `/api/v1/sales/orders`, a `Location`, or a whole URL of the API.
   * A body is JSON unless a header says otherwise.
   */
  fetch(path: string, init?: RequestInit): Promise<Response>;
  /**
   * The same tenant as another caller: with a key of this role, scopes or group, or with a JWT of these claims. Unless
   * those say otherwise, its `sub` is new and its `org_id` is the tenant's. With `member`, it is a new person who has
   * accepted an invitation. That object has the member's `roles` and any of its other fields.
   */
  as(caller: TokenCaller | { readonly member: NewMember }): Promise<TestTenant>;
}

type TokenCaller = KeyCaller | { readonly claims: Readonly<Record<string, unknown>> };

type NewMember = PersonClaims & { readonly roles: readonly string[]; readonly [field: string]: unknown };

interface KeyCaller {
  readonly role?: string;
  readonly scopes?: readonly string[];
  readonly group?: string;
}

export async function createTenant(
  api: { url: string; adminToken: string },
  name: string,
  provider?: IdentityProvider,
): Promise<TestTenant> {
  const { url, adminToken } = api;
  const operator = createApiClient(new URL(url), adminToken);
  const organizationId = provider && `org_${randomUUID()}`;
  const { id, key } = await operator.json<{ id: string; key: string }>("POST", "/admin/tenants", {
    name,
    organizationId,
  });

  const tokenOf = async (caller: TokenCaller): Promise<string> => {
    if (!("claims" in caller))
      return (await operator.json<{ key: string }>("POST", `/admin/tenants/${id}/keys`, { name: "Test", ...caller }))
        .key;
    if (!provider) throw new Error("To make a caller from claims, start the stack with { signIn: true }.");
    return provider.sign({ sub: `user_${randomUUID()}`, org_id: organizationId, ...caller.claims });
  };
  const join = async (fields: NewMember): Promise<TestTenant> => {
    const { token, email } = await createPerson(url, provider, fields);
    const owner = createApiClient(new URL(url), key);
    const { members } = await owner.json<{ members: string | null }>("GET", "/api/v1/me");
    if (!members) throw new Error("To act as a member, give createApi the option `members`.");
    const path = `/api/v1/${members.replace(".", "/")}`;
    const { id: member, invitation } = await owner.json<{ id: string; invitation: string }>("POST", path, {
      ...fields,
      email,
    });
    await createApiClient(new URL(url), token).json("POST", "/api/v1/invitations/accept", { invitation });
    return { ...bearing(token), member };
  };
  const bearing = (token: string): TestTenant => ({
    id,
    url,
    organizationId,
    token,
    fetch: (path, init = {}) => {
      const usual = { authorization: `Bearer ${token}`, ...(init.body && { "content-type": "application/json" }) };
      const headers = { ...usual, ...Object.fromEntries(new Headers(init.headers)) };
      return fetch(addressOf(url, path), { ...init, headers });
    },
    as: async (caller) => ("member" in caller ? join(caller.member) : bearing(await tokenOf(caller))),
  });
  return bearing(key);
}

function addressOf(api: string, given: string): string {
  const { origin, pathname: basePath } = new URL(api);
  if (given.startsWith(`${origin}/`)) return given;
  return given.startsWith(`${basePath}/api/v`) ? origin + given : `${api}/${given.replace(/^\//, "")}`;
}
