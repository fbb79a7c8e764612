import { checksum } from "../digest.ts";

export function snakeCase(name: string): string {
  return name.replace(/([a-z0-9])([A-Z])/g, "$1_$2").toLowerCase();
}

export function quoteName(name: string): string {
  return `"${name.includes('"') ? name.replaceAll('"', '""') : name}"`;
}

const POSTGRES_NAME_LENGTH = 63;

type ConstraintRole =
  | "tree"
  | "key"
  | "live"
  | "parent"
  | "children"
  | "group"
  | "ref"
  | "unique"
  | "overlap"
  | "index"
  | "sort"
  | "check"
  | "enum"
  | "date"
  | "year"
  | "search"
  | "copy";

/**
 * Names a constraint or index. An error from Postgres carries this name, which leads back to the field.
 * Built on the prefix, which never changes, so renaming a table rebuilds no index.
 */
export function constraintName(prefix: string, role: ConstraintRole, ...fields: readonly string[]): string {
  const name = [prefix, role, ...fields.map(snakeCase)].join("_");
  return name.length > POSTGRES_NAME_LENGTH ? `${name.slice(0, POSTGRES_NAME_LENGTH - 8)}_${checksum(name)}` : name;
}
