import { descendantsOf, type Kind, rootKindOf, rowKindOf } from "../graph/kind.ts";
import { memoize } from "../memoize.ts";
import { rollupsOf } from "./rollups.ts";

// A crossing is a rule by which a write in one entity group locks rows of others: a rollup across a reference, or a tree.

const familyOf = (root: Kind): Kind[] => [root, ...descendantsOf(root)];

/** The roots at the other end of each crossing that starts or ends in a group of this root. */
const crossedBy = memoize((root: Kind): Kind[] =>
  familyOf(root).flatMap((kind) => {
    const sources = rollupsOf(kind).flatMap(({ reference, source }) => (reference ? source : []));
    const holders = [...kind.relations.values()]
      .filter(({ field, target }) => field.isTree || rollupsOf(target).some(({ reference }) => reference === field))
      .map(({ target }) => target);
    return [...sources, ...holders].map(rootKindOf);
  }),
);

/** One root that stands for all that crossings connect with this one, if any do. */
function firstConnected(root: Kind): Kind[] {
  const connected = new Set(crossedBy(root));
  for (const kind of connected) for (const other of crossedBy(kind)) connected.add(other);
  return [...connected].sort((a, b) => (a.prefix < b.prefix ? -1 : 1)).slice(0, 1);
}

/** The kinds whose turns a write of this kind needs. Its lists may hold links that belong to other groups. */
export const crossingTurnsOf = memoize((kind: Kind): Kind[] => {
  const links = familyOf(kind).flatMap(({ relations }) => [...relations.values()].filter(({ link }) => link));
  return [...new Set([kind, ...links.map(rowKindOf)].map(rootKindOf).flatMap(firstConnected))];
});
