import type { Call } from "../../api/call.ts";
import { Failure, failureOf } from "../../api/http.ts";
import { apiPath, ownFields, placeOf } from "../../model/model.ts";
import type { Kind, Row } from "../../model/outline.ts";
import { errorAt } from "../../ui/states.tsx";
import { type Exception, putBack, wordsOfExceptions } from "../editing/put-back.ts";

/** Gives an entity its earlier values, apart from those that the API refuses today, such as a deleted customer. */
export async function revert(
  call: Call,
  kind: Kind,
  row: Row,
  past: Row,
): Promise<{ saved: Row; exceptions: Exception[] }> {
  const { patch, exceptions } = putBack(kind, row, past);
  while (Object.keys(patch).length > 0) {
    try {
      const options = { method: "PATCH", body: JSON.stringify(patch), version: row.version };
      return { saved: await call<Row>(apiPath(placeOf(kind, row.id)), options), exceptions };
    } catch (error) {
      const refused = ownFields(kind)
        .map((field) => ({ field, reason: errorAt(failureOf(error), field.name) }))
        .filter(({ field, reason }) => reason && Object.hasOwn(patch, field.name));
      if (refused.length === 0) throw error;
      for (const { field } of refused) delete patch[field.name];
      exceptions.push(...refused);
    }
  }
  throw new Failure({ detail: `Nothing could be reverted.${wordsOfExceptions(exceptions)}` });
}
