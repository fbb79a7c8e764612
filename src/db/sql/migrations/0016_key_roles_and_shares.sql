-- A key's roles after the first, which stays in `role`. A Worker of an earlier release reads only that, and so gives less.
alter table kindred.api_keys add column other_roles text[];

-- A share is a key with a role and a group. This holds the credential of whoever made it, which bounds what it shows.
alter table kindred.api_keys add column sharer jsonb;
create index api_keys_shares on kindred.api_keys (tenant_id, group_id, id) where sharer is not null;
