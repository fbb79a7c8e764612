import {
  answersForEarlierAttempts,
  isRetryable,
  mayHaveBeenWritten,
  pause,
  randomKey,
  type Send,
} from "../../client/transport/send.ts";
import { currentCredential, signInState } from "../state/session.ts";
import { sendAs } from "./call.ts";
import { identityOf } from "./credential.ts";
import { Failure, failureOf } from "./http.ts";

const PAUSE_MS = 1_500;
const UNKNOWN = "It is not known whether this was saved.";

/** The keys of the writes whose outcome was never learned. Sending the same write again then can't double it. */
const unsettled = new Map<string, string>();

/**
 * Gives a write's true outcome. After a lost answer it sends the write again with the same `Idempotency-Key`, until the
 * API answers: with what it did the first time, or by doing it now.
 */
export function untilAnswered(onLost: () => void): Send {
  const credential = currentCredential();
  const send = sendAs(credential);
  // A person who switches to another tenant is still signed in, so the write goes on in its own.
  const isSignedIn = (): boolean =>
    identityOf({ ...(currentCredential() ?? signInState.value.offered), tenant: credential?.tenant }) ===
    identityOf(credential);
  return async (request) => {
    const { method, path, content, ifMatch } = request;
    if (method === "GET") return send(request);
    const identity = JSON.stringify([
      identityOf(credential),
      method,
      path,
      content?.bytes,
      ifMatch,
      request.idempotencyKey,
    ]);
    const idempotencyKey = request.idempotencyKey ?? unsettled.get(identity) ?? randomKey();
    let wasLost = unsettled.delete(identity);
    for (;;) {
      try {
        return await send({ ...request, idempotencyKey });
      } catch (error) {
        const { cause, status, message } = failureOf(error);
        const isLost = mayHaveBeenWritten(cause);
        wasLost ||= isLost;
        if (!wasLost || answersForEarlierAttempts(cause)) throw error;
        const canLearnMore = isLost || isRetryable(cause);
        if (canLearnMore) {
          onLost();
          await pause(PAUSE_MS, undefined);
        }
        if (canLearnMore && isSignedIn()) continue;
        unsettled.set(identity, idempotencyKey);
        throw new Failure({ status, detail: `${UNKNOWN} ${message}` });
      }
    }
  };
}
