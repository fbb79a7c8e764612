import { apiPath } from "../model/model.ts";
import type { Row } from "../model/outline.ts";
import type { Call } from "./call.ts";

export interface Operation {
  readonly method: string;
  /** Below the version, as an entity's place is. */
  readonly path: string;
  /** The version that a write is meant for. */
  readonly version?: number | undefined;
  /** JSON as text, which keeps a long number's digits. */
  readonly body?: string | undefined;
}

/** Makes the requests in order, all or none, and gives the entity that each answers with. */
export async function callBatch(call: Call, operations: readonly Operation[]): Promise<(Row | undefined)[]> {
  const texts = operations.map(({ method, path, version, body }) => {
    const head = JSON.stringify({ method, path, ifMatch: version === undefined ? undefined : `"${version}"` });
    return body === undefined ? head : `${head.slice(0, -1)},"body":${body}}`;
  });
  const { results } = await call<{ results: { body?: Row | null }[] }>(apiPath("/batch"), {
    method: "POST",
    body: `{"operations":[${texts.join()}]}`,
  });
  return results.map(({ body }) => body ?? undefined);
}
