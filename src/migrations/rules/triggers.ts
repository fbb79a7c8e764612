import { quoteName } from "../../model/storage/sql-names.ts";
import { DERIVE_STATE, FOLLOW_MEMBER } from "./members/member-sql.ts";
import { appendRow, guardPosition, settleLists } from "./order/order-sql.ts";
import { followReferrers, leaveReferrers, meetReferrers } from "./referrer-rollup-sql.ts";
import { followChanges, guardRollup, lockAndRecompute, rollupSets, sourceOf } from "./rollup-sql.ts";
import { drawNumber, dropCounters, guardNumber, holdNumber, needsNumber, raiseCounters } from "./sequence-sql.ts";
import { guardSingle, insertSingle } from "./single/single-sql.ts";
import {
  quoteText,
  rulesOfType,
  type StoredCheck,
  type StoredCopy,
  type StoredOrder,
  type StoredRule,
  type StoredTable,
} from "./stored-rules.ts";
import { refuseCirclesOfMoved, refuseCirclesOfNew } from "./trees/tree-sql.ts";

/** A trigger with its function. No definition names a column, which would keep a migration from changing it. */
export interface RuleTrigger {
  /** The table, as SQL names it. */
  readonly relation: string;
  /** Of the function, in the schema `kindred`. The trigger has it after `kindred_`. */
  readonly name: string;
  readonly createFunction: string;
  readonly createTrigger: string;
}

const [NEW, OLD] = ['"~new"', '"~old"'];
const ADDED = `select 1 as "~sign", * from ${NEW}`;
const TAKEN = `select -1 as "~sign", * from ${OLD}`;
const EVENTS = {
  insert: { referencing: `new table as ${NEW}`, changes: `(${ADDED})` },
  update: { referencing: `old table as ${OLD} new table as ${NEW}`, changes: `(${ADDED} union all ${TAKEN})` },
  delete: { referencing: `old table as ${OLD}`, changes: `(${TAKEN})` },
};

// Few statements draw a number or restore a row. The guard notes those, and so spares the others a call with the owner's rights.
const MARK_DUE = "perform set_config('kindred.due', 'on', true);";
const IS_DUE = "when (current_setting('kindred.due', true) = 'on' and not kindred.is_quiet())";

export function triggersOf(rules: readonly StoredRule[]): RuleTrigger[] {
  const tables = rules.flatMap((rule) => [
    rule,
    ...(rule.rule === "rollup" ? [sourceOf(rule)] : []),
    ...(rule.rule === "sequence" && rule.parent ? [rule.parent] : []),
  ]);
  return [...new Map(tables.map((table) => [table.prefix, table])).values()].flatMap((table) => {
    const own = rules.filter(({ prefix }) => prefix === table.prefix);
    return [
      ...rowTriggers(table, own),
      ...dueTriggers(table, own),
      ...changeTriggers(table, rules),
      ...checkTrigger(table, own),
      ...treeTriggers(table, own),
      ...singleTriggers(table, own),
      ...rulesOfType(own, "members").flatMap(memberTriggers),
      ...rulesOfType(own, "order").flatMap(orderTriggers),
    ];
  });
}

/** The first keeps other SQL from writing what a rule owns, and copies. The second gives numbers. They run in that order. */
function rowTriggers(table: StoredTable, own: readonly StoredRule[]): RuleTrigger[] {
  const [rollups, sequences, copies] = [
    rulesOfType(own, "rollup"),
    rulesOfType(own, "sequence"),
    rulesOfType(own, "copy"),
  ];
  const guards = [
    ...rollups.map(guardRollup),
    ...(rollups.some(({ reference }) => !reference) ? [`if old.deleted_with <> -1 then ${MARK_DUE} end if;`] : []),
    ...copies.map(takeCopy),
    ...sequences.map((sequence) => guardNumber(sequence, MARK_DUE)),
    ...sequences.map((sequence) => `if ${needsNumber(sequence)} then ${MARK_DUE} end if;`),
  ];
  const before = (events: string, condition: string): string =>
    `trigger %name before ${events} on %table for each row ${condition}`;
  const drawing = (event: string, isOnAction: boolean): RuleTrigger[] => {
    const draws = sequences.filter(({ on }) => Boolean(on) === isOnAction).map(drawNumber);
    const holds = isOnAction ? [] : sequences.map(holdNumber);
    return trigger(table, `number_${event}`, before(event, IS_DUE), [...holds, ...draws], { returned: "new" });
  };
  // It runs for every row, and taking on the owner's rights would be most of its cost.
  const settings = copies.length > 0 ? "set enable_seqscan = off" : "";
  return [
    ...trigger(table, "guard", before("insert or update", "when (not kindred.is_quiet())"), guards, {
      returned: "new",
      settings,
    }),
    ...drawing("insert", false),
    ...drawing("update", true),
  ];
}

