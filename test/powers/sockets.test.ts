import { beforeEach, expect, test } from "vitest";
import { queryOnce } from "../../src/local/postgres/query.ts";
import { openSocketAt, untilClosed } from "../events/sockets.ts";
import { useCrew } from "../people/crew.ts";
import { clientOf } from "../support/client.ts";
import { useStack } from "../support/stack.ts";

const stack = useStack("bazaar");
const { workers, newOwner, join } = useCrew(stack);
let ann, witness;
beforeEach(async () => {
  ann = await newOwner();
  witness = await open(ann);
});

const open = ({ token }, query) => openSocketAt(workers[0].url, token, query);

/** All sockets are judged together, and the owner's hears of every write. A ping then comes after any hint. */
async function hintsAfter(write, { socket, messages }) {
  const [told, before] = [witness.messages.length, messages.length];
  expect((await write()).status).toBeLessThan(300);
  await expect.poll(() => witness.messages.length).toBeGreaterThan(told);
  socket.send("ping");
  await expect.poll(() => messages.slice(before).includes("pong") || socket.readyState !== WebSocket.OPEN).toBe(true);
  return messages.slice(before).filter((message) => message === "changed").length;
}

const create =
  (kind, body = {}) =>
  () =>
    ann.post(`/market/${kind}`, body);

test("a socket with several roles hears of each role's rows, and of no others", async () => {
  const bob = await join(ann, ["reader", "seller", "diarist"]);
  const socket = await open(bob);
  const hints = [];
  for (const write of [
    create("buyers"),
    create("deals"),
    () => bob.post("/market/diaries", {}),
    create("deals", { desk: "back", lots: [{}] }),
    create("diaries"),
  ])
    hints.push(await hintsAfter(write, socket));
  expect(hints).toEqual([1, 1, 1, 0, 0]);
});

test("a member's open socket has the roles that the member has now", async () => {
  const bob = await join(ann, ["reader"]);
  const [socket, ofBuyers] = [await open(bob), await open(bob, "?kinds=buyer")];
  const hints = async () => [await hintsAfter(create("buyers"), socket), await hintsAfter(create("deals"), socket)];
  expect(await hints()).toEqual([1, 0]);
  await hintsAfter(() => ann.patch(bob.path, { roles: ["reader", "seller"] }), socket);
  expect(await hints()).toEqual([1, 1]);
  await hintsAfter(() => ann.patch(bob.path, { roles: ["seller"] }), socket);
  await untilClosed(ofBuyers);
  expect(await hints()).toEqual([0, 1]);
  expect(ofBuyers.messages).toHaveLength(3);
});

test.each([
  ["is removed", (bob) => ann.delete(bob.path)],
  ["leaves", (bob) => bob.delete("/me/membership")],
  ["loses every role", (bob) => ann.patch(bob.path, { roles: [] })],
])("the socket of a member who %s is closed with no further hint", async (_how, end) => {
  const bob = await join(ann, ["owner"]);
  const socket = await open(bob);
  await hintsAfter(create("buyers"), socket);
  const told = socket.messages.length;
  await end(bob);
  await untilClosed(socket);
  expect([socket.messages.length, (await open(bob)).messages]).toEqual([told, []]);
});

test.each([
  ["is revoked", (path) => ann.delete(path)],
  [
    "expires",
    () => queryOnce(stack.ownerUrl, "update kindred.api_keys set expires_at = now() where sharer is not null"),
  ],
])("a share has no socket, before or after it %s", async (_how, end) => {
  const shares = `/market/deals/${(await ann.create("/market/deals", {})).id}/shares`;
  const share = await ann.create(shares, {});
  const attempt = async () => [
    (await open(share)).messages,
    (await clientOf(`${workers[0].url}/api/v1`, share.token).get("/changes/live")).status,
  ];
  expect(await attempt()).toEqual([[], 403]);
  await end(`${shares}/${share.id}`);
  expect(await attempt()).toEqual([[], 401]);
});
