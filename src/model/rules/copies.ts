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
    const [relationName = "", sourceName, ...rest] = (isDefault ? option.default : option).split(".");
    if (sourceName === undefined || rest.length > 0)
      return refuse('give a reference and its field, as "product.sku" or { default: "product.price" } does.');
    const toOne = [...kind.relations.values()].filter((one) => !isToMany(one));
    const relation =
      toOne.find((one) => one.name === relationName) ??
      refuse(
        unknownNameMessage(
          "reference",
          relationName,
          toOne.map((one) => one.name),
        ),
      );
    const { fields } = relation.target;
    const source = fields.get(sourceName) ?? refuse(unknownNameMessage("field", sourceName, fields.keys()));
    const copy = { field: fieldOf(kind, name), relation, source, isDefault };
    const mistake = columnMistake(copy);
    return mistake ? refuse(mistake) : copy;
  });
}

function columnMistake({ field, relation, source, isDefault }: Copy): string | undefined {
  if (field.type.name === "id") return "a reference can't be a copy. Follow the relation instead.";
  if (!holdsExactly(field.type, source.type)) return `its column must have the type of "${source.name}".`;
  if (field.fixedDefault !== undefined) return "its column must have no default of its own.";
  const empty = source.nullable ? source : !isDefault && relation.field.nullable && relation.field;
  return empty && !field.nullable ? `"${empty.name}" may be null, so its column must be nullable too.` : undefined;
}
