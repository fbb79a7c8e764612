import { descendantsOf, type Kind, referencesOf, rootColumnOf } from "../../../model/graph/kind.ts";
import { singleKeyOf } from "../../../model/rules/single/single.ts";
import type { StoredSingle } from "../stored-rules.ts";

export function storedSingles(kinds: readonly Kind[]): StoredSingle[] {
  return kinds
    .filter(({ single }) => single)
    .map((single) => {
      const group = [single, ...descendantsOf(single)];
      const mentions = kinds.map((kind) => ({
        prefix: kind.prefix,
        table: kind.table,
        columns: [
          ...(group.includes(kind) ? [rootColumnOf(kind)] : []),
          ...referencesOf(kind).flatMap(({ target, field }) => (target === single ? field.column : [])),
        ],
      }));
      return {
        rule: "single",
        prefix: single.prefix,
        table: single.table,
        key: singleKeyOf(single),
        mentions: mentions.filter(({ columns }) => columns.length > 0).sort((a, b) => (a.prefix < b.prefix ? -1 : 1)),
      };
    });
}
