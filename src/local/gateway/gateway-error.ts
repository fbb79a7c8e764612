import pg from "pg";

/** An answer to `POST /sql`: a status and its JSON text. */
export interface SqlResponse {
  readonly status: number;
  readonly body: string;
}

/** A failure that Neon's proxy answers with the given status. */
export class GatewayError extends Error {
  readonly status: number;

  constructor(status: number, message: string, cause?: unknown) {
    super(message, { cause });
    this.status = status;
  }
}

const postgresFields = [
  "detail",
  "hint",
  "position",
  "internalPosition",
  "internalQuery",
  "where",
  "table",
  "column",
  "schema",
  "dataType",
  "constraint",
  "file",
  "line",
  "routine",
] as const;

/** Neon's error body. Its `code` is empty, not absent, when the error is not Postgres's own. */
export function errorResponse(failure: unknown): SqlResponse {
  const gatewayError = failure instanceof GatewayError ? failure : new GatewayError(500, String(failure));
  const error = gatewayError.cause instanceof pg.DatabaseError ? gatewayError.cause : undefined;
  const body = {
    message: error?.message ?? gatewayError.message,
    code: error?.code ?? "",
    severity: error?.severity ?? "",
    ...Object.fromEntries(postgresFields.map((field) => [field, error?.[field] ?? null])),
  };
  return { status: gatewayError.status, body: JSON.stringify(body) };
}
