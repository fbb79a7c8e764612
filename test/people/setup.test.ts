import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join as joinPath } from "node:path";
import { text } from "drizzle-orm/pg-core";
import { Hono } from "hono";
import { createApi, members } from "kindred-api";
import { createClient } from "kindred-api/client";
import pg from "pg";
import { expect, onTestFinished, test } from "vitest";
import { generate } from "../../src/migrations/generate.ts";
import { createPerson } from "../../src/testing/person.ts";
import { createTenant } from "../../src/testing/tenant.ts";
import { migratedDatabase } from "../db/databases.ts";
import { clientOf } from "../support/client.ts";
import { nextMail } from "../support/mail.ts";
import { job, member } from "../support/models/crew/schema.ts";
import { useStack } from "../support/stack.ts";
import { MEMBERS, outcome, useCrew } from "./crew.ts";

const stack = useStack("crew");
const { issuer, workers, newPerson, newOwner, join } = useCrew(stack);

test("a wrong declaration says how to fix it", () => {
  const strict = members("member", { prefix: "mem", columns: { badge: text().notNull() } });
  expect(() => members("member", { prefix: "mem", columns: { roles: text() } })).toThrow('"roles" is built into');
  expect(() => members("member", { prefix: "mem", parent: job })).toThrow('has no option "parent"');
  expect(() => createApi({ domains: { team: [member] } })).toThrow("as `members`");
  expect(() => createApi({ domains: {}, members: member })).toThrow("be listed in a domain");
  expect(() => createApi({ domains: {}, signUp: true })).toThrow("`signUp` needs `members`");
  expect(() => createApi({ domains: { team: [strict] }, members: strict, signUp: true })).toThrow('"badge" needs');
});

test("without signUp, nobody creates a tenant", async () => {
  const api = createApi({
    domains: { team: [member] },
    members: member,
    jwt: { identify: ({ sub }) => ({ person: sub }) },
  });
  const ann = await newOwner();
  const send = (path, method) =>
    api.request(
      `/api/v1${path}`,
      { method, headers: { Authorization: `Bearer ${ann.token}` } },
      { ...stack.env, ...issuer.settings },
    );
  expect(await (await send("/me/tenants", "GET")).json()).toMatchObject({ mayCreate: false });
  expect(await (await send("/tenants", "POST")).json()).toMatchObject({ code: "unknown_route" });
});

test("the application's own SQL changes access too, and can't make a member active", async () => {
  const ann = await newOwner();
  const bob = await join(ann, ["reader"]);
  const invited = await ann.create(MEMBERS, { email: "own-sql@example.com", roles: ["reader"] });
  const client = new pg.Client(stack.ownerUrl);
  await client.connect();
  onTestFinished(() => client.end());
  await bob.read("/me");
  await client.query("update members set roles = '{planner}' where email = $1", [bob.email]);
  expect((await bob.read("/me")).roles).toEqual(["planner"]);
  await client.query("delete from members where email = $1", [bob.email]);
  expect(outcome(await bob.get("/me"))).toEqual([403, "not_a_member"]);
  await client.query("update members set state = 'active' where email = $1", [invited.email]);
  expect((await ann.read(`${MEMBERS}/${invited.id}`)).state).toBe("invited");
  await expect(client.query("delete from members where email = $1", [ann.email])).rejects.toThrow("without an owner");
});

test("a hook may invite with any role, and only the mail has that secret", async () => {
  const [planner, bob] = [await join(await newOwner(), ["planner"]), await newPerson("Bob")];
  const created = await planner.post("/work/notices", { name: bob.email }, { "Idempotency-Key": "notice" });
  const secret = (await nextMail(workers[0], bob.email)).url.split("=")[1];
  expect([created.status, created.text.includes(secret)]).toEqual([201, false]);
  expect((await bob.accept(secret)).body.roles).toEqual(["owner"]);
});

test("a test acts as a member", async () => {
  const acme = await createTenant({ url: workers[0].url, adminToken: stack.adminToken }, "Acme", issuer);
  const bob = await acme.as({ member: { roles: ["reader"], name: "Bob", phone: "1" } });
  expect(await createClient(bob).me.get()).toMatchObject({ member: bob.member, roles: ["reader"] });
  expect(await createClient(acme).team.members.findById(bob.member)).toMatchObject({ phone: "1", state: "active" });
});

