import type { ComponentChildren, VNode } from "preact";
import { isNumeric, isOrdered, kindOf, offers, placeOf } from "../model/model.ts";
import { bareNameOf, nameOf } from "../model/names.ts";
import { codeField, fieldsInName, namingFields } from "../model/naming-fields.ts";
import type { Field, Kind, Row } from "../model/outline.ts";
import { headingOf, labelOf, wordsOf } from "../model/words.ts";
import { hrefOf } from "../state/route.ts";
import { Icon } from "../ui/icon.tsx";
import { headsOf, Table } from "../ui/table.tsx";
import { SelectAll, SelectRow } from "./selection/selection.tsx";
import type { Selection } from "./selection/use-selection.ts";
import { Cell, type Editing } from "./table/cell.tsx";

const MOST_SORT_KEYS = 3;

interface EntityTableProps {
  kind: Kind;
  rows: readonly Row[];
  columns: readonly Field[];
  sort?: string;
  onSort?: (sort: string) => void;
  buttons?: ((row: Row) => ComponentChildren) | undefined;
  selection?: Selection | undefined;
  editing?: Editing | undefined;
  isSticky?: boolean;
}

export function EntityTable(props: EntityTableProps): VNode {
  const { kind, rows, columns, sort, onSort, buttons, selection, editing } = props;
  const naming = fieldsInName(kind);
  const headOf = (field: Field, at: number): VNode => {
    const fields = at === 0 && naming.length > 0 ? naming : [field];
    const showsOthers = field.name === "id" || fields.length > 1;
    const label = at === 0 && showsOthers ? headingOf(kind.name) : labelOf(field);
    return <Head key={field.name} label={label} fields={fields} sort={sort} onSort={onSort} />;
  };
  const heads = [
    selection && <SelectAll key="" rows={rows} selection={selection} />,
    ...columns.map(headOf),
    buttons && headsOf(""),
  ];
  const code = codeField(kind)?.name;
  const hasCodeColumn = columns.some(({ name }) => name === code);
  const titleOf = (row: Row): string => {
    const bare = naming.length > 0 ? bareNameOf(kind, row) : String(row[code ?? ""] ?? "");
    return hasCodeColumn && bare.trim() ? bare : nameOf(kind, row);
  };
  return (
    <Table label={`Table of ${wordsOf(kind.plural)}`} heads={heads} isSticky={props.isSticky}>
      {rows.map((row, at) => (
        <tr key={row.id}>
          {selection && <SelectRow name={nameOf(kind, row)} row={row} rows={rows} selection={selection} />}
          <th scope="row" class={naming.length > 0 ? "text" : "whole"}>
            {offers(kind, "findById") ? <a href={hrefOf(placeOf(kind, row.id))}>{titleOf(row)}</a> : titleOf(row)}
          </th>
          {columns.slice(1).map((field) => (
            <Cell key={field.name} kind={kind} row={row} field={field} editing={editing} isTabStop={at === 0} />
          ))}
          {buttons && <td class="actions">{buttons(row)}</td>}
        </tr>
      ))}
    </Table>
  );
}

interface HeadProps extends Pick<EntityTableProps, "sort" | "onSort"> {
  label: string;
  /** Those that the column shows. */
  fields: readonly Field[];
}

/** A click sorts upwards, then downwards, then not at all. */
function Head({ label, fields, sort, onSort }: HeadProps): VNode {
  const keys = fields.flatMap(sortKeysOf).slice(0, MOST_SORT_KEYS);
  const [upwards, downwards] = [keys.join(), keys.map((key) => `-${key}`).join()];
  const order = sort === upwards ? "ascending" : sort === downwards ? "descending" : undefined;
  const next = order === "ascending" ? downwards : order ? "" : upwards;
  return (
    <th scope="col" aria-sort={order} class={fields.every(isNumeric) ? "number" : undefined}>
      {onSort && fields.every(isOrdered) ? (
        <button type="button" class="sorter" onClick={() => onSort(next)}>
          {label}
          {order && <Icon name={order === "ascending" ? "up" : "down"} />}
        </button>
      ) : (
        label
      )}
    </th>
  );
}

/** A reference sorts by the name that it is shown by, if the caller may read that. */
function sortKeysOf({ name, target }: Field): string[] {
  const kind = kindOf(target);
  const naming = kind && offers(kind, "findById") ? namingFields(kind) : [];
  return naming.length > 0 ? naming.map((part) => `${name.replace(/Id$/, "")}.${part.name}`) : [name];
}
