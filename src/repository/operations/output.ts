import { sql } from "drizzle-orm";
import * as v from "valibot";
import { answerTooLarge, sizeOfValue } from "../../db/answer-size.ts";
import type { Values } from "../../model/graph/field.ts";
import { conceal, withConcealed } from "../../model/graph/hidden-values.ts";
import { entityKeyOf, idOf, isToMany, type Kind } from "../../model/graph/kind.ts";
import type { Model } from "../../model/graph/model.ts";
import { isWholeRow } from "../../model/input/schemas.ts";
import { LIMITS } from "../../model/limits.ts";
import { isRecord } from "../../model/values/json.ts";
import { matchKeys } from "../../query/conditions/match-by-key.ts";
import { matchSql } from "../../query/sql/condition.ts";
import { column, sourceFor, table } from "../../query/sql/table-source.ts";
import { withoutWithheld } from "../access/field-rights.ts";
import { kindForCode } from "../access/shown-names.ts";
import { hasRowCondition, resultNotVisible } from "../access/write-access.ts";
import type { CallerContext } from "../context.ts";
import type { DeclaredOperation } from "./operations.ts";

/** The output with each entity in it replaced. An entity's own members are left to `replace`. */
export function mapEntities(model: Model, output: unknown, replace: (kind: Kind, row: Values) => unknown): unknown {
  if (Array.isArray(output)) return output.map((member) => mapEntities(model, member, replace));
  if (!isRecord(output)) return output;
  const kind = isWholeRow(output) && model.kindOfId(output.id);
  if (kind) return replace(kind, output);
  return Object.fromEntries(Object.entries(output).map(([name, one]) => [name, mapEntities(model, one, replace)]));
}

/**
 * What `run` returned, as its declaration and the caller's view allow. It may have been read with more rights than the
 * caller has. This comes before the commit, so a command whose output can't be given writes nothing.
 */
export async function outputFor(
  context: CallerContext,
  operation: DeclaredOperation,
  returned: unknown,
): Promise<unknown> {
  const { model, view } = context;
  const output = parseOutput(operation, returned);
  const hidden = await hiddenIdsIn(context, output);
  const restrict = (kind: Kind, row: Values): Values => {
    const { counts: _counts, ...members }: Values = withConcealed(row);
    const { relations } = kindForCode(view, kind);
    for (const relation of kind.relations.values()) {
      const { name, target } = relation;
      const held = members[name];
      const isShown = (one: unknown): one is Values => isRecord(one) && !hidden.has(one.id);
      if (!relations.has(name) || !view.allows(target, isToMany(relation) ? "list" : "get")) delete members[name];
      else if (Array.isArray(held)) members[name] = held.filter(isShown).map((one) => restrict(target, one));
      else if (held) members[name] = isShown(held) ? restrict(target, held) : null;
    }
    if (view.role && Array.isArray(members.actions))
      members.actions = members.actions.filter((action) => view.allows(kind, `action ${action}`));
    return conceal(withoutWithheld(view, kind, members), kind.hidden);
  };
  return mapEntities(model, output, (kind, row) => {
    // Whoever is granted an operation may see its own kind in the output.
    if (kind !== operation.kind) view.require(kind, "get");
    if (hidden.has(row.id)) throw resultNotVisible();
    return restrict(kind, row);
  });
}

/** Members that the schema doesn't declare are dropped. */
function parseOutput({ subject, name, returns }: DeclaredOperation, returned: unknown): unknown {
  if (!returns) return undefined;
  const { success, output, issues } = v.safeParse(returns, returned, { abortEarly: true });
  if (!success) {
    // The message of an issue may quote a value.
    const place = v.getDotPath(issues[0]) ?? "its output";
    throw new Error(`"${name}" of ${subject} returned something else than it declares, at ${place}.`);
  }
  if (sizeOfValue(output, LIMITS.answerBytes) > LIMITS.answerBytes) throw answerTooLarge();
  // What JSON can't hold, such as a bigint, must fail now and not after the commit.
  JSON.stringify(output);
  return output;
}

/** The ids of the entities in the output that the caller's rows don't include. Most callers need no query for that. */
async function hiddenIdsIn({ model, view, session }: CallerContext, output: unknown): Promise<Set<unknown>> {
  const byKind = new Map<Kind, Set<unknown>>();
  const note = (kind: Kind, row: unknown): void => {
    if (!isRecord(row)) return;
    byKind.set(kind, (byKind.get(kind) ?? new Set()).add(row.id));
    for (const { name, target } of kind.relations.values()) for (const held of [row[name]].flat()) note(target, held);
  };
  mapEntities(model, output, note);
  const confined = [...byKind].filter(([kind]) => hasRowCondition(view, kind));
  if (confined.length === 0) return new Set();
  const found = await session.read(
    confined.map(([kind, ids]) => {
      const keys = [...ids].map((id) => entityKeyOf(kind, id).key);
      const match = { ...matchKeys(kind, keys), deleted: "include" as const };
      const source = sourceFor(match, view);
      return sql`select ${column(source, "id")} from ${table(source)} where ${matchSql(source, match)}`;
    }),
  );
  const seen = new Set<unknown>(
    confined.flatMap(([kind], at) => (found[at] ?? []).map(({ id }) => idOf({ kind, key: String(id) }))),
  );
  return new Set(confined.flatMap(([, ids]) => [...ids].filter((id) => !seen.has(id))));
}