/** A restored holder may come back without the descendants that went with it. A new one may come after its referrers. */
function dueTriggers(table: StoredTable, own: readonly StoredRule[]): RuleTrigger[] {
  const counting = rulesOfType(own, "sequence").map((sequence) => raiseCounters(sequence, NEW));
  const wereDeleted = `select tenant_id, id from ${OLD} where deleted_with <> -1`;
  const sets = rollupSets(rulesOfType(own, "rollup"));
  const restoring = sets.flatMap((set) => (set[0].reference ? [] : lockAndRecompute(set, "id", wereDeleted)));
  const meeting = sets.flatMap((set) => (set[0].reference ? meetReferrers(set, NEW) : []));
  const leaving = sets.flatMap((set) => (set[0].reference ? leaveReferrers(set, OLD) : []));
  return [
    // By its name it runs after "insert", which would otherwise add a referrer of the same table a second time.
    ...trigger(table, "late", afterStatement("insert"), quietly(meeting)),
    ...trigger(table, "early", `${afterStatement("delete")} when (not kindred.is_erasing())`, leaving),
    ...trigger(table, "due_insert", `${afterStatement("insert")} ${IS_DUE}`, counting),
    ...trigger(table, "due_update", `${afterStatement("update")} ${IS_DUE}`, [...counting, ...quietly(restoring)]),
  ];
}

/** Carries a statement's changes to the rollups above them, unless their tenant is being erased. */
function changeTriggers(table: StoredTable, rules: readonly StoredRule[]): RuleTrigger[] {
  const sets = rollupSets(rulesOfType(rules, "rollup").filter((rollup) => sourceOf(rollup).prefix === table.prefix));
  const counters = rulesOfType(rules, "sequence").filter(({ parent }) => parent?.prefix === table.prefix);
  return (["insert", "update", "delete"] as const).flatMap((event) =>
    trigger(table, event, `${afterStatement(event)} ${event === "insert" ? "" : "when (not kindred.is_erasing())"}`, [
      ...quietly(sets.map((set) => (set[0].reference ? followReferrers : followChanges)(set, EVENTS[event].changes))),
      ...(event === "delete" ? counters.map(dropCounters) : []),
    ]),
  );
}

/** An imported tenant's rows bring their positions, though not in order. */
function orderTriggers(order: StoredOrder): RuleTrigger[] {
  const before = (event: string): string =>
    `trigger %name before ${event} on %table for each row when (not kindred.is_quiet())`;
  const isDue = "when (not (kindred.is_quiet() or kindred.is_erasing() or kindred.is_loading()))";
  return [
    ...trigger(order, "position", before("insert or update"), [guardPosition(order)], {
      returned: "new",
      settings: "",
    }),
    ...trigger(order, "append", before("insert"), [appendRow(order)], { returned: "new" }),
    ...(["insert", "update", "delete"] as const).flatMap((event) =>
      trigger(
        order,
        `order_${event}`,
        `${afterStatement(event)} ${isDue}`,
        quietly([settleLists(order, EVENTS[event].changes)]),
      ),
    ),
  ];
}

function treeTriggers(table: StoredTable, own: readonly StoredRule[]): RuleTrigger[] {
  return rulesOfType(own, "tree").flatMap((tree) => [
    ...trigger(table, "tree_insert", afterStatement("insert"), [refuseCirclesOfNew(tree, NEW)]),
    ...trigger(table, "tree_update", afterStatement("update"), [refuseCirclesOfMoved(tree, NEW, OLD)]),
  ]);
}

/** It runs at the commit for each version of the row, and reads the last one only if its own is at fault. */
function checkTrigger(table: StoredTable, own: readonly StoredRule[]): RuleTrigger[] {
  const name = quoteName(table.table);
  const statements = rulesOfType(own, "check").map(
    (check) => `
      if exists (select from (select new.*) as ${name} where ${isBroken(check)})
         and exists (select from ${name} where tenant_id = new.tenant_id and id = new.id and ${isBroken(check)}) then
        raise sqlstate 'KD409' using message = ${quoteText(check.message)}, detail = '${table.prefix} ' || new.id;
      end if;`,
  );
  const definition =
    "constraint trigger %name after insert or update on %table deferrable initially deferred for each row";
  return trigger(table, "check", definition, statements);
}

