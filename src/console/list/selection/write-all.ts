import { LIMITS } from "../../../model/limits.ts";
import { callBatch, type Operation } from "../../api/batch.ts";
import type { Call } from "../../api/call.ts";
import { Failure, failureOf } from "../../api/http.ts";
import { nameOf } from "../../model/names.ts";
import type { Kind, Row } from "../../model/outline.ts";
import { countOf } from "../../model/words.ts";
import type { Outcome } from "../../state/use-write.ts";

export interface BulkWrite {
  /** The requests for one row. Each answers with that row, or with nothing. */
  operationsOf(row: Row): readonly Operation[];
  /** Says that it was done to this many, such as "3 orders". */
  textOf(count: string, isOne: boolean): string;
  /** The write that takes this one back, if there is one for the rows as this one has left them. */
  undoFor?(written: readonly Row[]): BulkWrite | undefined;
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
    const batch = fillBatch(rows.slice(written.length), write);
    try {
      const answers = await callBatch(call, batch);
      written.push(...new Map(batch.map(({ row }, at) => [row.id, { ...row, ...answers[at] }])).values());
    } catch (error) {
      const { status, code, message, errors, index } = failureOf(error);
      const refused = batch[index ?? -1]?.row;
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
  const undo = write.undoFor?.(written);
  return {
    text: write.textOf(countOf(written.length, kind.name, kind.plural), written.length === 1) + rest,
    undo: undo && ((again) => writeAll(again, kind, written, undo, onWritten)),
  };
}

/** The requests for as many of the first rows as fit into one batch. */
function fillBatch(rows: readonly Row[], write: BulkWrite): (Operation & { readonly row: Row })[] {
  const batch: (Operation & { readonly row: Row })[] = [];
  for (const row of rows) {
    const operations = write.operationsOf(row).map((operation) => ({ ...operation, row }));
    if (batch.length + operations.length > LIMITS.batchOperations) break;
    batch.push(...operations);
  }
  return batch;
}
