import { descendantsOf, type EntityKey, idOf, isToMany, type Kind } from "../../model/graph/kind.ts";
import type { Model } from "../../model/graph/model.ts";
import { decodeId, encodeId } from "../../model/storage/id.ts";
import type { DeferringRepo } from "../../repository/batch.ts";
import type { AnyRepository } from "../../repository/repository.ts";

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

/** For a path that names nothing: what it may have been meant to be. */
export function hintAt(model: Model, segments: readonly string[]): string | undefined {
  const undomained = model.kinds.find(({ plural }) => plural === segments[0]);
  if (undomained) return `Did you mean /${undomained.domain}/${undomained.plural}?`;
  const { kind, id, segment = "" } = resolveResource(model, segments) ?? {};
  return kind && !id && /^\d/.test(segment)
    ? `Here an id starts with "${kind.prefix}_". To find one by a number, filter the list.`
    : undefined;
}

/** The repository of what the path names. */
export function repositoryAt(repo: DeferringRepo, { kind, ancestors, holder }: Resource): AnyRepository {
  const whole = repo((holder?.kind ?? kind).entity);
  const narrowed = ancestors.length > 0 ? whole.under(...ancestors.map(idOf)) : whole;
  return holder ? narrowed.related(holder.id, holder.relation) : narrowed;
}