/** The first keeps each tenant's one row. The second gives a new tenant its row, unless an import is to bring that. */
function singleTriggers(table: StoredTable, own: readonly StoredRule[]): RuleTrigger[] {
  const singles = rulesOfType(own, "single");
  const guarding =
    "trigger %name before insert or update or delete on %table for each row when (not kindred.is_erasing())";
  const tenants = { ...table, table: "tenants", schema: "kindred" };
  const seeding = `${afterStatement("insert")} when (not kindred.is_loading())`;
  return [
    ...trigger(table, "single", guarding, singles.map(guardSingle), { returned: "coalesce(new, old)" }),
    ...trigger(
      tenants,
      "seed",
      seeding,
      singles.map((single) => insertSingle(single, NEW)),
    ),
  ];
}

function memberTriggers(table: StoredTable): RuleTrigger[] {
  const forEachRow = (events: string): string =>
    `trigger %name ${events} on %table for each row when (not (kindred.is_loading() or kindred.is_erasing()))`;
  return [
    ...trigger(table, "state", forEachRow("before insert or update"), [DERIVE_STATE], { returned: "new" }),
    ...trigger(table, "membership", forEachRow("after insert or update or delete"), [FOLLOW_MEMBER]),
  ];
}

export function isBroken({ condition }: StoredCheck): string {
  return `live and not (${condition})`;
}

/** Clearing the reference leaves the copy. A default is taken for a null, and for a new reference unless the value is new too. */
function takeCopy({ column, reference, foreignKey, from, isDefault, required }: StoredCopy): string {
  const [field, key] = [column, reference].map(quoteName);
  const isMoved = `new.${key} is distinct from old.${key}`;
  const isDue = isDefault
    ? `(${isMoved} and new.${field} is not distinct from old.${field}) or (new.${field} is null and (${isMoved} or old.${field} is not null))`
    : isMoved;
  return `
    if not kindred.is_loading() ${required ? `or new.${field} is null` : ""} then
      ${isDefault ? "" : `new.${field} := old.${field};`}
      if new.${key} is not null and (${isDue}) then
        select t0.${quoteName(from.column)} into new.${field} from public.${quoteName(from.table)} t0
        where t0.tenant_id = new.tenant_id and t0.id = new.${key};
        ${required ? `if not found then raise foreign_key_violation using constraint = ${quoteText(foreignKey)}; end if;` : ""}
      end if;
      ${required ? `if new.${field} is null then raise not_null_violation using constraint = ${quoteText(required)}; end if;` : ""}
    end if;`;
}

function afterStatement(event: keyof typeof EVENTS): string {
  return `trigger %name after ${event} on %table referencing ${EVENTS[event].referencing} for each statement`;
}

function quietly(statements: readonly string[]): string[] {
  if (statements.length === 0) return [];
  return [
    `declare
       "~was" text := current_setting('kindred.quiet', true);
       "~is"  text := set_config('kindred.quiet', 'on', true);
     begin ${statements.join("\n")}
       "~is" := set_config('kindred.quiet', "~was", true);
     end;`,
  ];
}

/** A connection keeps its first plans, perhaps made for empty tables. These leave it only look-ups by index. */
const PLANNING = ["enable_seqscan", "enable_hashjoin", "enable_mergejoin", "enable_sort", "jit"].map(
  (name) => `set ${name} = off`,
);
const AS_OWNER = `security definer set search_path = pg_catalog, public, pg_temp
    set plan_cache_mode = force_generic_plan ${PLANNING.join(" ")}`;

function trigger(
  { prefix, table, schema }: StoredTable & { readonly schema?: string },
  role: string,
  definition: string,
  statements: readonly string[],
  { returned = "null", settings = AS_OWNER } = {},
): RuleTrigger[] {
  if (statements.length === 0) return [];
  const name = `rule_${prefix}_${role}`;
  const body = `#variable_conflict use_column\nbegin\n${statements.join("\n")}\nreturn ${returned};\nend`;
  const createFunction = `
    create or replace function kindred.${name}() returns trigger
    language plpgsql ${settings}
    as ${quoteText(body)}`;
  const relation = `${schema ? `${schema}.` : ""}${quoteName(table)}`;
  const placed = definition.replace("%name", `kindred_${name}`).replace("%table", relation);
  return [{ relation, name, createFunction, createTrigger: `create ${placed} execute function kindred.${name}()` }];
}
