import { type SQL, sql } from "drizzle-orm";
import type { Values } from "../../../model/graph/field.ts";
import { wholeSelection } from "../../../query/selection.ts";
import { selectList } from "../../../query/sql/select.ts";
import { column, type TableSource, table } from "../../../query/sql/table-source.ts";
import { assertVisible, scopeRules } from "../../access/write-access.ts";
import type { RepositoryContext } from "../../context.ts";
import { presentEntity } from "../../extensions/run-hooks.ts";
import { explainRestore } from "../errors/choose-problem.ts";
import { restorableRules } from "../rules/deletion-rules.ts";
import { frozenByAncestorRules } from "../rules/lifecycle-rules.ts";
import { refusalRules } from "../rules/rule.ts";
import { rereadGuards } from "../statements/reread.ts";
import { locksOf, type Target } from "../target.ts";
import { type Change, type ChangedEntity, storedEntity, type Write } from "../write-types.ts";
import { acrossSubtrees, changeSubtrees, descendantRules, hookedKinds, type SubtreeFilter } from "./subtree.ts";

const MARKED: SubtreeFilter = (member, top) => sql`${column(member, "deleted_with")} = ${top}`;

/** Undoes one delete: it revives the rows that carry that delete's mark, and no others. */
export function restore(context: RepositoryContext, target: Target): Write<Values> {
  const { kind, view } = context;
  return {
    context,
    locks: locksOf(target),
    isInteractive: hookedKinds(context, "Restore").length > 0,
    answeredKinds: [kind],
    begin: () => {
      const entities: ChangedEntity[] = [];
      const change: Change = changeSubtrees(context, target, entities, {
        event: "Restore",
        hooked: MARKED,
        rules: (source) => [
          ...restorableRules(source),
          ...frozenByAncestorRules(source),
          ...descendantRules(source, MARKED, (member) => [
            ...scopeRules(member, "restore"),
            ...refusalRules(view.bypassRefusal?.(member.kind, "cascadeRestore")),
          ]),
        ],
        store: (tops) => ({
          step: {
            with: acrossSubtrees(tops, MARKED, revive, selectList(tops.source, wholeSelection(kind))),
            answer: sql`select * from "~top"`,
          },
          read: ([row]) => {
            if (!row) throw new Error(`A beforeRestore hook erased the ${kind.name} that was being restored.`);
            if (entities[0]?.kind !== kind) entities.unshift(storedEntity(kind, "Restore", row));
          },
        }),
      });
      return {
        changes: [
          {
            ...change,
            checkFinalState: () => assertVisible(view, target.match),
            readAnswer: () => rereadGuards(view, kind, entities, target.one ? [target.one.key] : []),
          },
        ],
        answer: () => presentEntity(context, entities[0] as ChangedEntity),
      };
    },
    explain: explainRestore,
  };
}

function revive(member: TableSource): SQL {
  return sql`update ${table(member)} set deleted_at = null`;
}
