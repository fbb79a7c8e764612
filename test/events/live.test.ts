import { setTimeout as sleep } from "node:timers/promises";
import { createClient } from "kindred-api/client";
import { beforeEach, describe, expect, onTestFinished, test, vi } from "vitest";
import * as transport from "../../src/client/transport/send.ts";
import { queryOnce } from "../../src/local/postgres/query.ts";
import { decodeId } from "../../src/model/storage/id.ts";
import { useIssuer } from "../auth/issuer.ts";
import { clientOf, newKey, newTenant, operatorOf } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { objectOf, occupyReads } from "./receiver.ts";
import { openSocketAt, untilClosed } from "./sockets.ts";

const stack = useStack("herald");
const issuer = useIssuer();
let acme;
beforeEach(async () => {
  acme = await newTenant(stack, "acme");
});

const write = (subject, writer = acme) => writer.create("/post/letters", { subject });

const openSocket = (token, query = "", { url } = stack) => openSocketAt(url, token, query);

/** Loops over live changes until the test ends. It gives what has come so far, and notes each socket that is opened. */
function follow(token, options, { url } = stack) {
  const [entries, sockets, stop] = [[], [], new AbortController()];
  vi.stubGlobal(
    "WebSocket",
    class extends WebSocket {
      constructor(...given) {
        super(...given);
        sockets.push(this);
      }
    },
  );
  const live = createClient({ url, token }).changes.live({ ...options, signal: stop.signal });
  const ended = (async () => {
    for await (const entry of live) entries.push(entry);
  })().catch((error) => error);
  onTestFinished(() => {
    stop.abort();
    vi.unstubAllGlobals();
  });
  const connected = (count = 1) => expect.poll(() => sockets[count - 1]?.readyState).toBe(WebSocket.OPEN);
  return { live, entries, sockets, ended, stop, connected, ids: () => entries.map(({ id }) => id) };
}

describe("the feed", () => {
  test("starts from now, and keeps to the kinds that are asked for", async () => {
    await write("Before");
    const { data, next: cursor } = await acme.read("/changes", { cursor: "now" });
    const { id, enclosures } = await acme.create("/post/letters", { subject: "After", enclosures: [{}] });
    const diary = await acme.create("/post/diaries", {});
    const idsOf = async (query) => (await acme.list("/changes", { cursor, ...query })).map((entry) => entry.id);
    expect([data, await idsOf({})]).toEqual([[], [id, enclosures[0].id, diary.id]]);
    expect(await idsOf({ kinds: "diary,post.letter" })).toEqual([id, diary.id]);
  });

  test("names an unknown kind, and one that the caller may not follow", async () => {
    const reader = await newKey(stack, acme, ["post.letters:read"]);
    expect((await reader.get("/changes?kinds=leter")).body).toMatchObject({
      status: 400,
      detail: expect.stringContaining('"letter"'),
    });
    for (const path of ["/changes", "/changes/live"])
      expect((await reader.get(`${path}?kinds=diary`)).status).toBe(403);
  });
});

