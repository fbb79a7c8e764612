// Neon's proxy reports a refused connection by its message alone, and the driver passes a code on only from a 400.

export const NOT_CONNECTED = "08001";
const WRONG_PASSWORD = "28P01";
const INTERNAL_ERROR = "XX000";

/** In the proxy's source, each of these comes before any statement is sent. After any other message, one may have run. */
const NO_CONNECTION =
  /^(couldn't connect to compute|error connecting to server|control plane request failed|too many connections|failed to acquire permit)/i;

/** What the driver threw, with the SQLSTATE that Postgres gave or would have given, if that can be told. */
export function withSqlState(error: unknown): unknown {
  if (!(error instanceof Error)) return error;
  const { code, message }: ErrorFields = serverErrorIn(error) ?? error;
  const state = stateOf(code, String(message));
  if (state === undefined || state === (error as ErrorFields).code) return error;
  return Object.assign(new Error(String(message), { cause: error }), { code: state, severity: "FATAL" });
}

interface ErrorFields {
  readonly code?: unknown;
  readonly message?: unknown;
}

function stateOf(code: unknown, message: string): unknown {
  // Over a WebSocket, the proxy gives its own errors that code.
  if (code && code !== INTERNAL_ERROR) return code;
  if (NO_CONNECTION.test(message)) return NOT_CONNECTED;
  return message.startsWith("password authentication failed") ? WRONG_PASSWORD : undefined;
}

function serverErrorIn({ message }: Error): ErrorFields | undefined {
  const body = /^Server error \(HTTP status 500\): (\{.*)/s.exec(message)?.[1];
  try {
    return body === undefined ? undefined : JSON.parse(body);
  } catch {
    return undefined;
  }
}
