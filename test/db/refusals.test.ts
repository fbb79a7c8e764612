import { once } from "node:events";
import { createServer } from "node:http";
import { createClient } from "kindred-api/client";
import { beforeEach, describe, expect, onTestFinished, test } from "vitest";
import { WebSocketServer } from "ws";
import { createDriver } from "../../src/db/driver/neon-driver.ts";
import { wasNeverSent } from "../../src/db/errors/postgres-error.ts";
import { translateWriteError } from "../../src/db/errors/translate-error.ts";
import { adminSession } from "../../src/db/open-session.ts";
import { newTenant } from "../support/client.ts";
import { account } from "../support/models/ledger/schema.ts";
import api from "../support/models/ledger/worker.ts";
import { useStack } from "../support/stack.ts";

const stack = useStack("ledger");
let acme, from, to;
beforeEach(async () => {
  acme = await newTenant(stack, "acme");
  [{ id: from }, { id: to }] = await acme.create("/books/accounts", [{ code: "A", balance: 5 }, { code: "B" }]);
});

const balances = async () => (await acme.list("/books/accounts")).map(({ balance }) => Number(balance));
const read = () => acme.get("/books/accounts");
const write = (headers) => acme.post("/books/accounts", { code: "C" }, headers);
const writeOnce = () => write({ "idempotency-key": "once" });
const store = () => api.store(stack.env, acme.id);
/** Over a WebSocket. It gives the problem, if there is one. */
const transact = (work = async () => {}) =>
  store()
    .transaction(work)
    .catch((problem) => problem);

async function whileRefusing(refusal, send) {
  const [before, end] = [stack.gateway.roundTrips, stack.gateway.refuse(refusal)];
  const answer = await send().finally(end);
  return { answer, attempts: stack.gateway.roundTrips - before };
}

describe.each([
  { refusal: "quota", code: "unavailable", cause: /spent its quota/, attempts: 1, wait: "300" },
  { refusal: "blocked-network", code: "misconfigured", cause: /blocks the network/, attempts: 1, wait: "1" },
  { refusal: "rate-limit", code: "unavailable", cause: /more requests or connections/, attempts: 4, wait: "1" },
  { refusal: "too-many-connections", code: "unavailable", cause: /-pooler/, attempts: 4, wait: "1" },
  { refusal: "wake-failure", code: "unavailable", cause: /connection .* failed/, attempts: 4, wait: "1" },
])("$refusal", ({ refusal, code, cause, attempts, wait }) => {
  test(`is ${code} over HTTP, names its cause, and writes nothing`, async () => {
    for (const send of [read, write, writeOnce]) {
      const refused = await whileRefusing(refusal, send);
      expect(refused).toMatchObject({ answer: { status: 503, body: { code } }, attempts });
      expect(refused.answer.body.detail).toMatch(cause);
      expect(refused.answer.headers.get("retry-after")).toBe(wait);
    }
    expect(await balances()).toEqual([5, 0]);
  });

  test("is the same over a WebSocket, even when the first round trip holds the commit", async () => {
    const refused = await whileRefusing(refusal, transact);
    expect(refused).toMatchObject({ answer: { code, message: expect.stringMatching(cause) }, attempts });
    await expect.poll(() => stack.gateway.openWebSockets).toBe(0);
  });
});

describe.each(["rate-limit", "too-many-connections", "wake-failure"])("when %s passes", (refusal) => {
  test("a write is sent again, and made once", async () => {
    stack.gateway.refuse(refusal, 3);
    expect((await write()).status).toBe(201);
    expect(await balances()).toEqual([5, 0, 0]);
  });

  test("a WebSocket that was refused on its first statement is opened again, and the work runs once", async () => {
    let runs = 0;
    stack.gateway.refuse(refusal, 3);
    await store().transaction(async ({ repo }) => {
      runs += 1;
      await repo(account).update(to, { balance: 2 });
    });
    expect([runs, await balances()]).toEqual([1, [5, 2]]);
  });

  test("so it is in the Worker", async () => {
    // The route's check of the credential goes first, over HTTP.
    const restore = stack.gateway.intercept((_request, proceed) => {
      restore();
      stack.gateway.refuse(refusal, 3);
      return proceed();
    });
    expect((await acme.post("/transfer", { from, to, amount: 1 })).status).toBe(200);
    expect(await balances()).toEqual([4, 1]);
  });
});

test("a transaction that catches a refusal can't go on", async () => {
  stack.gateway.refuse("quota", 1);
  const problem = await transact(async ({ repo }) => {
    await repo(account)
      .update(from, { balance: 4 })
      .catch(() => {});
    await repo(account).update(to, { balance: 1 });
  });
  expect([problem.code, await balances()]).toEqual(["unavailable", [5, 0]]);
});

test("a WebSocket that closes without a word is opened again, unless it was sent the commit", async () => {
  let opened = 0;
  const server = createServer();
  new WebSocketServer({ server }).on("connection", (webSocket) => {
    opened += 1;
    webSocket.on("message", (message) => message.includes("begin") && webSocket.close());
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  const driver = createDriver(`postgres://worker:secret@127.0.0.1:${server.address().port}/shop`, 30_000);
  const statement = { text: "select 1", params: [] };
  const session = adminSession(driver);
  await expect(session.transaction((inner) => inner.read([statement]))).rejects.toMatchObject({ code: "unavailable" });
  expect(opened).toBe(4);
  await expect(session.transaction(async () => {})).rejects.toMatchObject({ code: "outcome_unknown" });
  expect(opened).toBe(5);
});

test("the typed client doesn't wait for a quota to renew", async () => {
  const client = createClient({ url: stack.url, token: acme.key });
  const refused = await whileRefusing("quota", () =>
    client.books.accounts.create({ code: "C" }).catch((error) => error),
  );
  expect(refused).toMatchObject({ answer: { code: "unavailable", retryAfter: 300 }, attempts: 1 });
});

test("other wordings of a refusal are known too, and the application's own errors are not taken for one", () => {
  const reported = (message, code) => translateWriteError(Object.assign(new Error(message), { code, severity: "" }));
  expect(reported("Server error (HTTP status 402): Payment Required").message).toMatch(/quota/);
  expect(reported("Your project has exceeded the data transfer quota.", "53000").message).toMatch(/quota/);
  expect(reported("This IP address 192.0.2.1 is not allowed to connect to this endpoint.", "").code).toBe(
    "misconfigured",
  );
  for (const message of ["query_wait_timeout", "no more connections allowed (max_client_conn)"])
    expect(wasNeverSent(reported(message, "08P01"))).toBe(true);
  expect(reported("Your project has exceeded the seat quota.", "P0001").code).toBe("internal");
});

test("a refusal is started and ended over the gateway's own port, which names the choices", async () => {
  const control = (method, body) => fetch(`http://127.0.0.1:${stack.gateway.port}/refusal`, { method, body });
  for (const body of ["", '{"refusal":"flood"}', '{"refusal":"quota","times":0}'])
    expect((await (await control("PUT", body)).json()).message).toContain("quota, blocked-network");
  await control("PUT", '{"refusal":"quota"}');
  expect([(await read()).status, (await read()).status]).toEqual([503, 503]);
  await control("DELETE");
  expect((await read()).status).toBe(200);
});
