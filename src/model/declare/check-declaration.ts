import { is } from "drizzle-orm";
import { type PgColumn, PgColumnBuilder } from "drizzle-orm/pg-core";
import { ruledFields } from "../rules/rule-options.ts";
import { SYSTEM_NAMES } from "../storage/system-columns.ts";
import { ENTITY_SEGMENTS, unknownNameInOption } from "./check-field-options.ts";
import { type Declaration, declarationError, isEntity } from "./declaration.ts";
import { optionMistake } from "./option-schemas.ts";
import { CHECKS } from "./options/entity-options.ts";
import { targetOf } from "./ref.ts";

const NAME = /^[a-z][a-zA-Z0-9]{0,47}$/;
const PREFIX = /^[a-z][a-z0-9]{1,7}$/;
const TABLE = /^[a-z_][a-z0-9_]{0,62}$/;

/** Words with a meaning of their own in a `where` or a representation, and what every object inherits. */
const RESERVED_FIELDS = [...SYSTEM_NAMES, "and", "or", "not", "parent", "actions", "truncated"];

export function isFieldName(name: string): boolean {
  return NAME.test(name) && !RESERVED_FIELDS.includes(name) && !(name in {});
}

/** Checks what can be known before the table is built. Every message says how to mend the declaration. */
export function checkDeclaration(declaration: Declaration): void {
  const { name, plural, prefix, table, columns } = declaration;
  const require = (holds: boolean, message: string): void => {
    if (!holds) throw declarationError(name, message);
  };
  for (const word of [name, plural]) {
    require(NAME.test(word), `"${word}" must be camelCase letters and digits, at most 48, such as "lineItem".`);
    require(!ENTITY_SEGMENTS.includes(word), `"${word}" is the name of a route. Choose another name or plural.`);
  }
  require(plural !== name, `its plural must differ from its name. Declare one, such as plural: "${name}List".`);
  require(PREFIX.test(prefix), 'its prefix must be 2 to 8 lower-case letters or digits, such as "ord".');
  require(TABLE.test(table), `its table name "${table}" must be snake_case, at most 63 characters.`);
  require(!("parent" in declaration) || isEntity(declaration.parent), "its parent must be declared before it.");

  for (const [field, column] of Object.entries(columns)) {
    require(is(
      column,
      PgColumnBuilder,
    ), `the column "${field}" must be a Drizzle column, such as text() with its brackets.`);
    require(NAME.test(field), `the column "${field}" needs a camelCase name of at most 48 letters and digits.`);
    require(isFieldName(field), `the name "${field}" is reserved. Rename the column.`);
    require(!targetOf(column) || field.endsWith("Id"), `the reference "${field}" must be named "${field}Id".`);
  }

  for (const [field, { per = "tenant" }] of Object.entries(declaration.sequences))
    require(per === "tenant" ||
      (per === "parent" &&
        "parent" in declaration), `the sequence "${field}" is per "tenant", or for a child per "parent".`);

  const declared = Object.keys(columns);
  const indexable = [...declared, ...(declaration.parent ? ["parentId"] : [])];
  const mentions: [option: string, names: readonly string[], known: readonly string[]][] = [
    ["manyToMany", Object.values(declaration.manyToMany), indexable],
    ...ruledFields(declaration).map(([field, rule]): (typeof mentions)[number] => [
      rule === "copy" ? "copies" : `${rule}s`,
      [field],
      declared,
    ]),
    ["unique", declaration.unique.flat(), indexable],
    ["indexes", declaration.indexes.flat(), [...indexable, "createdAt", "createdBy", "updatedAt", "updatedBy"]],
    ["validate", Object.keys(declaration.validate), declared],
    ["ignoreCase", declaration.ignoreCase, declared],
    ["hidden", declaration.hidden, declared],
    ["reveal", declaration.reveal, declared],
    ["search", declaration.search, declared],
    ["derive", Object.keys(declaration.derive), declared],
    ["defaultOperators", Object.keys(declaration.defaultOperators), declared],
    ["readOnly", declaration.readOnly, declared],
  ];
  for (const [option, names, known] of mentions) {
    const mistake = unknownNameInOption(option, "column", names, known);
    if (mistake) throw declarationError(name, mistake);
  }
}

/** Refuses Drizzle's own keys and sequences, which would reach across tenants. */
export function checkColumns({ name, columns, checks }: Declaration, all: Readonly<Record<string, PgColumn>>): void {
  const built = Object.entries(all);
  const sqlNames = built.map(([, column]) => column.name);
  for (const [field, column] of built) {
    const mistake =
      (column.primary && "can't be a primary key: every entity has an id. Remove .primaryKey()") ||
      (column.isUnique && `would be unique across tenants. Replace .unique() by unique: ["${field}"]`) ||
      (column.generatedIdentity && "would count across tenants. Remove its identity") ||
      (sqlNames.indexOf(column.name) !== sqlNames.lastIndexOf(column.name) &&
        `shares the SQL name "${column.name}" with another. Give each column a builder and a name of its own`);
    if (mistake) throw declarationError(name, `the column "${field}" ${mistake}.`);
  }
  // The public way to ask builds the whole table again, which start-up would pay for.
  const builders = Object.values(columns) as unknown as { foreignKeyConfigs: unknown[] }[];
  if (builders.some(({ foreignKeyConfigs }) => foreignKeyConfigs.length > 0))
    throw declarationError(name, "a column's .references() would ignore tenants. Use ref(entity).");
  const mistake = checks && optionMistake(CHECKS, checks(all), "checks");
  if (mistake) throw declarationError(name, mistake);
}
