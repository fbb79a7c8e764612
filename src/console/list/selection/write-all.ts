import { LIMITS } from "../../../model/limits.ts";
import type { Call } from "../../api/call.ts";
import { Failure, failureOf } from "../../api/http.ts";
import { apiPath, placeOf } from "../../model/model.ts";
import { nameOf } from "../../model/names.ts";
import type { Kind, Row } from "../../model/outline.ts";
import { countOf } from "../../model/words.ts";
import type { Outcome } from "../../state/use-write.ts";

export interface BulkWrite {
  readonly method: "POST" | "PATCH" | "DELETE";
  /** The path's last segment, after the id. */
  readonly action?: string;
  /** As text, which keeps a long number's digits. */
  readonly bodyOf?: (row: Row) => string;
  /** Says that it was done to this many, such as "3 orders". */
  textOf(count: string, isOne: boolean): string;
  /** Is made to the rows as this write leaves them. */
  readonly undo?: BulkWrite | undefined;
}

/**
 * Makes the write to each row, against the version that is given. A batch changes all of its rows or none. If a later
 * batch is refused, the outcome says how far the write came, and its undo takes back that part.
 */
export async function writeAll(
  call: Call,
  kind: Kind,
  rows: readonly Row[],
  write: BulkWrite,
  onWritten: (rows: readonly Row[]) => void,
): Promise<Outcome> {
  const written: Row[] = [];
  let rest = "";
  while (written.length < rows.length && !rest) {
    const batch = rows.slice(written.length, written.length + LIMITS.batchOperations);
    try {
      written.push(...(await writeBatch(call, kind, batch, write)));
    } catch (error) {
      const { status, code, message, errors, index } = failureOf(error);
      const refused = batch[index ?? -1];
      const name = refused && `“${nameOf(kind, refused)}”`;
      const why = [404, 412].includes(status)
        ? `: someone else has written to ${name ?? "one of these"}.`
        : `, because of ${name}. ${message}`;
      const isRefusal = refused !== undefined || status === 412;
      if (written.length > 0)
        rest = ` It stopped before the other ${rows.length - written.length}${isRefusal ? why : `. ${message}`}`;
      else if (isRefusal && code) throw new Failure({ status, errors, detail: `Nothing was changed${why}` });
      else throw error;
    }
  }
  onWritten(written);
  const { undo } = write;
  return {
    text: write.textOf(countOf(written.length, kind.name, kind.plural), written.length === 1) + rest,
    undo: undo && ((again) => writeAll(again, kind, written, undo, onWritten)),
  };
}

async function writeBatch(call: Call, kind: Kind, rows: readonly Row[], write: BulkWrite): Promise<Row[]> {
  const { method, action, bodyOf } = write;
  const operations = rows.map((row) => {
    const path = action ? `${placeOf(kind, row.id)}/${action}` : placeOf(kind, row.id);
    const head = JSON.stringify({ method, path, ifMatch: action === "restore" ? undefined : `"${row.version}"` });
    return bodyOf ? `${head.slice(0, -1)},"body":${bodyOf(row)}}` : head;
  });
  const { results } = await call<{ results: { body?: Row | null }[] }>(apiPath("/batch"), {
    method: "POST",
    body: `{"operations":[${operations.join()}]}`,
  });
  return rows.map((row, at) => ({ ...row, ...results[at]?.body }));
}
