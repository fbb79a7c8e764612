import type { ComponentChildren, VNode } from "preact";
import { codeField, isNumeric, isOrdered, kindOf, nameOf, namingField, offers, placeOf } from "../api/model.ts";
import type { Field, Kind, Row } from "../api/outline.ts";
import { labelOf, wordsOf } from "../api/words.ts";
import { hrefOf } from "../state/route.ts";
import { Icon } from "../ui/icon.tsx";
import { headsOf, Table } from "../ui/table.tsx";
import { SelectAll, type Selection, SelectRow } from "./selection/selection.tsx";
import { Cell, type Editing } from "./table/cell.tsx";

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
  const heads = [
    selection && <SelectAll key="" rows={rows} selection={selection} />,
    ...columns.map((field) => <Head key={field.name} field={field} sort={sort} onSort={onSort} />),
    buttons && headsOf(""),
  ];
  const code = codeField(kind)?.name;
  const naming = namingField(kind)?.name;
  const hasCodeColumn = columns.some(({ name }) => name === code);
  const titleOf = (row: Row): string => {
    const bare = hasCodeColumn ? String(row[naming ?? code ?? ""] ?? "") : "";
    return bare.trim() ? bare : nameOf(kind, row);
  };
  return (
    <Table label={`Table of ${wordsOf(kind.plural)}`} heads={heads} isSticky={props.isSticky}>
      {rows.map((row, at) => (
        <tr key={row.id}>
          {selection && <SelectRow name={nameOf(kind, row)} row={row} rows={rows} selection={selection} />}
          <th scope="row" class={naming ? "text" : "whole"}>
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

/** A click sorts upwards, then downwards, then not at all. */
function Head({ field, sort, onSort }: { field: Field } & Pick<EntityTableProps, "sort" | "onSort">): VNode {
  const key = sortKeyOf(field);
  const order = sort === key ? "ascending" : sort === `-${key}` ? "descending" : undefined;
  const next = order === "ascending" ? `-${key}` : order ? "" : key;
  return (
    <th scope="col" aria-sort={order} class={isNumeric(field) ? "number" : undefined}>
      {onSort && isOrdered(field) ? (
        <button type="button" class="sorter" onClick={() => onSort(next)}>
          {labelOf(field)}
          {order && <Icon name={order === "ascending" ? "up" : "down"} />}
        </button>
      ) : (
        labelOf(field)
      )}
    </th>
  );
}

/** A reference sorts by the name that it is shown by, if the caller may read that. */
function sortKeyOf({ name, target }: Field): string {
  const kind = kindOf(target);
  const naming = kind && offers(kind, "findById") && namingField(kind);
  return naming ? `${name.replace(/Id$/, "")}.${naming.name}` : name;
}
