import { defineCommand } from "citty";
import { KEY_PREFIX } from "../../auth/credential.ts";
import type { LeftBehind } from "../../client/caller.ts";
import { URL_OPTION as url } from "../api-client.ts";
import { adminClient, checkedId, print, TENANT_ARGUMENT as tenant, tenantPath } from "./admin-client.ts";

const keysOf = (id: string): string => `${tenantPath(id)}/keys`;

const create = defineCommand({
  meta: { name: "create", description: "Create an API key, and show it once" },
  args: {
    tenant,
    name: { type: "string", required: true, description: "What the key is for" },
    scopes: { type: "string", description: "Comma-separated, as in sales:read,sales.orders:write" },
    role: { type: "string", description: "One of the application's roles. With scopes too, both must allow" },
    roles: { type: "string", description: "Several roles, comma-separated, in place of --role" },
    group: { type: "string", description: "The id of a root entity, whose group is all that the key will see" },
    expires: { type: "string", description: "An instant, as in 2030-01-01T00:00:00Z" },
    url,
  },
  run: ({ args }) => {
    if (args.scopes === undefined && args.role === undefined && args.roles === undefined)
      throw new Error("Give --scopes, --role or both.");
    const [scopes, roles] = [args.scopes, args.roles].map((list) => list?.split(",").map((name) => name.trim()));
    const key = { name: args.name, scopes, role: args.role, roles, group: args.group, expiresAt: args.expires };
    return adminClient(args.url).write("POST", keysOf(args.tenant), key).then(print);
  },
});

const list = defineCommand({
  meta: { name: "list", description: "List a tenant's keys, without their secrets" },
  args: { tenant, url },
  run: ({ args }) => adminClient(args.url).list(keysOf(args.tenant)).then(print),
});

/** The names are quoted, since whoever held the key chose them. */
function describeLeftBehind({ keys, webhooks = [], truncated, cascade }: LeftBehind): string[] {
  return [
    cascade
      ? "These came from it, and were removed too:"
      : "These came from it, and still work. To remove them, run this again with --cascade:",
    ...keys.map(({ id, name }) => `  key ${id} ${JSON.stringify(name)}`),
    ...(truncated ? ["  and more keys"] : []),
    ...webhooks.map((webhook) => `  webhook ${webhook.id} ${JSON.stringify(webhook.url)}`),
  ];
}

const revoke = defineCommand({
  meta: { name: "revoke", description: "Revoke a key, from the very next request" },
  args: {
    tenant,
    key: { type: "positional", required: true, description: "The key's id, not its secret" },
    cascade: { type: "boolean", description: "Also revoke the keys that it made, and delete the webhooks" },
    url,
  },
  run: async ({ args }) => {
    const path = `${keysOf(args.tenant)}/${checkedId(KEY_PREFIX, args.key)}${args.cascade ? "?cascade=true" : ""}`;
    const made = await adminClient(args.url).write<LeftBehind | undefined>("DELETE", path);
    console.log([`Revoked ${args.key}.`, ...(made ? describeLeftBehind(made) : [])].join("\n"));
  },
});

export const keyCommand = defineCommand({
  meta: { name: "key", description: "Manage the API keys of a running API" },
  subCommands: { create, list, revoke },
});
