import { callBatch } from "../../api/batch.ts";
import type { Call } from "../../api/call.ts";
import { Failure, failureOf } from "../../api/http.ts";
import { writesBack } from "../../api/put-back.ts";
import type { Kind, Row } from "../../model/outline.ts";
import { labelOf } from "../../model/words.ts";
import { errorAt } from "../../ui/dialogs/write-status.tsx";
import { revertibleFields } from "../editing/overtaken.ts";

/**
 * Gives an entity its earlier values, apart from those that the API refuses today, such as a deleted customer.
 * `exceptions` has a sentence about each of those.
 */
export async function revert(call: Call, kind: Kind, row: Row, past: Row): Promise<{ saved: Row; exceptions: string }> {
  let fields = revertibleFields(kind, row, past);
  let exceptions = "";
  while (fields.length > 0) {
    try {
      return { saved: (await callBatch(call, writesBack(kind, row, past, fields))).at(-1) ?? row, exceptions };
    } catch (error) {
      const failure = failureOf(error);
      const refused = fields.filter(({ name }) => errorAt(failure, name));
      if (refused.length === 0) throw error;
      fields = fields.filter((field) => !refused.includes(field));
      for (const field of refused) exceptions += ` ${labelOf(field)} stays as it is: ${errorAt(failure, field.name)}`;
    }
  }
  throw new Failure({ detail: `Nothing could be reverted.${exceptions}` });
}
