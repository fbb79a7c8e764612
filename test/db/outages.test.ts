import { beforeEach, describe, expect, onTestFinished, test } from "vitest";
import { namesOf, type Tenant } from "../http/outcomes.ts";
import { clientOf, newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";

const stack = useStack();
let acme: Tenant;
beforeEach(async () => {
  acme = await newTenant(stack, "acme");
  await acme.list("/go/clubs");
});

const proxyError = (status, message, code = "") => ({
  status,
  body: JSON.stringify({ message, code, severity: code && "FATAL" }),
});

/** Lets `fail` answer the next `times` exchanges. Gives a way to end that, which tells how many there were. */
function failing(times, fail) {
  let seen = 0;
  const restore = stack.gateway.intercept(({ queries }, proceed) => {
    // A while after a write whose outcome is unknown, the Worker looks for listeners to wake.
    const isLate = queries.at(-1).query.includes("from kindred.listeners");
    return !isLate && ++seen <= times ? fail(proceed) : proceed();
  });
  onTestFinished(restore);
  return () => {
    restore();
    return seen;
  };
}

const create = (headers) => acme.post("/go/clubs", { name: "Tengen" }, headers);
const ONCE = { "idempotency-key": "once" };
const outcome = ({ status, body, headers }) => [status, body.code, headers.get("retry-after")];
const stored = async () => namesOf(await acme.list("/go/clubs"));

// As worded in the source of Neon's proxy.
describe.each([
  proxyError(500, "Couldn't connect to compute node"),
  proxyError(500, "error connecting to server: Connection refused (os error 111)"),
  proxyError(500, "Control plane request failed"),
  proxyError(500, "Too many connections attempts"),
  proxyError(
    500,
    "Failed to acquire permit to connect to the database. Too many database connection attempts are currently ongoing.",
  ),
  proxyError(500, "the database system is starting up", "57P03"),
  proxyError(500, "sorry, too many clients already", "53300"),
])("when the proxy gets no connection, $body", (reply) => {
  test("a write is sent again, and made once", async () => {
    failing(2, async () => reply);
    expect((await create()).status).toBe(201);
    expect(await stored()).toEqual(["Tengen"]);
  });

  test("after four attempts the answer is 503", async () => {
    for (const send of [
      () => acme.get("/go/clubs"),
      create,
      () => create(ONCE),
      () => clientOf(stack.url).get("/health"),
    ]) {
      const attempts = failing(Infinity, async () => reply);
      expect(outcome(await send())).toEqual([503, "unavailable", "1"]);
      expect(attempts()).toBe(4);
    }
  });
});

describe.each([
  ["is dropped", "drop"],
  ["says that the connection closed", proxyError(400, "connection closed")],
  ["says that Postgres is shutting down", proxyError(400, "terminating connection", "57P01")],
  ["says that it was cancelled", proxyError(400, "Query cancelled, connection was terminated", "08P01")],
  ["is a 500 in other words", proxyError(500, "error communicating with the server")],
  ["is a load balancer's page", { status: 502, body: "<html>Bad gateway</html>" }],
  ["is cut short", { status: 200, body: '{"results":[' }],
])("when the reply after a commit %s", (_case, reply) => {
  const lose = (proceed) => proceed().then(() => reply);

  test("a read is repeated", async () => {
    failing(2, lose);
    expect(await stored()).toEqual([]);
  });

  test("a write is not repeated, and its outcome is said to be unknown", async () => {
    const attempts = failing(1, lose);
    expect(outcome(await create())).toEqual([503, "outcome_unknown", "1"]);
    expect(attempts()).toBe(1);
    expect(await stored()).toEqual(["Tengen"]);
  });

  test("a write with an idempotency key gets its answer, and is made once", async () => {
    failing(2, lose);
    const { status, body } = await create(ONCE);
    expect([status, [body]]).toEqual([201, await acme.list("/go/clubs")]);
  });
});

test("a key that could not be looked up is not taken for a bad one", async () => {
  const globex = await newTenant(stack, "globex");
  const restore = failing(Infinity, async () => "drop");
  expect(outcome(await globex.get("/go/clubs"))).toEqual([503, "unavailable", "1"]);
  restore();
  expect(await globex.list("/go/clubs")).toEqual([]);
});

test.each([
  proxyError(400, "password authentication failed for user 'worker'"),
  proxyError(500, 'database "kindred" does not exist', "3D000"),
])("Neon's $body names the setting, and is not tried again", async (reply) => {
  const attempts = failing(Infinity, async () => reply);
  expect((await create()).body).toMatchObject({
    code: "misconfigured",
    detail: expect.stringContaining("DATABASE_URL"),
  });
  expect(attempts()).toBe(1);
});

test("a write whose reply was lost stays unknown if its repeat gets no turn", async () => {
  let attempts = 0;
  const end = failing(Number.POSITIVE_INFINITY, async (proceed) => {
    if (++attempts > 1) return proxyError(400, "The tenant has too many requests at the database.", "KD429");
    await proceed();
    return proxyError(502, "Bad gateway");
  });
  const response = await create(ONCE);
  expect(end()).toBeGreaterThan(2);
  expect([response.body.code, await stored()]).toEqual(["outcome_unknown", ["Tengen"]]);
});
