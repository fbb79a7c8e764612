import { declarationError } from "../declare/declaration.ts";
import { descendantsOf, isToMany, type Kind } from "./kind.ts";

/** Refuses a name that would mean two things in a query, an answer or a path. */
export function checkNames(kind: Kind): void {
  for (const [word, meaning] of queryWordsOf(kind)) {
    if (!kind.fields.has(word) && !kind.relations.has(word)) continue;
    const remedy = kind.fields.has(word)
      ? `Rename the field. Its column can stay, as in newName: integer("${kind.fields.get(word)?.column}").`
      : "Rename the relation.";
    throw declarationError(kind.name, `"${word}" ${meaning}. ${remedy}`);
  }

  const lists = [...kind.relations.values()].filter((one) => isToMany(one) && one.type !== "children");
  const segments = [
    ...descendantsOf(kind).flatMap(({ name, plural }) => [name, plural].map((word) => [word, "a child"] as const)),
    ...lists.map(({ name }) => [name, "a relation"] as const),
    ...Object.keys(kind.lifecycle?.actions ?? {}).map((name) => [name, "an action"] as const),
  ];
  for (const [word, uses] of Map.groupBy(segments, ([one]) => one)) {
    if (uses.length === 1) continue;
    const both = uses.map(([, what]) => what).reverse();
    throw declarationError(
      kind.name,
      `"${word}" names both ${both.join(" and ")}, which would share a route. Rename one.`,
    );
  }
}

/** The words that stand where the kind's own names do, each with its meaning. */
export function queryWordsOf(kind: Kind): Map<string, string> {
  const relations = [...kind.relations.values()];
  const words = new Map<string, string>();
  if (kind.isListMember) words.set("count", `is the size of a list of ${kind.plural}, as in ${kind.plural}.count`);
  if (relations.some(isToMany)) words.set("counts", "holds the sizes of its lists in an answer");
  if (kind.search.length > 0) words.set("relevance", "sorts the results of a search");
  return words;
}
