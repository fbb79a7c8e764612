import { hash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";

// The SQL that Kindred installs in a database.

const SQL_FOLDER = new URL("../db/sql/", import.meta.url);

export function readSql(file: string): string {
  return readFileSync(new URL(file, SQL_FOLDER), "utf8");
}

export function readSqlFolder(folder: "migrations/" | "functions/"): [name: string, sql: string][] {
  const files = readdirSync(new URL(folder, SQL_FOLDER), { recursive: true, encoding: "utf8" })
    .filter((file) => file.endsWith(".sql"))
    .map((file) => file.replaceAll("\\", "/"))
    .sort();
  return files.map((file) => [file.replace(/\.sql$/, ""), readSql(`${folder}${file}`)]);
}

/** Every run replaces the functions, so they have no journal. This tells which release's they are. */
export function functionsMark(): string {
  return `Functions ${hash("sha256", readSqlFolder("functions/").join().replaceAll("\r", ""))}`;
}
