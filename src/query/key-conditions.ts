import * as v from "valibot";
import type { Field } from "../model/graph/field.ts";
import { isToMany, type Kind } from "../model/graph/kind.ts";
import { keyFields } from "../model/graph/naming.ts";
import { decodeId } from "../model/storage/id.ts";

type Where = Readonly<Record<string, unknown>>;

/** The conditions under which the text is an entity's id, number or code, or the id of what it refers to. */
export function keyConditions(kind: Kind, text: string): Where[] {
  const isIdOf = ({ prefix }: Kind): boolean => decodeId(prefix, text) !== undefined;
  const pointing = [...kind.relations.values()].filter((one) => !isToMany(one) && isIdOf(one.target));
  const names = pointing.map(({ field }) => field).filter(({ hidden }) => !hidden);
  return [
    ...(isIdOf(kind) ? [{ id: text }] : names.map(({ name }) => ({ [name]: text }))),
    ...keyFields(kind).flatMap((field) => equalTo(field, text)),
  ];
}

/** A field that can't hold the text gives no condition, since the whole query would be refused. */
function equalTo({ name, type, conversion }: Field, text: string): Where[] {
  const digits = /^#?0*(\d{1,19})$/.exec(text)?.[1];
  const value = type.name === "integer" ? Number(digits) : type.name === "bigint" ? digits : text;
  if (conversion || !v.safeParse(type.schema, value).success) return [];
  return [{ [name]: { [type.name === "text" ? "ieq" : "eq"]: value } }];
}
