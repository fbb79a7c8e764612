import { call } from "../../api/call.ts";
import { Failure, failureOf } from "../../api/http.ts";
import { apiPath, placeOf } from "../../model/model.ts";
import { nameOf } from "../../model/names.ts";
import type { Kind, Row } from "../../model/outline.ts";

export interface Write {
  readonly method: "POST" | "PATCH" | "DELETE";
  /** The path's last segment, after the id. */
  readonly action?: string;
  /** As text, which keeps a long number's digits. */
  readonly bodyOf?: (row: Row) => string;
}

/** Makes the write to every row or to none, each against the version that is given. */
export async function writeAll(kind: Kind, rows: readonly Row[], { method, action, bodyOf }: Write): Promise<void> {
  const operations = rows.map((row) => {
    const path = action ? `${placeOf(kind, row.id)}/${action}` : placeOf(kind, row.id);
    const head = JSON.stringify({ method, path, ifMatch: action === "restore" ? undefined : `"${row.version}"` });
    return bodyOf ? `${head.slice(0, -1)},"body":${bodyOf(row)}}` : head;
  });
  await call(apiPath("/batch"), { method: "POST", body: `{"operations":[${operations.join()}]}` }).catch((error) => {
    const { status, message, errors, index = -1 } = failureOf(error);
    if (status === 0 || status >= 500) throw error;
    const refused = rows[index];
    const name = refused ? `“${nameOf(kind, refused)}”` : "one of these";
    const detail = [404, 412].includes(status)
      ? `Nothing was changed: someone else has written to ${name}. Close this, and look again.`
      : `Nothing was changed, because of ${name}. ${message}`;
    throw new Failure({ status, errors, detail });
  });
}
