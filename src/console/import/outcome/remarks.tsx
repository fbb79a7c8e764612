import type { VNode } from "preact";
import type { ImportWarning } from "../../../transfer/import/import-types.ts";
import { headsOf, Table } from "../../ui/table.tsx";

export function Warnings({ warnings }: { warnings: readonly ImportWarning[] }): VNode {
  return <Remarks label="Warnings" heading="Warning" remarks={warnings} class="card import-warnings" />;
}

interface RemarksProps {
  label: string;
  heading: string;
  remarks: readonly ImportWarning[];
  class?: string;
}

export function Remarks({ label, heading, remarks, class: className = "card" }: RemarksProps): VNode | null {
  if (remarks.length === 0) return null;
  return (
    <div class={className}>
      <Table label={label} heads={headsOf("Line", "Column", heading)}>
        {remarks.map(({ line, column, message }) => (
          <tr key={`${line} ${column} ${message}`}>
            <th scope="row">{line}</th>
            <td>{column}</td>
            <td class="wrapped">{message}</td>
          </tr>
        ))}
      </Table>
    </div>
  );
}
