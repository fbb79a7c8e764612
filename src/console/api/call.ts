import type { Send } from "../../client/transport/send.ts";
import { currentCredential, isCurrent, noticeRemoval } from "../state/session.ts";
import { type Credential, transportAs } from "./credential.ts";
import { Failure, failureOf } from "./http.ts";

interface CallOptions {
  readonly method?: string;
  /** JSON as text, which keeps a long number's digits. */
  readonly body?: string;
  /** The version that a write is meant for. */
  readonly version?: number;
}

/** Counts writes, so that what was read before one is not shown after it. */
export let writeCount = 0;

/** Sends requests as this credential and in its tenant, whatever the tab has gone on to. */
export const sendAs =
  (credential: Credential = {}): Send =>
  async (request) => {
    try {
      return await transportAs(credential)(request);
    } catch (error) {
      noticeRemoval(credential, failureOf(error));
      throw error;
    } finally {
      if (request.method !== "GET") writeCount++;
    }
  };

/** Reads as whoever is signed in. An answer that comes after a switch of tenant is dropped. */
export const send: Send = async (request) => {
  const credential = currentCredential();
  const response = await sendAs(credential)(request);
  if (!isCurrent(credential)) throw new Failure({ detail: "The tenant was closed before the answer came." });
  return response;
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
