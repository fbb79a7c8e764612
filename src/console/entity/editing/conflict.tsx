import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Texts } from "../../form/typed-texts.ts";
import { memberFieldOf } from "../../model/model.ts";
import type { Field, Kind, Row } from "../../model/outline.ts";
import { labelOf, wordsOf } from "../../model/words.ts";
import { headsOf, Table } from "../../ui/table.tsx";
import { FieldValue, Instant, Value } from "../../ui/value.tsx";
import { Author } from "../history/author.tsx";
import { differingFields } from "./overtaken.ts";

interface ConflictProps {
  kind: Kind;
  before: Row;
  row: Row;
  texts: Texts;
  isDirty: boolean;
}

/** What someone else changed between `before` and `row`, which the form now shows. */
export function Conflict({ kind, before, row, texts, isDirty }: ConflictProps): VNode {
  const panel = useRef<HTMLDivElement>(null);
  // Also so that a second Enter doesn't save over what hasn't been read.
  useLayoutEffect(() => panel.current?.focus(), [before]);
  const differing = differingFields(kind, before, row);
  return (
    <div ref={panel} class="conflict" role="alert" tabIndex={-1}>
      <h2>
        Someone else {row.deletedAt ? "deleted" : "changed"} this {wordsOf(kind.name)}
      </h2>
      <p>
        <Author actor={String(row.updatedBy)} self="Someone signed in as you" /> wrote version {row.version} on{" "}
        <Instant value={String(row.updatedAt)} />, so nothing of yours was saved.{" "}
        {isDirty ? "What you typed is still in the form." : "The page now shows that version."}
      </p>
      {differing.length > 0 && (
        <Table label="Their changes" heads={headsOf("Field", "Was", "Theirs", "Yours")}>
          {differing.map((field) => (
            <tr key={field.name}>
              <th scope="row">{labelOf(field)}</th>
              <td>
                <FieldValue field={field} row={before} />
              </td>
              <td>
                <FieldValue field={field} row={row} />
              </td>
              <td>
                {Object.hasOwn(texts, field.name) ? (
                  <Value field={field} value={typedValueOf(field, texts[field.name])} />
                ) : (
                  <span class="faint">Not changed</span>
                )}
              </td>
            </tr>
          ))}
        </Table>
      )}
    </div>
  );
}

function typedValueOf(field: Field, text: string | undefined): unknown {
  if (!text) return null;
  return memberFieldOf(field) ? JSON.parse(text) : text;
}
