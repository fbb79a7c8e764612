export interface RecordedRequest {
  /** The name of a key in keys.json. `/admin` takes the operator's token instead. */
  readonly as: string;
  readonly method: string;
  readonly path: string;
  readonly headers?: Record<string, string>;
  readonly body?: unknown;
}

/** One line of answers.ndjson. */
export interface Exchange {
  readonly stage: "read" | "replay" | "write";
  /** It needs what a tenant's file leaves out: another tenant, a feed cursor or an idempotency key. */
  readonly databaseOnly?: boolean;
  readonly request: RecordedRequest;
  readonly response: { readonly status: number; readonly headers: object; readonly body?: unknown };
  /** Text that the response must not hold. Any other addition is allowed. */
  readonly lacks?: string;
}

export interface Deployment {
  readonly url: string;
  readonly adminToken: string;
  readonly keys: Record<string, string>;
}

export const parseLines = (text: string) => text.split("\n").flatMap((line) => (line ? [JSON.parse(line)] : []));

export async function perform({ url, adminToken, keys }: Deployment, request: RecordedRequest) {
  const { as, method, path, headers, body } = request;
  const token = path.startsWith("/admin/") ? adminToken : keys[as];
  const response = await fetch(`${url}${path}`, {
    method,
    body: typeof body === "object" ? JSON.stringify(body) : (body as string | undefined),
    headers: {
      ...(token && { authorization: `Bearer ${token}` }),
      ...(body !== undefined && { "content-type": "application/json" }),
      ...headers,
    },
    signal: AbortSignal.timeout(40_000),
  });
  const text = await response.text();
  const type = response.headers.get("content-type")?.split(";")[0] ?? "";
  // Of a tag, only the version is promised.
  const etag = response.headers.get("etag")?.replace(/-[^"]*/, "");
  return {
    status: response.status,
    headers: { ...Object.fromEntries(response.headers), "content-type": type, etag },
    body: type.endsWith("ndjson") ? parseLines(text) : type.endsWith("json") ? JSON.parse(text) : text,
    text,
  };
}

/** What differs from one run to the next. A recorded answer has `<name>` in its place. */
export const PLACEHOLDERS = {
  id: /(?<=\b[a-z0-9]{2,8}_)[0-9A-Z]{13}\b/g,
  instant: /\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d+Z/g,
  text: /.+/g,
};

/**
 * `actual`, less the members that `recorded` doesn't have, and with its placeholders where they fit. So the two are
 * equal if nothing was lost or changed, and a failure's diff shows only what was.
 */
export function narrow(actual, recorded) {
  if (typeof recorded === "string" && typeof actual === "string") {
    const pattern = RegExp.escape(recorded).replace(
      /\\x3c(id|instant|text)\\x3e/g,
      (_, name) => PLACEHOLDERS[name].source,
    );
    return new RegExp(`^${pattern}$`, "s").test(actual) ? recorded : actual;
  }
  if (!(actual instanceof Object && recorded instanceof Object)) return actual;
  if (Array.isArray(actual)) return actual.map((member, at) => narrow(member, recorded[at]));
  if (Array.isArray(recorded)) return actual;
  return Object.fromEntries(Object.keys(recorded).map((name) => [name, narrow(actual[name], recorded[name])]));
}
