import { asStored } from "../model/graph/as-stored.ts";
import type { Field } from "../model/graph/field.ts";
import { isToMany, type Kind, type Relation } from "../model/graph/kind.ts";
import { LIMITS } from "../model/limits.ts";
import { invalidQuery, quote } from "../model/problem.ts";
import { unknownNameMessage } from "../model/unknown-name.ts";
import type { FieldPath } from "./plan.ts";
import { COUNT } from "./relation-count.ts";

export const TOO_MANY_RELATIONS = `May lead through at most ${LIMITS.relationDepth} relations.`;

/** Splits `customer.country.eq` into `customer` and `country.eq`. A name with no dot has no rest. */
export function splitPath(path: string): [head: string, rest: string | undefined] {
  const dot = path.indexOf(".");
  return dot < 0 ? [path, undefined] : [path.slice(0, dot), path.slice(dot + 1)];
}

/** Follows `customer.country` through parents and references, to a field that suits the parameter, as `kind` shows it. */
export function resolvePath(
  kind: Kind,
  path: string,
  parameter: string,
  suits: (field: Field) => boolean,
  via: readonly Relation[] = [],
): FieldPath {
  if (via.length > LIMITS.relationDepth) throw invalidQuery(parameter, TOO_MANY_RELATIONS);
  const field = kind.fields.get(path);
  if (field && suits(field)) return { via, field };
  const relations = [...kind.relations.values()];
  const toOne = relations.filter((relation) => !isToMany(relation));
  const countable = suits(COUNT) ? relations.filter(isToMany) : [];
  const [head, rest] = splitPath(path);
  const relation = kind.relations.get(head);
  if (relation && toOne.includes(relation) && rest !== undefined)
    return resolvePath(relation.target, rest, parameter, suits, [...via, relation]);
  if (relation && countable.includes(relation) && rest === COUNT.name) {
    if (via.length === LIMITS.relationDepth) throw invalidQuery(parameter, TOO_MANY_RELATIONS);
    return { via: [...via, relation], field: COUNT };
  }

  const allowed = [
    ...[...kind.fields.values()].filter(suits).map(({ name }) => name),
    ...toOne.map(({ name }) => `${name}.*`),
    ...countable.map(({ name }) => `${name}.${COUNT.name}`),
  ];
  throw invalidQuery(
    parameter,
    field
      ? `Can't be done with ${quote(path)}, whose type is ${field.type.name}. Allowed: ${allowed.join(", ")}.`
      : unknownNameMessage("field", path, allowed),
  );
}

export function storedPath({ via, field }: FieldPath): FieldPath & { readonly name: string } {
  const name = [...via, asStored(field)].map((part) => part.name).join(".");
  return { name, via: via.map(asStored), field: asStored(field) };
}

/** Whether the path is relations, if any, and then a field. */
export function leadsToField(kind: Kind, path: string): boolean {
  const names = path.split(".");
  return kindAt(kind, names.slice(0, -1))?.fields.has(names.at(-1) ?? "") === true;
}

/** Cuts `customer.profile.address.city` after the field that it leads to, if that is JSON and keys follow. */
export function splitAtJson(kind: Kind, path: string): { toField: string; keys: string[] } | undefined {
  const parts = path.split(".");
  const names = parts.slice(0, Math.min(parts.length - 1, LIMITS.relationDepth + 1));
  const at = names.findIndex((name, at) => kindAt(kind, names.slice(0, at))?.fields.get(name)?.type.name === "json");
  return at < 0 ? undefined : { toField: parts.slice(0, at + 1).join("."), keys: parts.slice(at + 1) };
}

function kindAt(kind: Kind, relations: readonly string[]): Kind | undefined {
  return relations.reduce<Kind | undefined>((at, name) => at?.relations.get(name)?.target, kind);
}
