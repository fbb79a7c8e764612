import type { Field } from "../graph/field.ts";
import { hasSources, isComputed } from "../graph/field.ts";
import { comparedFields } from "../rules/conflicts/conflict-options.ts";
import { yearSourceOf } from "../rules/sequence/year-source.ts";
import { unknownNameMessage } from "../unknown-name.ts";
import { type Declaration, declarationError } from "./declaration.ts";
import { ABILITIES } from "./options/operations.ts";

/** Path segments that follow an id. */
export const ENTITY_SEGMENTS = ["history", "restore", "increment"];

/** An action is served after an id, and `/me` lists it among the operations. */
const RESERVED_ACTIONS: readonly string[] = [...new Set([...ABILITIES, ...ENTITY_SEGMENTS])];

/** Checks the options whose sense depends on the types of their fields. */
export function checkFieldOptions(declaration: Declaration, fields: readonly Field[]): void {
  const mistake =
    revealMistake(declaration, fields) ??
    searchMistake(declaration, fields) ??
    caseMistake(declaration, fields) ??
    derivationMistake(declaration, fields) ??
    lifecycleMistake(declaration, fields) ??
    linkMistake(declaration, fields);
  if (mistake) throw declarationError(declaration.name, mistake);
}

export function unknownNameInOption(
  option: string,
  what: string,
  names: readonly string[],
  known: readonly string[],
): string | undefined {
  const unknownName = names.find((name) => !known.includes(name));
  return unknownName === undefined ? undefined : `in "${option}": ${unknownNameMessage(what, unknownName, known)}`;
}

function namesOf(fields: readonly Field[], suits: (field: Field) => boolean): string[] {
  return fields.filter(suits).map((field) => field.name);
}

function revealMistake({ reveal, sequences }: Declaration, fields: readonly Field[]): string | undefined {
  const computed = namesOf(
    fields,
    (field) => (hasSources(field) || yearSourceOf({ sequences }, field.name) !== undefined) && !field.hidden,
  );
  return unknownNameInOption("reveal", 'computed column that is not in "hidden"', reveal, computed);
}

/** Searching a hidden field would give its text away, letter by letter. */
function searchMistake({ search }: Declaration, fields: readonly Field[]): string | undefined {
  const searchable = namesOf(
    fields,
    ({ type, origin, hidden }) => type.name === "text" && type.sql === "text" && origin !== "stamp" && !hidden,
  );
  return unknownNameInOption("search", "visible text column", search, searchable);
}

function caseMistake(declaration: Declaration, fields: readonly Field[]): string | undefined {
  const compared = [...declaration.unique.flat(), ...comparedFields(declaration)];
  const suited = namesOf(
    fields,
    ({ name, type, origin }) =>
      type.name === "text" && type.sql === "text" && origin !== "generated" && compared.includes(name),
  );
  return unknownNameInOption("ignoreCase", "unique text column", declaration.ignoreCase, suited);
}

function derivationMistake({ derive }: Declaration, fields: readonly Field[]): string | undefined {
  const known = namesOf(fields, (field) => field.origin === "input" && !field.rule && !isComputed(field.fixedDefault));
  const sources = Object.values(derive).flatMap(({ from }) => from);
  const empty = fields.find(
    (field) => field.origin === "derived" && derive[field.name]?.on === "update" && !field.nullable && !field.default,
  );
  if (empty) return `"${empty.name}" is derived on update only, so it needs a default, or to be nullable.`;
  return unknownNameInOption("derive", "column whose value is known before the write", sources, known);
}

function lifecycleMistake({ lifecycle }: Declaration, fields: readonly Field[]): string | undefined {
  if (!lifecycle) return undefined;
  const field = fields.find(({ name }) => name === lifecycle.field);
  const states = field?.type.options;
  if (!states || field.origin !== "input" || field.nullable || field.hidden || typeof field.fixedDefault !== "string") {
    return `the lifecycle's field "${lifecycle.field}" must be a visible enum with .notNull() and its first state as .default().`;
  }
  const misnamed = Object.keys(lifecycle.actions).find(
    (name) => !/^[a-z][a-zA-Z0-9]*$/.test(name) || RESERVED_ACTIONS.includes(name) || name in {},
  );
  if (misnamed)
    return `the action "${misnamed}" needs a camelCase name other than ${RESERVED_ACTIONS.join(", ")}. Rename it.`;
  const mentioned = Object.values(lifecycle.actions).flatMap(({ from, to }) => [from, to].flat());
  const editable = Object.values(lifecycle.states ?? {}).flatMap((rules) => rules?.editable ?? []);
  return (
    unknownNameInOption("lifecycle", "state", [...mentioned, ...Object.keys(lifecycle.states ?? {})], states) ??
    unknownNameInOption(
      "lifecycle",
      "column",
      editable,
      namesOf(fields, ({ origin }) => origin === "input"),
    )
  );
}

function linkMistake({ manyToMany, parent }: Declaration, fields: readonly Field[]): string | undefined {
  const ends = Object.values(manyToMany);
  if (ends.length === 0) return undefined;
  if (ends.length !== 2 || ends[0] === ends[1])
    return 'manyToMany needs a name for each of two fields, such as { tags: "tagId", products: "parentId" }.';
  if (parent && !ends.includes("parentId")) return "a link with a parent must have parentId as one of its two ends.";
  const suits = ({ name, target, nullable, hidden, readOnly, origin }: Field): boolean =>
    name === "parentId" || (target !== undefined && origin === "input" && !nullable && !hidden && !readOnly);
  const unsuited = fields.find((field) => ends.includes(field.name) && !suits(field));
  return (
    unsuited &&
    `in manyToMany, "${unsuited.name}" must be parentId, or a ref() with .notNull() that is not hidden or read-only.`
  );
}
