import { type SQL, sql } from "drizzle-orm";
import { offers } from "../../model/operations.ts";
import { Problem } from "../../model/problem.ts";
import { column, type Source, table } from "../../query/sql/source.ts";
import type { Context } from "../context.ts";
import { scopeRules } from "./confinement.ts";
import { explainDelete } from "./explain.ts";
import type { Rule } from "./rule.ts";
import { deletableRules, frozenRules } from "./state-rules.ts";
import { acrossSubtrees, changeSubtrees, descendantRules, hookedKinds, type Taken } from "./subtree.ts";
import { locksOf, type Target } from "./target.ts";
import type { Write } from "./write.ts";

const LIVE: Taken = (member) => column(member, "live");
const ALL: Taken = () => sql`true`;

/** Deletes the target with its descendants, softly unless its kind says otherwise. Gives how many it was. */
export function remove(context: Context, target: Target): Write<number> {
  return removal(context, target, context.kind.deletion === "hard", "write");
}

export function purge(context: Context, target: Target): Write<number> {
  return removal(context, target, true, "admin");
}

function removal(context: Context, target: Target, erases: boolean, level: "write" | "admin"): Write<number> {
  const taken = erases ? ALL : LIVE;
  const rules = (source: Source): Rule[] => {
    const whileLive = (rule: Rule): Rule => ({ ...rule, broken: sql`${column(source, "live")} and ${rule.broken}` });
    return [
      ...[...frozenRules(source), ...deletableRules(source)].map(whileLive),
      ...descendantRules(source, LIVE, deletableRules),
      // Erasing takes deleted descendants too, which an access rule judges as it does in the recycle bin.
      ...descendantRules({ ...source, mayBeDeleted: erases }, taken, (member) => [
        ...scopeRules(member, level),
        ...(erases ? keptRules(member) : []),
      ]),
    ];
  };
  return {
    context,
    locks: locksOf(target),
    isInteractive: hookedKinds(context, "Delete").length > 0,
    answeredKinds: [],
    begin: () => {
      let count = 0;
      const change = changeSubtrees(context, target, [], {
        event: "Delete",
        hooked: LIVE,
        rules,
        store: (tops) => ({
          step: {
            with: acrossSubtrees(tops, taken, erases ? erase : mark, column(tops.source, "id")),
            answer: sql`select count(*) from "~top"`,
          },
          read: ([row]) => {
            count = Number(row?.count);
          },
        }),
      });
      return { changes: [change], answer: () => count };
    },
    explain: explainDelete,
  };
}

function mark(member: Source, top: SQL): SQL {
  return sql`update ${table(member)} set deleted_at = statement_timestamp(), deleted_with = ${top}`;
}

function erase(member: Source): SQL {
  return sql`delete from ${table(member)}`;
}

function keptRules({ kind }: Source): Rule[] {
  const refuse = (): Error => new Problem("invalid_state", `It holds ${kind.plural}, which may never be erased.`);
  return offers(kind, "purge") ? [] : [{ broken: sql`true`, refuse }];
}
