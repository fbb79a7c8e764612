import { Problem } from "../model/problem.ts";

/** It unpacks to at most 8 MiB. */
const SLICE = 8 * 1024;

/**
 * The bytes a slice at a time, with a turn of the event loop before each. The runtime unpacks whatever it is given at
 * once, whether or not that is read, so the reader must get the chance to stop it.
 */
export function inSlices(bytes: Uint8Array): ReadableStream<Uint8Array> {
  let at = 0;
  const pull = async (controller: ReadableStreamDefaultController<Uint8Array>): Promise<void> => {
    await new Promise((resume) => setTimeout(resume));
    if (at >= bytes.length) return controller.close();
    controller.enqueue(bytes.slice(at, at + SLICE));
    at += SLICE;
  };
  return new ReadableStream({ pull }, { highWaterMark: 0 });
}

export function inflate(bytes: Uint8Array, format: "gzip" | "deflate-raw"): ReadableStream<Uint8Array> {
  return inSlices(bytes).pipeThrough(new DecompressionStream(format) as TransformStream<Uint8Array, Uint8Array>);
}

export function tooLargeUnpacked(what: string, limit: number): Problem {
  return new Problem("too_large", `${what} may be at most ${limit / 2 ** 20} MiB when it is unpacked. Divide it.`);
}
