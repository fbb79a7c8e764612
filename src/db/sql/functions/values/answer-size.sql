-- What a row adds to an answer: the length of its JSON, and `per_part` for each object, array and key.
-- src/db/answer-size.ts counts in the same way.
create or replace function kindred.size_of_row(written text, per_part integer) returns bigint
language plpgsql immutable as $$
declare
  bytes constant integer := octet_length(written);
  parts bigint;
begin
  if bytes < 100 then
    return bytes;
  end if;
  parts := bytes - octet_length(replace(replace(replace(written, '{', ''), '[', ''), ':', ''));
  -- That counts the characters in strings too. Leaving them out is slower, so it is done only where it matters.
  if parts > 200 then
    select sum(length(piece) - length(translate(piece, '{[:', ''))) into parts
    from string_to_table(replace(replace(written, E'\\\\', ''), E'\\"', ''), '"') with ordinality as cut (piece, place)
    where place % 2 = 1;
  end if;
  return bytes + per_part * parts;
end $$;

-- Adds one statement's rows to the answer of a round trip, and fails the transaction if that is then too large.
create or replace function kindred.add_to_answer(size numeric, is_first boolean, most integer, refusal text) returns boolean
language plpgsql as $$
declare
  total constant numeric := coalesce(size, 0)
    + case when is_first then 0 else current_setting('kindred.answer_size')::numeric end;
begin
  if total > most then
    raise sqlstate 'KD413' using message = refusal;
  end if;
  return set_config('kindred.answer_size', total::text, true) is not null;
end $$;
