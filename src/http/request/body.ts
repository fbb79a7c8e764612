import { LIMITS } from "../../model/limits.ts";
import { invalidBody, Problem, quote } from "../../model/problem.ts";
import { parseJson } from "../../model/values/parse-json.ts";

const JSON_TYPE = /^application\/(merge-patch\+)?json\s*(;|$)/i;
const EMPTY = /^\s*(\{\s*\}|null)?\s*$/;
/** It drops a leading byte-order mark, and refuses bytes that are not UTF-8 where it would otherwise replace them. */
const UTF8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: false });

/** `expected` is the route's `hasBody`. A body that the route doesn't take is refused, and never ignored. */
export async function readBody(request: Request, expected: boolean | "optional" | "file"): Promise<unknown> {
  if (expected === "file") return undefined;
  if (expected === true) {
    requireJsonType(request);
    return decodeJson(await readBytes(request, LIMITS.bodyBytes));
  }
  const bytes = request.body && (await readBytes(request, LIMITS.bodyBytes));
  if (!bytes || EMPTY.test(new TextDecoder().decode(bytes))) return undefined;
  if (!expected) throw invalidBody("", "This route takes no body.");
  requireJsonType(request);
  return decodeJson(bytes);
}

function requireJsonType({ headers }: Request): void {
  const type = headers.get("Content-Type") ?? "";
  if (!JSON_TYPE.test(type))
    throw new Problem("unsupported_media_type", `Send the body as application/json, not as ${quote(type)}.`);
}

function decodeJson(bytes: Uint8Array): unknown {
  try {
    return parseJson(UTF8.decode(bytes));
  } catch (error) {
    if (error instanceof Problem) throw error;
    const reason = error instanceof SyntaxError ? error.message : "It is not UTF-8.";
    throw new Problem("malformed_request", `The body is not valid JSON. ${reason}`);
  }
}

/** A request is served again if its member has changed, and its body can be read only once. */
const bodies = new WeakMap<Request, Promise<Uint8Array<ArrayBuffer>>>();

export function readBytes(request: Request, limit: number): Promise<Uint8Array<ArrayBuffer>> {
  const bytes = bodies.get(request) ?? readWithin(request, limit);
  // A file's route has checked the member first, and its bytes are too many to hold on to.
  if (limit <= LIMITS.bodyBytes) bodies.set(request, bytes);
  return bytes;
}

/** Keeps no more than the limit, whether or not the client declared a length. */
async function readWithin(request: Request, limit: number): Promise<Uint8Array<ArrayBuffer>> {
  const tooLarge = (): Problem => new Problem("too_large", `The body may be at most ${limit / 1024 / 1024} MiB.`);
  const declared = request.headers.get("Content-Length");
  // A client that is cut off while it sends may never see the answer. So a body of up to twice the limit is read.
  const mostRead = 2 * limit;
  if (Number(declared) > mostRead) throw tooLarge();
  if (!request.body || (declared !== null && Number(declared) <= limit))
    return new Uint8Array(await request.arrayBuffer());
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  let size = 0;
  for await (const chunk of request.body) {
    size += chunk.length;
    if (size > mostRead) break;
    if (size <= limit && declared === null) chunks.push(chunk);
  }
  if (size > limit || declared !== null) throw tooLarge();
  return new Uint8Array(await new Blob(chunks).arrayBuffer());
}
