import { beforeAll, describe, expect, test } from "vitest";
import { clientOf, newKey, newTenant } from "../../support/client.ts";
import { useStack } from "../../support/stack.ts";

const stack = useStack("guarded");
let acme;
let project;
beforeAll(async () => {
  acme = await newTenant(stack, "acme");
  project = await acme.create("/desk/projects", { name: "Launch" });
});

async function linesOf({ headers }) {
  const find = () => stack.logLines.filter((line) => line.includes(headers.get("x-request-id")));
  await expect.poll(find).not.toEqual([]);
  return find().map((line) => JSON.parse(line));
}

test.each([
  ["GET", "/api/v1/desk/projects", 200],
  ["PUT", "/api/v1/desk/projects", 405],
  ["GET", "/api/v1/caller", 200],
  ["GET", "/api/v1/careless", 500],
  ["GET", "/admin/tenants", 401],
  ["GET", "/health", 200],
  ["POST", "/health", 405],
  ["GET", "/api/nothing", 404, "/api/*"],
  ["GET", "/nothing", 404, "/*"],
])("%s %s has safe headers, its timing and one log line", async (method, path, status, route = path) => {
  const response = await clientOf(stack.url, acme.key).send(method, path);
  expect(Object.fromEntries(response.headers)).toMatchObject({
    "cache-control": expect.stringContaining("private"),
    "content-security-policy": expect.stringContaining("default-src 'none'"),
    "referrer-policy": "no-referrer",
    "server-timing": expect.stringMatching(/^db;dur=\d+;desc="\d round trips?", total;dur=\d+$/),
    "strict-transport-security": expect.stringContaining("max-age="),
    "x-content-type-options": "nosniff",
    "x-frame-options": "DENY",
  });
  expect(await linesOf(response)).toMatchObject([{ method, route, status }]);
});

describe("the log line", () => {
  test("tells who asked which route, and what it cost", async () => {
    const response = await acme.get(`/desk/projects/${project.id.toLowerCase()}/tasks`, { name: "Private" });
    expect(await linesOf(response)).toEqual([
      {
        requestId: response.headers.get("x-request-id"),
        tenant: acme.id,
        actor: project.createdBy,
        method: "GET",
        route: "/api/v1/desk/projects/{id}/tasks",
        status: 200,
        ms: expect.any(Number),
        dbMs: expect.any(Number),
        roundTrips: 1,
      },
    ]);
  });

  test("tells which tenant the operator touched", async () => {
    const response = await clientOf(stack.url, stack.adminToken).patch(`/admin/tenants/${acme.id}`, { name: "Acme" });
    expect(await linesOf(response)).toMatchObject([
      { actor: "operator", tenant: acme.id, route: "/admin/tenants/:tenant" },
    ]);
  });

  test("counts the round trips that the gateway saw", async () => {
    const cold = await newKey(stack, acme, ["*"]);
    for (const [path, roundTrips] of [
      ["/desk/projects", 2],
      ["/desk/projects", 1],
      ["/caller", 1],
    ]) {
      const before = stack.gateway.roundTrips;
      const response = await cold.get(path);
      expect(stack.gateway.roundTrips - before).toBe(roundTrips);
      expect(response.headers.get("server-timing")).toContain(`"${roundTrips} round trip`);
      expect(await linesOf(response)).toMatchObject([{ roundTrips }]);
    }
  });

  test("has the cause of a 500, which the client is not told, and never a secret", async () => {
    const operator = clientOf(stack.url, stack.adminToken);
    const { key } = await operator.create(`/admin/tenants/${acme.id}/keys`, { name: "CI", scopes: ["*"] });
    await operator.delete(`/admin/tenants/${acme.id}/keys/${key}`);
    await acme.get(`/desk/projects/${key}`, { token: key });
    await acme.get(`/entities/${key}`);
    await operator.get(`/${key}`);
    const response = await acme.get("/careless");

    expect(response.text).not.toContain("Careless");
    expect(await linesOf(response)).toMatchObject([
      { problem: "internal", error: expect.stringContaining("Careless") },
    ]);
    for (const secret of [key.slice(-32), acme.key.slice(-32), stack.adminToken, new URL(stack.workerUrl).password]) {
      expect(stack.logLines.join()).not.toContain(secret);
    }
  });
});

describe("a browser", () => {
  const APP = "https://app.invalid";
  const PREFLIGHT = {
    "access-control-request-method": "PATCH",
    "access-control-request-headers": "authorization,if-match",
  };
  let listing;
  beforeAll(async () => {
    listing = await stack.startWorker({ CORS_ORIGINS: `https://other.invalid, ${APP}/` });
  });
  const headersOf = async ({ url }, token, method, headers) =>
    Object.fromEntries((await clientOf(url, token).send(method, "/api/v1/desk/projects", undefined, headers)).headers);

  test("at a listed origin passes the preflight without a credential, and may read answers and problems", async () => {
    expect(await headersOf(listing, undefined, "OPTIONS", { origin: APP, ...PREFLIGHT })).toMatchObject({
      "access-control-allow-origin": APP,
      "access-control-allow-methods": expect.stringContaining("PATCH"),
      "access-control-allow-headers": "authorization,if-match",
    });
    for (const token of [acme.key, undefined]) {
      const headers = await headersOf(listing, token, "GET", { origin: APP });
      expect(headers).toMatchObject({
        "access-control-allow-origin": APP,
        "access-control-expose-headers": expect.stringMatching(/ETag.*Location.*Retry-After/),
        vary: expect.stringContaining("Origin"),
      });
      expect(headers).not.toHaveProperty("access-control-allow-credentials");
    }
  });

  test("at any other origin, or where none is listed, is allowed nothing", async () => {
    const others = [`${APP}.example.invalid`, "http://app.invalid", "null", ""].map((origin) => [listing, origin]);
    for (const [worker, origin] of [[stack, APP], ...others]) {
      for (const method of ["OPTIONS", "GET"]) {
        const headers = await headersOf(worker, acme.key, method, { origin, ...PREFLIGHT });
        expect(headers, origin).not.toHaveProperty("access-control-allow-origin");
      }
    }
  });
});
