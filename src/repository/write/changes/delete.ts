import { type SQL, sql } from "drizzle-orm";
import { column, type TableSource, table } from "../../../query/sql/table-source.ts";
import { scopeRules } from "../../access/write-access.ts";
import type { RepositoryContext } from "../../context.ts";
import { explainDelete } from "../errors/choose-problem.ts";
import { purgeableRules } from "../rules/deletion-rules.ts";
import { deletableRules, frozenByAncestorRules } from "../rules/lifecycle-rules.ts";
import { onlyWhere, type Rule, refusalRules } from "../rules/rule.ts";
import { locksOf, type Target } from "../target.ts";
import type { Change, Write } from "../write-types.ts";
import { acrossSubtrees, changeSubtrees, descendantRules, hookedKinds, type SubtreeFilter } from "./subtree.ts";

const LIVE: SubtreeFilter = (member) => column(member, "live");
const ALL: SubtreeFilter = () => sql`true`;

/** Deletes the target with its descendants, softly unless its kind says otherwise. Gives how many it was. */
export function remove(context: RepositoryContext, target: Target): Write<number> {
  return removal(context, target, context.kind.deletion === "hard", "delete");
}

export function purge(context: RepositoryContext, target: Target): Write<number> {
  return removal(context, target, true, "purge");
}

function removal(
  context: RepositoryContext,
  target: Target,
  erases: boolean,
  permission: "delete" | "purge",
): Write<number> {
  return {
    context,
    locks: locksOf(target),
    isInteractive: hookedKinds(context, "Delete").length > 0,
    answeredKinds: [],
    begin: () => {
      let count = 0;
      const change = deleteSubtrees(context, target, {
        erases,
        permission,
        onCount: (counted) => {
          count = counted;
        },
      });
      return { changes: [change], answer: () => count };
    },
    explain: explainDelete,
  };
}

interface Deletion {
  readonly erases: boolean;
  readonly permission: "delete" | "purge";
  onCount?(count: number): void;
}

export function deleteSubtrees(
  context: RepositoryContext,
  target: Target,
  { erases, permission, onCount }: Deletion,
): Change {
  const taken = erases ? ALL : LIVE;
  return changeSubtrees(context, target, [], {
    event: "Delete",
    hooked: LIVE,
    rules: (source) => deletionRules(source, erases, permission),
    store: (tops) => ({
      step: {
        with: acrossSubtrees(tops, taken, erases ? erase : markDeleted, column(tops.source, "id")),
        answer: sql`select count(*) from "~top"`,
      },
      read: ([row]) => onCount?.(Number(row?.count)),
    }),
  });
}

export function deletionRules(source: TableSource, erases: boolean, permission: Deletion["permission"]): Rule[] {
  const taken = erases ? ALL : LIVE;
  return [
    ...[...frozenByAncestorRules(source), ...deletableRules(source)].map((rule) =>
      onlyWhere(column(source, "live"), rule),
    ),
    // Erasing takes deleted descendants too, which an access rule judges as it does in the recycle bin.
    ...descendantRules({ ...source, mayBeDeleted: erases }, taken, (member) => [
      ...scopeRules(member, permission),
      ...refusalRules(member.view.bypassRefusal?.(member.kind, erases ? "cascadePurge" : "cascadeDelete")),
      ...(erases ? purgeableRules(member) : []),
    ]),
    // After access, so that a caller doesn't learn the state of a descendant that it may not touch.
    ...descendantRules(source, LIVE, deletableRules),
  ];
}

function markDeleted(member: TableSource, top: SQL): SQL {
  return sql`update ${table(member)} set deleted_at = kindred.now(), deleted_with = ${top}`;
}

function erase(member: TableSource): SQL {
  return sql`delete from ${table(member)}`;
}
