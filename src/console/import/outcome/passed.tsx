import type { VNode } from "preact";
import type { Kind } from "../../model/outline.ts";
import { countOf } from "../../model/words.ts";
import type { Answer } from "../use-import.ts";
import { Changes } from "./comparisons.tsx";
import { Preview } from "./preview.tsx";
import { Warnings } from "./remarks.tsx";

export function Passed({ kind, result }: { kind: Kind; result: Answer }): VNode {
  const { created, updated, unchanged, skipped, ignored = [], warnings = [], encoding } = result;
  return (
    <>
      <p class="notice good" role="status">
        <b>The dry run passed{warnings.length > 0 && `, with ${countOf(warnings.length, "warning", "warnings")}`}.</b>{" "}
        Importing will create {created.toLocaleString()} and update {updated.toLocaleString()}
        {skipped ? `, and leave out ${skipped.toLocaleString()} marked as deleted` : ""}.
        {unchanged > 0 && ` ${countOf(unchanged, "row is", "rows are")} unchanged.`} Nothing is stored yet.
        {ignored.length > 0 && ` Skipped ${ignored.length === 1 ? "column" : "columns"}: ${ignored.join(", ")}.`}
        {encoding && encoding !== "utf-8" && ` The file was read as ${encoding}.`}
      </p>
      <Warnings warnings={warnings} />
      <Changes kind={kind} result={result} />
      <Preview kind={kind} result={result} />
    </>
  );
}
