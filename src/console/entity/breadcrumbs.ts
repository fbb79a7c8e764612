import type { Ancestor } from "../api/related.ts";
import { placeOf } from "../model/model.ts";
import { nameOf } from "../model/names.ts";
import type { Kind } from "../model/outline.ts";
import { headingOf } from "../model/words.ts";
import { withQuery } from "../state/route.ts";
import type { Crumb } from "../ui/heading.tsx";

/** The way down to an entity: each ancestor after the list that it is in, and then the entity's own list. */
export function crumbsOf(kind: Kind, ancestors: readonly Ancestor[] = []): Crumb[] {
  const listOf = ({ plural, path, singleId }: Kind, parent: Ancestor | undefined): Crumb[] =>
    singleId ? [] : [{ label: headingOf(plural), place: withQuery(path, parent && { "parentId.eq": parent.id }) }];
  return [
    { label: headingOf(kind.domain) },
    ...ancestors.flatMap(({ kind: above, id, row }, index) => [
      ...listOf(above, ancestors[index - 1]),
      row ? { label: nameOf(above, row), place: placeOf(above, id) } : { label: id },
    ]),
    ...listOf(kind, ancestors.at(-1)),
  ];
}
