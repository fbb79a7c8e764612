-- `entities` holds the keys of the entities that a kept answer shows, so that a purge can find the answer and erase it.
-- Two members are not keys: 0 marks an answer that was kept without this list, and -1 one that holds an aggregate.
alter table kindred.idempotency
  add column entities bigint[] not null default '{0}',
  add column erased   boolean not null default false;

-- With a pending list, every purge would read all of that list.
create index idempotency_by_entity on kindred.idempotency using gin (entities)
  with (fastupdate = off) where entities <> '{}';
