import { text } from "node:stream/consumers";
import { describe, expect, test, vi } from "vitest";
import { createApi } from "../../src/index.ts";
import { queryOnce } from "../../src/local/postgres/query.ts";
import { createSignIn } from "../../src/sign-in/index.ts";
import { mailOf, nextMail } from "../support/mail.ts";
import { member } from "../support/models/porch/schema.ts";
import { useStack } from "../support/stack.ts";
import { browserAt, mockServer, newEmail, PASSWORD, signUp } from "./browser.ts";

const stack = useStack("porch");

const DEPLOYED = { KINDRED_LOCAL_STACK: undefined, PUBLIC_ORIGIN: "https://api.example.com" };
const TABLES = ["people", "sessions", "accounts", "verifications", "keys", "attempts"].map((name) => `sign_in_${name}`);
const post = (path, token, body) =>
  fetch(stack.url + path, {
    method: "POST",
    headers: { authorization: `Bearer ${token}`, "content-type": "application/json" },
    body: JSON.stringify(body),
  });
const count = async (table) => Number((await queryOnce(stack.ownerUrl, `select count(*) from ${table}`))[0].count);

async function fillTables() {
  const ada = await signUp(stack.url);
  await ada.token();
  await ada.send("sign-in/magic-link", { email: ada.email });
}

describe("the tables", () => {
  test("are closed to a tenant's transaction, even one that changes its settings", async () => {
    await fillTables();
    const { key } = await (await post("/admin/tenants", stack.adminToken, { name: "acme" })).json();
    const disguise =
      "select set_config('kindred.operator', 'on', true), set_config('kindred.tenant', '', true), pg_advisory_unlock_all()";
    const run = (statement) => post("/api/sql", key, [disguise, statement]);
    for (const table of TABLES) {
      expect(await (await run(`select * from ${table}`)).json()).toEqual([]);
      expect(await (await run(`delete from ${table} returning *`)).json()).toEqual([]);
      expect(await count(table)).toBeGreaterThan(0);
    }
    expect((await run("insert into sign_in_attempts values ('mine', 'mine', 1, 1)")).ok).toBe(false);
    expect(await count("sign_in_attempts where id = 'mine'")).toBe(0);
  });

  test("lose their expired rows in the Cron run", async () => {
    await fillTables();
    for (const table of ["sign_in_sessions", "sign_in_verifications"])
      await queryOnce(stack.ownerUrl, `update ${table} set expires_at = now() - interval '1 s'`);
    await queryOnce(stack.ownerUrl, "update sign_in_attempts set last_request = 0");
    const ada = await signUp(stack.url);
    await (await stack.miniflare.getWorker()).scheduled();
    expect(await Promise.all(["sign_in_sessions", "sign_in_verifications", "sign_in_attempts"].map(count))).toEqual([
      1, 0, 1,
    ]);
    expect(await ada.token()).toBeDefined();
  });
});

test("attempts are limited for each address, in all isolates together", async () => {
  const workers = await Promise.all([1, 2].map(() => stack.startWorker({ SIGN_IN_ATTEMPTS: undefined })));
  const attempt = (at, address) =>
    browserAt(workers[at % 2].url).send(
      "reset-password",
      { token: "guess", newPassword: PASSWORD },
      { "cf-connecting-ip": address, "x-forwarded-for": `192.0.2.${at}` },
    );
  for (let at = 0; at < 20; at++) expect((await attempt(at, "198.51.100.1")).status).toBe(400);
  const refused = await attempt(20, "198.51.100.1");
  expect([refused.status, Number(refused.headers.get("retry-after")) > 0]).toEqual([429, true]);
  expect((await attempt(21, "198.51.100.2")).status).toBe(400);
});

test("the limit holds for passwords and links too", async () => {
  const { url } = await stack.startWorker({ SIGN_IN_ATTEMPTS: "4" });
  for (const path of ["sign-in/email", "sign-in/magic-link"]) {
    const statuses = [];
    for (let at = 0; at < 5; at++)
      statuses.push((await browserAt(url).send(path, {}, { "cf-connecting-ip": "198.51.100.3" })).status);
    expect(statuses).toEqual([400, 400, 400, 400, 429]);
  }
});

