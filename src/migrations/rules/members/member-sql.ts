import { quoteName } from "../../../model/storage/sql-names.ts";
import type { StoredMembers } from "../stored-rules.ts";

// `kindred.memberships` follows the member table, whoever writes to it. An imported tenant's file brings both.

/** For a trigger before each insert and update. Whatever was written to `state`, it says whether a person has accepted. */
export const DERIVE_STATE = `
  new.state := case when exists (
    select from kindred.memberships where tenant_id = new.tenant_id and member_id = new.id and person is not null
  ) then 'active' else 'invited' end;`;

/** For a trigger after each change of a row. A row that is set aside, with the mark -1, has not been deleted. */
export const FOLLOW_MEMBER = `
  if tg_op <> 'INSERT' and (tg_op = 'DELETE' or (new.tenant_id, new.id) <> (old.tenant_id, old.id)
                            or (new.deleted_at is not null and new.deleted_with is distinct from -1)) then
    delete from kindred.memberships where tenant_id = old.tenant_id and member_id = old.id;
  end if;
  if tg_op <> 'DELETE' and new.deleted_at is null then
    insert into kindred.memberships (tenant_id, member_id, roles) values (new.tenant_id, new.id, new.roles)
    on conflict (tenant_id, member_id) do update set roles = excluded.roles where memberships.roles <> excluded.roles;
    if lower(new.email) <> lower(old.email) then
      update kindred.memberships set invitation_hash = null, invitation_expires_at = null
      where tenant_id = new.tenant_id and member_id = new.id and invitation_hash is not null;
    end if;
  end if;`;

/** For a table that had rows before it had these triggers. */
export function settleMembers({ table }: StoredMembers): string {
  const members = quoteName(table);
  return `
    delete from kindred.memberships
    where not exists (select from ${members} t0 where t0.tenant_id = memberships.tenant_id and t0.id = member_id and live);
    insert into kindred.memberships (tenant_id, member_id, roles) select tenant_id, id, roles from ${members} where live
    on conflict (tenant_id, member_id) do update set roles = excluded.roles where memberships.roles <> excluded.roles;`;
}
