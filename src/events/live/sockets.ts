import type { Credential } from "../../auth/credential.ts";
import { Problem } from "../../model/problem.ts";
import type { View } from "../../repository/access/view.ts";
import type { CallerContext } from "../../repository/context.ts";
import { changes } from "../../repository/read/change-feed.ts";
import { type Listener, removeListener, SECOND_LOOK_MS, saveListener } from "../listeners.ts";
import { type ObjectState, type ServerSocket, workerd } from "../platform.ts";
import { readNews, type Watcher } from "./watchers.ts";

export const MOST_SOCKETS = 500;

const HINT = "changed";
const OPEN = 1;
const TRY_AGAIN = 1013;
const BUSY_PAUSE_MS = 1_000;

export interface SocketsParts {
  readonly listener: Listener;
  readonly state: ObjectState;
  openTenant(): CallerContext;
  viewOf(credential: Credential): View;
  erase(): Promise<void>;
}

/** A tenant's open sockets. Each is sent a hint when the feed has something for its caller, who then reads that itself. */
export class Sockets {
  readonly #parts: SocketsParts;
  #turn: Promise<unknown> = Promise.resolve();

  constructor(parts: SocketsParts) {
    this.#parts = parts;
  }

  /** Joining and leaving both change the listener's row, so they must not overlap. */
  #inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = this.#turn.then(work);
    this.#turn = result.catch(() => {});
    return result;
  }

  #open(): ServerSocket[] {
    return this.#parts.state.getWebSockets().filter(({ readyState }) => readyState === OPEN);
  }

  join(watcher: Watcher): Promise<Response> {
    const { listener, state, openTenant } = this.#parts;
    return this.#inTurn(async () => {
      const others = this.#open().length;
      if (others >= MOST_SOCKETS) {
        const headers = { "Retry-After": "10" };
        throw new Problem("rate_limited", `A tenant may have ${MOST_SOCKETS} sockets open.`, { headers });
      }
      if (others === 0) {
        const tenant = openTenant();
        await tenant.session.write([saveListener(listener, null)]);
        state.storage.kv.put("listener", listener);
        state.storage.kv.put("cursor", (await changes(tenant, { cursor: "now" })).next);
        state.storage.kv.put("secondLook", Date.now() + SECOND_LOOK_MS);
        await state.storage.setAlarm(Date.now() + SECOND_LOOK_MS);
      }
      const { 0: client, 1: server } = new workerd.WebSocketPair();
      state.setWebSocketAutoResponse(new workerd.WebSocketRequestResponsePair("ping", "pong"));
      state.acceptWebSocket(server);
      server.serializeAttachment(watcher);
      // For whatever happened while it had no socket.
      server.send(HINT);
      return new Response(null, { status: 101, webSocket: client } as ResponseInit);
    });
  }

  async wake(): Promise<void> {
    await this.#parts.state.storage.setAlarm(Date.now());
  }

  /** The alarm. Whoever can't be served is closed, and catches up when it comes back. */
  run(): Promise<void> {
    const { listener, state, openTenant, viewOf, erase } = this.#parts;
    return this.#inTurn(async () => {
      const sockets = this.#open();
      try {
        if (sockets.length === 0) return await removeListener(openTenant().session, listener).finally(erase);
        const cursor = state.storage.kv.get<string>("cursor");
        const alike = Map.groupBy(sockets, (socket) => JSON.stringify(socket.deserializeAttachment()));
        const groups = new Map(Array.from(alike, ([watcher, group]) => [JSON.parse(watcher) as Watcher, group]));
        const { next, toTell, refused } = await readNews(openTenant(), viewOf, [...groups.keys()], cursor);
        for (const [watcher, group] of groups) {
          if (refused.has(watcher)) closeAll(group, refused.get(watcher));
          else if (toTell.has(watcher)) for (const socket of group) if (socket.readyState === OPEN) socket.send(HINT);
        }
        state.storage.kv.put("cursor", next);
        const secondLook = state.storage.kv.get<number>("secondLook") ?? 0;
        if (secondLook > Date.now() && (await state.storage.getAlarm()) === null)
          await state.storage.setAlarm(secondLook);
      } catch (error) {
        // Closing them would have every caller come back to a database that is busy already.
        const isBusy = error instanceof Problem && error.status === 429 && sockets.length > 0;
        if (isBusy) await state.storage.setAlarm(Date.now() + BUSY_PAUSE_MS);
        else closeAll(sockets, error);
      }
    });
  }
}

/** A refusal closes with 4000 and its status, such as 4401, and its code as the reason. */
export function closeAll(sockets: readonly ServerSocket[], error: unknown): void {
  const isRefusal = error instanceof Problem && error.status < 500;
  for (const socket of sockets)
    if (socket.readyState === OPEN)
      socket.close(isRefusal ? 4_000 + error.status : TRY_AGAIN, isRefusal ? error.code : "unavailable");
}
