import { isSQLWrapper, type SQL, sql } from "drizzle-orm";
import { checkAnswerSize } from "../../db/answer-size.ts";
import { postgresErrorOf } from "../../db/errors/postgres-error.ts";
import { APPLICATION_SQL } from "../../db/plans/marks.ts";
import { compile } from "../../db/statement.ts";
import type { Values } from "../../model/graph/field.ts";
import type { Kind } from "../../model/graph/kind.ts";
import { having } from "../../model/roles/alternatives.ts";
import { ALWAYS } from "../../query/plan.ts";
import { wholeSelection } from "../../query/selection.ts";
import { matchSql } from "../../query/sql/condition.ts";
import { selectList } from "../../query/sql/select.ts";
import { commaList, sourceOf, table } from "../../query/sql/table-source.ts";
import { type RepositoryContext, subjectOf } from "../context.ts";
import { readUnderAncestors } from "./list-page.ts";
import { wholeEntityReader } from "./rows.ts";
import { sizeOfFields } from "./size/entity-size.ts";

const AMBIGUOUS_OR_UNKNOWN_COLUMN = ["42702", "42703"];

/**
 * Runs the application's own SELECT and presents its rows as entities. Each entity table that it names is shadowed by
 * a WITH query of the same name, so it sees only the live rows that the caller may see.
 */
export async function query(context: RepositoryContext, given: unknown): Promise<Values[]> {
  const { kind, model, view } = context;
  if (!isSQLWrapper(given)) throw new Error("query() takes Drizzle's sql`…` template or a select, and no plain text.");
  const select = given.getSQL();
  const text = compile(select).text.toLowerCase();
  refuseSchemaNames(model.kinds, text);
  const words = new Set(text.split(/\W+/));
  const named = model.kinds.filter((other) => other === kind || words.has(other.table));
  const shadow = (shadowed: Kind): SQL => {
    view.require(shadowed, "list");
    const source = { ...sourceOf(shadowed, view), reach: having(shadowed, ["list"]) };
    const match =
      shadowed === kind
        ? { kind, ancestors: context.ancestors, condition: subjectOf(context).within }
        : { kind: shadowed, ancestors: [], condition: ALWAYS };
    return sql`${sql.identifier(shadowed.table)} as not materialized (
      select * from ${table(source)} where ${matchSql(source, match)})`;
  };
  // Naming the columns makes Postgres refuse a join that gives two of one name, where the wrong id would win.
  // The shadows stand inside, since a guard in the outer list must see the real tables.
  const result = sourceOf(kind, view);
  const statement = sql`
    select ${selectList(result, { ...wholeSelection(kind), isForHooks: true })} from (
      with ${commaList(named.map(shadow))}
      select * from (
        ${sql.raw(APPLICATION_SQL)} ${select}
      ) as "~own"
    ) as ${sql.raw(result.alias)}`;
  const [rows = []] = await readUnderAncestors(context, undefined, [statement]).catch((error: unknown) => {
    const postgresError = postgresErrorOf(error);
    if (!postgresError || !AMBIGUOUS_OR_UNKNOWN_COLUMN.includes(postgresError.code)) throw error;
    throw new Error(
      `The query must give each column of ${kind.table} once, as ${kind.table}.* does: ${postgresError.message}.`,
    );
  });
  checkAnswerSize(rows, (cells) => sizeOfFields(kind.fields.values(), cells));
  return rows.map(wholeEntityReader(context, kind));
}

/** A name with its schema can't be shadowed, so it would give deleted rows, and rows that the caller may not see. */
function refuseSchemaNames(kinds: readonly Kind[], text: string): void {
  for (const [, name] of text.matchAll(/\bpublic"?\s*\.\s*"?(\w+)/g)) {
    if (kinds.some((kind) => kind.table === name))
      throw new Error(
        `In query(), write ${name} in place of public.${name}. To read rows that the caller can't see, use store.db.`,
      );
  }
}
