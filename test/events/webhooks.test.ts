import { createClient } from "kindred-api/client";
import { beforeEach, describe, expect, test } from "vitest";
import { queryOnce } from "../../src/local/postgres/query.ts";
import { decodeId } from "../../src/model/storage/id.ts";
import { clientOf, newKey, newTenant, operatorOf } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { listen, runCron, startReceiver, verify } from "./receiver.ts";

const stack = useStack("herald");
let acme;
beforeEach(async () => {
  acme = await newTenant(stack, "acme");
});

const write = (subject, more) => acme.create("/post/letters", { subject, ...more });
const typesOf = (received) => received.map(({ type }) => type);

describe("a delivery", () => {
  test("is signed, holds the changes as history does, and is of what came after the webhook", async () => {
    const { id } = await write("Before");
    const receiver = await listen(acme, ["post.letter.*"]);
    await acme.patch(`/post/letters/${id}`, { subject: "Änderung 𝄞", copies: 2 });
    const [received] = await receiver.until(1);
    const [, entry] = await acme.list(`/post/letters/${id}/history`);
    expect(verify(receiver.webhook.secret, received)).toEqual({
      type: "post.letter.update",
      timestamp: entry.at,
      data: { kind: "letter", id, ...entry },
    });
    expect(() => verify(`whsec_${btoa("x".repeat(32))}`, received)).toThrow();
    await expect.poll(receiver.deliveries).toMatchObject([
      {
        id: received.headers["webhook-id"],
        type: received.type,
        entityId: id,
        state: "delivered",
        attempts: 1,
        lastStatus: 204,
      },
    ]);
  });

  test("holds no hidden field, nothing of a history that has no route, and the names of its version", async () => {
    const [first, second] = [await listen(acme), await listen(clientOf(`${stack.url}/api/v2`, acme.key))];
    await write("Hello", { body: "Dear all" });
    await first.until(1);
    await acme.create("/post/diaries", { words: "Private" });
    const changesAt = async (receiver) => (await receiver.until(2)).map(({ data }) => Object.keys(data.changes));
    expect(await changesAt(first)).toEqual([["subject", "body", "copies"], []]);
    expect((await changesAt(second)).toSorted()).toEqual([[], ["title", "copies"]]);
  });

  test("leaves out changes that are very large, and says so", async () => {
    const receiver = await listen(acme);
    await write("Long", { body: "\u0001".repeat(100_000) });
    expect((await receiver.until(1))[0].data).toMatchObject({ changes: {}, truncated: true });
  });

  test("is made for every way of writing, and for none that was rolled back or is another tenant's", async () => {
    const receiver = await listen(acme, ["post.letter.*", "*.enclosure.delete"]);
    const globex = await newTenant(stack, "globex");
    await globex.create("/post/letters", { subject: "Theirs" });
    const failed = [
      await acme.post("/post/letters", { subject: "Lost", enclosures: [{ name: "Refused" }] }),
      await acme.post("/post/letters", [{ subject: "Twice" }, { subject: "Twice" }]),
      await acme.post("/post/letters/import?dryRun=true", "subject\nDry", { "content-type": "text/csv" }),
    ];
    expect(failed.map(({ status }) => status)).toEqual([403, 409, 200]);
    const { id } = await write("With a hook", { enclosures: [{ name: "Map" }] });
    await receiver.until(1);
    await acme.post("/post/letters/import", "subject\nImported", { "content-type": "text/csv" });
    await receiver.until(2);
    await acme.delete(`/post/letters/${id}`);
    await receiver.until(4);
    await acme.post("/batch", { operations: [{ method: "POST", path: `/post/letters/${id}/restore` }] });
    expect(typesOf(await receiver.until(5)).toSorted()).toEqual([
      "post.enclosure.delete",
      ...["create", "create", "delete", "restore"].map((action) => `post.letter.${action}`),
    ]);
    expect(await receiver.deliveries()).toHaveLength(5);
  });

  test("of one entity comes after the one before has been answered, while others overlap", async () => {
    const [busy, overlaps] = [new Set(), []];
    const receiver = await listen(acme, ["*"], async ({ data }) => {
      overlaps.push([busy.has(data.id), busy.size]);
      busy.add(data.id);
      await new Promise((resume) => setTimeout(resume, data.version % 3 === 0 ? 15 : 2));
      busy.delete(data.id);
      return 200;
    });
    const letters = await acme.create(
      "/post/letters",
      [..."abcd"].map((subject) => ({ subject })),
    );
    await Promise.all(
      letters.map(async ({ id }) => {
        for (let copies = 2; copies <= 25; copies++) await acme.patch(`/post/letters/${id}`, { copies });
      }),
    );
    for (const ofOne of Map.groupBy(await receiver.until(100), ({ data }) => data.id).values())
      expect(ofOne.map(({ data }) => data.version)).toEqual(Array.from({ length: 25 }, (_, at) => at + 1));
    expect([overlaps.some(([same]) => same), overlaps.some(([, others]) => others > 0)]).toEqual([false, true]);
  });

  test("waits for no other endpoint, and nor does a request", async () => {
    const stuck = await Promise.all(Array.from({ length: 7 }, () => listen(acme, ["*"], () => new Promise(() => {}))));
    const quick = await listen(acme);
    await write("First");
    await Promise.all(stuck.map((receiver) => receiver.until(1)));
    await write("Second");
    await quick.until(2);
    for (const receiver of stuck)
      expect((await receiver.deliveries()).at(-1)).toMatchObject({ state: "pending", attempts: 0 });
  });

  test("is made for a write whose outcome the Worker never learned", async () => {
    const receiver = await listen(acme);
    await write("First");
    await receiver.until(1);
    // Past the second look that a new webhook takes.
    await new Promise((resume) => setTimeout(resume, 3_000));
    const stop = stack.gateway.intercept((_request, proceed) => proceed().then(() => "drop"));
    expect((await acme.post("/post/letters", { subject: "Unanswered" }).finally(stop)).body.code).toBe(
      "outcome_unknown",
    );
    expect((await receiver.until(2))[1].data.changes.subject.to).toBe("Unanswered");
  });

  test("of the owner's own SQL is made by the Cron Trigger", async () => {
    const receiver = await listen(acme);
    await write("First");
    await receiver.until(1);
    await expect.poll(receiver.deliveries).toMatchObject([{ state: "delivered" }]);
    await queryOnce(stack.ownerUrl, "update letters set copies = 9 where tenant_id = $1", [decodeId("ten", acme.id)]);
    await runCron(stack);
    expect((await receiver.until(2))[1].data.changes).toEqual({ copies: { from: 1, to: 9 } });
  });
});

