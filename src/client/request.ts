import { type Members, toQuery } from "./transport/encode.ts";
import { type Abortable, type Content, repeatedOnlyIfSafe, type Send } from "./transport/send.ts";

interface RequestOptions extends Abortable {
  /** Added to the path's query string. An array is joined by commas, and an undefined or null value is left out. */
  readonly query?: Members;
  /** Text, bytes, a `Blob`, `FormData` or `URLSearchParams` is sent as it is. Any other value is sent as JSON. */
  readonly body?: unknown;
  readonly headers?: Readonly<Record<string, string>>;
  /** A write is repeated after a temporary failure only if it has a key. Give one only to a route that honours it. */
  readonly idempotencyKey?: string;
}

export interface RawRequests {
  /**
   * Sends a request to any path below the client's `url`, such as a route of your own, with the client's credential.
   * It gives the response of a success, and throws a `ProblemError` for any other.
   *
   * @example
   * const report = await client.request("GET", "/reports/daily", { query: { day: "2026-01-31" } });
   */
  request(method: string, path: string, options?: RequestOptions): Promise<Response>;
}

/** `send` takes paths below the client's `url`. */
export function rawRequests(send: Send): RawRequests {
  return {
    async request(method, path, { query, body, headers = {}, ...options } = {}) {
      // Joined to the client's URL, any other text could name another host, which would be sent the credential.
      if (!/^\/(?![\s/\\])/.test(path)) throw new TypeError(`The path must start with one "/", as in "/reports".`);
      const parameters = toQuery({}, query);
      const request = {
        ...options,
        ...(isBytes(body) ? { content: { bytes: body } } : { body }),
        method: method.toUpperCase(),
        path: path + (path.includes("?") ? parameters.replace("?", "&") : parameters),
        headers: Object.fromEntries(Object.entries(headers).map(([name, value]) => [capitalized(name), value])),
        isRaw: true,
      };
      return (await send(repeatedOnlyIfSafe(request))).body as Response;
    },
  };
}

const isBytes = (body: unknown): body is Content["bytes"] =>
  typeof body === "string" ||
  ArrayBuffer.isView(body) ||
  [ArrayBuffer, Blob, FormData, URLSearchParams, ReadableStream].some((type) => body instanceof type);

/** The transport spells its headers so. Spelled another way, the caller's would be joined to them, and not replace them. */
const capitalized = (name: string): string => name.toLowerCase().replace(/\b\w/g, (first) => first.toUpperCase());