describe("a socket", () => {
  test("is sent a hint only for what its caller's feed has", async () => {
    const writer = await newKey(stack, acme, undefined, { role: "writer" });
    const [all, own, diaries] = [
      await openSocket(acme.key),
      await openSocket(writer.key),
      await openSocket(acme.key, "?kinds=diary"),
    ];
    const theirs = await openSocket((await newTenant(stack, "globex")).key);
    const counts = () => [all, own, diaries, theirs].map(({ messages }) => messages.length);
    await write("The owner's");
    await expect.poll(counts).toEqual([2, 1, 1, 1]);
    await write("The writer's", writer);
    await expect.poll(counts).toEqual([3, 2, 1, 1]);
    all.socket.send("ping");
    await expect.poll(() => all.messages).toEqual(["changed", "changed", "changed", "pong"]);
  });

  test("of a revoked key is closed with no further hint, and so are a suspended tenant's", async () => {
    const key = await newKey(stack, acme, ["*"]);
    const [revoked, other] = [await openSocket(key.key), await openSocket(acme.key)];
    await operatorOf(stack).delete(`/tenants/${acme.id}/keys/${key.actor}`);
    await write("Hello");
    expect([await revoked.closed, revoked.messages]).toEqual([4401, ["changed"]]);
    expect((await openSocket(key.key)).messages).toEqual([]);
    await operatorOf(stack).patch(`/tenants/${acme.id}`, { suspended: true });
    expect(await other.closed).toBe(4403);
  });

  test("among 200 callers' costs a write three transactions, and is told only of its own feed", async () => {
    const writers = [];
    while (writers.length < 200) writers.push(await newKey(stack, acme, undefined, { role: "writer" }));
    const sockets = [];
    for (const { key } of [acme, ...writers]) sockets.push(await openSocket(key));
    const object = objectOf(stack, acme, "live");
    await expect.poll(object.rows).toMatchObject({ alarm: null });
    await operatorOf(stack).delete(`/tenants/${acme.id}/keys/${writers[7].actor}`);
    await object.run();
    await untilClosed(sockets[8]);
    await operatorOf(stack).delete(`/tenants/${acme.id}/keys/${writers[9].actor}`);

    const before = stack.gateway.roundTrips;
    await write("Mine", writers[150]);
    await untilClosed(sockets[10]);
    const told = () => sockets.flatMap(({ messages }, at) => (messages.length > 1 ? at : []));
    await expect.poll(told).toEqual([0, 151]);
    // One is the write itself.
    expect(stack.gateway.roundTrips - before).toBe(1 + 3);
    expect(sockets.filter(({ socket }) => socket.readyState === WebSocket.OPEN)).toHaveLength(199);
  });

  test("is told of its caller's one change among more than a page of others", async () => {
    const [writer, idle] = [
      await newKey(stack, acme, undefined, { role: "writer" }),
      await newKey(stack, acme, undefined, { role: "writer" }),
    ];
    const [own, other] = [await openSocket(writer.key), await openSocket(idle.key)];
    const object = objectOf(stack, acme, "live");
    await expect.poll(object.rows).toMatchObject({ alarm: null });
    // SQL wakes nobody, so the object finds all of it at once.
    await queryOnce(
      stack.ownerUrl,
      `insert into letters (tenant_id, id, subject) select $1, id, 'Theirs ' || id from generate_series(1, 600) as id`,
      [decodeId("ten", acme.id)],
    );
    await write("Mine", writer);
    await object.run();
    await expect.poll(() => own.messages).toHaveLength(2);
    expect(other.messages).toHaveLength(1);
  });

  test("is closed when its key expires, and when its organisation leaves the tenant", async () => {
    const key = await newKey(stack, acme, ["*"]);
    const [expired, other] = [await openSocket(key.key), await openSocket(acme.key)];
    await queryOnce(stack.ownerUrl, "update kindred.api_keys set expires_at = now() where id = $1", [
      decodeId("key", key.actor),
    ]);
    await write("Hello");
    await untilClosed(expired);
    expect(expired.messages).toEqual(["changed"]);
    await expect.poll(() => other.messages).toHaveLength(2);

    const worker = await stack.startWorker(issuer.settings);
    await operatorOf(stack).patch(`/tenants/${acme.id}`, { organizationId: "org_acme" });
    const member = await openSocket(await issuer.sign({ organization: "org_acme" }), "", worker);
    await objectOf(worker, acme, "live").run();
    expect(member.socket.readyState).toBe(WebSocket.OPEN);
    await operatorOf(stack).patch(`/tenants/${acme.id}`, { organizationId: null });
    await objectOf(worker, acme, "live").run();
    await untilClosed(member);
  });

  test("stays open while its tenant is too busy to be read, and is told afterwards", async () => {
    const { socket, messages } = await openSocket(acme.key);
    const release = await occupyReads(stack, acme);
    await write("Hello");
    // This waits for its turn behind the alarm, and is then refused too.
    await objectOf(stack, acme, "live").run();
    expect([socket.readyState, messages]).toEqual([WebSocket.OPEN, ["changed"]]);
    await release();
    await expect.poll(() => messages).toHaveLength(2);
  });

  test("outlives its object's memory, and is closed when the tenant is erased", async () => {
    const [{ messages, closed }, globex] = [await openSocket(acme.key), await newTenant(stack, "globex")];
    const erased = await openSocket(globex.key);
    // An object that has been idle for ten seconds hibernates.
    await sleep(16_000);
    await write("Hello");
    await operatorOf(stack).delete(`/tenants/${globex.id}`);
    await expect.poll(() => messages).toHaveLength(2);
    expect(await Promise.race([closed, erased.closed])).toBe(4401);
  });

  test("of a JWT ends with it", async () => {
    const worker = await stack.startWorker(issuer.settings);
    const { messages, closed } = await openSocket(await issuer.sign({ tenant: acme.id }), "", worker);
    await clientOf(worker.url).post("/clock/4000");
    await objectOf(worker, acme, "live").tick();
    expect([await closed, messages]).toEqual([4401, ["changed"]]);
  });

  test("that has closed leaves nothing behind after the next write", async () => {
    const { socket, closed } = await openSocket(acme.key);
    socket.close();
    await closed;
    await write("Hello");
    await expect.poll(objectOf(stack, acme, "live").stored).toEqual({ values: {}, deliveries: [], alarm: null });
  });
});