describe("an owner", () => {
  test("sees the secret once, and changes, pauses, resumes and deletes a webhook", async () => {
    const [receiver, other] = [await listen(acme, ["post.diary.*"]), await startReceiver()];
    const { secret, ...shown } = receiver.webhook;
    expect(shown).toMatchObject({
      id: expect.stringMatching(/^whk_/),
      url: receiver.url,
      events: ["post.diary.*"],
      state: "active",
    });
    expect([await acme.read(receiver.path), await acme.read("/webhooks")]).toEqual([
      shown,
      { data: [shown], next: null },
    ]);

    const changes = { url: other.url, events: ["post.letter.create"], state: "disabled" };
    expect((await acme.patch(receiver.path, changes)).body).toEqual({ ...shown, ...changes, reason: "paused" });
    await write("While paused");
    await acme.post(`${receiver.path}/test`);
    expect(typesOf(await other.until(1))).toEqual(["webhook.test"]);
    await acme.patch(receiver.path, { state: "active" });
    expect(verify(secret, (await other.until(2))[1]).type).toBe("post.letter.create");

    expect([(await acme.delete(receiver.path)).status, (await acme.get(receiver.path)).status]).toEqual([204, 404]);
    expect([await acme.list("/webhooks"), receiver.received]).toEqual([[], []]);
  });

  test("changes the events for what is written from then on", async () => {
    const receiver = await listen(acme, ["post.diary.*"]);
    await acme.patch(receiver.path, { state: "disabled" });
    const before = [await write("Before"), await acme.create("/post/diaries", {})];
    await acme.patch(receiver.path, { events: ["post.letter.*"] });
    const after = [await write("After"), await acme.create("/post/diaries", {})];
    await acme.patch(receiver.path, { state: "active" });
    await receiver.until(2);
    expect((await receiver.deliveries()).map(({ entityId }) => entityId)).toEqual([after[0].id, before[1].id]);
  });

  test("does it all through the typed client too", async () => {
    const { webhooks } = createClient({ url: stack.url, token: acme.key });
    const receiver = await startReceiver();
    const { id, secret } = await webhooks.create({ url: receiver.url, events: ["*"] });
    const rotated = await webhooks.rotate(id);
    const sent = await webhooks.test(id);
    const [received] = await receiver.until(1);
    for (const either of [secret, rotated.secret]) expect(verify(either, received).type).toBe("webhook.test");
    await expect
      .poll(async () => (await webhooks.deliveries(id, { state: "delivered" })).data)
      .toMatchObject([{ id: sent.id }]);
    await webhooks.retry(id, sent.id);
    expect((await receiver.until(2))[1].headers["webhook-id"]).toBe(sent.id);
    expect(await webhooks.update(id, { state: "disabled" })).toMatchObject({ state: "disabled" });
    expect((await webhooks.list()).data).toEqual([await webhooks.get(id)]);
    await webhooks.delete(id);
    expect(await webhooks.get(id)).toBeNull();
  });

  test("pages through the deliveries, newest first", async () => {
    const receiver = await listen(acme);
    const letters = await acme.create(
      "/post/letters",
      [..."abcde"].map((subject) => ({ subject })),
    );
    await receiver.until(5);
    const first = await acme.read(`${receiver.path}/deliveries`, { limit: 3 });
    const second = await acme.read(`${receiver.path}/deliveries`, { limit: 3, cursor: first.next });
    expect([...first.data, ...second.data].map(({ entityId }) => entityId)).toEqual(
      letters.map(({ id }) => id).reverse(),
    );
    expect(second.next).toBeNull();
  });

  test.each([
    [{ url: "https://db.internal/hook" }, "url", "public"],
    [{ url: undefined }, "url", "required"],
    [{ events: [] }, "events", "1 to 100"],
    [{ events: "*" }, "events", "array"],
    [{ events: ["*", "post.leter.*"] }, "events.1", '"post.letter.*"'],
    [{ events: ["post.letter"] }, "events.0", "Unknown event"],
    [{ secret: "mine" }, "secret", "Unknown field"],
  ])("is told what is wrong with %j", async (given, path, words) => {
    const { url } = await startReceiver();
    const { status, body } = await acme.post("/webhooks", { url, events: ["*"], ...given });
    expect([status, body.errors]).toEqual([422, [{ path, message: expect.stringContaining(words) }]]);
    expect(await acme.list("/webhooks")).toEqual([]);
  });

  test("may have twenty, however many it asks for at once", async () => {
    const { url } = await startReceiver();
    const answers = await Promise.all(
      Array.from({ length: 23 }, () => acme.post("/webhooks", { url, events: ["post.diary.create"] })),
    );
    expect(answers.filter(({ status }) => status !== 201).map(({ body }) => body.code)).toEqual(
      Array(3).fill("out_of_bounds"),
    );
    expect(await acme.list("/webhooks")).toHaveLength(20);
  });
});

