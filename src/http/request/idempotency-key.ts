import type { KeyRequest } from "../../auth/api-keys.ts";
import { bearerToken } from "../../auth/credential.ts";
import { digest } from "../../model/digest.ts";
import { isRecord } from "../../model/values/json.ts";
import { checkIdempotencyKey, type Idempotency } from "../../repository/write/idempotency.ts";
import type { RouteResponse } from "../routes/route.ts";

/** Runs a write with the request's `Idempotency-Key`, if it has one, and marks an answer that is replayed. */
export async function withIdempotency(
  request: Request,
  body: unknown,
  write: (idempotency: Idempotency | undefined) => Promise<RouteResponse>,
): Promise<RouteResponse> {
  const key = request.headers.get("Idempotency-Key");
  if (key === null) return write(undefined);
  const { pathname, search } = new URL(request.url);
  const fingerprint = await digest(
    JSON.stringify([request.method, pathname, search, request.headers.get("If-Match"), body], withSortedKeys),
  );
  let replayed = false;
  const onReplay = (): void => {
    replayed = true;
  };
  const response = await write({ key: checkIdempotencyKey(key), fingerprint, onReplay });
  return replayed ? { ...response, headers: { ...response.headers, "Idempotent-Replayed": "true" } } : response;
}

/** The same, for a write that issues an API key. */
export function withKeyRequest(
  request: Request,
  body: unknown,
  write: (keyRequest: KeyRequest) => Promise<RouteResponse>,
): Promise<RouteResponse> {
  const token = bearerToken(request.headers.get("Authorization") ?? undefined);
  return withIdempotency(request, body, (idempotency) => write({ idempotency, token }));
}

/** A client that builds its body again for a retry may write the members in another order. */
function withSortedKeys(_name: string, value: unknown): unknown {
  return isRecord(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value;
}
