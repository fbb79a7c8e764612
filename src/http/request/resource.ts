import { descendantsOf, type EntityKey, idOf, isToMany, type Kind } from "../../model/graph/kind.ts";
import type { Model } from "../../model/graph/model.ts";
import { Problem, quote } from "../../model/problem.ts";
import { singleIdOf } from "../../model/rules/single/single.ts";
import { decodeId, encodeId } from "../../model/storage/id.ts";
import type { DeferringRepo } from "../../repository/batch.ts";
import type { AnyRepository } from "../../repository/repository.ts";
import { routeNotFound } from "../response/problem-response.ts";

/** What a path names: `/orders/{id}/items/{id}/history` is an item, beneath an order, and the segment `history`. */
export interface Resource {
  readonly kind: Kind;
  readonly ancestors: readonly EntityKey[];
  /** Absent for a collection. */
  readonly id: string | undefined;
  /** What ends the path, such as `history` or `searchByItems/export`, or "". */
  readonly segment: string;
  readonly singular: boolean;
  /** Set for the members of one entity's relation, as in `/customers/{id}/orders`. The `ancestors` are that entity's. */
  readonly holder?: { readonly kind: Kind; readonly id: string; readonly relation: string };
}

/**
 * Reads the segments that follow `/api/{version}`. Kinds nest to any depth, in two spellings, and may skip levels, so
 * one walk stands in for a number of patterns that would grow exponentially.
 */
export function resolveResource(model: Model, [domain, ...segments]: readonly string[]): Resource | undefined {
  return walk(
    model.kinds.filter((kind) => kind.domain === domain),
    [],
    segments,
  );
}

function walk(
  kinds: readonly Kind[],
  ancestors: Resource["ancestors"],
  segments: readonly string[],
): Resource | undefined {
  const [word, second = "", ...rest] = segments;
  const kind = kinds.find(({ name, plural }) => word === name || word === plural);
  if (!kind) {
    // An id says its kind, so an ancestor may go without its word. The typed client knows no other way to name one.
    const ancestor = kinds.find(({ prefix }) => decodeId(prefix, word) !== undefined);
    const resource = ancestor && walk(kinds, ancestors, [ancestor.plural, ...segments]);
    return resource?.kind === ancestor ? undefined : resource;
  }
  const resource = { kind, ancestors, singular: word === kind.name };
  const key = decodeId(kind.prefix, second);
  // A single kind's name stands for its entity.
  if (key === undefined && kind.single && resource.singular)
    return walk(kinds, ancestors, [kind.name, String(singleIdOf(kind)), ...segments.slice(1)]);
  if (key === undefined) return { ...resource, id: undefined, segment: [second, ...rest].join("/") };
  const id = encodeId(kind.prefix, key);
  const nested = rest.length > 0 ? walk(descendantsOf(kind), [...ancestors, { kind, key }], rest) : undefined;
  const entity = { ...resource, id, segment: rest[0] ?? "" };
  return nested ?? relatedList(entity, rest) ?? (rest.length > 1 ? undefined : entity);
}

/** An action keeps its route. */
function relatedList(
  { kind, ancestors, id }: Resource & { id: string },
  [name = "", ...words]: readonly string[],
): Resource | undefined {
  const relation = kind.relations.get(name);
  if (!relation || !isToMany(relation) || kind.lifecycle?.actions[name]) return undefined;
  return {
    kind: relation.target,
    ancestors,
    id: undefined,
    segment: words.join("/"),
    singular: false,
    holder: { kind, id, relation: name },
  };
}

/** Text that was meant as an id: a number, or anything with a prefix. */
const LIKE_AN_ID = /^(\d|[a-z0-9]+_)[^/]*/i;

/** The 404 for segments that lead to no route. Where an id is malformed or of another kind, it is the entity that is missing. */
export function nothingAt(model: Model, segments: readonly string[], path: string): Problem {
  const { kind, id, holder, segment = "" } = resolveResource(model, segments) ?? {};
  const [wrongId] = LIKE_AN_ID.exec(segment) ?? [];
  if (kind && !id && !holder && wrongId) {
    const hint = `Here an id starts with "${kind.prefix}_". To find one by a number, filter the list.`;
    return new Problem("not_found", `There is no ${kind.name} ${quote(wrongId)}. ${hint}`);
  }
  const undomained = model.kinds.find(({ plural }) => plural === segments[0]);
  return routeNotFound(path, undomained && `Did you mean /${undomained.domain}/${undomained.plural}?`);
}

/** The repository of what the path names. */
export function repositoryAt(repo: DeferringRepo, { kind, ancestors, holder }: Resource): AnyRepository {
  const whole = repo((holder?.kind ?? kind).entity);
  const narrowed = ancestors.length > 0 ? whole.under(...ancestors.map(idOf)) : whole;
  return holder ? narrowed.related(holder.id, holder.relation) : narrowed;
}
