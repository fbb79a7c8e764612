import type { ComponentChildren, VNode } from "preact";
import { isHeldAsJson } from "../../form/typed-texts.ts";
import { isNumeric, offers, placeOf } from "../../model/model.ts";
import { nameOf } from "../../model/names.ts";
import { fieldsInName } from "../../model/naming-fields.ts";
import type { Field, Kind, Row } from "../../model/outline.ts";
import { headingOf, labelOf } from "../../model/words.ts";
import { hrefOf } from "../../state/route.ts";
import { headsOf, Table } from "../../ui/table.tsx";
import { FieldValue } from "../../ui/value.tsx";
import { shownFields } from "../permissions.ts";

/** As many as fit beside the name. */
const MOST_COLUMNS = 5;

interface MembersTableProps {
  label: string;
  kind: Kind;
  rows: readonly Row[];
  /** The reference that all the rows share. Without one, they share their parent. */
  joinedBy?: Field;
  classOf?(row: Row): string | undefined;
  buttons?: ((row: Row) => ComponentChildren) | undefined;
}

export function MembersTable({ label, kind, rows, joinedBy, classOf, buttons }: MembersTableProps): VNode | null {
  if (!rows[0]) return null;
  const parent = joinedBy ? kind.fields.filter(({ name }) => name === "parentId") : [];
  const columns = chooseColumns(
    kind,
    [...parent, ...shownFields(kind)].filter((field) => field !== joinedBy),
  );
  const alignmentOf = (field: Field): string | undefined => (isNumeric(field) ? "number" : undefined);
  const heads = columns.map((field) => (
    <th key={field.name} scope="col" class={alignmentOf(field)}>
      {labelOf(field)}
    </th>
  ));
  return (
    <Table
      label={`Table of ${label.toLowerCase()}`}
      heads={[headsOf(headingOf(kind.name)), heads, buttons && headsOf("")]}
    >
      {rows.map((row) => (
        <tr key={row.id} class={classOf?.(row)}>
          <th scope="row">
            {offers(kind, "findById") ? (
              <a href={hrefOf(placeOf(kind, row.id))}>{nameOf(kind, row)}</a>
            ) : (
              nameOf(kind, row)
            )}
          </th>
          {columns.map((field) => (
            <td
              key={field.name}
              data-label={labelOf(field)}
              class={field.target || field.type === "text" ? "wrapped" : alignmentOf(field)}
            >
              <FieldValue field={field} row={row} />
            </td>
          ))}
          {buttons && <td class="actions">{buttons(row)}</td>}
        </tr>
      ))}
    </Table>
  );
}

/** The state and the first total are never left out, and free text is the first to be. The declared order is kept. */
function chooseColumns(kind: Kind, fields: readonly Field[]): Field[] {
  const all = fields.filter((field) => !fieldsInName(kind).includes(field) && !isHeldAsJson(field));
  const total = all.find((field) => isNumeric(field) && (field.rule === "rollup" || field.origin === "generated"));
  const rankOf = (field: Field): number =>
    field === total || field.name === kind.lifecycle?.field ? 0 : field.type === "text" ? 2 : 1;
  const chosen = all.toSorted((one, other) => rankOf(one) - rankOf(other)).slice(0, MOST_COLUMNS);
  return all.filter((field) => chosen.includes(field));
}
