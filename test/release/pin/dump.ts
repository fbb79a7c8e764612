import { execFileSync } from "node:child_process";
import { globSync } from "node:fs";
import { basename, join } from "node:path";
import { DatabaseSync } from "node:sqlite";

/** As plain SQL, less the commands that only psql knows. */
export function dumpDatabase(ownerUrl: string): string {
  const flags = ["--no-owner", "--no-acl", "--rows-per-insert=1000"];
  const dump = execFileSync("pg_dump", [...flags, ownerUrl], { encoding: "utf8", maxBuffer: 2 ** 26, timeout: 60_000 });
  return dump.replace(/^\\(un)?restrict .*\n/gm, "");
}

/** The SQL that rebuilds each Durable Object's SQLite file, by the object's id. */
export function dumpObjects(folder: string): [id: string, sql: string][] {
  const files = globSync(join(folder, "**/do/*/*.sqlite")).filter((file) => /^[0-9a-f]{64}\./.test(basename(file)));
  return files.map((file) => [basename(file, ".sqlite"), dumpSqlite(file)]);
}

function dumpSqlite(file: string): string {
  using database = new DatabaseSync(file, { readOnly: true });
  const all = (query: string) => database.prepare(query).all();
  const statements = all("select type, name, sql from sqlite_schema where sql is not null").flatMap(
    ({ type, name, sql }) => {
      if (type !== "table") return [sql];
      const values = all(`select name from pragma_table_info('${name}')`).map((column) => `quote("${column.name}")`);
      const rows = all(`select concat_ws(', ', ${values}) as row from "${name}"`);
      // SQLite makes this table itself, and has filled it by now.
      const start = name === "sqlite_sequence" ? "delete from sqlite_sequence" : sql;
      return [start, ...rows.map(({ row }) => `insert into "${name}" values (${row})`)];
    },
  );
  return statements.map((statement) => `${statement};\n`).join("");
}
