import { call } from "../../api/call.ts";
import { failureOf } from "../../api/http.ts";
import { readPage } from "../../api/related.ts";
import { apiPath, offers, placeOf } from "../../model/model.ts";
import type { Field, Kind, Page, Row } from "../../model/outline.ts";
import { withQuery } from "../../state/route.ts";
import { childKinds, linkedField, linksFromElsewhere } from "../related/relations.ts";

/** The API's limits. */
const LARGEST_PAGE = 500;
const LARGEST_OFFSET = 10_000;
/** Histories are read in steps of this many entries, so that turning a page seldom reads one again. */
const STEP = 50;

interface Entry {
  readonly version: number;
  readonly action: "create" | "update" | "delete" | "restore";
  readonly at: string;
  readonly by: string;
  readonly changes: Readonly<Record<string, { readonly from: unknown; readonly to: unknown }>>;
}

interface Subject {
  readonly kind: Kind;
  readonly row: Row;
  /** Of a link, the reference to its other end. */
  readonly linked?: Field | undefined;
}

export type TimelineEntry = Entry & Subject;

/** Histories that have been read. One changes only with its entity's version. */
export type KnownHistories = Map<string, readonly Entry[]>;

const latestFirst = (one: unknown, other: unknown): number => Date.parse(`${other}`) - Date.parse(`${one}`);

/**
 * The latest `count` changes to an entity, its descendants and its links. The API has a history for each entity, but those
 * changes can only be to the `count` descendants that were written last, so no other's is read.
 */
export async function readTimeline(top: Subject, count: number, known: KnownHistories): Promise<TimelineEntry[]> {
  const others = await Promise.all([
    findDescendants(top.kind, "parentId.eq", top.row.id, count),
    findLinks(top, count),
  ]);
  const recent = others
    .flat()
    .sort((one, other) => latestFirst(one.row.updatedAt, other.row.updatedAt))
    .slice(0, count);
  const histories = [...recent, top].map(async (subject) => {
    const { kind, row } = subject;
    const wanted = Math.min(Math.ceil(count / STEP) * STEP, Math.max(row.version, STEP));
    const key = `${row.id} ${row.version} ${wanted}`;
    const entries = known.get(key) ?? (await readLatest(apiPath(`${placeOf(kind, row.id)}/history`), wanted));
    known.set(key, entries);
    return entries.map((entry) => ({ ...entry, ...subject }));
  });
  const all = (await Promise.all(histories)).flat();
  return all.sort((one, other) => latestFirst(one.at, other.at)).slice(0, count);
}

async function findDescendants(parent: Kind, filter: string, id: string, count: number): Promise<Subject[]> {
  const found = childKinds(parent)
    .filter((kind) => offers(kind, "findMany"))
    .map(async (kind) => {
      const [rows, below] = await Promise.all([
        listRecent(kind, { [filter]: id }, count),
        findDescendants(kind, `parent.${filter}`, id, count),
      ]);
      return [...rows.map((row) => ({ kind, row, linked: linkedField(kind) })), ...below];
    });
  return (await Promise.all(found)).flat();
}

async function findLinks({ kind, row: { id } }: Subject, count: number): Promise<Subject[]> {
  const found = linksFromElsewhere(kind).map(async ({ link, ownEnd, otherEnd }) =>
    (await listRecent(link, { [`${ownEnd}.eq`]: id }, count)).map((row) => ({ kind: link, row, linked: otherEnd })),
  );
  return (await Promise.all(found)).flat();
}

/** A caller may be allowed to list a kind, and not to follow its `parent`. */
async function listRecent(kind: Kind, filter: Record<string, string>, count: number): Promise<readonly Row[]> {
  if (!offers(kind, "findMany") || !offers(kind, "history")) return [];
  const query = { ...filter, deleted: "include", sort: "-updatedAt,-id", limit: `${Math.min(count, LARGEST_PAGE)}` };
  return readPage(kind, apiPath(withQuery(kind.path, query))).then(
    ({ data }) => data,
    (error: unknown) => ([400, 403].includes(failureOf(error).status) ? [] : Promise.reject(error)),
  );
}

/** The API gives the oldest first, so the latest are found by their offset. */
async function readLatest(path: string, count: number): Promise<Entry[]> {
  const first = await call<Page<Entry>>(`${path}?count=true&limit=${STEP}`);
  if (!first.next) return first.data.toReversed();
  const entries: Entry[] = [];
  let from: Record<string, string> | undefined = {
    offset: `${Math.min(Math.max(0, (first.total ?? 0) - count), LARGEST_OFFSET)}`,
  };
  while (from) {
    const page: Page<Entry> = await call(withQuery(path, { ...from, limit: `${LARGEST_PAGE}` }));
    entries.push(...page.data);
    from = page.next ? { cursor: page.next } : undefined;
  }
  return entries.slice(-count).reverse();
}