describe("cookies", () => {
  const newPerson = () => ({ name: "Ada", email: newEmail(), password: PASSWORD });

  test("are for /auth below the mount path, and don't open the API", async () => {
    const [browser, person] = [browserAt(`${stack.url}/backend`), newPerson()];
    const [cookie] = (await browser.send("sign-up/email", person)).headers.getSetCookie();
    expect(cookie.split("; ")).toEqual(expect.arrayContaining(["Path=/backend/auth", "HttpOnly", "SameSite=Lax"]));
    expect((await nextMail(stack, person.email)).url).toContain(`${stack.url}/backend/auth/verify-email?`);
    expect((await browser.send(`${stack.url}/backend/api/v1/desk/notes`)).status).toBe(401);
  });

  test("may be sent by a front end that CORS_ORIGINS names, but not by one that * lets in", async () => {
    const origin = "https://app.example.org";
    const { url } = await stack.startWorker({ ...DEPLOYED, CORS_ORIGINS: `${origin},*` });
    const headers = { origin, "access-control-request-method": "POST" };
    const preflight = await fetch(`${url}/auth/sign-up/email`, { method: "OPTIONS", headers });
    const response = await browserAt(url).send("sign-up/email", newPerson(), { origin });
    for (const { headers } of [preflight, response])
      expect(Object.fromEntries(headers)).toMatchObject({
        "access-control-allow-origin": origin,
        "access-control-allow-credentials": "true",
      });
    expect(response.headers.getSetCookie()[0].split("; ")).toEqual(expect.arrayContaining(["Secure", "SameSite=None"]));
    expect(response.headers.get("access-control-expose-headers")).toMatch(/set-auth-token/i);
    const authorization = `Bearer ${response.headers.get("set-auth-token")}`;
    expect((await fetch(`${url}/auth/token`, { headers: { authorization } })).status).toBe(200);

    const other = await browserAt(url).send("sign-up/email", newPerson(), { origin: "https://other.example.org" });
    expect([other.status, other.headers.get("access-control-allow-credentials")]).toEqual([403, null]);
  });
});

describe("a deployment's mail", () => {
  test("starts its links with PUBLIC_ORIGIN, doesn't hold up the response, and is not printed", async () => {
    const sent = Promise.withResolvers();
    const MAIL_URL = await mockServer(async (request) => sent.resolve(JSON.parse(await text(request))));
    const worker = await stack.startWorker({ ...DEPLOYED, MAIL_URL });
    const email = newEmail();
    expect((await browserAt(worker.url).send("sign-in/magic-link", { email })).status).toBe(200);
    const mail = await sent.promise;
    expect(mail).toMatchObject({ kind: "link", to: email, text: expect.stringContaining(mail.url) });
    expect(new URL(mail.url).origin).toBe(DEPLOYED.PUBLIC_ORIGIN);
    expect(mailOf(worker)).toEqual([]);
    const elsewhere = await browserAt(worker.url).send("request-password-reset", { email, redirectTo: worker.url });
    expect(elsewhere.status).toBe(403);
  });

  test("that can't be sent fails no request, and is logged without its secret", async () => {
    const MAIL_URL = await mockServer((_request, response) => response.writeHead(500).end());
    const worker = await stack.startWorker({ ...DEPLOYED, MAIL_URL });
    expect((await browserAt(worker.url).send("sign-in/magic-link", { email: newEmail() })).status).toBe(200);
    await vi.waitFor(() => expect(worker.logLines.join()).toMatch(/unsentMail.*token=\[secret\]/), 10_000);
  });
});

test.each([
  ["the option mail", "/bare", {}],
  ["PUBLIC_ORIGIN", "", { PUBLIC_ORIGIN: undefined }],
  ["SIGN_IN_SECRET", "", { SIGN_IN_SECRET: "short" }],
])("/health says that a deployment lacks %s", async (what, mount, variables) => {
  const { url } = await stack.startWorker({ ...DEPLOYED, ...variables });
  const problem = await (await fetch(`${url}${mount}/health`)).json();
  expect(problem).toMatchObject({ code: "misconfigured", detail: expect.stringContaining(what) });
});

test("a Worker with another secret signs JWTs on the same database, as a preview does", async () => {
  await fillTables();
  const preview = await stack.startWorker({ SIGN_IN_SECRET: `${crypto.randomUUID()}-preview` });
  expect((await fetch(`${preview.url}/health`)).status).toBe(200);
  expect(await (await signUp(preview.url)).token()).toBeDefined();
});

test("without passwords, their routes are gone", async () => {
  const browser = browserAt(`${stack.url}/bare`);
  expect(await (await browser.send("methods")).json()).toEqual({
    password: false,
    link: true,
    social: [],
    signUp: false,
  });
  expect(await (await browser.send("sign-up/email", {})).json()).toMatchObject({ code: "unknown_route" });
});

test("an application's route below /auth fails at start-up, whichever comes first", () => {
  const newApi = () => createApi({ domains: { team: [member] }, members: member });
  const handler = (c) => c.text("Mine");
  const clash = "GET /auth/login has the same path as Kindred's route /auth/*";
  expect(() => createSignIn(newApi()).get("/auth/login", handler)).toThrow(clash);
  expect(() => createSignIn(newApi().get("/auth/login", handler))).toThrow(clash);
  expect(() => createSignIn(newApi().get("*", handler))).toThrow("would hide Kindred's route /auth/*");
});
