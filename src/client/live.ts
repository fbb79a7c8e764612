import type { Feed, FeedEntry } from "../repository/read/change-feed.ts";
import { get } from "./reads.ts";
import { toQuery } from "./transport/encode.ts";
import { ProblemError } from "./transport/problem-error.ts";
import {
  type Abortable,
  baseOf,
  type ClientOptions,
  isRetryable,
  pause,
  type Send,
  tokenOf,
} from "./transport/send.ts";

const PAGE_SIZE = 500;
const PING_MS = 30_000;
const LONGEST_PAUSE_MS = 30_000;
/** A socket that stayed open this long was a success, even if nothing was written meanwhile. */
const STEADY_MS = 10_000;
const CLOSING_CHECK_MS = 200;

export interface LiveOptions<Kind = string> extends Abortable {
  readonly kinds?: readonly Kind[];
  /** Where to go on from. Unless given, from when the loop begins. */
  readonly cursor?: string | undefined;
}

/** A loop over it ends only when it is left or aborted, or with a problem that waiting won't mend. */
export interface LiveChanges extends AsyncIterable<FeedEntry> {
  /** Store it to go on later. It moves when a page has been given whole, so a few entries may come twice. */
  readonly cursor: string | undefined;
}

/** A socket, as a source of reasons to read the feed. */
interface Hints {
  /** Waits for a hint that came after the last call. False once the socket has closed. */
  next(): Promise<boolean>;
  close(): void;
  /** The server chose to close the socket, as it does when a token has expired. A lost connection is not that. */
  wasDismissed(): boolean;
}

function openHints(url: string, token: string, tenant: string | undefined, signal: AbortSignal | undefined): Hints {
  // A browser can set no header on a socket, and a URL would be logged.
  const socket = new WebSocket(url, ["kindred", `bearer.${token}`, ...(tenant ? [`tenant.${tenant}`] : [])]);
  let [hasHint, isClosed, isHeard, wasDismissed] = [false, false, true, false];
  let notify = (): void => {};
  const close = (): void => {
    if (isClosed) return;
    isClosed = true;
    clearInterval(timer);
    clearInterval(closingCheck);
    signal?.removeEventListener("abort", close);
    socket.close();
    notify();
  };
  // A connection that a network has dropped may never say so.
  const timer = setInterval(() => {
    if (isHeard && socket.readyState === socket.OPEN) socket.send("ping");
    else close();
    isHeard = false;
  }, PING_MS);
  // When a Durable Object closes a socket, the `close` event may not come until the object goes to sleep.
  const closingCheck = setInterval(() => {
    wasDismissed = socket.readyState === socket.CLOSING;
    if (wasDismissed) close();
  }, CLOSING_CHECK_MS);
  signal?.addEventListener("abort", close);
  socket.onclose = ({ code }) => {
    wasDismissed ||= code >= 4_000;
    close();
  };
  socket.onerror = close;
  socket.onmessage = ({ data }) => {
    isHeard = true;
    hasHint ||= data === "changed";
    if (hasHint) notify();
  };
  const next = async (): Promise<boolean> => {
    if (!hasHint && !isClosed)
      await new Promise<void>((resume) => {
        notify = resume;
      });
    hasHint = false;
    return !isClosed;
  };
  return { next, close, wasDismissed: () => wasDismissed };
}

export function liveChanges(
  send: Send,
  client: ClientOptions,
  { kinds, cursor, signal }: LiveOptions = {},
): LiveChanges {
  const path = `/changes/live${toQuery({ kinds })}`;
  const url = new URL(`${baseOf(client)}${path}`, (globalThis as { location?: { href: string } }).location?.href);
  const live = { cursor, [Symbol.asyncIterator]: follow };

  async function* catchUp(): AsyncGenerator<FeedEntry> {
    for (let isFull = true; isFull; ) {
      const { data, next } = (await get(send, "/changes", {
        kinds,
        cursor: live.cursor ?? "now",
        limit: PAGE_SIZE,
        signal,
      })) as Feed;
      yield* data;
      live.cursor = next;
      isFull = data.length === PAGE_SIZE;
    }
  }

  async function* follow(): AsyncGenerator<FeedEntry> {
    if (typeof WebSocket === "undefined") throw new TypeError("Live changes need a global WebSocket, as in Node 22.");
    for (let failures = 0; !signal?.aborted; failures++) {
      let hints: Hints | undefined;
      try {
        yield* catchUp();
        // This is refused for the same reasons as a socket, and says which.
        await send({ method: "GET", path, signal });
        const token = await tokenOf(client);
        hints = openHints(url.href.replace(/^http/, "ws"), token, client.tenant, signal);
        const openedAt = Date.now();
        let hinted = 0;
        for (; !signal?.aborted && (await hints.next()); hinted++) {
          yield* catchUp();
          if (hinted > 0) failures = 0;
        }
        // An expired token is found out by a write, and a new token is all that is needed to read that write.
        const isRenewed = hints.wasDismissed() && (await tokenOf(client)) !== token;
        if (isRenewed || (hinted > 0 && Date.now() - openedAt >= STEADY_MS)) failures = 0;
        if (isRenewed) continue;
      } catch (error) {
        const isLasting = error instanceof ProblemError && !isRetryable(error) && error.status !== 503;
        if (!signal?.aborted && (isLasting || (error as ProblemError).code === "misconfigured")) throw error;
      } finally {
        hints?.close();
      }
      // Random, since a deployment drops every socket at once.
      const longest = Math.min(500 * 2 ** failures, LONGEST_PAUSE_MS);
      if (!signal?.aborted) await pause((longest * (1 + Math.random())) / 2, signal).catch(() => {});
    }
  }
  return live;
}
