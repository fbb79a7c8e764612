import type { VNode } from "preact";
import type { ImportResult } from "../../../transfer/import/import-types.ts";
import type { InputError } from "../../api/http.ts";
import { fieldOf } from "../../model/model.ts";
import type { Kind } from "../../model/outline.ts";
import { countOf, headingOf, labelOf } from "../../model/words.ts";
import { headsOf, Table } from "../../ui/table.tsx";
import { Reference, Value } from "../../ui/value.tsx";

/** The old and new values of a dry run's first updates. */
export function Changes({ kind, result }: { kind: Kind; result: ImportResult }): VNode | null {
  const { changes = [], columns = {}, updated } = result;
  if (changes.length === 0) return null;
  return (
    <div class="import-part">
      <h2>Changes</h2>
      <p class="note">
        {updated > changes.length && `The first ${changes.length} of `}
        {countOf(updated, "update", "updates")}.
        {!Object.values(columns).includes("version") &&
          " The file has no version column, so every cell that differs is written, even if someone else changed it last."}
      </p>
      <div class="card import-comparison import-changes">
        <Table label="Changes" heads={headsOf("Line", headingOf(kind.name), "Field", "Old value", "New value")}>
          {changes.flatMap(({ line, id, fields }) =>
            Object.entries(fields).map(([name, { from, to }]) => (
              <tr key={`${line} ${name}`}>
                <th scope="row">{line}</th>
                <td class="wrapped">
                  <Reference kind={kind} id={id} />
                </td>
                <Comparison kind={kind} name={name} values={[from, to]} />
              </tr>
            )),
          )}
        </Table>
      </div>
    </div>
  );
}

export function Conflicts({ kind, errors }: { kind: Kind; errors: readonly InputError[] }): VNode | null {
  const conflicts = errors.flatMap(({ line, conflict }) => (conflict ? { line, ...conflict } : []));
  if (conflicts.length === 0) return null;
  return (
    <div class="import-part">
      <h2>Conflicts</h2>
      <p class="note">
        Someone changed these fields after the file was exported, and the file changes them too. To keep their value,
        put it in the cell. To keep yours, export again and repeat your edit.
      </p>
      <div class="card import-comparison">
        <Table label="Conflicts" heads={headsOf("Line", "Field", "Your value", "Their value")}>
          {conflicts.map(({ line, field, yours, theirs }) => (
            <tr key={`${line} ${field}`}>
              <th scope="row">{line}</th>
              <Comparison kind={kind} name={field} values={[yours, theirs]} />
            </tr>
          ))}
        </Table>
      </div>
    </div>
  );
}

/** `name` is a field, or a list of a relation's members such as `tags.name`. */
function Comparison({ kind, name, values }: { kind: Kind; name: string; values: readonly unknown[] }): VNode {
  const field = fieldOf(kind, name);
  return (
    <>
      <td>{field ? labelOf(field) : headingOf(name.split(".")[0] ?? name)}</td>
      {values.map((value, at) => (
        <td key={at} class="wrapped">
          <Value field={field} value={!field && Array.isArray(value) ? value.join(", ") || null : value} />
        </td>
      ))}
    </>
  );
}
