import { LIMITS } from "../../model/limits.ts";
import { Problem, quote } from "../../model/problem.ts";
import { declaredType } from "../../transfer/formats.ts";

/** The lines of an NDJSON body of any length, as they arrive. It may be gzipped. */
export function readLines(request: Request): AsyncGenerator<string> {
  declaredType(request.headers, ["ndjson"]);
  return linesOf(readText(request));
}

/** Only LF ends a line: JSON may hold U+2028 and its like as they are. */
export async function* linesOf(pieces: AsyncIterable<string>): AsyncGenerator<string> {
  let rest = "";
  for await (const text of pieces) {
    const lines = text.split("\n");
    lines[0] = rest + lines[0];
    rest = lines.pop() ?? "";
    for (const line of lines) yield line.replace(/\r$/, "");
    if (rest.length > LIMITS.importBytes)
      throw new Problem("too_large", `A line may be at most ${LIMITS.importBytes / 2 ** 20} MiB long.`);
  }
  if (rest !== "") yield rest;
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
