import { readFileSync } from "node:fs";
import type { Client } from "pg";
import { REQUIRED_CHECK } from "../online/tasks.ts";

/** A table, a column or the like, as db/sql/parts.sql reads it from the catalogue. */
export interface Part {
  readonly key: string;
  readonly kind: "table" | "view" | "sequence" | "column" | "index" | "value" | "constraint" | "policy";
  /** Of a table, a view, a sequence or an index, as SQL writes it. */
  readonly name: string;
  /** The table that it belongs to, as SQL writes it. For a value, its enum. */
  readonly table?: string;
  readonly tableKey?: string;
  /** It holds no data of its own, so a migration may drop it and make it again. */
  readonly isDerived?: boolean;
  readonly isSecured?: boolean;
  readonly type?: string;
  readonly isRequired?: boolean;
  readonly default?: string | null;
  /** A column that says which tenant, parent or group a row belongs to. */
  readonly isStructural?: boolean;
  readonly definition?: string;
}

/** By key. */
export type Parts = ReadonlyMap<string, Part>;

export async function readParts(client: Client): Promise<Parts> {
  const query = readFileSync(new URL("../../db/sql/parts.sql", import.meta.url), "utf8");
  const { rows } = await client.query<{ part: Part }>(query);
  // On a large table, a check stands for NOT NULL until the rows are validated.
  const isStandIn = ({ kind, name }: Part): boolean => kind === "constraint" && name.startsWith(REQUIRED_CHECK);
  const all = rows.map(({ part }) => part);
  const standIns = all.filter(isStandIn);
  const hasStandIn = ({ kind, key, table }: Part): boolean =>
    kind === "column" && standIns.some((one) => one.table === table && one.name === REQUIRED_CHECK + key.split(".")[1]);
  const parts = all.filter((part) => !isStandIn(part));
  return new Map(parts.map((part) => [part.key, hasStandIn(part) ? { ...part, isRequired: true } : part]));
}

export function describePart({ kind, name, table }: Part): string {
  if (kind === "value") return `the value '${name}' of ${table}`;
  return kind === "column" ? `${table}.${name}` : `the ${kind} ${name}`;
}

export const hasNamesake = (parts: Parts, part: Part): boolean =>
  [...parts.values()].some((one) => one.name === part.name && describePart(one) === describePart(part));

/** What a Worker names in its SQL. It only obeys constraints and policies. */
export const isNamedByWorker = ({ kind }: Part): boolean => kind !== "constraint" && kind !== "policy";

/** How a part has changed so that a Worker which knows it as it was would fail, if it has. */
export function findBreak(before: Part, after: Part): string | undefined {
  if (before.name !== after.name && before.kind !== "index") return `renames ${describePart(before)} to ${after.name}`;
  if (before.type === after.type || isWidening(before.type ?? "", after.type ?? "")) return undefined;
  return `converts ${describePart(before)} from ${before.type} to ${after.type}`;
}

/** Whether every value keeps its form. */
export function isWidening(from: string, to: string): boolean {
  if (from === "smallint") return to === "integer";
  const [before, after] = [from, to].map((type) => /^(character varying|numeric)\((\d+)(,\d+)?\)$/.exec(type));
  if (from.startsWith("character varying") && !from.endsWith("]") && ["text", "character varying"].includes(to))
    return true;
  return Boolean(
    before && after && before[1] === after[1] && before[3] === after[3] && Number(before[2]) < Number(after[2]),
  );
}

/** A computed column may be dropped and added again in one statement. */
export function isRemade(part: Part, after: Parts): boolean {
  const next = [...after.values()].find((one) => one.name === part.name && one.table === part.table);
  return next?.isDerived === true && next.type === part.type;
}

/** Whether a part holds no data, and one of the `later` statements seems to make it again. */
export function isMadeAgain({ isDerived, name }: Part, later: readonly string[]): boolean {
  const bare = name.replace(/^.*\.|"/g, "").toLowerCase();
  const makes = (sql: string): boolean =>
    Array.from(
      sql.matchAll(/\b(?:view|index|add|add\s+column|exists)\s+(?!column\b|if\b)(?:"?\w+"?\.)?"?([^\s"(;]+)/gi),
    ).some(([, made]) => made?.toLowerCase() === bare);
  return isDerived === true && later.some((sql) => /\b(create|add)\b/i.test(sql) && makes(sql));
}

/** Names the largest of the parts that one statement drops. */
export function describeDrop(parts: readonly Part[]): string {
  const [part] = [...["table", "column"].flatMap((kind) => parts.filter((one) => one.kind === kind)), ...parts];
  if (!part) return "drops something that the other drops depend on";
  return `drops ${part.kind === "value" ? `the type ${part.table}` : describePart(part)}`;
}
