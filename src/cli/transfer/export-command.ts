import { defineCommand } from "citty";
import { COLLECTION_ARGUMENTS, formatOf, pathOf, tenantClient, textOption } from "./collection.ts";
import { download } from "./files.ts";

export const exportCommand = defineCommand({
  meta: { name: "export", description: "Export a list to a CSV, xlsx or NDJSON file, with the key in KINDRED_API_KEY" },
  args: {
    ...COLLECTION_ARGUMENTS,
    query: textOption("Filters, sort and fields, as in a URL: 'shipCountry=Germany&sort=-freight'"),
  },
  run: async ({ args }) => {
    const query = new URLSearchParams(args.query);
    if (!query.has("format")) query.set("format", formatOf(args.file).replace(/^json$/, "csv"));
    // Without it, an import of the edited file could undo what others have changed since.
    if (query.get("fields")) query.set("fields", [...query.getAll("fields"), "version"].join());
    await download(tenantClient(args.url), `${pathOf(args)}/export?${query}`, args.file);
    console.log(`Saved ${args.file}.`);
  },
});
