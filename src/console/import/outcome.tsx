import type { VNode } from "preact";
import type { Failure } from "../api/http.ts";
import { WriteError } from "../ui/states.tsx";
import { headsOf, Table } from "../ui/table.tsx";

export interface Counts {
  readonly created: number;
  readonly updated: number;
  readonly skipped?: number;
}

export function Preview({ counts: { created, updated, skipped } }: { counts: Counts }): VNode {
  return (
    <p class="notice good" role="status">
      <b>The dry run passed.</b> Importing will create {created.toLocaleString()} and update {updated.toLocaleString()}
      {skipped ? `, and leave out ${skipped.toLocaleString()} marked as deleted` : ""}. Nothing is stored yet.
    </p>
  );
}

/** The API stops reading a file at this many errors. */
const REPORTED = 100;

export function RowErrors({ failure }: { failure: Failure }): VNode {
  if (!failure.errors.some(({ line }) => line !== undefined)) return <WriteError failure={failure} />;
  return (
    <>
      <p class="notice bad" role="alert">
        <b>Nothing was stored.</b> Mend these rows, and choose the file again.
        {failure.errors.some(({ message }) => message.includes("parameter")) &&
          " A parameter is set under “How to read the file”."}
        {failure.errors.length >= REPORTED && ` These are the first ${REPORTED} errors; there may be more.`}
      </p>
      <div class="card">
        <Table label="Row errors" heads={headsOf("Line", "Column", "Error")}>
          {failure.errors.map(({ line, column, path, message }) => (
            <tr key={`${line} ${path} ${message}`}>
              <th scope="row">{line}</th>
              <td>{column ?? path.replace(/^\d+\.?/, "")}</td>
              <td class="wrapped">{message}</td>
            </tr>
          ))}
        </Table>
      </div>
    </>
  );
}
