import { LIMITS } from "../model/limits.ts";
import { Problem } from "../model/problem.ts";
import { unreadableFile } from "./import-file.ts";

export const isGzip = (bytes: Uint8Array): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b;

/** zlib stops at the limit. A `DecompressionStream` unpacks all that it is given, whether or not that is read. */
export function gunzip(bytes: Uint8Array): Uint8Array {
  // The module is asked for at run time, so that no bundler has to know of it.
  const { gunzipSync } = process.getBuiltinModule("node:zlib");
  try {
    return gunzipSync(bytes, { maxOutputLength: LIMITS.importBytes });
  } catch (error) {
    if (!(error instanceof RangeError)) throw unreadableFile(1, "The gzip file is cut off or damaged.");
    const most = LIMITS.importBytes / 2 ** 20;
    throw new Problem("too_large", `The file may be at most ${most} MiB when it is unpacked. Divide it.`);
  }
}
