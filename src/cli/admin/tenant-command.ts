import { defineCommand } from "citty";
import { URL_OPTION as url } from "../api-client.ts";
import { exportTenant, importTenant } from "../transfer/tenant-commands.ts";
import { adminClient, eraseTenant, print, TENANT_ARGUMENT as tenant, tenantPath } from "./admin-client.ts";

const organization = { type: "string", description: "Its id at the identity provider; empty for none" } as const;
const SETTINGS = {
  organization,
  "time-zone": { type: "string", description: "Such as Europe/Berlin; empty for the application's" },
} as const;

function settingsIn(args: { readonly [Name in keyof typeof SETTINGS]: string | undefined }): object {
  const orNone = (given: string | undefined): string | null | undefined => (given === "" ? null : given);
  return { organizationId: orNone(args.organization), timeZone: orNone(args["time-zone"]) };
}

const create = defineCommand({
  meta: { name: "create", description: "Create a tenant, and show its first key" },
  args: { name: { type: "positional", required: true, description: "The tenant's name" }, ...SETTINGS, url },
  run: ({ args }) =>
    adminClient(args.url)
      .write("POST", "/admin/tenants", { name: args.name, ...settingsIn(args) })
      .then(print),
});

const list = defineCommand({
  meta: { name: "list", description: "List all tenants" },
  args: { url },
  run: ({ args }) => adminClient(args.url).list("/admin/tenants").then(print),
});

const show = defineCommand({
  meta: { name: "show", description: "Show a tenant" },
  args: { tenant, url },
  run: ({ args }) => adminClient(args.url).json("GET", tenantPath(args.tenant)).then(print),
});

const update = defineCommand({
  meta: { name: "update", description: "Change a tenant's name, organisation or time zone" },
  args: { tenant, name: { type: "string", description: "Its new name" }, ...SETTINGS, url },
  run: ({ args }) => {
    if ((args.name ?? args.organization ?? args["time-zone"]) === undefined)
      throw new Error("Give --name, --organization or --time-zone.");
    return change(args, { name: args.name, ...settingsIn(args) });
  },
});

const suspend = defineCommand({
  meta: { name: "suspend", description: "Lock a tenant out, and keep its data" },
  args: { tenant, url },
  run: ({ args }) => change(args, { suspended: true }),
});

const resume = defineCommand({
  meta: { name: "resume", description: "Let a suspended tenant in again" },
  args: { tenant, url },
  run: ({ args }) => change(args, { suspended: false }),
});

const erase = defineCommand({
  meta: { name: "erase", description: "Erase a tenant with its entities, history and keys" },
  args: { tenant, yes: { type: "boolean", description: "Confirm it: this can't be undone" }, url },
  run: async ({ args }) => {
    const [admin, path] = [adminClient(args.url), tenantPath(args.tenant)];
    const { name } = await admin.json<{ name: string }>("GET", path);
    if (!args.yes) throw new Error(`This would erase ${JSON.stringify(name)} and all it owns, for good. Add --yes.`);
    await eraseTenant(admin, path, () =>
      console.error("Still erasing. If you stop this command, the API goes on by itself."),
    );
    console.log(`Erased ${JSON.stringify(name)}.`);
  },
});

function change(args: { readonly tenant: string; readonly url: string | undefined }, changes: object): Promise<void> {
  return adminClient(args.url).json("PATCH", tenantPath(args.tenant), changes).then(print);
}

export const tenantCommand = defineCommand({
  meta: { name: "tenant", description: "Manage the tenants of a running API" },
  subCommands: { create, list, show, update, suspend, resume, erase, export: exportTenant, import: importTenant },
});
