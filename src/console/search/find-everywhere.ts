import { failureOf } from "../api/http.ts";
import { readOne } from "../api/related.ts";
import { allKinds, offers } from "../model/model.ts";
import type { Kind } from "../model/outline.ts";
import { type Found, findEntities } from "./find-entities.ts";
import { isIdOf } from "./search-terms.ts";

const MOST_OF_A_KIND = 5;

export interface Findings {
  /** Kinds with an exact match come first. */
  readonly groups: readonly (Found & { readonly kind: Kind })[];
  /** The kinds that gave no answer, and why the first didn't. */
  readonly missed: readonly Kind[];
  readonly reason: string | undefined;
}

/** Looks in every kind that the caller may read. An id is looked up in its own kind only, deleted or not. */
export async function findEverywhere(text: string): Promise<Findings> {
  const readable = allKinds().filter((kind) => offers(kind, "findById"));
  const owner = allKinds().find((kind) => isIdOf(kind, text));
  const kinds = readable.filter((kind) => (owner ? kind === owner : offers(kind, "findMany")));
  const answers = await Promise.allSettled(
    kinds.map(async (kind) => ({
      kind,
      ...(await (owner ? findById(kind, text) : findEntities(kind, text, MOST_OF_A_KIND))),
    })),
  );
  const groups = answers.flatMap((answer) => (answer.status === "fulfilled" ? answer.value : []));
  const refusal = answers.find((answer) => answer.status === "rejected");
  return {
    groups: groups.filter(({ rows }) => rows.length > 0).sort((one, other) => +other.isExact - +one.isExact),
    missed: kinds.filter((_, at) => answers[at]?.status === "rejected"),
    reason: refusal && failureOf(refusal.reason).message,
  };
}

async function findById(kind: Kind, id: string): Promise<Found> {
  const rows = await readOne(kind, id).then(
    (row) => [row],
    (error: unknown) => (failureOf(error).status === 404 ? [] : Promise.reject(error)),
  );
  return { rows, isExact: true, hasMore: false };
}
