import { Problem, quote } from "../../model/problem.ts";
import { type Format, MEDIA_TYPES } from "../../transfer/formats.ts";
import { linesOf } from "../../transfer/tenant-archive/lines.ts";

/** The lines of an NDJSON body of any length, as they arrive. It may be gzipped. */
export function readLines(request: Request): AsyncGenerator<string> {
  declaredType(request.headers, ["ndjson"]);
  return linesOf(readText(request));
}

async function* readText({ body, headers }: Request): AsyncGenerator<string> {
  const coding = headers.get("Content-Encoding") ?? "identity";
  if (coding !== "identity" && coding !== "gzip")
    throw new Problem("unsupported_media_type", `Send the body as it is, or with gzip, not with ${quote(coding)}.`);
  const decoder = new TextDecoder("utf-8", { fatal: true, ignoreBOM: false });
  try {
    const bytes = coding === "gzip" ? body?.pipeThrough(new DecompressionStream("gzip")) : body;
    for await (const piece of bytes ?? []) yield decoder.decode(piece, { stream: true });
    yield decoder.decode();
  } catch {
    throw new Problem("invalid_body", "The file is cut off, damaged or not UTF-8. Nothing was imported.");
  }
}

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
