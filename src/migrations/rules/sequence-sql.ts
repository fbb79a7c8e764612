import { quoteName } from "../../model/storage/sql-names.ts";
import { guardYear, requireDate, yearOf, yearOfRow } from "./sequence/year-sql.ts";
import { quoteText, type StoredSequence } from "./stored-rules.ts";

// A counter is locked for each row, and written once a statement: thousands of versions of one row in a transaction would
// slow each other down. Meanwhile the next number is found in the table, so a row that ON CONFLICT skips uses none.

/** The counter's primary key, for the row of this name. */
function counterKey({ prefix, column, parent, year }: StoredSequence, row: string): string[] {
  return [
    `${row}.tenant_id`,
    quoteText(prefix),
    quoteText(column),
    parent ? `${row}.parent_id` : "0",
    year ? `${row}.${quoteName(year.column)}::integer` : "0",
  ];
}

/** The columns whose values rows share if they are counted together. */
function scopeColumns({ parent, year }: StoredSequence): string[] {
  return ["tenant_id", ...(parent ? ["parent_id"] : []), ...(year ? [quoteName(year.column)] : [])];
}

/**
 * Where dates give the years, two writers could each lock one year's counter and wait for the other's. So each first
 * locks the counter of the year 0, which counts nothing.
 */
function lockAllYears(sequence: StoredSequence): string {
  if (!sequence.year?.from) return "";
  return `perform kindred.lock_counter(${counterKey({ ...sequence, year: undefined }, "new").join(", ")});`;
}

/** Whether the row is a new one that brings its number, and the write says that it may. */
function bringsNumber({ column }: StoredSequence): string {
  return `tg_op = 'INSERT' and new.${quoteName(column)} is not null and current_setting('kindred.numbered', true) = 'on'`;
}

/** For a row trigger: drops a number, unless the row may bring it or is an imported tenant's. `markDue` asks for `raiseCounters` after the statement. */
export function guardNumber(sequence: StoredSequence, markDue: string): string {
  const { column, year } = sequence;
  const fields = [column, ...(year ? [year.column] : [])].map(quoteName);
  // A number may come without its year.
  const dating = year
    ? `if new.${fields[0]} is not null then new.${fields[1]} := coalesce(new.${fields[1]}, ${yearOfRow(sequence, "new")}); end if;`
    : "";
  return `
    if kindred.is_loading() or (${bringsNumber(sequence)}) then ${markDue} ${dating} else ${fields.map((field) => `new.${field} := old.${field};`).join(" ")} end if;${guardYear(sequence)}`;
}

/** For a row trigger: whether the row is to get its number now. */
export function needsNumber({ column, on }: StoredSequence): string {
  const moves = on?.moves.map((move) => `(${move.map(quoteText).join(", ")})`);
  const isDue = on
    ? `(old.${quoteName(on.column)}::text, new.${quoteName(on.column)}::text) in (${moves?.join(", ")})`
    : "tg_op = 'INSERT'";
  return `new.${quoteName(column)} is null and ${isDue}`;
}

/** For the row trigger after the guard. It keeps another writer from drawing the number that a row brings. */
export function holdNumber(sequence: StoredSequence): string {
  return `
    if ${bringsNumber(sequence)} then ${lockAllYears(sequence)} perform kindred.lock_counter(${counterKey(sequence, "new").join(", ")}); end if;`;
}

/** For the row trigger after the guard. */
export function drawNumber(sequence: StoredSequence): string {
  const { table, column, start, year, on } = sequence;
  const number = quoteName(column);
  return `
    if ${needsNumber(sequence)} then
      ${requireDate(sequence)} ${lockAllYears(sequence)}
      ${year ? `new.${quoteName(year.column)} := ${yearOfRow(sequence, "new", on && "kindred.now()")};` : ""}
      new.${number} := kindred.lock_counter(${counterKey(sequence, "new").join(", ")});
      new.${number} := 1 + greatest(new.${number}, ${start - 1}, (
        select t0.${number} from ${quoteName(table)} t0
        where ${scopeColumns(sequence)
          .map((name) => `t0.${name} = new.${name}`)
          .join(" and ")} and t0.live and t0.${number} is not null
        order by t0.${number} desc limit 1));
      -- The next row would not find a deleted one.
      if new.deleted_at is not null then ${raiseCounters(sequence, "(select new.*)")} end if;
    end if;`;
}

