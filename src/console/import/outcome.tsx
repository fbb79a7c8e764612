import type { VNode } from "preact";
import type { ImportResult, ImportWarning } from "../../transfer/import/import-types.ts";
import type { Failure } from "../api/http.ts";
import { countOf } from "../api/words.ts";
import { WriteError } from "../ui/states.tsx";
import { headsOf, Table } from "../ui/table.tsx";
import { asksForMapping } from "./file-columns.ts";

export function Passed({ result }: { result: ImportResult }): VNode {
  const { created, updated, skipped, ignored = [], warnings = [] } = result;
  return (
    <>
      <p class="notice good" role="status">
        <b>The dry run passed{warnings.length > 0 && `, with ${countOf(warnings.length, "warning", "warnings")}`}.</b>{" "}
        Importing will create {created.toLocaleString()} and update {updated.toLocaleString()}
        {skipped ? `, and leave out ${skipped.toLocaleString()} marked as deleted` : ""}. Nothing is stored yet.
        {ignored.length > 0 && ` Skipped ${ignored.length === 1 ? "column" : "columns"}: ${ignored.join(", ")}.`}
      </p>
      <Warnings warnings={warnings} />
    </>
  );
}

/** The API stops reading a file at this many errors. */
const REPORTED = 100;

export function Refused({ failure }: { failure: Failure }): VNode {
  const { errors } = failure;
  if (!errors.some(({ line }) => line !== undefined)) return <WriteError failure={failure} />;
  if (errors.every(asksForMapping)) {
    return (
      <p class="notice" role="alert">
        <b>Some headings match no single field.</b> Map or skip the marked columns. If they are values, add a row of
        headings to the file.
      </p>
    );
  }
  const remarks = errors.map(({ line = 0, column, path, message }) => ({
    line,
    column: column ?? path.replace(/^\d+\.?/, ""),
    message,
  }));
  return (
    <>
      <p class="notice bad" role="alert">
        <b>Nothing was stored.</b> Mend these rows and choose the file again, or change how its columns are read.
        {errors.some(({ message }) => message.includes("parameter")) &&
          " A parameter is set under “How to read the file”."}
        {errors.length >= REPORTED && ` These are the first ${REPORTED} errors; there may be more.`}
      </p>
      <Remarks label="Row errors" heading="Error" remarks={remarks} />
      <Warnings warnings={failure.warnings} />
    </>
  );
}

function Warnings({ warnings }: { warnings: readonly ImportWarning[] }): VNode | null {
  if (warnings.length === 0) return null;
  return (
    <div class="import-warnings">
      <Remarks label="Warnings" heading="Warning" remarks={warnings} />
    </div>
  );
}

function Remarks(props: { label: string; heading: string; remarks: readonly ImportWarning[] }): VNode {
  return (
    <div class="card">
      <Table label={props.label} heads={headsOf("Line", "Column", props.heading)}>
        {props.remarks.map(({ line, column, message }) => (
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
