import { declarationError } from "../declare/declaration.ts";
import type { Field } from "../graph/field.ts";
import { fieldOf, isToMany, type Kind, type Relation } from "../graph/kind.ts";
import { unknownNameMessage } from "../unknown-name.ts";
import { holdsExactly } from "./rollups.ts";

export interface Copy {
  readonly field: Field;
  /** A reference, or the parent. */
  readonly relation: Relation;
  readonly source: Field;
  readonly isDefault: boolean;
}

/** Throws for one that is wrongly declared. */
export function copiesOf(kind: Kind): Copy[] {
  return Object.entries(kind.copies).map(([name, option]) => {
    const refuse = (message: string): never => {
      throw declarationError(kind.name, `in the copy "${name}": ${message}`);
    };
    const isDefault = typeof option !== "string";
    const from =
      sourceAt(kind, isDefault ? option.default : option, refuse) ??
      refuse('give a reference and its field, as "product.sku" or { default: "product.price" } does.');
    const copy = { field: fieldOf(kind, name), ...from, isDefault };
    const mistake = columnMistake(copy);
    return mistake ? refuse(mistake) : copy;
  });
}

/** A value that a form offers once a reference is picked. No write takes it by itself. */
export type Suggestion = Omit<Copy, "isDefault">;

/** Throws for one that is wrongly declared. */
export function suggestionsOf(kind: Kind): Suggestion[] {
  return Object.entries(kind.suggest).map(([name, path]) => {
    const refuse = (message: string): never => {
      throw declarationError(kind.name, `in the suggestion "${name}": ${message}`);
    };
    const field = kind.fields.get(name) ?? refuse(unknownNameMessage("field", name, kind.fields.keys()));
    const from = sourceAt(kind, path, refuse) ?? refuse('give a reference and its field, as "product.price" does.');
    if (field.origin !== "input" || field.rule || field.type.name === "id")
      refuse("it must be a field that input gives, and no reference or copy.");
    if (!holdsExactly(field.type, from.source.type)) refuse(`its column must have the type of "${from.source.name}".`);
    return { field, ...from };
  });
}

/** Follows `product.price`. It gives nothing for a path that has not two parts. */
function sourceAt(
  kind: Kind,
  path: string,
  refuse: (message: string) => never,
): Pick<Copy, "relation" | "source"> | undefined {
  const [relationName = "", sourceName, ...rest] = path.split(".");
  if (sourceName === undefined || rest.length > 0) return undefined;
  const toOne = [...kind.relations.values()].filter((one) => !isToMany(one));
  const names = toOne.map((one) => one.name);
  const relation =
    toOne.find((one) => one.name === relationName) ?? refuse(unknownNameMessage("reference", relationName, names));
  const { fields } = relation.target;
  return { relation, source: fields.get(sourceName) ?? refuse(unknownNameMessage("field", sourceName, fields.keys())) };
}

function columnMistake({ field, relation, source, isDefault }: Copy): string | undefined {
  if (field.type.name === "id") return "a reference can't be a copy. Follow the relation instead.";
  if (!holdsExactly(field.type, source.type)) return `its column must have the type of "${source.name}".`;
  if (field.fixedDefault !== undefined) return "its column must have no default of its own.";
  const empty = source.nullable ? source : !isDefault && relation.field.nullable && relation.field;
  return empty && !field.nullable ? `"${empty.name}" may be null, so its column must be nullable too.` : undefined;
}
