import type { VNode } from "preact";
import type { ImportResult } from "../../../transfer/import/import-types.ts";
import { isNumeric, ownFields } from "../../model/model.ts";
import type { Field, Kind } from "../../model/outline.ts";
import { countOf, labelOf } from "../../model/words.ts";
import { Table } from "../../ui/table.tsx";
import { Value } from "../../ui/value.tsx";
import { lookUpsOf } from "../look-ups.ts";

/** The first new rows of a dry run, as they would be stored. */
export function Preview({ kind, result }: { kind: Kind; result: ImportResult }): VNode | null {
  const { columns = {}, created } = result;
  const preview = result.preview?.filter(({ id }) => !id) ?? [];
  if (preview.length === 0) return null;
  const fields = fieldsOf(kind, { columns, preview });
  const classOf = (field: Field): string | undefined => (isNumeric(field) ? "number" : undefined);
  const heads = fields.map((field) => (
    <th key={field.name} scope="col" class={classOf(field)}>
      {labelOf(field)}
    </th>
  ));
  return (
    <div class="import-part">
      <h2>Preview</h2>
      <p class="note">
        {created > preview.length && `The first ${preview.length} of `}
        {countOf(created, "new row", "new rows")}, with defaults and computed values.
      </p>
      <div class="card">
        <Table label="Preview" heads={heads}>
          {preview.map((row, index) => (
            <tr key={index}>
              {fields.map((field) => (
                <td key={field.name} class={classOf(field)}>
                  <Value field={field} value={row[field.name]} />
                </td>
              ))}
            </tr>
          ))}
        </Table>
      </div>
    </div>
  );
}

/** The file's fields in its order, and then the others that get a value. */
function fieldsOf(kind: Kind, { columns = {}, preview = [] }: Pick<ImportResult, "columns" | "preview">): Field[] {
  const own = ownFields(kind);
  const given = Object.values(columns).flatMap((column) => {
    return own.filter((field) => field.name === column || lookUpsOf(kind, field).some(({ name }) => name === column));
  });
  return [...new Set([...given, ...own.filter(({ name }) => preview.some((row) => (row[name] ?? null) !== null))])];
}
