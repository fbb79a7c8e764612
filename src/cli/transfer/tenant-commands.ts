import { createReadStream } from "node:fs";
import { defineCommand } from "citty";
import { MEDIA_TYPES } from "../../transfer/formats.ts";
import { openArchive } from "../../transfer/tenant-archive/format.ts";
import { linesOf } from "../../transfer/tenant-archive/lines.ts";
import { adminClient, print, TENANT_ARGUMENT as tenant, tenantPath } from "../admin/admin-client.ts";
import { URL_OPTION as url } from "../api-client.ts";
import { download, upload } from "./files.ts";

const file = { type: "positional", required: true, description: "An NDJSON file" } as const;

export const exportTenant = defineCommand({
  meta: { name: "export", description: "Save a tenant with its entities, history and keys" },
  args: { tenant, file, url },
  run: async ({ args }) => {
    await download(adminClient(args.url), `${tenantPath(args.tenant)}/export`, args.file, verify);
    console.log(`Saved ${args.file}.`);
  },
});

export const importTenant = defineCommand({
  meta: { name: "import", description: "Load a tenant that was exported, all or nothing" },
  args: { file, url },
  run: async ({ args }) => {
    // Cloudflare limits the size of a request as it is sent.
    const headers = { "content-type": MEDIA_TYPES.ndjson, "content-encoding": "gzip" };
    const compression = args.file.endsWith(".gz") ? undefined : new CompressionStream("gzip");
    print((await upload(adminClient(args.url), "/admin/tenants/import", args.file, headers, compression)).body);
  },
});

/** The tenant may be erased on the strength of this file, so it is checked even if the API sent no end mark. */
async function verify(path: string): Promise<void> {
  const { records } = await openArchive(linesOf(createReadStream(path, "utf8")));
  for await (const _record of records);
}
