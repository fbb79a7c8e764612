import type { WebSocket } from "ws";
import { connectUpstream, type Upstream } from "./upstream.ts";

interface TunnelOptions {
  readonly upstream: Upstream;
  readonly delayMs: number;
  readonly onRoundTrip: () => void;
}

/** Carries Postgres's own protocol over a WebSocket. When either side closes, so does the other. */
export async function tunnel(webSocket: WebSocket, { upstream, delayMs, onRoundTrip }: TunnelOptions): Promise<void> {
  webSocket.on("error", () => webSocket.terminate());
  webSocket.pause();
  const socket = await connectUpstream(upstream).catch(() => undefined);
  webSocket.resume();
  if (socket === undefined) return webSocket.close(1011, "Couldn't connect to compute node");
  if (webSocket.readyState !== webSocket.OPEN) return void socket.destroy();

  // Timers of one length fire in order, so messages sent together share one delay and keep their order.
  const afterDelay = (send: () => void): void => void (delayMs > 0 ? setTimeout(send, delayMs) : send());
  // A round trip counts when it is answered. The client's Terminate never is.
  let isAwaited = false;
  webSocket.on("message", (message: Buffer) => {
    isAwaited = true;
    afterDelay(() => socket.write(message));
  });
  webSocket.on("close", () => afterDelay(() => socket.destroySoon()));
  socket.on("data", (chunk) => {
    if (isAwaited) onRoundTrip();
    isAwaited = false;
    webSocket.send(chunk);
  });
  socket.on("error", () => webSocket.terminate());
  socket.on("close", () => webSocket.close(1000));
}
