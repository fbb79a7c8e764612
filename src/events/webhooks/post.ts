import type { Outcome } from "../outbox/retries.ts";
import { sign } from "./signature.ts";

const TIME_LIMIT_MS = 15_000;
const UNAVAILABLE = [429, 502, 503, 504];

/** One attempt. Only the status and `Retry-After` are read, so a receiver can't make an object hold or show anything. */
export async function post(url: string, secrets: readonly string[], id: string, body: string): Promise<Outcome> {
  const timestamp = String(Math.floor(Date.now() / 1_000));
  const headers = {
    "content-type": "application/json",
    "user-agent": "Kindred-Webhooks",
    "webhook-id": id,
    "webhook-timestamp": timestamp,
    "webhook-signature": await sign(secrets, id, timestamp, body),
  };
  const timeout = new AbortController();
  const timer = setTimeout(() => timeout.abort(), TIME_LIMIT_MS);
  try {
    const response = await fetch(url, { method: "POST", headers, body, redirect: "manual", signal: timeout.signal });
    await response.body?.cancel().catch(() => {});
    const { ok, status } = response;
    // Cloudflare answers with 520 to 530 for a host that it can't reach.
    const isUnavailable = UNAVAILABLE.includes(status) || status >= 520;
    return { isDelivered: ok, status, isUnavailable, retryAfterMs: waitIn(response.headers.get("Retry-After")) };
  } catch {
    const error = timeout.signal.aborted ? "No answer came in 15 seconds." : "The connection failed.";
    return { isDelivered: false, error, isUnavailable: true };
  } finally {
    clearTimeout(timer);
  }
}

/** The header holds seconds or a date. */
function waitIn(header: string | null): number | undefined {
  const wait = /^\d+$/.test(header ?? "") ? Number(header) * 1_000 : Date.parse(header ?? "") - Date.now();
  return wait > 0 ? wait : undefined;
}
