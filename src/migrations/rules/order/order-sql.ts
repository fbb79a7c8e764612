import { LAST_POSITION } from "../../../model/rules/order/position.ts";
import { quoteName } from "../../../model/storage/sql-names.ts";
import type { StoredOrder } from "../stored-rules.ts";

// A row trigger gives a new row the next position, so that appending writes each row once. After the statement, the rows
// that it placed stay where they asked to be, and the others close up around them.

/** For a row trigger: a stored row can't ask for a position below 1. A new row asks for the end with 0 or null. */
export function guardPosition({ column, prefix }: StoredOrder): string {
  const position = quoteName(column);
  return `
    if new.${position} < (case tg_op when 'INSERT' then 0 else 1 end) and new.${position} is distinct from old.${position} then
      raise check_violation using message = 'A position must be at least 1.', constraint = '${prefix}_position';
    end if;`;
}

/** For a row trigger before an insert. The lock comes first, so that the look-up sees what it waited for. */
export function appendRow({ table, column, root }: StoredOrder): string {
  const position = quoteName(column);
  return `
    if coalesce(new.${position}, 0) = 0 then
      perform from ${quoteName(root.table)} where tenant_id = new.tenant_id and id = new.${root.column} for no key update;
      new.${position} := 1 + least(${LAST_POSITION - 1}, coalesce((
        select t0.${position} from ${quoteName(table)} t0
        where t0.tenant_id = new.tenant_id and t0.parent_id = new.parent_id and t0.live
        order by t0.${position} desc limit 1), 0));
    end if;`;
}

/**
 * Numbers each list that a statement changed, from the first position that it touched. `changes` has the rows that the
 * statement added, with a "~sign" of 1, and those that it took, with -1. A row that is set aside is still in its list.
 *
 * The group's root is written as well as locked. Under a stricter isolation, a writer whose snapshot lacks this change
 * then fails to serialize, where it would otherwise repeat a position.
 */
export function settleLists(order: StoredOrder, changes: string): string {
  const { root } = order;
  const [table, position, roots] = [order.table, order.column, root.table].map(quoteName);
  const moves = `
    select tenant_id, ${root.column} as root, parent_id, id, ${position} as position, sum("~sign") > 0 as is_placed
    from ${changes} t0 where live or deleted_with = -1
    group by 1, 2, 3, 4, 5 having sum("~sign") <> 0`;
  return `
    declare "~due" record;
    begin
      for "~due" in select tenant_id, array_agg(distinct root) as keys from (${moves}) moves group by 1 order by 1 loop
        perform from ${roots} where tenant_id = "~due".tenant_id and id = any("~due".keys) order by id for no key update;
        update ${roots} set version = version
        where tenant_id = "~due".tenant_id and id = any("~due".keys) and xmin <> pg_current_xact_id()::xid;
      end loop;
      if found then
        for "~due" in ${selectShifts(order, moves)} loop
          update ${table} set ${position} = ("~due".positions ->> id::text)::integer
          where tenant_id = "~due".tenant_id and id = any("~due".keys);
        end loop;
      end if;
    end;`;
}

/**
 * For each tenant, the rows whose position is wrong, and their right ones by key. `turn` counts the placed rows and the
 * others apart. A placed row follows as many others as its position leaves room for.
 */
function selectShifts(order: StoredOrder, moves: string): string {
  const [table, position] = [order.table, order.column].map(quoteName);
  const members = `${table} t0 where t0.tenant_id = list.tenant_id and t0.parent_id = list.parent_id and t0.live`;
  return `
    select list.tenant_id, array_agg(numbered.id) as keys, jsonb_object_agg(numbered.id, numbered.due) as positions
    from (
      select tenant_id, parent_id, min(position) as first, jsonb_object_agg(id, true) filter (where is_placed) as placed
      from (${moves}) moves group by 1, 2
    ) list,
    lateral (
      select coalesce((select t0.${position} from ${members} and t0.${position} < list.first order by 1 desc limit 1), 0) as count
      offset 0
    ) untouched,
    lateral (
      select id, position, untouched.count + row_number() over (order by others, is_placed, turn) as due
      from (
        select *, case when is_placed then max(position - untouched.count - turn) over (partition by is_placed order by turn)
                       else turn end as others
        from (
          select *, row_number() over (partition by is_placed order by position, id) as turn
          from (
            select t0.id, t0.${position} as position, coalesce(list.placed ? t0.id::text, false) as is_placed
            from ${members} and t0.${position} >= list.first order by t0.${position} offset 0
          ) rest
        ) counted
      ) merged
    ) numbered
    where numbered.position <> numbered.due group by 1`;
}

/**
 * Numbers the lists from 1, by their positions and then oldest first. Rows that were deleted with an ancestor make a
 * list of their own. A deleted row that has a position keeps it.
 */
export function numberLists(order: StoredOrder, chosen = "true"): string {
  const [table, position] = [order.table, order.column].map(quoteName);
  return `
    update ${table} member set ${position} = numbered.due
    from (
      select tenant_id, id, 1 + count(*) filter (where deleted_with is distinct from id) over (
               partition by tenant_id, parent_id, nullif(deleted_with, id) order by ${position}, id
               rows between unbounded preceding and 1 preceding) as due
      from ${table} where ${chosen}
    ) numbered
    where member.tenant_id = numbered.tenant_id and member.id = numbered.id
      and member.${position} <> numbered.due and (member.live or member.${position} < 1);`;
}
