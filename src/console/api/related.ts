import { apiPath, kindOf, offers, placeOf } from "../model/model.ts";
import { nameOf, referentNames } from "../model/names.ts";
import { namingReferences } from "../model/naming-fields.ts";
import type { Kind, Page, Row } from "../model/outline.ts";
import { mayPass } from "../state/queries.ts";
import { route, withQuery } from "../state/route.ts";
import { signInState } from "../state/session.ts";
import { call, writeCount } from "./call.ts";
import { failureOf } from "./http.ts";

/** Keeps a request's URL short. */
const MOST_IDS = 100;

const gathering = new Map<Kind, { readonly ids: string[]; readonly rows: Promise<readonly Row[]> }>();
const known = new Map<string, Promise<Row | undefined>>();
let knownAt = "";

signInState.subscribe(() => known.clear());

/**
 * Finds an entity that another points at, or nothing if the credential may not see it. Those of one kind that are
 * asked for together take one request. `include` would instead fail the whole list for a key that lacks one scope.
 */
export function findRelated(kind: Kind, id: string): Promise<Row | undefined> {
  const now = `${route.value.visit} ${writeCount}`;
  if (knownAt !== now) known.clear();
  knownAt = now;
  const found =
    known.get(id) ??
    (offers(kind, "findMany") ? gather(kind, id) : readOne(kind, id)).catch((error: unknown) => {
      if (!mayPass(failureOf(error))) return undefined;
      known.delete(id);
      throw error;
    });
  known.set(id, found);
  return found;
}

export async function readOne(kind: Kind, id: string): Promise<Row> {
  const row = await call<Row>(apiPath(withQuery(placeOf(kind, id), { deleted: "include" })));
  await readReferents(kind, [row]);
  return row;
}

/** A list whose entities can all be named. */
export async function readPage(kind: Kind, path: string): Promise<Page> {
  const page = await call<Page>(path);
  await readReferents(kind, page.data);
  return page;
}

/** Reads what these entities are named after, if their kind has no name of its own. */
export async function readReferents(kind: Kind, rows: readonly Row[]): Promise<void> {
  const reads = namingReferences(kind).flatMap(({ name, target }) =>
    rows.map(async ({ [name]: id }) => {
      const referred = kindOf(target);
      if (!referred || typeof id !== "string") return;
      // This also follows a save, which must not seem to have failed for lack of a name.
      const referent = await findRelated(referred, id).catch(() => undefined);
      if (referent) referentNames.set(id, nameOf(referred, referent));
    }),
  );
  await Promise.all(reads);
}

async function gather(kind: Kind, id: string): Promise<Row | undefined> {
  let batch = gathering.get(kind);
  if (!batch || batch.ids.length === MOST_IDS) {
    const ids: string[] = [];
    const rows = new Promise((resolve) => setTimeout(resolve)).then(async () => {
      gathering.delete(kind);
      const query = { "id.in": ids.join(), deleted: "include", limit: String(MOST_IDS) };
      return (await readPage(kind, apiPath(withQuery(kind.path, query)))).data;
    });
    batch = { ids, rows };
    gathering.set(kind, batch);
  }
  batch.ids.push(id);
  return (await batch.rows).find((row) => row.id === id);
}

export interface Ancestor {
  readonly kind: Kind;
  readonly id: string;
  readonly row: Row | undefined;
}

/** From the root down, as far up as the credential can see. */
export async function findAncestors(child: Kind, id: string | undefined): Promise<Ancestor[]> {
  const kind = kindOf(child.parent);
  if (!kind || !id) return [];
  const row = await findRelated(kind, id);
  return [...(await findAncestors(kind, row?.parentId)), { kind, id, row }];
}
