import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { createClient } from "../../client/index.ts";
import { call } from "../api/call.ts";
import { bearerOf } from "../api/credential.ts";
import { failureOf, ROOT } from "../api/http.ts";
import type { Session } from "./session.ts";
import { useLoad } from "./use-load.ts";

export interface Change {
  readonly id: string;
}

/** A screen reads again at most this often, however fast others write. */
const PAUSE_MS = 400;
const RESTART_MS = 1_000;

/** Each is called with no change when some may have been missed. */
const listeners = new Set<(change?: Change) => void>();

function tell(change?: Change): void {
  for (const listener of listeners) listener(change);
}

/**
 * Follows the tenant's changes. The client mends a lost connection itself, but stops at a refusal, as of a suspended
 * tenant. The cause is then read like anything else, so it is shown, and following goes on once it has passed.
 */
export function useLiveChanges({ credential, outline, hasEvents }: Session): void {
  const [stops, setStops] = useState(0);
  const findStart = async (): Promise<{ cursor?: string }> => {
    if (stops === 0) return {};
    await call(`${outline?.base}/changes/live`);
    return { cursor: (await call<{ next: string }>(`${outline?.base}/changes?cursor=now`)).next };
  };
  const start = useLoad("live changes", findStart, stops).value;
  useLayoutEffect(() => {
    if (!hasEvents || !start) return undefined;
    const following = new AbortController();
    const follow = async (): Promise<void> => {
      if (start.cursor) tell();
      // The client stops at a refusal only if it is given its own kind of error.
      const token = (): Promise<string> =>
        bearerOf(credential).catch((error) => Promise.reject(failureOf(error).cause));
      const { changes } = createClient({ url: ROOT, token, tenant: credential.tenant?.id });
      for await (const change of changes.live({ ...start, signal: following.signal })) tell(change);
    };
    follow().catch(() => setTimeout(() => setStops((before) => before + 1), RESTART_MS));
    return () => following.abort();
  }, [start]);
}

/** Whether the change is to an entity of the kind with this prefix. */
export const isOfKind = ({ id }: Change, { prefix }: { readonly prefix: string }): boolean =>
  id.startsWith(`${prefix}_`);

/** A number that rises soon after each change that matters, the user's own too. Without events it stays 0. */
export function useChanges(matters: (change: Change) => boolean): number {
  const [count, setCount] = useState(0);
  const latest = useRef(matters);
  latest.current = matters;
  useLayoutEffect(() => {
    let timer: number | undefined;
    const listener = (change?: Change): void => {
      if (timer !== undefined || (change && !latest.current(change))) return;
      timer = setTimeout(() => {
        timer = undefined;
        setCount((before) => before + 1);
      }, PAUSE_MS);
    };
    listeners.add(listener);
    return () => {
      listeners.delete(listener);
      clearTimeout(timer);
    };
  }, []);
  return count;
}
