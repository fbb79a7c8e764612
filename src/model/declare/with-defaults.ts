import { isUniqueOption, type UniqueOption } from "../rules/conflicts/conflict-options.ts";
import { withPosition } from "../rules/order/check-order.ts";
import { sequenceKey } from "../rules/rule-options.ts";
import { WITHHELD_FROM_SINGLE } from "../rules/single/single.ts";
import { snakeCase } from "../storage/sql-names.ts";
import { type Declaration, declarationError } from "./declaration.ts";
import { optionMistake } from "./option-schemas.ts";
import { ENTITY_OPTIONS } from "./options/entity-options.ts";
import { type OfferedOperations, withheldBy } from "./options/operations.ts";
import { pluralOf } from "./options/plural.ts";

export type OneOrMore<Name> = Name | readonly [Name, ...Name[]];

/** What `entity()` was given, without its types. */
export type Options = Pick<Declaration, "prefix" | "columns"> &
  Partial<
    Omit<Declaration, "unique" | "uniqueOptions" | "indexes"> & {
      unique: readonly (OneOrMore<string> | UniqueOption)[];
      indexes: readonly OneOrMore<string>[];
      operations: OfferedOperations;
    }
  >;

export function withDefaults(name: string, given: Options): Declaration {
  const mistake = optionMistake(ENTITY_OPTIONS, given);
  if (mistake) throw declarationError(name, mistake);
  // An undefined parent is kept to be refused: it comes from a circle of imports.
  const entries = Object.entries(given).filter(([option, value]) => value !== undefined || option === "parent");
  const options = withPosition(name, Object.fromEntries(entries) as Options);
  const plural = options.plural ?? pluralOf(name);
  return {
    table: snakeCase(plural),
    validate: {},
    hidden: [],
    reveal: [],
    readOnly: [],
    search: [],
    ignoreCase: [],
    defaultOperators: {},
    derive: {},
    manyToMany: {},
    ordered: false,
    rollups: {},
    sequences: {},
    copies: {},
    suggest: {},
    noOverlap: [],
    constraints: {},
    single: false,
    deletion: "soft",
    withheld: [
      ...withheldBy(options.operations),
      ...(options.single ? WITHHELD_FROM_SINGLE : []),
      ...(options.deletion === "hard" && !options.parent ? (["restore"] as const) : []),
    ],
    ...options,
    name,
    plural,
    unique: uniqueKeys(options),
    uniqueOptions: options.unique?.filter(isUniqueOption) ?? [],
    indexes: options.indexes?.map((names) => [names].flat()) ?? [],
  };
}

/** Those that are declared, and those that follow: two entities are linked once at most, and a number is given once. */
function uniqueKeys({ unique = [], manyToMany = {}, sequences = {} }: Options): Declaration["unique"] {
  const declared = unique.flatMap((one) =>
    isUniqueOption(one) ? (one.where ? [] : [[...one.fields]]) : [[one].flat()],
  );
  // The order of the names must have no bearing on the index. A duplicate is reported at its last field.
  const ends = Object.values(manyToMany).toSorted((a, b) => (a === "parentId" || (b !== "parentId" && a < b) ? -1 : 1));
  const isLinkDeclared =
    ends.length === 0 || declared.some((names) => String(names.toSorted()) === String(ends.toSorted()));
  // The next number is found by this very index.
  const numbers = Object.entries(sequences).map(([name, sequence]) => sequenceKey(name, sequence));
  return [
    ...declared,
    ...(isLinkDeclared ? [] : [ends]),
    ...numbers.filter((key) => !declared.map(String).includes(String(key))),
  ];
}
