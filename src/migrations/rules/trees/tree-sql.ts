import { LIMITS } from "../../../model/limits.ts";
import { quoteName } from "../../../model/storage/sql-names.ts";
import { quoteText, type StoredTree } from "../stored-rules.ts";

// A circle is closed by a row that gets a reference, or that comes alive with one. So after each statement, a trigger
// walks up from those rows. Deleted rows don't count, since no live row can refer to one.

/** A new row that nothing refers to is on no circle. Another transaction that refers to it waits for this one. */
export function refuseCirclesOfNew(tree: StoredTree, added: string): string {
  const [table, reference] = [tree.table, tree.column].map(quoteName);
  const referred = `select tenant_id, id from ${added} added
     where live and ${reference} is not null and exists (
       select from public.${table} t0 where t0.tenant_id = added.tenant_id and t0.${reference} = added.id and t0.live offset 0)`;
  return `
    perform kindred.announce_rows('${tree.prefix}', array(select distinct tenant_id from ${added} where ${reference} is not null));
    ${refuseCircles(tree, referred)}`;
}

export function refuseCirclesOfMoved(tree: StoredTree, after: string, before: string): string {
  const reference = quoteName(tree.column);
  const referring = (rows: string): string =>
    `select tenant_id, id, ${reference} from ${rows} where live and ${reference} is not null`;
  return refuseCircles(tree, `${referring(after)} except ${referring(before)}`);
}

/**
 * The walk locks each ancestor, so none can move until this transaction ends. Where it waits for one that is moving, it
 * goes on from that row's new reference, or above `read committed` fails to serialize. The new reference may lead to a
 * row that is newer than the walk's snapshot. The walk is then repeated, until it is whole or gets no further, even
 * after waiting for the rows that others are adding.
 */
function refuseCircles({ prefix, table, column, constraint }: StoredTree, starts: string): string {
  return `
    declare
      "~start"   record;
      "~walk"    record;
      "~known"   integer;
      "~waited"  boolean;
      "~circled" bigint[];
    begin
      for "~start" in select tenant_id, array_agg(id) as keys from (${starts}) as start group by tenant_id loop
        "~known" := 0;
        "~waited" := false;
        loop
          with recursive "~up" (id, above) as (
            select null::bigint, unnest("~start".keys)
            union
            select ancestor.* from "~up", lateral (
              select t0.id, t0.${quoteName(column)} from public.${quoteName(table)} t0
              where t0.tenant_id = "~start".tenant_id and t0.id = "~up".above and t0.live
              for share) as ancestor
          )
          select array_agg(id order by id) as keys, array_agg(coalesce(above, -1) order by id) as above,
                 exists (select above from "~up" where above is not null except select id from "~up") as is_cut
          into "~walk" from "~up" where id is not null;
          exit when not "~walk".is_cut;
          if coalesce(cardinality("~walk".keys), 0) = "~known" then
            exit when "~waited";
            perform kindred.await_rows('${prefix}', "~start".tenant_id);
            "~waited" := true;
          end if;
          "~known" := coalesce(cardinality("~walk".keys), 0);
        end loop;
        "~circled" := array(
          select kindred.keys_in_circles("~walk".keys, "~walk".above) intersect select unnest("~start".keys)
          order by 1 limit ${LIMITS.reportedErrors});
        if cardinality("~circled") > 0 then
          raise check_violation using constraint = ${quoteText(constraint)}, detail = array_to_string("~circled", ' '),
            message = ${quoteText(`${table}.${column} would form a circle`)};
        end if;
      end loop;
    end;`;
}

/** Gives the `tenant_id` and `id` of one live row that is on a circle, and the `count` of all such rows. */
export function selectCircle({ table, column }: StoredTree): string {
  const reference = quoteName(column);
  return `
    select tenant_id, id, count(*) over () as count
    from (
      select tenant_id, kindred.keys_in_circles(array_agg(id order by id), array_agg(${reference} order by id)) as id
      from ${quoteName(table)} where live and ${reference} is not null group by tenant_id
    ) as circled
    order by 1, 2 limit 1`;
}
