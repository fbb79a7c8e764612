-- The slow parts of applied migrations, which are done after their commit so that they hold up no request.
create table kindred.unfinished (
  id          integer generated always as identity primary key,
  relation    regclass not null,
  kind        text not null,
  -- Of the column, index, constraint or check, or the prefix of a dropped entity.
  name        text not null,
  details     jsonb not null default '{}',
  unique (relation, kind, name)
);
