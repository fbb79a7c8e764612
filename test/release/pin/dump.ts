// Embedded Postgres comes without pg_dump. So the schema is the SQL that the release's migration sent, and the rows
// are read back as INSERTs.
import { createRequire } from "node:module";
import { join } from "node:path";
import type pg from "pg";

export interface SentStatement {
  readonly user: string;
  readonly database: string;
  readonly text: string;
}

/** Runs `work`, and gives the statements without parameters that the checkout's `pg` sent meanwhile. */
export async function captureStatements<Result>(checkout: string, work: () => Promise<Result>) {
  const { prototype } = createRequire(join(checkout, "package.json"))("pg").Client;
  const { query } = prototype;
  const statements: SentStatement[] = [];
  prototype.query = function (text, ...rest) {
    if (typeof text === "string" && !rest[0]?.length)
      statements.push({ user: this.user, database: this.database, text });
    return query.call(this, text, ...rest);
  };
  try {
    return { result: await work(), statements };
  } finally {
    prototype.query = query;
  }
}

/** Reads, transaction control, and the Worker's role, which belongs to the cluster and not to the database. */
const NOT_SCHEMA = /^\s*(select|begin|commit|create role|grant usage on schema kindred to)\b/i;

export async function dump(owner: pg.Client, statements: readonly SentStatement[]): Promise<string> {
  const sent = statements
    .filter(({ user, database, text }) => user === owner.user && database === owner.database && !NOT_SCHEMA.test(text))
    .map(({ text }) => text.trim().replace(/;?$/, ";"));
  // The upkeep that follows each statement of a migration is needed only once, at the end.
  const schema = sent.filter((text, at) => sent.lastIndexOf(text) === at);

  const { rows: tables } = await owner.query(`
    select attrelid::regclass::text as name, array_agg(quote_ident(attname) order by attnum) as columns
    from pg_attribute join pg_class on pg_class.oid = attrelid
    where relkind = 'r' and relnamespace::regnamespace::text in ('public', 'kindred', 'drizzle')
      and attnum > 0 and not attisdropped and attgenerated = ''
    group by attrelid order by attrelid`);
  const inserts: string[] = [];
  for (const { name, columns } of tables) {
    const values = columns.map((column) => `quote_nullable(${column}::text)`);
    const { rows } = await owner.query(`select concat_ws(', ', ${values}) as row from ${name} order by ctid`);
    const tuples = rows.map(({ row }) => `  (${row})`).join(",\n");
    if (rows.length > 0)
      inserts.push(`insert into ${name} (${columns.join(", ")}) overriding system value values\n${tuples}`);
  }
  const { rows: sequences } = await owner.query(`
    select format('select setval(%L, %s);', schemaname || '.' || sequencename, last_value) as text
    from pg_sequences where last_value is not null`);
  const triggers = (verb: string) => tables.map(({ name }) => `alter table ${name} ${verb} trigger user;`).join("\n");

  return `${[
    "begin;",
    ...schema,
    "-- The rows. They are one statement, so that the order of the tables doesn't matter to foreign keys.",
    triggers("disable"),
    `with ${inserts.map((insert, at) => `rows_${at} as (${insert})`).join(",\n")}\nselect;`,
    triggers("enable"),
    ...sequences.map(({ text }) => text),
    "commit;",
  ].join("\n\n")}\n`;
}
