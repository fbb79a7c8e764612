type Vowel = "a" | "e" | "i" | "o" | "u";

/** The type of `pluralOf`: the two must agree. */
export type PluralOf<Name extends string> = Name extends `${string}${"s" | "x" | "z" | "ch" | "sh"}`
  ? `${Name}es`
  : Name extends `${string}${Vowel}y`
    ? `${Name}s`
    : Name extends `${infer Stem}y`
      ? `${Stem}ies`
      : `${Name}s`;

export function pluralOf(name: string): string {
  if (/(s|x|z|ch|sh)$/.test(name)) return `${name}es`;
  return /[^aeiou]y$/.test(name) ? `${name.slice(0, -1)}ies` : `${name}s`;
}

export function snakeCase(name: string): string {
  return name.replace(/([a-z0-9])([A-Z])/g, "$1_$2").toLowerCase();
}

export function quoteName(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

/** A 32-bit FNV-1a digest in base 36. It notices change; it is no signature. */
export function checksum(text: string): string {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return (hash >>> 0).toString(36);
}

const POSTGRES_NAME_LENGTH = 63;

type ConstraintRole =
  "key" | "live" | "parent" | "children" | "group" | "ref" | "unique" | "index" | "check" | "enum" | "search";

/**
 * Names a constraint or index. An error from Postgres carries this name, which leads back to the field.
 * Built on the prefix, which never changes, so renaming a table rebuilds no index.
 */
export function constraintName(prefix: string, role: ConstraintRole, ...fields: readonly string[]): string {
  const name = [prefix, role, ...fields.map(snakeCase)].join("_");
  return name.length > POSTGRES_NAME_LENGTH ? `${name.slice(0, POSTGRES_NAME_LENGTH - 8)}_${checksum(name)}` : name;
}
