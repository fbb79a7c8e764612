import { Problem, quote } from "../model/problem.ts";

export const MEDIA_TYPES = { csv: "text/csv", ndjson: "application/x-ndjson" } as const;

export type Format = keyof typeof MEDIA_TYPES;

/** What browsers and other tools call the same files. Windows names every .csv file after Excel. */
const ALIASES: Readonly<Record<Format, readonly string[]>> = {
  csv: ["text/tab-separated-values", "application/csv", "application/vnd.ms-excel"],
  ndjson: ["application/ndjson", "application/jsonl"],
};

/** The format and the character set that a request says its body has. */
export function declaredType(
  headers: Headers,
  accepted: readonly Format[],
): { format: Format; charset: string | undefined } {
  const header = headers.get("Content-Type") ?? "";
  const type = header.replace(/;.*/s, "").trim().toLowerCase();
  const format = accepted.find((name) => [MEDIA_TYPES[name], ...ALIASES[name]].includes(type));
  if (format) return { format, charset: /;\s*charset="?([^\s";]+)/i.exec(header)?.[1] };
  const wanted = accepted.map((name) => MEDIA_TYPES[name]).join(" or ");
  throw new Problem("unsupported_media_type", `Send the file as ${wanted}, not as ${quote(header)}.`);
}

export function downloadHeaders(name: string, format: Format): Record<string, string> {
  return {
    "Content-Type": `${MEDIA_TYPES[format]}; charset=utf-8`,
    "Content-Disposition": `attachment; filename="${name}.${format}"`,
    "Cache-Control": "private, no-store",
  };
}