test("a test acts as a person who has no tenant yet", async () => {
  const [{ url }] = workers;
  const ann = createClient(await createPerson(url, issuer, { email: "ann@example.com", name: "Ann" }));
  const { id } = await ann.tenants.create({ name: "Acme" });
  expect((await ann.me.tenants()).data).toEqual([{ id, name: "Acme", roles: ["owner"] }]);
  expect((await ann.team.members.findMany()).data).toMatchObject([{ email: "ann@example.com", name: "Ann" }]);
  expect((await createClient(await createPerson(url, issuer)).me.tenants()).data).toEqual([]);
  await expect(createPerson(url, undefined)).rejects.toThrow("signIn: true");
});

test("a page of another origin may name the tenant", async () => {
  const [origin, ann] = ["https://app.example.org", await newOwner()];
  const { url } = await stack.startWorker({ ...issuer.settings, CORS_ORIGINS: origin });
  const asked = {
    "access-control-request-method": "GET",
    "access-control-request-headers": "authorization,kindred-tenant",
  };
  const preflight = await fetch(`${url}/api/v1/me`, { method: "OPTIONS", headers: { origin, ...asked } });
  expect([preflight.status, preflight.headers.get("access-control-allow-headers")]).toEqual([
    204,
    "authorization,kindred-tenant",
  ]);
  const response = await clientOf(`${url}/api/v1`, ann.token).get("/me", undefined, {
    origin,
    "Kindred-Tenant": ann.tenant,
  });
  expect([response.body.tenant.id, response.headers.get("access-control-allow-origin")]).toEqual([ann.tenant, origin]);
});

test.each(["/backend", "/api"])("an invitation's link leads to the console below the mount path %s", async (mount) => {
  const mailed = Promise.withResolvers();
  const jwt = { identify: ({ sub }) => ({ person: sub }) };
  const api = createApi({ domains: { team: [member] }, members: member, jwt, mail: mailed.resolve });
  const headers = { Authorization: `Bearer ${(await newOwner()).token}`, "Content-Type": "application/json" };
  const body = JSON.stringify({ email: "bob@example.com", roles: ["owner"] });
  const env = { ...stack.env, ...issuer.settings, PUBLIC_ORIGIN: "https://example.com" };
  await new Hono().route(mount, api).request(`${mount}/api/v1${MEMBERS}`, { method: "POST", headers, body }, env);
  expect((await mailed.promise).url.split("#")[0]).toBe(`https://example.com${mount}/console`);
});

test("a person's tenants are found, and bounded, across databases", async () => {
  const scratch = await mkdtemp(joinPath(tmpdir(), "kindred-people-"));
  onTestFinished(() => rm(scratch, { recursive: true }));
  const folder = joinPath(scratch, "drizzle");
  await generate({ schema: "test/support/models/crew/schema.ts", folder });
  const [{ DATABASE_URL }, second] = [await migratedDatabase(stack, folder), await migratedDatabase(stack, folder)];
  const { url } = await stack.startWorker({
    ...issuer.settings,
    DATABASE_URL,
    SECOND_DATABASE_URL: second.DATABASE_URL,
  });
  const ann = clientOf(`${url}/api/v1`, (await newPerson("Ann")).token);
  const ids = [(await ann.create("/tenants", { name: "First" })).id];
  expect((await ann.read("/me")).tenant.id).toBe(ids[0]);
  while (ids.length < 10) {
    ids.push((await ann.create("/tenants", { name: "Next" })).id);
    expect((await ann.get("/me")).status).toBe(400);
  }
  expect((await ann.post("/tenants", { name: "One too many" })).status).toBe(403);
  expect((await ann.list("/me/tenants")).map(({ id }) => id)).toEqual(ids);
  for (const id of ids) expect((await ann.get("/me", undefined, { "Kindred-Tenant": id })).body.tenant.id).toBe(id);
}, 60_000);
