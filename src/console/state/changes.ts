import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { createClient } from "../../client/index.ts";
import { ROOT } from "../api/http.ts";
import { signInState } from "./session.ts";

export interface Change {
  readonly id: string;
}

/** A screen reads again at most this often, however fast others write. */
const PAUSE_MS = 400;

const listeners = new Set<(change: Change) => void>();
let following: AbortController | undefined;

async function follow(token: string, signal: AbortSignal): Promise<void> {
  for await (const change of createClient({ url: ROOT, token }).changes.live({ signal }))
    for (const listener of listeners) listener(change);
}

signInState.subscribe(() => {
  following?.abort();
  const { session } = signInState.value;
  if (!session?.hasEvents) return;
  following = new AbortController();
  // What ends it, such as a revoked key, is told by the next thing that a screen asks.
  follow(session.token, following.signal).catch(() => {});
});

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
    const listener = (change: Change): void => {
      if (timer !== undefined || !latest.current(change)) return;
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
