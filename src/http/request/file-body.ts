import { LIMITS } from "../../model/limits.ts";
import { invalidBody, Problem, quote } from "../../model/problem.ts";
import { type Format, MEDIA_TYPES } from "../../transfer/formats.ts";
import { gunzip } from "../../transfer/gzip.ts";
import { linesOf } from "../../transfer/tenant-archive/lines.ts";
import { readBytes } from "./body.ts";

/** The lines of an NDJSON body of any length, as they arrive. It may be gzipped. */
export function readLines(request: Request): AsyncGenerator<string> {
  const header = request.headers.get("Content-Type") ?? "";
  if (formatOf(header) !== "ndjson") throw unsupportedType(header, [MEDIA_TYPES.ndjson]);
  return linesOf(readText(request));
}

function codingOf(headers: Headers): string {
  const coding = headers.get("Content-Encoding") ?? "identity";
  if (coding === "identity" || coding === "gzip") return coding;
  throw new Problem("unsupported_media_type", `Send the body as it is, or with gzip, not with ${quote(coding)}.`);
}

async function* readText({ body, headers }: Request): AsyncGenerator<string> {
  const coding = codingOf(headers);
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
const ALIASES: Readonly<Partial<Record<Format, readonly string[]>>> = {
  csv: ["text/tab-separated-values", "application/csv", "application/vnd.ms-excel"],
  ndjson: ["application/ndjson", "application/jsonl"],
};
/** These say nothing of the format, which is then told from the bytes. */
const UNTYPED = ["application/octet-stream", "application/gzip", "application/x-gzip"];
const MULTIPART = "multipart/form-data";

const essenceOf = (header: string): string => header.replace(/;.*/s, "").trim().toLowerCase();
const charsetOf = (header: string): string | undefined => /;\s*charset="?([^\s";]+)/i.exec(header)?.[1];

function formatOf(header: string): Format | undefined {
  const formats = Object.keys(MEDIA_TYPES) as Format[];
  return formats.find((name) => [MEDIA_TYPES[name], ...(ALIASES[name] ?? [])].includes(essenceOf(header)));
}

function unsupportedType(header: string, accepted: readonly string[]): Problem {
  return new Problem("unsupported_media_type", `Send the file as ${accepted.join(" or ")}, not as ${quote(header)}.`);
}

export interface Upload {
  readonly bytes: Uint8Array<ArrayBuffer>;
  readonly format: Format | undefined;
  readonly charset: string | undefined;
  /** A form's other fields. */
  readonly fields: readonly (readonly [name: string, text: string])[];
}

/** The file that is the body, or the one file of a form. */
export async function readUpload(request: Request): Promise<Upload> {
  const header = request.headers.get("Content-Type") ?? "";
  const format = formatOf(header);
  if (!format && ![MULTIPART, ...UNTYPED].includes(essenceOf(header)))
    throw unsupportedType(header, [...Object.values(MEDIA_TYPES), MULTIPART]);
  const isGzipped = codingOf(request.headers) === "gzip";
  const bytes = await readBytes(request, LIMITS.importBytes);
  if (essenceOf(header) === MULTIPART) return readForm(isGzipped ? gunzip(bytes) : bytes, header);
  return { bytes, format, charset: charsetOf(header), fields: [] };
}

/** A browser guesses a file's type from its name, and often wrongly. So its bytes decide. */
async function readForm(bytes: Uint8Array, header: string): Promise<Upload> {
  const form = await new Response(bytes, { headers: { "Content-Type": header } }).formData().catch(() => {
    throw new Problem("malformed_request", "The body is not a whole multipart form, or not one with this boundary.");
  });
  const files = [...form.values()].filter((value) => typeof value !== "string");
  const [file] = files;
  if (!file || files.length > 1)
    throw invalidBody("", `The form must hold one file, with a file name, and holds ${files.length}.`);
  const fields = [...form].filter((entry): entry is [string, string] => typeof entry[1] === "string");
  return { bytes: new Uint8Array(await file.arrayBuffer()), format: undefined, charset: charsetOf(file.type), fields };
}
