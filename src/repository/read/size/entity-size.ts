import { sizeOfCell } from "../../../db/answer-size.ts";
import type { Cells } from "../../../db/statement.ts";
import type { Field } from "../../../model/graph/field.ts";

/** The quotes, the colon and the comma of a member. */
const PUNCTUATION = 6;

/** What these fields of a row add to an answer. */
export function sizeOfFields(fields: Iterable<Field>, cells: Cells): number {
  let size = 0;
  for (const { name, column, type } of fields) size += name.length + PUNCTUATION + sizeOfCell(type, cells[column]);
  return size;
}
