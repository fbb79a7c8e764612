import { type SQL, sql } from "drizzle-orm";
import type { Cells } from "../../../db/statement.ts";
import { descendantsOf, type Kind } from "../../../model/graph/kind.ts";
import {
  ancestorKey,
  column,
  descendsFrom,
  ofTenant,
  sourceOf,
  subsource,
  type TableSource,
  table,
} from "../../../query/sql/table-source.ts";
import { trustedView } from "../../access/view.ts";
import type { RepositoryContext } from "../../context.ts";
import type { Rule } from "../rules/rule.ts";
import { chosenRows, saveChosenKeys } from "../statements/chosen-keys.ts";
import { loadRows } from "../statements/load-rows.ts";
import { reread } from "../statements/reread.ts";
import { usedByDelete, usedByRestore } from "../statements/unique-values.ts";
import type { StepWithHandler } from "../step-queue.ts";
import { knownRows, type Target, targetRows } from "../target.ts";
import { type Change, type ChangedEntity, storedEntity } from "../write-types.ts";

/** Narrows the rows of a subtree, whose top has the key `top`, to those that an operation takes. */
export type SubtreeFilter = (member: TableSource, top: SQL) => SQL;

export function subtreeKinds(kind: Kind): Kind[] {
  return [kind, ...descendantsOf(kind)];
}

/** The rows that a delete or a restore was asked for. Each is the top of a subtree. */
export interface SubtreeTops {
  readonly source: TableSource;
  readonly chosen: SQL;
}

/** The key of the top of the subtree that a row is in. */
function topOf(member: TableSource, top: Kind): SQL {
  return member.kind === top ? column(member, "id") : ancestorKey(member, top);
}

/**
 * The rows of one kind that are taken, given the chosen ones as `"~top"`. Keys are passed down as arrays and not by
 * joins: for a tenant that Postgres has no statistics on, it would plan those as nested loops over all of its rows.
 */
function takenRows({ source, chosen }: SubtreeTops, member: TableSource, taken: SubtreeFilter): SQL {
  const below = (row: TableSource): SQL => {
    const isDirect = !source.kind.parent || row.kind.parent === source.kind;
    if (isDirect) return sql`${ofTenant(row)} and ${ancestorKey(row, source.kind)} = any(array(select id from "~top"))`;
    const parent = subsource(row, row.kind.parent as Kind);
    const parents = sql`select ${column(parent, "id")} from ${table(parent)} where ${below(parent)}`;
    return sql`${ofTenant(row)} and ${column(row, "parent_id")} = any(array(${parents}))`;
  };
  return sql`${member.kind === source.kind ? chosen : below(member)} and ${taken(member, topOf(member, source.kind))}`;
}

/**
 * WITH queries that apply `change` to the chosen rows, which `"~top"` returns with `columns`, and to what descends from
 * them. They make one statement because foreign keys are checked when a statement ends, and rows in a subtree may refer
 * to each other.
 */
export function acrossSubtrees(
  tops: SubtreeTops,
  taken: SubtreeFilter,
  change: (member: TableSource, top: SQL) => SQL,
  columns: SQL,
): SQL[] {
  const { source, chosen } = tops;
  const descendants = descendantsOf(source.kind).map((kind) => {
    const member = { ...sourceOf(kind, source.view), followsIndex: source.isKeyed };
    const statement = sql`${change(member, topOf(member, source.kind))} where ${takenRows(tops, member, taken)}`;
    return sql`${sql.identifier(`~of ${kind.prefix}`)} as (${statement})`;
  });
  return [
    sql`"~top" as (${change(source, column(source, "id"))} where ${chosen} returning ${columns})`,
    ...descendants,
  ];
}

/** Applies its own kind's rules to each descendant that the operation would reach. */
export function descendantRules(
  source: TableSource,
  taken: SubtreeFilter,
  rulesOf: (member: TableSource) => readonly Rule[],
): Rule[] {
  const top = column(source, "id");
  return descendantsOf(source.kind).flatMap((kind) => {
    const member = subsource(source, kind);
    return rulesOf(member).map(({ broken, refuse }) => ({
      refuse,
      broken: sql`exists (
        select from ${table(member)}
        where ${ofTenant(member)} and ${descendsFrom(member, source.kind, top)} and ${taken(member, top)} and ${broken})`,
    }));
  });
}

/** What deleting or restoring does to a subtree. */
export interface SubtreeOperation {
  readonly event: "Delete" | "Restore";
  /** The rows that have their hooks run. */
  readonly hooked: SubtreeFilter;
  rules(source: TableSource): Rule[];
  store(tops: SubtreeTops): StepWithHandler;
}

export function hookedKinds({ kind, extensions }: RepositoryContext, event: SubtreeOperation["event"]): Kind[] {
  return subtreeKinds(kind).filter((member) => extensions.hasHooks(member, event));
}

/** If any kind in the subtrees has hooks, the tops and the rows of those kinds are read first, into `entities`. */
export function changeSubtrees(
  context: RepositoryContext,
  target: Target,
  entities: ChangedEntity[],
  operation: SubtreeOperation,
): Change {
  const { kind: topKind, view } = context;
  const { event } = operation;
  const hooked = hookedKinds(context, event);
  const rows = targetRows(context, target);
  const rules = operation.rules(rows.source);
  const chosen = rows.chosen(rules);
  const uniqueValues = () => (event === "Restore" ? usedByRestore : usedByDelete)(topKind);
  const common = { entities, lock: () => rows.lock, waitsForDatabase: hooked.length > 0, uniqueValues };
  if (hooked.length === 0)
    return {
      ...common,
      authorize: () => rows.assertRules(rules),
      store: () => [operation.store({ source: rows.source, chosen })],
    };

  // A filter might choose other tops for each statement, and a descendant would then miss its hooks.
  const savingKeys = target.one ? [] : [saveChosenKeys(rows.source, chosen)];
  const tops = { source: rows.source, chosen: target.one ? chosen : chosenRows(rows.source) };
  const topKeys: string[] = [];
  const withTops = sql`with "~top" as (select ${column(tops.source, "id")} from ${table(tops.source)} where ${tops.chosen})`;
  const load = (kind: Kind): StepWithHandler => {
    const member = kind === topKind ? tops.source : sourceOf(kind, view);
    const add = (row: Cells): void => {
      if (kind === topKind) topKeys.push(String(row.id));
      // A purge takes rows that had their hooks when they were deleted.
      if (hooked.includes(kind) && (event === "Restore" || row.deleted_at === null))
        entities.push({ ...storedEntity(kind, event, row), isCascade: kind !== topKind });
    };
    if (kind === topKind) return loadRows(member, tops.chosen, add);
    const { step, read } = loadRows(member, takenRows(tops, member, operation.hooked), add);
    return { step: sql`${withTops} ${step}`, read };
  };
  return {
    ...common,
    authorize: () => [...rows.assertRules(rules), ...savingKeys, ...[...new Set([topKind, ...hooked])].map(load)],
    store: (hooksWrote) => {
      const known = knownRows(trustedView(view.tenant), topKind, topKeys, target.match.deleted);
      return [
        ...known.assertRules(hooksWrote ? operation.rules(known.source) : []),
        operation.store({ source: known.source, chosen: known.chosen([]) }),
        ...reread(context, entities),
      ];
    },
  };
}
