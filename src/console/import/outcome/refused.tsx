import type { VNode } from "preact";
import type { ImportOptions } from "../../../transfer/import/import-types.ts";
import type { Failure } from "../../api/http.ts";
import type { Kind } from "../../model/outline.ts";
import { WriteError } from "../../ui/dialogs/write-status.tsx";
import { asksForMapping } from "../file-columns.ts";
import { Choices } from "./choices.tsx";
import { Conflicts } from "./comparisons.tsx";
import { Remarks, Warnings } from "./remarks.tsx";

/** The API stops reading a file at this many errors. */
const REPORTED = 100;

interface RefusedProps {
  kind: Kind;
  failure: Failure;
  onChoose(parameters: ImportOptions): void;
}

/** Shows what is wrong with a file. `Doubts` lists its doubts, which stay on the page once they are confirmed. */
export function Refused({ kind, failure, onChoose }: RefusedProps): VNode {
  if (!failure.errors.some(({ line }) => line !== undefined)) return <WriteError failure={failure} />;
  const errors = failure.errors.filter(({ accept }) => !accept);
  const isForMapping = errors.length > 0 && errors.every(asksForMapping);
  const remarks = errors
    .filter(({ conflict }) => !conflict && !isForMapping)
    .map(({ line = 0, column, path, message }) => ({ line, column: column ?? path.replace(/^\d+\.?/, ""), message }));
  return (
    <>
      {isForMapping && (
        <p class="notice" role="alert">
          <b>Some headings match no single field.</b> Map or skip the marked columns. If they are values, add a row of
          headings to the file.
        </p>
      )}
      {errors.length > 0 && !isForMapping && (
        <p class="notice bad" role="alert">
          <b>Nothing was stored.</b> Mend these rows and choose the file again, or change how its columns are read.
          {failure.errors.length >= REPORTED && ` These are the first ${REPORTED} errors; there may be more.`}
        </p>
      )}
      <Choices kind={kind} errors={failure.errors} onChoose={onChoose} />
      <Conflicts kind={kind} errors={errors} />
      <Remarks label="Row errors" heading="Error" remarks={remarks} />
      <Warnings warnings={failure.warnings} />
    </>
  );
}
