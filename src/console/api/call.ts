import type { Send } from "../../client/transport/send.ts";
import { signInState } from "../state/session.ts";
import { transportFor } from "./http.ts";

interface CallOptions {
  readonly method?: string;
  /** JSON as text, which keeps a long number's digits. */
  readonly body?: string;
  /** The version that a write is meant for. */
  readonly version?: number;
}

/** Counts writes, so that what was read before one is not shown after it. */
export let writeCount = 0;

/** Sends a request as whoever is signed in. */
export const send: Send = async (request) => {
  try {
    return await transportFor(signInState.value.session?.token ?? "")(request);
  } finally {
    if (request.method !== "GET") writeCount++;
  }
};

export type Call = <Body>(path: string, options?: CallOptions) => Promise<Body>;

export const callThrough =
  (through: Send): Call =>
  async <Body>(path: string, { method = "GET", body, version }: CallOptions = {}) => {
    const content = body === undefined ? undefined : { bytes: body, headers: { "Content-Type": "application/json" } };
    const ifMatch = version === undefined ? undefined : `"${version}"`;
    return (await through({ method, path, content, ifMatch })).body as Body;
  };

/** For reading. A write uses the `call` that `useWrite` gives it. */
export const call = callThrough(send);
