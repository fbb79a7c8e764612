import { type SQL, sql } from "drizzle-orm";
import type { FieldPath } from "../plan.ts";
import { fromRelated, pathColumn, relatedSource, sourceAt, tableWithJoins } from "../sql/relation.ts";
import { commaList, lookedUpByKey, type TableSource } from "../sql/table-source.ts";
import { localTime } from "./day-range.ts";
import { termColumn } from "./fill.ts";
import { membersPathOf } from "./group-paths.ts";
import type { AggregateTerm } from "./terms.ts";

/** The tables that an aggregate reads, and each term's value in one of their rows. */
export interface TermSources {
  readonly tables: SQL;
  readonly values: readonly SQL[];
}

/**
 * A row is repeated for each distinct value among the members of a many-to-many relation, or has null if there are none.
 * So it counts once in each of its groups. Terms that lead through the same relation are about the same member.
 */
export function termSources(
  source: TableSource,
  terms: readonly AggregateTerm[],
  timeZone: SQL | undefined,
): TermSources {
  const valueAt = (row: TableSource, path: FieldPath, { bucket }: AggregateTerm): SQL => {
    const value = pathColumn(row, path);
    return bucket ? sql`date_trunc(${bucket}, ${localTime(value, path.field.type, timeZone)})::date` : value;
  };
  const ofMembers = terms.flatMap((term, at) => {
    const path = membersPathOf(term);
    return path ? { ...path, term, at } : [];
  });
  const lists = Map.groupBy(ofMembers, ({ toHolder, relation }) =>
    [...toHolder, relation].map(({ name }) => name).join(),
  );
  const joins = [...lists.values()].map((own, place) => {
    const { toHolder, relation } = own[0] as (typeof own)[number];
    const holder = sourceAt(source, toHolder);
    const member = lookedUpByKey(relatedSource(holder, relation));
    const columns = own.map(({ inMember, term, at }) => sql`${valueAt(member, inMember, term)} as ${termColumn(at)}`);
    const members = fromRelated(
      holder,
      relation,
      member,
      own.map(({ inMember }) => inMember),
    );
    return sql` left join lateral (select distinct ${commaList(columns)} ${members}) as ${sql.identifier(`~members${place}`)} on true`;
  });
  const paths = terms.map((term) => ({ via: membersPathOf(term)?.toHolder ?? term.via, field: term.field }));
  return {
    tables: sql.join([tableWithJoins(source, paths), ...joins]),
    values: terms.map((term, at) => (membersPathOf(term) ? termColumn(at) : valueAt(source, term, term))),
  };
}
