import {
  answersForEarlierAttempts,
  isRetryable,
  mayHaveBeenWritten,
  pause,
  randomKey,
  type Send,
} from "../../client/transport/send.ts";
import { signInState } from "../state/session.ts";
import { send } from "./call.ts";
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
  const token = signInState.value.session?.token;
  return async (request) => {
    const { method, path, content, ifMatch } = request;
    if (method === "GET") return send(request);
    const identity = JSON.stringify([token, method, path, content?.bytes, ifMatch, request.idempotencyKey]);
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
        if (canLearnMore && signInState.value.session?.token === token) continue;
        unsettled.set(identity, idempotencyKey);
        throw new Failure({ status, detail: `${UNKNOWN} ${message}` });
      }
    }
  };
}
