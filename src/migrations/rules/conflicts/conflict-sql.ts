import { quoteName } from "../../../model/storage/sql-names.ts";
import { rulesOfType, type StoredConflict, type StoredRule } from "../stored-rules.ts";

/** An index or a constraint by which Postgres keeps a rule. */
export interface Enforcer {
  readonly prefix: string;
  /** As SQL writes it. */
  readonly table: string;
  readonly name: string;
  readonly isIndex: boolean;
  /** What follows the table in CREATE INDEX, or the name in ADD CONSTRAINT. */
  readonly definition: string;
  /** Selects `tenant_id` and `id` of the rows that break it, and as `other` the key of a row that each conflicts with. */
  readonly breaches: string;
  /** What is wrong with such rows, as in "have the same code". */
  readonly fault: string;
}

type StoredInterval = NonNullable<StoredConflict["interval"]>;

/** An interval's check comes first, since no range can be made of an end before its start. */
export function enforcersOf(rules: readonly StoredRule[]): Enforcer[] {
  const all = rulesOfType(rules, "conflict").flatMap((rule) =>
    rule.interval ? [orderCheck(rule, rule.interval), exclusion(rule, rule.interval)] : [uniqueIndex(rule)],
  );
  return [...new Map(all.map((one) => [one.name, one])).values()];
}

export function createSql({ name, isIndex, definition }: Enforcer, table: string): string {
  return isIndex
    ? `create unique index ${quoteName(name)} on ${table} ${definition}`
    : `alter table ${table} add constraint ${quoteName(name)} ${definition}`;
}

export function dropSql({ table, name, isIndex }: Pick<Enforcer, "table" | "name" | "isIndex">): string {
  return isIndex
    ? `DROP INDEX IF EXISTS ${quoteName(name)}`
    : `ALTER TABLE ${table} DROP CONSTRAINT IF EXISTS ${quoteName(name)}`;
}

const keyOf = ({ equal }: StoredConflict): string[] => ["tenant_id", ...equal].map(quoteName);

function comparedRows(rule: StoredConflict): string {
  return `${quoteName(rule.table)} where live and ${rule.where} and (${keyOf(rule)}) is not null`;
}

function uniqueIndex(rule: StoredConflict): Enforcer {
  return {
    prefix: rule.prefix,
    table: quoteName(rule.table),
    name: rule.name,
    isIndex: true,
    definition: `(${keyOf(rule)}) where live and ${rule.where}`,
    breaches: `select tenant_id, min(id) as id, max(id) as other from ${comparedRows(rule)} group by ${keyOf(rule)} having count(*) > 1`,
    fault: `have the same ${rule.equal.join(" and ").replaceAll("~", "")}`,
  };
}

/** If any intervals overlap, then so do two that follow each other in the order of their starts. */
function exclusion(rule: StoredConflict, { from, to, range }: StoredInterval): Enforcer {
  const interval = `${range}(${quoteName(from)}, ${quoteName(to)})`;
  const elements = [...keyOf(rule).map((name) => `${name} with =`), `${interval} with &&`];
  return {
    prefix: rule.prefix,
    table: quoteName(rule.table),
    name: rule.name,
    isIndex: false,
    definition: `exclude using gist (${elements}) where (live and ${rule.where})`,
    breaches: `
      select * from (
        select tenant_id, id, lead(id) over "~row" as other, ${interval} && lead(${interval}) over "~row" as is_broken
        from ${comparedRows(rule)} and not isempty(${interval})
        window "~row" as (partition by ${keyOf(rule)} order by ${interval}, id)
      ) as pairs where is_broken`,
    fault: `overlap between ${from} and ${to}`,
  };
}

function orderCheck({ prefix, table }: StoredConflict, { from, to, check }: StoredInterval): Enforcer {
  const holds = `live is null or ${quoteName(from)} <= ${quoteName(to)}`;
  return {
    prefix,
    table: quoteName(table),
    name: check,
    isIndex: false,
    definition: `check (${holds})`,
    breaches: `select tenant_id, id from ${quoteName(table)} where not (${holds})`,
    fault: `has ${to} before ${from}`,
  };
}
