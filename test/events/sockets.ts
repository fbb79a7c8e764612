import { once } from "node:events";
import { expect, onTestFinished } from "vitest";

export async function openSocketAt(url, token, query = "") {
  const socket = new WebSocket(`${url.replace("http", "ws")}/api/v1/changes/live${query}`, [
    "kindred",
    `bearer.${token}`,
  ]);
  onTestFinished(() => socket.close());
  const messages = [];
  socket.onmessage = ({ data }) => messages.push(data);
  const closed = once(socket, "close").then(
    ([{ code }]) => code,
    () => "refused",
  );
  await Promise.race([once(socket, "message").catch(() => {}), closed]);
  return { socket, messages, closed };
}

/** The `close` event, which has the code, comes only when the object goes to sleep. */
export const untilClosed = ({ socket }) => expect.poll(() => socket.readyState).toBeGreaterThan(WebSocket.OPEN);
