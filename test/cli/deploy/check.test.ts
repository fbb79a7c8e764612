import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { describe, expect, onTestFinished, test } from "vitest";
import { createApiClient } from "../../../src/cli/api-client.ts";
import { checkDeployment } from "../../../src/cli/deploy/check/check-deployment.ts";
import { queryOnce } from "../../../src/local/postgres/query.ts";
import { clientOf, newTenant } from "../../support/client.ts";
import { useStack } from "../../support/stack.ts";
import { complaint, kindred } from "../kindred.ts";

const PASSED = /health +ok.*write +ok.*read +ok.*transaction +ok.*isolation +ok.*export +ok.*erase +ok/s;
const tenantsOf = (stack) => queryOnce(stack.ownerUrl, "select name from kindred.tenants");

async function check({ url, adminToken }, samples = {}) {
  const lines = [];
  const admin = createApiClient(new URL(url), adminToken);
  await checkDeployment({ url: new URL(url), admin, samples, print: (line) => lines.push(line) });
  return lines.join("\n");
}

describe("on the reference app", () => {
  const stack = useStack();

  /** The API behind a server that may change its answers. */
  async function altered(alter) {
    const server = createServer(async (request, response) => {
      const { method, url: path } = request;
      const headers = { authorization: request.headers.authorization, "content-type": "application/json" };
      const answer = await fetch(stack.url + path, { method, headers, body: (await text(request)) || undefined });
      const real = { status: answer.status, body: await answer.text() };
      const { status, body } = { ...real, ...alter(`${method} ${path}`, real) };
      response
        .writeHead(status, { "content-type": status < 400 ? "application/json" : "application/problem+json" })
        .end(body);
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    onTestFinished(() => void server.close());
    return { url: `http://127.0.0.1:${server.address().port}`, adminToken: stack.adminToken };
  }
  const problem = (status, code, detail) => ({ status, body: JSON.stringify({ status, code, detail }) });
  const outage = problem(503, "unavailable", "The database is away.");

  test("`kindred doctor --url` prints each step's times, and leaves no tenant", async () => {
    const { code, stdout, stderr } = await kindred(["doctor", "--url", stack.url], { ADMIN_TOKEN: stack.adminToken });
    expect({ code, stdout, stderr }).toEqual({ code: 0, stdout: expect.stringMatching(PASSED), stderr: "" });
    expect(stdout).toMatch(/read +ok +\d+ ms, of which \d+ ms in 1 round trip to the database/);
    expect(Number(/transaction .* in (\d+) round trips/.exec(stdout)[1])).toBeGreaterThan(2);
    expect(await tenantsOf(stack)).toEqual([]);
  });

  test.each([
    [["--url", "http://127.0.0.1:1", "--repair"], "Leave out --url"],
    [["--sample", "{}"], "Give its --url"],
    [["--url", "http://127.0.0.1:1", "--sample", '{"go.club":1}'], "--sample must be JSON"],
  ])("`kindred doctor` refuses %j", async (words, reason) => {
    expect(complaint(await kindred(["doctor", ...words], {}))).toContain(reason);
  });

  test("a sample is written with the ancestors and references that it needs", async () => {
    const posted = [];
    const api = await altered((request, { status }) => void (status === 201 && posted.push(request)));
    expect(await check(api, { "sales.package": {} })).toMatch(PASSED);
    expect(posted.join()).toMatch(/sales\/orders.*sales\/items.*sales\/packages$/);
    await expect(check(stack, { "sales.ordre": {} })).rejects.toThrow("sales.order");
  });

  test("a kind whose made-up values are refused gives way to the next", async () => {
    expect(await check(stack, { "go.club": { name: null } })).toMatch(PASSED);
  });

  test("a model in which a client creates nothing says what was not tried", async () => {
    const readOnly = (request, { body }) =>
      request.endsWith("openapi.json") && { body: body.replaceAll('"create"', '"x"') };
    expect(await check(await altered(readOnly))).toMatch(/write +not tried.*isolation +not tried.*export +ok/s);
  });

  test.each([
    ["another site at the URL", () => ({ body: "<html>" }), /health step failed.*base path/],
    [
      "a lost answer to creating a tenant",
      (request) => request === "POST /admin/tenants" && outage,
      /Creating a tenant failed/,
    ],
    [
      "an application that refuses every write",
      (request) => request.startsWith("POST /api") && problem(422, "invalid_body", "No."),
      /write step failed.*go\.club: No\..*--sample/,
    ],
    [
      "a failed transaction",
      (request) => request.endsWith("/batch") && outage,
      /transaction step failed: The database is away/,
    ],
    [
      "a leak between tenants",
      (_, { status }) => status === 404 && { status: 200 },
      /isolation step failed: One tenant can read/,
    ],
    [
      "a cut-off export",
      (request, { body }) => request.endsWith("/export") && { body: body.replace(/.*\n$/, "") },
      /export step failed.*cut off/,
    ],
    [
      "Ctrl-C",
      (request) => void (request.endsWith("/batch") && process.listeners("SIGINT").at(-1)()),
      /The check was interrupted/,
    ],
    [
      "a failed erasure",
      (request) => request.startsWith("DELETE") && outage,
      /Run `npx kindred tenant erase \w+ --yes/,
    ],
  ])("%s is reported, and the tenants are erased", async (_, alter, message) => {
    await expect(check(await altered(alter))).rejects.toThrow(message);
    expect(await tenantsOf(stack)).toEqual([]);
  });
});

describe.each([
  ["every column type", useStack("specimens")],
  ["declared rules", useStack("billing")],
])("on a model with %s", (_, stack) => {
  test("the check passes", async () => {
    expect(await check(stack)).toMatch(PASSED);
  });
});

describe("on a model with subscribers", () => {
  const stack = useStack("herald");

  test("none listens to the check's tenants, as they do to any other", async () => {
    await queryOnce(
      stack.ownerUrl,
      `create table listened (name text);
       create function note_listener() returns trigger language plpgsql security definer as
         'begin insert into listened select name from kindred.tenants where id = new.tenant_id; return null; end';
       create trigger note after insert on kindred.listeners for each row execute function note_listener()`,
    );
    expect(await check(stack, { "post.parcel": {} })).toMatch(PASSED);
    await clientOf(stack.url, (await newTenant(stack, "acme")).key).create("/api/v1/post/parcels", { name: "Tea" });
    expect(await queryOnce(stack.ownerUrl, "select distinct name from listened")).toEqual([{ name: "acme" }]);
  });
});
