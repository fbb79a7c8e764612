import { type SQL, sql } from "drizzle-orm";
import { ancestorsOf, descendantsOf, type Kind, rootKindOf } from "../../model/graph/kind.ts";
import type { Model } from "../../model/graph/model.ts";
import { collectionName, grants } from "../../model/graph/scopes.ts";
import { Problem } from "../../model/problem.ts";
import { type Grant, permissionsOf } from "../../model/roles/grant.ts";
import type { Role } from "../../model/roles/role.ts";
import { ALWAYS, type Condition } from "../../query/plan.ts";
import { conjunction, type TableSource } from "../../query/sql/table-source.ts";
import { accessRuleSql, planRule, planRules } from "../../repository/access/access-rules.ts";
import { trustedView, type View, type Viewer, viewFor } from "../../repository/access/view.ts";
import { grantsOn, meets } from "../powers/covering-grants.ts";
import { firstExcess } from "../powers/granting.ts";
import { type Declared, scopesOf } from "../powers/holder.ts";
import { needsOn, type Standing, standingsOf } from "../powers/standings.ts";

// A share never has more than one role of its sharer has. Permissions and fields are compared, and that role's rows join
// each query.

const allowsSharing = (grant: Grant): boolean => permissionsOf(grant).includes("share");

/** The roles in which the credential may share some entities of the kind, at least. A share can't be shared on. */
function sharingStandings(declared: Declared, sharer: Viewer, root: Kind): Standing[] {
  if (sharer.caller.sharer !== undefined || !grants(scopesOf(sharer), root, "admin")) return [];
  return standingsOf(declared, sharer).filter(({ powers }) =>
    grantsOn(powers, collectionName(root)).some(allowsSharing),
  );
}

export function mayShare(declared: Declared, sharer: Viewer, root: Kind): boolean {
  return sharingStandings(declared, sharer, root).length > 0;
}

/** What stands behind a share. */
export interface Backing {
  /** The sharer's roles that may share, and have all that the share has. */
  readonly backers: readonly Standing[];
  /** The first thing that the share has and another of the sharing roles lacks, in words. */
  readonly excess: string | undefined;
}

export function backingOf(declared: Declared, sharer: Viewer, share: Viewer, root: Kind): Backing {
  const [standings, wanted] = [sharingStandings(declared, sharer, root), standingsOf(declared, share)];
  const excesses = standings.map((one) =>
    firstExcess({ declared, held: [one], wanted, inheritsRows: true }, [root, ...descendantsOf(root)]),
  );
  return { backers: standings.filter((_one, at) => !excesses[at]), excess: excesses.find(Boolean) };
}

/** Roles change, and so may the kinds that can be shared. So each request compares the share with its sharer again. */
export function viewOfShare(
  declared: Declared & { readonly shares: ReadonlyMap<Kind, string> },
  sharer: Viewer,
  share: Viewer,
  role: Role | undefined,
  shown: Model,
): View {
  const root = declared.model.kindOfId(share.caller.group);
  const backers = root && declared.shares.has(root) ? backingOf(declared, sharer, share, root).backers : [];
  if (backers.length === 0)
    throw new Problem("unauthenticated", "The share has ended, because whoever made it may not share this any more.");
  // The access rules are among the sharer's rows.
  const ownRows = (kind: Kind): Condition => {
    const rows = role?.rightsTo(kind).rows;
    return rows ? planRule(declared, kind, share.caller, rows) : ALWAYS;
  };
  const view = viewFor(declared, share, role, shown, ownRows);
  return {
    ...view,
    rowCondition: (source) =>
      sql`(${conjunction([view.rowCondition(source), sharersRows(declared, backers, share, source)])})`,
  };
}

/** The rows on which one of the backers has all that the share has, in a group that this backer may share. */
export function sharersRows(declared: Declared, backers: readonly Standing[], share: Viewer, rows: TableSource): SQL {
  // A rule may look at rows that the caller can't.
  const source = { ...rows, view: trustedView(share.tenant), isInRule: true };
  const { kind } = source;
  const needs = standingsOf(declared, share).flatMap((standing) => needsOn(declared, standing, kind));
  const rowsOfBacker = ({ caller, powers }: Standing): SQL => {
    const holds = (ruled: Kind, rule: Condition): SQL =>
      rule === ALWAYS ? sql`true` : sql`(${accessRuleSql(source, ruled, rule)})`;
    const anyGrant = (ruled: Kind, fits: (grant: Grant) => boolean): SQL =>
      either(
        grantsOn(powers, collectionName(ruled))
          .filter(fits)
          .map((grant) => holds(ruled, grant.rows ? planRule(declared, ruled, caller, grant.rows) : ALWAYS)),
      );
    const granted = ancestorsOf(kind).filter((ancestor) => grantsOn(powers, collectionName(ancestor)).length > 0);
    return conjunction([
      anyGrant(rootKindOf(kind), allowsSharing),
      ...granted.map((ancestor) => anyGrant(ancestor, () => true)),
      ...needs.map((need) => anyGrant(kind, (held) => meets(kind, held, need))),
      ...[...ancestorsOf(kind), kind].map((ruled) => holds(ruled, planRules(declared, ruled, caller))),
    ]);
  };
  return either(backers.map(rowsOfBacker));
}

const either = (conditions: readonly SQL[]): SQL => sql`(${sql.join([sql`false`, ...conditions], sql` or `)})`;