describe("the client's loop", () => {
  test("gives each change from when it began, and puts no credential in a URL", async () => {
    await write("Before");
    const { ids, sockets, connected, stop, ended } = follow(acme.key, { kinds: ["letter"] });
    await connected();
    await acme.create("/post/diaries", {});
    const letters = await acme.create(
      "/post/letters",
      Array.from({ length: 600 }, (_, at) => ({ subject: `L${at}` })),
    );
    await expect.poll(ids).toEqual(letters.map(({ id }) => id));
    expect(sockets.map(({ url }) => new URL(url).search)).toEqual(["?kinds=letter"]);
    stop.abort();
    expect(await ended).toBeUndefined();
    await expect.poll(() => sockets[0].readyState).toBe(WebSocket.CLOSED);
  });

  test("connects again after a lost socket and an outage, and misses nothing", async () => {
    const { ids, sockets, connected } = follow(acme.key);
    await connected();
    const first = await write("First");
    await expect.poll(ids).toEqual([first.id]);
    sockets[0].close();
    const second = await write("While away");
    stack.gateway.refuse("wake-failure", 20);
    await connected(2);
    const third = await write("Third");
    await expect.poll(ids).toEqual([first.id, second.id, third.id]);
  });

  test("connects again with no pause each time that its JWT has expired before a write", async () => {
    const worker = await stack.startWorker(issuer.settings);
    const owner = clientOf(`${worker.url}/api/v1`, acme.key);
    let skipped = 0;
    const token = () => issuer.sign({ tenant: acme.id, exp: Math.floor(Date.now() / 1_000) + skipped + 60 });
    const { ids, connected } = follow(token, {}, worker);
    const pause = vi.spyOn(transport, "pause");
    onTestFinished(() => pause.mockRestore());
    const written = [];
    for (let round = 1; round <= 8; round++) {
      await connected(round);
      skipped += 100;
      await clientOf(worker.url).post("/clock/100");
      written.push((await write(`Rare ${round}`, owner)).id);
      await objectOf(worker, acme, "live").run();
      await expect.poll(ids).toEqual(written);
    }
    expect(pause).not.toHaveBeenCalled();
  });

  test("goes on from a cursor that an earlier loop had reached", async () => {
    const earlier = follow(acme.key);
    await earlier.connected();
    await write("Seen");
    await expect.poll(earlier.ids).toHaveLength(1);
    earlier.stop.abort();
    await earlier.ended;
    const { id } = await write("Missed");
    await expect.poll(follow(acme.key, { cursor: earlier.live.cursor }).ids).toEqual([id]);
  });

  test("ends with the problem once its key is revoked", async () => {
    const key = await newKey(stack, acme, ["*"]);
    const { entries, connected, ended } = follow(key.key);
    await connected();
    await operatorOf(stack).delete(`/tenants/${acme.id}/keys/${key.actor}`);
    await write("Hello");
    expect([(await ended).code, entries]).toEqual(["unauthenticated", []]);
  });
});
