import type { Field, Kind } from "../model/outline.ts";
import { lookUpsOf } from "./look-ups.ts";

/** The API's `fields` for an export of these fields. With `id` and `version`, an import can tell what was edited. */
export function exportColumnsOf(kind: Kind, fields: readonly Field[], usesCodes: boolean): string[] {
  const names = fields.flatMap((field) => (usesCodes ? codedColumnsOf(kind, field) : field.name));
  return [...new Set(["id", ...names, "version"])];
}

/** A reference's code if it has one, and its id too if the code may be null. */
function codedColumnsOf(kind: Kind, field: Field): string[] {
  const lookUps = lookUpsOf(kind, field);
  const certain = lookUps.find((lookUp) => !lookUp.field.nullable);
  return certain ? [certain.name] : [field.name, ...lookUps.slice(0, 1).map(({ name }) => name)];
}
