import { setTimeout as sleep } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import { startReceiver } from "../../events/receiver.ts";
import { KINDS } from "../model/kinds.ts";
import { presentHistory } from "../model/present.ts";
import { requireSame } from "./compare.ts";

const OWNER = { caller: "owner", version: "v1" };
const PATIENCE_MS = 60_000;

/** An entity's history, with its parent, and for a link the other end that it had at each version. */
function eventsOf(row) {
  // A single kind was created before the webhook.
  if (KINDS[row.kind].isSingle) return presentHistory(OWNER, row).slice(1);
  return presentHistory(OWNER, row).map((entry, at) => ({
    ...entry,
    ...(row.parentId && { parentId: row.parentId }),
    ...(KINDS[row.kind].isLink && { labelId: row.history[at].row.labelId }),
  }));
}

/** Gives the tenant a webhook. The result checks that it was sent the history of every entity that the model ends with. */
export async function watchByWebhook(tenant) {
  const receiver = await startReceiver();
  const { body } = await tenant.send(OWNER, {
    method: "POST",
    path: "/webhooks",
    body: { url: receiver.url, events: ["*"] },
  });
  return async (world) => {
    const expected = Object.fromEntries([...world.values()].map((row) => [row.id, eventsOf(row)]));
    const sent = () => {
      const events = tenant.normalize(receiver.received.map(({ data }) => data));
      const entriesOf = (name) =>
        events.filter(({ id }) => id === name).map(({ kind: _kind, id: _id, ...entry }) => entry);
      return Object.fromEntries(Object.keys(expected).map((name) => [name, entriesOf(name)]));
    };
    for (const end = Date.now() + PATIENCE_MS; Date.now() < end && !isDeepStrictEqual(sent(), expected); )
      await sleep(50);
    await tenant.send(OWNER, { method: "DELETE", path: `/webhooks/${body.id}` });
    receiver.stop();
    requireSame("the webhook's events differ in", expected, sent());
  };
}
