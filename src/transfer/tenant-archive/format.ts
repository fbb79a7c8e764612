import { TENANT_PREFIX, tenantId } from "../../auth/credential.ts";
import type { Cells } from "../../db/statement.ts";
import { checksum } from "../../model/digest.ts";
import { LIMITS } from "../../model/limits.ts";
import { Problem, quote } from "../../model/problem.ts";
import { decodeId, type Key, prefixOf } from "../../model/storage/id.ts";
import { isRecord } from "../../model/values/json.ts";
import { measureJson } from "../../model/values/json-parts.ts";

// A whole tenant as NDJSON: a header, records, and a trailer. docs/import-export.md describes it. Every later release
// must read what this writes, so a change of shape needs a new version, and a reader for each old one.

const FORMAT = "kindred-tenant";
/** The types of record in each version. A file has the lowest version that can hold its tenant. */
const TYPES = {
  1: ["tenant", "key", "entity", "history"],
  2: ["tenant", "key", "entity", "history", "counter"],
  3: ["tenant", "key", "entity", "row", "history", "counter"],
} as const;

export type Version = keyof typeof TYPES;
export type RecordType = (typeof TYPES)[Version][number];

/** One row. `id` is the public id of what it is, for history of what it is about, and otherwise its tenant's. */
export interface ArchiveRecord {
  readonly type: RecordType;
  readonly id: string;
  /** For a `row`: which of the application's own tables it is from. */
  readonly table?: string | undefined;
  readonly cells: Cells;
}

export interface ParsedRecord extends ArchiveRecord {
  readonly line: number;
  readonly length: number;
  readonly prefix: string;
  readonly key: Key;
}

/** What the trailer says of the lines above it. */
class ArchiveTotals {
  readonly counts: Partial<Record<RecordType, number>>;
  #checksum = "";

  constructor(version: Version) {
    this.counts = Object.fromEntries(TYPES[version].map((type) => [type, 0]));
  }

  add(text: string, type?: RecordType): void {
    this.#checksum = checksum(this.#checksum + text);
    if (type) this.counts[type] = (this.counts[type] ?? 0) + 1;
  }

  get trailer(): string {
    return JSON.stringify({ type: "end", counts: this.counts, checksum: this.#checksum });
  }
}

/** Gives the lines of an archive, each with its line break. */
export class ArchiveWriter {
  readonly #version: Version;
  readonly #totals: ArchiveTotals;

  constructor(version: Version) {
    this.#version = version;
    this.#totals = new ArchiveTotals(version);
  }

  header(tenant: Key): string {
    const text = JSON.stringify({
      format: FORMAT,
      version: this.#version,
      tenant: tenantId(tenant),
      exportedAt: new Date(),
    });
    this.#totals.add(text);
    return `${text}\n`;
  }

  record(record: ArchiveRecord): string {
    const text = JSON.stringify(record);
    // Whoever holds a whole file may erase the tenant, so it must be one that can be imported.
    if (text.length > LIMITS.importBytes) {
      const limit = `${LIMITS.importBytes / 2 ** 20} MiB`;
      throw new Problem(
        "too_large",
        `A line of ${record.id} (${record.type}) would be over ${limit}. Purge that entity.`,
      );
    }
    this.#totals.add(text, record.type);
    return `${text}\n`;
  }

  trailer(): string {
    return `${this.#totals.trailer}\n`;
  }
}

export function invalidArchive(line: number, message: string): Problem {
  return new Problem("invalid_body", `Line ${line}: ${message}`);
}

/** Reads the header. `records` ends without throwing only if the archive is whole and unchanged. */
export async function openArchive(
  lines: AsyncIterableIterator<string>,
): Promise<{ tenant: Key; records: AsyncIterable<ParsedRecord> }> {
  const { value: text = "" } = await lines.next();
  const header = parseLine(text);
  const tenant = decodeId(TENANT_PREFIX, header?.tenant);
  if (header?.format === FORMAT && (typeof header.version !== "number" || !(header.version in TYPES)))
    throw invalidArchive(1, `The file has format ${quote(header.version)}, and this release reads 1 to 3. Upgrade it.`);
  if (header?.format !== FORMAT || tenant === undefined) throw invalidArchive(1, "This is not the export of a tenant.");
  const totals = new ArchiveTotals(header.version as Version);
  totals.add(text);
  return { tenant, records: readRecords(lines, totals) };
}

async function* readRecords(lines: AsyncIterable<string>, totals: ArchiveTotals): AsyncGenerator<ParsedRecord> {
  let [line, hasEnded] = [1, false];
  for await (const text of lines) {
    line++;
    if (text.trim() === "") continue;
    if (hasEnded) throw invalidArchive(line, "The file goes on after its last line.");
    const parsed = parseLine(text);
    hasEnded = parsed?.type === "end";
    if (hasEnded && text !== totals.trailer)
      throw invalidArchive(line, "The counts or the checksum don't match, so the file was changed after its export.");
    if (hasEnded) continue;
    const record = parsed && asRecord(parsed);
    if (!record || !Object.hasOwn(totals.counts, record.type))
      throw invalidArchive(line, "The file is cut off or damaged here.");
    totals.add(text, record.type);
    yield { ...record, line, length: text.length };
  }
  if (!hasEnded) throw invalidArchive(line, "The file is cut off: its last line is missing.");
}

function parseLine(text: string): Readonly<Record<string, unknown>> | undefined {
  // A record holds only texts. A damaged line of many small objects would fill the memory.
  if (text.length > LIMITS.jsonParts && measureJson(text).parts > LIMITS.jsonParts) return undefined;
  try {
    const parsed: unknown = JSON.parse(text);
    return isRecord(parsed) ? parsed : undefined;
  } catch {
    return undefined;
  }
}

function asRecord({
  type,
  id,
  table,
  cells,
}: Readonly<Record<string, unknown>>): Omit<ParsedRecord, "line" | "length"> | undefined {
  const prefix = prefixOf(id) ?? "";
  const key = decodeId(prefix, id);
  const isCells = isRecord(cells) && Object.values(cells).every((cell) => cell === null || typeof cell === "string");
  if (key === undefined || !isCells || typeof type !== "string") return undefined;
  return {
    type: type as RecordType,
    id: String(id),
    table: type === "row" ? String(table) : undefined,
    cells: cells as Cells,
    prefix,
    key,
  };
}