/** Has each counter reach the highest number among `rows`. */
export function raiseCounters(sequence: StoredSequence, rows: string): string {
  const number = `t0.${quoteName(sequence.column)}`;
  const isNumbered = [
    number,
    ...scopeColumns(sequence)
      .slice(1)
      .map((name) => `t0.${name}`),
  ].map((name) => `${name} is not null`);
  return `
    insert into kindred.counters as counter
    select * from (
      select ${counterKey(sequence, "t0").join(", ")}, max(${number}) from ${rows} t0
      where ${isNumbered.join(" and ")} group by ${scopeColumns(sequence)
        .map((name) => `t0.${name}`)
        .join(", ")}
    ) as reached (tenant_id, prefix, name, parent_id, year, last)
    where not exists (
      select from kindred.counters known
      where (known.tenant_id, known.prefix, known.name, known.parent_id, known.year)
          = (reached.tenant_id, reached.prefix, reached.name, reached.parent_id, reached.year) and known.last >= reached.last)
    on conflict on constraint counters_pkey do update set last = greatest(counter.last, excluded.last);`;
}

/** For the parent's trigger: the counters of erased parents. */
export function dropCounters({ prefix, column }: StoredSequence): string {
  return `
    delete from kindred.counters counter using "~old" gone
    where (counter.tenant_id, counter.prefix, counter.name, counter.parent_id) = (gone.tenant_id, ${quoteText(prefix)}, ${quoteText(column)}, gone.id);`;
}

/** Goes on from the numbers that are there. If creation gives the number, rows without one get theirs, oldest first. */
export function numberExistingRows(sequence: StoredSequence): string {
  const { column, start, year, on } = sequence;
  const [table, number] = [sequence.table, column].map(quoteName);
  const raising = raiseCounters(sequence, String(table));
  const dating = year
    ? `update ${table} t0 set ${quoteName(year.column)} = ${yearOfRow(sequence, "t0")}
       where (${quoteName(year.column)} is null ${year.from ? `or ${number} is null` : ""}) ${on ? `and ${number} is not null` : ""};`
    : "";
  const resuming = dating + carryAcrossYears(sequence) + carryAcrossParents(sequence) + raising;
  if (on) return resuming;
  return `${resuming}
    update ${table} numbered set ${number} = waiting.number
    from (
      select t0.tenant_id, t0.id, greatest(counter.last, ${start - 1})
               + row_number() over (partition by ${scopeColumns(sequence)
                 .map((name) => `t0.${name}`)
                 .join(", ")} order by t0.id) as number
      from ${table} t0 left join kindred.counters counter
        on (counter.tenant_id, counter.prefix, counter.name, counter.parent_id, counter.year) = (${counterKey(sequence, "t0").join(", ")})
      where t0.${number} is null
    ) waiting
    where numbered.tenant_id = waiting.tenant_id and numbered.id = waiting.id;
    ${raising}`;
}

/** When a sequence gains or loses its year, the counters move along, since they remember the numbers of purged rows. */
function carryAcrossYears(sequence: StoredSequence): string {
  const { table, parent, year } = sequence;
  const latestYear = year
    ? `coalesce((select max(t0.${quoteName(year.column)}) from ${quoteName(table)} t0
                 where t0.tenant_id = earlier.tenant_id ${parent ? "and t0.parent_id = earlier.parent_id" : ""}),
                ${yearOf("now()", "earlier.tenant_id", year.timeZone)})`
    : "0";
  const carried = `select tenant_id, prefix, name, parent_id, ${latestYear}, max(last)
    from earlier group by tenant_id, prefix, name, parent_id`;
  return replaceCounters(sequence, year ? "year = 0" : "year <> 0", carried);
}

/** The same when `per` changes. Nothing says whose a purged number was, so every parent goes on past the highest one. */
function carryAcrossParents(sequence: StoredSequence): string {
  const { table, column, start, parent, year } = sequence;
  const stored = `from ${quoteName(table)} t0
    where t0.tenant_id = earlier.tenant_id ${year ? `and t0.${quoteName(year.column)} = earlier.year` : ""}`;
  const number = `t0.${quoteName(column)}`;
  const carried = parent
    ? `select earlier.tenant_id, earlier.prefix, earlier.name, owner.id, earlier.year, purged.last
       from earlier join lateral (
         select max(number) as last
         from (select earlier.last union select ${number} - 1 ${stored} except select ${number} ${stored}) as missing (number)
       ) purged on purged.last >= ${start}
       join ${quoteName(parent.table)} owner on owner.tenant_id = earlier.tenant_id`
    : "select tenant_id, prefix, name, 0, year, max(last) from earlier group by tenant_id, prefix, name, year";
  return replaceCounters(sequence, parent ? "parent_id = 0" : "parent_id <> 0", carried);
}

/** `carried` selects the new counters from the outdated ones, which it knows as `earlier`. */
function replaceCounters({ prefix, column }: StoredSequence, isOutdated: string, carried: string): string {
  return `
    with earlier as (
      delete from kindred.counters
      where (prefix, name) = (${quoteText(prefix)}, ${quoteText(column)}) and ${isOutdated} returning *)
    insert into kindred.counters as counter ${carried}
    on conflict on constraint counters_pkey do update set last = greatest(counter.last, excluded.last);`;
}