test("no route serves a narrow key, a revoked one, or another tenant", async () => {
  const receiver = await listen(acme);
  const { id } = await write("Hello");
  const [{ headers }] = await receiver.until(1);
  const revoked = await newKey(stack, acme, ["*"]);
  await revoked.read("/webhooks");
  const [{ paths }, globex] = [await acme.read("/openapi.json"), await newTenant(stack, "globex")];
  const narrow = [["post:admin"], ["*"], ["*"]].map((scopes, at) =>
    newKey(stack, acme, scopes, [{}, { role: "writer" }, { group: id }][at]),
  );
  await operatorOf(stack).delete(`/tenants/${acme.id}/keys/${revoked.actor}`);
  const routes = Object.entries(paths).flatMap(([path, methods]) =>
    path.includes("/webhooks")
      ? Object.keys(methods).map((method) => [method.toUpperCase(), path.replace("/api/v1", "")])
      : [],
  );
  expect(routes).toHaveLength(9);
  for (const [method, pattern] of routes) {
    const path = pattern.replace("{id}", receiver.webhook.id).replace("{delivery}", headers["webhook-id"]);
    const body =
      method === "PATCH" || (method === "POST" && path === "/webhooks")
        ? { url: `${receiver.url}/other`, events: ["*"] }
        : undefined;
    const callers = [revoked, ...(await Promise.all(narrow)), ...(path === "/webhooks" ? [] : [globex])];
    const statuses = await Promise.all(callers.map(async (caller) => (await caller.send(method, path, body)).status));
    expect(statuses, `${method} ${pattern}`).toEqual([401, 403, 403, 403, 404].slice(0, callers.length));
  }
  expect([await globex.list("/webhooks"), await acme.list("/webhooks")]).toMatchObject([[], [{ url: receiver.url }]]);
  expect(receiver.received).toHaveLength(1);
});

test("without the binding, health and the routes say what to add, and writes go on", async () => {
  const { url } = await stack.startWorker({}, { isUnbound: true });
  const unbound = clientOf(url, acme.key);
  for (const path of ["/health", "/api/v1/webhooks", "/api/v1/changes/live"])
    expect((await unbound.get(path)).body).toMatchObject({
      code: "misconfigured",
      detail: expect.stringContaining('name = "EVENTS"'),
    });
  await unbound.create("/api/v1/post/letters", { subject: "Hello" });
});
