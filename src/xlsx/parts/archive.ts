import { type FileEntry, Uint8ArrayReader, ZipReader } from "@zip.js/zip.js/lib/zip-core-custom.js";
import crc from "crc-32";
import { Inflate } from "fflate";
import { Problem, quote } from "../../model/problem.ts";

/** One file in a workbook's ZIP archive. */
export interface Part {
  readonly name: string;
  /** The unpacked size that the archive declares. Reading fails if it is not true. */
  readonly size: number;
  read(): AsyncIterable<Uint8Array>;
}

/** Finds a part by its path, in any case. */
export type Archive = (path: string) => Part | undefined;

const MOST_PARTS = 10_000;
/** This many packed bytes unpack to at most 4 MiB. */
const SLICE = 4 * 1024;
const [STORED, DEFLATED] = [0, 8];

const keyOf = (path: string): string => path.replaceAll("\\", "/").replace(/^\//, "").toLowerCase();

export async function openArchive(bytes: Uint8Array): Promise<Archive> {
  const parts = new Map<string, Part>();
  const reader = new ZipReader(new Uint8ArrayReader(bytes), { strictness: "tolerant" });
  let count = 0;
  for await (const entry of reader.getEntriesGenerator()) {
    if (++count > MOST_PARTS)
      throw new Problem("too_large", "The workbook has too many parts. Copy the sheet into a new workbook.");
    if (entry.directory) continue;
    parts.set(keyOf(entry.filename), {
      name: entry.filename,
      size: entry.uncompressedSize,
      read: () => unpack(bytes, entry),
    });
  }
  return (path) => parts.get(keyOf(path));
}

/**
 * zip.js only locates the packed bytes. Its own unpacking waits in one queue that all of an isolate's requests would
 * share, and can't be stopped in small steps.
 */
async function* unpack(bytes: Uint8Array, entry: FileEntry): AsyncGenerator<Uint8Array> {
  const { compressionMethod, compressedSize, uncompressedSize, filename } = entry;
  if (![STORED, DEFLATED].includes(compressionMethod))
    throw new Error(`${quote(filename)} is packed in a way that workbooks don't use.`);
  await entry.getData(new WritableStream(), { checkOverlappingEntryOnly: true });
  const start = entry.localDirectory?.dataOffset ?? 0;
  const packed = bytes.subarray(start, start + compressedSize);
  let [size, checksum] = [0, 0];
  for (const piece of compressionMethod === STORED ? [packed] : inflated(packed)) {
    size += piece.length;
    if (size > uncompressedSize) break;
    checksum = crc.buf(piece, checksum);
    yield piece;
  }
  if (size !== uncompressedSize || checksum >>> 0 !== entry.crc32)
    throw new Error(`${quote(filename)} doesn't match its size or its checksum.`);
}

function* inflated(packed: Uint8Array): Generator<Uint8Array> {
  const pieces: Uint8Array[] = [];
  const inflater = new Inflate((piece) => pieces.push(piece));
  for (let at = 0; at < packed.length; at += SLICE) {
    inflater.push(packed.subarray(at, at + SLICE), at + SLICE >= packed.length);
    yield* pieces.splice(0);
  }
}

export function tooLargeUnpacked(what: string, limit: number): Problem {
  return new Problem("too_large", `${what} may be at most ${limit / 2 ** 20} MiB when it is unpacked. Divide it.`);
}
