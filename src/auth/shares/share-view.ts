import { type SQL, sql } from "drizzle-orm";
import type { Caller } from "../../model/caller.ts";
import { ancestorsOf, descendantsOf, type Kind, rootKindOf } from "../../model/graph/kind.ts";
import { collectionName, grants } from "../../model/graph/scopes.ts";
import { Problem } from "../../model/problem.ts";
import { type Grant, permissionsOf } from "../../model/roles/grant.ts";
import type { Powers } from "../../model/roles/powers.ts";
import { conjunction, type TableSource } from "../../query/sql/table-source.ts";
import { accessRuleSql, planRule } from "../../repository/access/access-rules.ts";
import { trustedView, type View, type Viewer } from "../../repository/access/view.ts";
import { coversFields, grantsOn } from "../powers/covering-grants.ts";
import { excessOnKind, excessOperation, rolesOf, wantedOn } from "../powers/granting.ts";
import { type Declared, scopesOf } from "../powers/holder.ts";

// A share never has more than its sharer. Permissions and fields are compared, and the sharer's rows join each query.

/** Whether the credential may share some entities of the kind, at least. A share can't be shared on. */
export function mayShare(declared: Declared, sharer: Viewer, root: Kind): boolean {
  return (
    sharer.caller.sharer === undefined &&
    grants(scopesOf(sharer), root, "admin") &&
    rolesOf(declared, sharer).some((role) => grantsOn(role, collectionName(root)).some(allowsSharing))
  );
}

const allowsSharing = (grant: Grant): boolean => permissionsOf(grant).includes("share");

/** The first thing that the share would have and its sharer lacks, in words. */
export function excessOfShare(declared: Declared, sharer: Viewer, share: Viewer, root: Kind): string | undefined {
  const comparison = { declared, grantor: sharer, grantee: share, inheritsRows: true };
  const excesses = [root, ...descendantsOf(root)].map((kind) => excessOnKind(comparison, kind));
  return excesses.find(Boolean) ?? excessOperation(comparison);
}

/** Roles change, and so may the kinds that can be shared. So each request compares the share with its sharer again. */
export function viewOfShare(
  declared: Declared & { readonly shares: ReadonlyMap<Kind, string> },
  sharer: Viewer,
  share: Viewer,
  view: View,
): View {
  const root = declared.model.kindOfId(share.caller.group);
  if (
    !root ||
    !declared.shares.has(root) ||
    !mayShare(declared, sharer, root) ||
    excessOfShare(declared, sharer, share, root)
  )
    throw new Problem("unauthenticated", "The share has ended, because whoever made it may not share this any more.");
  return {
    ...view,
    rowCondition: (source) =>
      sql`(${conjunction([view.rowCondition(source), sharersRows(declared, sharer, share, source)])})`,
  };
}

/** The rows on which the sharer has all that the share has, in a group that the sharer may share. */
export function sharersRows(declared: Declared, sharer: Viewer, share: Viewer, confined: TableSource): SQL {
  // A rule may look at rows that the caller can't.
  const source = { ...confined, view: trustedView(sharer.tenant), isInRule: true };
  const rule = { declared, caller: sharer.caller, source };
  const anyGrant = (kind: Kind, fits: (grant: Grant) => boolean): SQL =>
    either(
      rolesOf(declared, sharer).flatMap((role) =>
        grantsOn(role, collectionName(kind))
          .filter(fits)
          .map((grant) => sql`${rowsOf(rule, kind, grant)} and ${ancestorRows(rule, kind, role)}`),
      ),
    );
  const { kind } = source;
  const needs = wantedOn(declared, share, kind).map(({ grant, permission }) =>
    anyGrant(kind, (held) => coversFields(kind, held, grant, permission)),
  );
  return conjunction([anyGrant(rootKindOf(kind), allowsSharing), ...needs]);
}

interface RuleSubject {
  readonly declared: Declared;
  readonly caller: Caller;
  readonly source: TableSource;
}

function ancestorRows(rule: RuleSubject, kind: Kind, role: Powers): SQL {
  const conditions = ancestorsOf(kind).map((ancestor) => {
    const held = grantsOn(role, collectionName(ancestor));
    return held.length > 0 ? either(held.map((grant) => rowsOf(rule, ancestor, grant))) : undefined;
  });
  return conjunction([sql`true`, ...conditions]);
}

function rowsOf({ declared, caller, source }: RuleSubject, kind: Kind, { rows }: Grant): SQL {
  if (!rows) return sql`true`;
  return sql`(${accessRuleSql(source, kind, planRule(declared, kind, caller, rows))})`;
}

const either = (conditions: readonly SQL[]): SQL => sql`(${sql.join([sql`false`, ...conditions], sql` or `)})`;
