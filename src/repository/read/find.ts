import { sql } from "drizzle-orm";
import type { Values } from "../../model/graph/field.ts";
import { isComputed } from "../../model/graph/field.ts";
import { conceal } from "../../model/graph/hidden-values.ts";
import { idOf } from "../../model/graph/kind.ts";
import { fillDefaults } from "../../model/input/field-values.ts";
import { LIMITS } from "../../model/limits.ts";
import { invalidQuery } from "../../model/problem.ts";
import { decodeId, encodeId } from "../../model/storage/id.ts";
import { matchIds, matchOne } from "../../query/conditions/match-by-key.ts";
import { type Options, planDeleted, planList, planMatch, planShownFields } from "../../query/options.ts";
import type { Condition, Match } from "../../query/plan.ts";
import { selectAll, selectCount, selectMatches } from "../../query/sql/select.ts";
import { kindForCode } from "../access/shown-names.ts";
import { namedParent } from "../ancestors.ts";
import { type RepositoryContext, subjectOf } from "../context.ts";
import { readExportPage } from "./export/export-page.ts";
import { decodePage, readPage, readUnderAncestors } from "./list-page.ts";
import type { Page } from "./page.ts";
import { queryRows } from "./rows.ts";

async function findAll(context: RepositoryContext, chosen: Match, options: Options): Promise<Values[]> {
  const match = { ...chosen, deleted: planDeleted(options) };
  const query = queryRows(context, match, planShownFields(subjectOf(context), options), (selection) =>
    selectAll(context.view, match, selection),
  );
  const [answer = []] = await context.session.read([query.sql]);
  const { cells, entityOf } = query.read(answer);
  return cells.map(entityOf);
}

export async function findById(context: RepositoryContext, id: unknown, options: Options): Promise<Values | null> {
  const { kind, ancestors } = context;
  const key = decodeId(kind.prefix, id);
  if (key === undefined) return null;
  return (await findAll(context, matchOne({ kind, key }, ancestors), options))[0] ?? null;
}

export async function findManyById(context: RepositoryContext, ids: unknown, options: Options): Promise<Values[]> {
  const { kind, ancestors } = context;
  if (!Array.isArray(ids) || ids.length > LIMITS.listValues) {
    throw invalidQuery("ids", `Must be an array of at most ${LIMITS.listValues} ids.`);
  }
  const keys = ids.flatMap((id) => decodeId(kind.prefix, id) ?? []);
  const wanted = [...new Set(keys)].map((key) => encodeId(kind.prefix, key));
  const found = await findAll(context, matchIds(kind, wanted, ancestors), options);
  const byId = new Map(found.map((row) => [row.id, row]));
  return wanted.map((id) => byId.get(id)).filter((row) => row !== undefined);
}

export async function findMany(context: RepositoryContext, options: Options, also?: Condition): Promise<Page<Values>> {
  const { exporting } = context;
  if (!exporting) return decodePage(await readPage(context, planList(subjectOf(context), options, also)));
  const read = await readExportPage(context, exporting, options, also);
  await exporting.beforeDecoding?.(read.page.next, read.size);
  return decodePage(read);
}

export async function count(context: RepositoryContext, options: Options): Promise<number> {
  const match = planMatch(subjectOf(context), options);
  const [[counted] = []] = await readUnderAncestors(context, match.deleted, [selectCount(context.view, match)]);
  return Number(counted?.total);
}

export async function exists(context: RepositoryContext, options: Options): Promise<boolean> {
  const match = planMatch(subjectOf(context), options);
  const [found = []] = await readUnderAncestors(context, match.deleted, [
    sql`${selectMatches(context.view, match)} limit 1`,
  ]);
  return found.length > 0;
}

/** An unsaved entity. A field with no default is null. One whose default Postgres computes is left out. */
export async function blank(context: RepositoryContext): Promise<Values> {
  if (context.ancestors.length > 0) await readUnderAncestors(context, undefined, []);
  const fields = [...kindForCode(context.view, context.kind).fields.values()].filter(
    (field) => field.origin === "input",
  );
  const defaults = fillDefaults(fields, {});
  const parent = namedParent(context);
  const values = {
    ...(context.kind.parent && { parentId: parent ? idOf(parent) : null }),
    ...Object.fromEntries(
      fields.flatMap(({ name }) => (isComputed(defaults[name]) ? [] : [[name, defaults[name] ?? null]])),
    ),
  };
  return conceal(values, context.kind.hidden);
}
