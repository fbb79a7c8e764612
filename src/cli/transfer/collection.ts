import type { Format } from "../../transfer/formats.ts";
import { type ApiClient, apiUrl, createApiClient, URL_OPTION as url } from "../api-client.ts";

export const textOption = (description: string) => ({ type: "string", description }) as const;

/** The arguments that `import` and `export` share. */
export const COLLECTION_ARGUMENTS = {
  collection: { type: "positional", required: true, description: "Such as sales/orders" },
  file: {
    type: "positional",
    required: true,
    description: "Its ending tells the format: .xlsx, .json, .ndjson or .jsonl, otherwise CSV",
  },
  "api-version": { ...textOption("The version of the API"), default: "v1" },
  url,
} as const;

/** No option takes the key, since other users and the shell's history see a command line. */
export function tenantClient(given: string | undefined): ApiClient {
  const key = process.env.KINDRED_API_KEY;
  if (!key) throw new Error("Set KINDRED_API_KEY to an API key of the tenant.");
  return createApiClient(apiUrl(given), key);
}

export function formatOf(file: string): Format {
  const ending = /\.(ndjson|jsonl|json|xlsx)(?:\.gz)?$/i.exec(file)?.[1]?.toLowerCase() ?? "csv";
  return ending === "jsonl" ? "ndjson" : (ending as Format);
}

/** Other text, such as `..`, could make a path lead to another route. */
export function pathOf(args: { readonly collection: string; readonly "api-version": string }): string {
  const path = `/api/${args["api-version"]}/${args.collection.replace(/^\/|\/$/g, "")}`;
  if (/^(\/\w[\w.-]*){4,}$/.test(path)) return path;
  throw new Error("Name the collection with its domain, as in sales/orders.");
}
