import { declarationError } from "../declare/declaration.ts";
import type { Field } from "../graph/field.ts";
import { fieldOf, isLink, type Kind, type Relation, rootKindOf } from "../graph/kind.ts";
import { memoize } from "../memoize.ts";
import { unknownNameMessage } from "../unknown-name.ts";
import type { ValueType } from "../values/value-type.ts";
import type { RollupOption } from "./rule-options.ts";

const WITH_EXTREMES = ["integer", "bigint", "decimal", "float", "text", "enum", "date", "time", "instant"];

export interface Rollup {
  readonly holder: Kind;
  readonly field: Field;
  readonly function: "count" | "sum" | "min" | "max";
  /** From the holder's child down to the kind that is rolled up. Across a reference, only that kind. */
  readonly path: readonly Kind[];
  readonly source: Kind;
  /** Across a reference: the source's field that points at the holder. */
  readonly reference: Field | undefined;
  /** The source's field, for all but a count. */
  readonly value: Field | undefined;
  readonly where: RollupOption["where"];
}

/** Throws for one that is wrongly declared. */
export function rollupsOf(holder: Kind): Rollup[] {
  return Object.entries(holder.rollups).map(([name, option]) => {
    const refuse = (message: string): never => {
      throw declarationError(holder.name, `in the rollup "${name}": ${message}`);
    };
    const rollup = resolve(holder, fieldOf(holder, name), option, refuse);
    const mistake = typeMistake(rollup);
    return mistake ? refuse(mistake) : rollup;
  });
}

/** The kinds whose writes can change the kind's rollups. */
export const kindsRolledInto = memoize((holder: Kind): Kind[] => {
  const sources = new Set(rollupsOf(holder).map(({ source }) => source));
  for (const kind of sources) for (const { source } of rollupsOf(kind)) sources.add(source);
  return [...sources];
});

/** Whether one write can store both an entity of this kind and rows that a rollup across a reference carries into it. */
export const rollsUpOwnWrites = memoize((holder: Kind): boolean =>
  [holder, ...kindsRolledInto(holder)]
    .flatMap(rollupsOf)
    .filter(({ reference }) => reference)
    .flatMap(({ source }) => [source, ...kindsRolledInto(source)])
    .some((kind) => isLink(kind) || rootKindOf(kind) === rootKindOf(holder)),
);

function resolve(holder: Kind, field: Field, option: RollupOption, refuse: (message: string) => never): Rollup {
  const { where, ...given } = option;
  const [[name, text] = [], ...others] = Object.entries(given);
  if (others.length > 0 || typeof text !== "string")
    return refuse('give one of count, sum, min and max, such as { sum: "items.total" }.');

  const words = text.split(".");
  const valueName = name === "count" ? undefined : words.pop();
  if (words.length === 0) refuse(`"${text}" must lead through a relation to a field, as "items.total" does.`);
  const relations = followPath(holder, words, refuse);
  const path = relations.map(({ target }) => target);
  const reference = relations.find(({ type }) => type === "referrers")?.field;
  if (reference && path.length > 1)
    refuse(`"${text}" crosses a reference and another relation. Roll up one at a time, each into a field of its own.`);
  const source = path.at(-1) as Kind;
  const value =
    valueName === undefined
      ? undefined
      : (source.fields.get(valueName) ?? refuse(unknownNameMessage("field", valueName, source.fields.keys())));
  return { holder, field, function: name as Rollup["function"], path, source, reference, value, where };
}

function followPath(holder: Kind, words: readonly string[], refuse: (message: string) => never): Relation[] {
  const relations: Relation[] = [];
  for (const word of words) {
    const known = [...(relations.at(-1)?.target ?? holder).relations.values()].filter(
      ({ type }) => type === "children" || type === "referrers",
    );
    const names = known.map(({ name }) => name);
    const advice = "A rollup is over children, or over the entities whose ref() has an inverse.";
    relations.push(
      known.find(({ name }) => name === word) ?? refuse(`${unknownNameMessage("relation", word, names)} ${advice}`),
    );
  }
  return relations;
}

function typeMistake({ field, function: name, value }: Rollup): string | undefined {
  const { type, nullable, fixedDefault } = field;
  if (value && !(name === "sum" ? value.type.numeric : WITH_EXTREMES.includes(value.type.name)))
    return `there is no ${name} of "${value.name}", whose type is ${value.type.name}.`;
  if (name === "min" || name === "max") {
    const fits = nullable && fixedDefault === undefined && holdsExactly(type, (value as Field).type);
    return fits ? undefined : `its column must have the type of "${value?.name}", and be nullable with no default.`;
  }
  if (!(value ? holdsExactly(type, value.type) : ["integer", "bigint"].includes(type.name)))
    return value
      ? `its column must be a number with all the decimal places of "${value.name}".`
      : "its column must be an integer or a bigint.";
  return nullable || Number(fixedDefault) !== 0 ? "its column needs .notNull() and 0 as its .default()." : undefined;
}

/** Whether no value of the source is rounded on its way in. One that is too large is refused by Postgres. */
export function holdsExactly(type: ValueType, source: ValueType): boolean {
  const scaleOf = ({ name, precision, numeric }: ValueType): number =>
    name === "decimal" && precision === undefined ? Infinity : (numeric?.scale ?? 0);
  const isExact = ({ name, numeric }: ValueType): boolean => numeric !== undefined && name !== "float";
  if (isExact(type) && isExact(source)) return scaleOf(type) >= scaleOf(source);
  if (type.name === "text" && source.name === "enum") return true;
  return type.name === source.name && type.sql === source.sql;
}
