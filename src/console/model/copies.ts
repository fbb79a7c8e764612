import { isEditable } from "../api/rights.ts";
import type { Field, Kind, Row } from "./outline.ts";

/**
 * The fields that the caller may write and that the API fills from one of these references when it changes, such as a
 * line's price. The API takes a field's current value for no change, so it can only be kept by a further write.
 */
export const copiesFrom = (kind: Kind, row: Row, references: readonly string[]): Field[] =>
  kind.fields.filter((field) => field.copyOf && references.includes(field.copyOf.reference) && isEditable(row, field));
