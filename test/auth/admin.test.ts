import { randomUUID } from "node:crypto";
import { beforeEach, expect, test } from "vitest";
import { queryOnce } from "../../src/local/postgres/query.ts";
import {
  duplicate,
  invalidBody,
  invalidQuery,
  keyOf,
  NOT_FOUND,
  pagesOf,
  refusal,
  storedRows,
  type Tenant,
} from "../http/outcomes.ts";
import { openDesk } from "../repository/access/desk.ts";
import { clientOf, newKey, newTenant, operatorOf } from "../support/client.ts";
import { useStack } from "../support/stack.ts";

const stack = useStack("guarded");
let operator;
let acme: Tenant;
let path;
beforeEach(async () => {
  operator = operatorOf(stack);
  acme = await newTenant(stack, "acme");
  path = `/tenants/${acme.id}`;
});

test("tenants are listed in pages, oldest first, without keys", async () => {
  const later = [await newTenant(stack, "globex"), await newTenant(stack, "initech")];
  const ids = [acme, ...later].map(({ id }) => id);
  // Other files make tenants too.
  const limit = Math.ceil((await operator.list("/tenants", { limit: 500 })).length / 3);
  const listed = (await pagesOf(operator, "/tenants", { limit })).flat();
  expect(listed.map(({ id }) => id).filter((id) => ids.includes(id))).toEqual(ids);
  const shown = {
    id: acme.id,
    name: "acme",
    organizationId: null,
    suspended: false,
    erasing: false,
    timeZone: null,
    createdAt: expect.any(String),
  };
  expect(listed).toContainEqual(shown);
  expect(await operator.read(path)).toEqual(shown);
  expect(refusal(await operator.get("/tenants", { cursor: "edited" }))).toEqual(invalidQuery("cursor"));
  expect(refusal(await operator.get("/tenants", { limt: 1 }))).toEqual(invalidQuery("limt"));
});

test("a change keeps what it doesn't name, and an organisation has one tenant", async () => {
  const organizationId = randomUUID();
  await operator.patch(path, { organizationId, suspended: true });
  expect((await operator.patch(path, { name: "Acme" })).body).toMatchObject({
    name: "Acme",
    organizationId,
    suspended: true,
  });
  expect((await operator.patch(path, { organizationId })).status).toBe(200);
  expect(refusal(await operator.post("/tenants", { name: "globex", organizationId }))).toEqual(
    duplicate("organizationId"),
  );
  await operator.patch(path, { organizationId: null });
  await operator.create("/tenants", { name: "globex", organizationId });
});

test.each([
  [{ suspended: "yes" }, "suspended"],
  [{ suspended: null }, "suspended"],
  [{ suspend: true }, "suspend"],
  [{ name: null }, "name"],
])("the change %j is refused at %s", async (body, at) => {
  expect(refusal(await operator.patch(path, body))).toEqual(invalidBody(at));
});

test("a suspended tenant is locked out at once, and finds its data when let in again", async () => {
  const globex = await newTenant(stack, "globex");
  const project = await acme.create("/desk/projects", { name: "Launch" });
  await operator.patch(path, { suspended: true });
  for (const asked of ["/desk/projects", "/caller"]) {
    expect(refusal(await acme.get(asked))).toMatchObject({ status: 403, code: "tenant_suspended" });
  }
  expect(await globex.list("/desk/projects")).toEqual([]);
  await operator.patch(path, { suspended: false });
  expect(await acme.list("/desk/projects")).toEqual([project]);
});

test("erasing leaves no row of the tenant, even while it writes, and all of another's", async () => {
  const [{ boss, own }, { boss: globex }] = [await openDesk(stack), await openDesk(stack)];
  await boss.delete(`/desk/tasks/${own.task}`, { "idempotency-key": "once" });
  const theirs = await storedRows(stack.ownerUrl, globex);
  const keepWriting = async (table) => {
    for (;;) {
      const { status } = await boss.post(`/desk/${table}`, { name: "Late" });
      if (status !== 201) return status;
    }
  };
  const writers = ["projects", "contacts", "projects", "contacts"].map(keepWriting);

  expect(await operator.delete(`/tenants/${boss.id}`)).toMatchObject({ status: 204, text: "" });

  for (const status of await Promise.all(writers)) expect([401, 403]).toContain(status);
  expect(await storedRows(stack.ownerUrl, boss)).toEqual([]);
  expect(await storedRows(stack.ownerUrl, globex)).toEqual(theirs);
  expect((await boss.get("/desk/projects")).status).toBe(401);
  for (const method of ["GET", "DELETE"]) {
    expect(refusal(await operator.send(method, `/tenants/${boss.id}`))).toEqual(NOT_FOUND);
  }
});

test("keys are listed without secrets, and without those that were revoked", async () => {
  const { key: _, ...kept } = await operator.create(`${path}/keys`, { name: "CI", scopes: ["desk:read"] });
  const gone = await newKey(stack, acme, ["*"]);
  await operator.delete(`${path}/keys/${gone.actor}`);
  const { body, text } = await operator.get(`${path}/keys`);
  expect(body).toEqual({ data: [expect.objectContaining({ scopes: ["*"] }), kept], next: null });
  expect(text).not.toMatch(/[0-9a-f]{64}/);
});

test("an answer that holds a secret may not be stored", async () => {
  const { headers } = await operator.post(`${path}/keys`, { name: "CI", scopes: ["*"] });
  expect(headers.get("cache-control")).toContain("no-store");
});

test("a key works until it expires", async () => {
  const key = await newKey(stack, acme, ["*"], { expiresAt: "2100-01-01T02:00:00+02:00" });
  expect((await operator.list(`${path}/keys`)).at(-1).expiresAt).toBe("2100-01-01T00:00:00.000Z");
  await key.list("/desk/projects");
  await queryOnce(stack.ownerUrl, "update kindred.api_keys set expires_at = now() - interval '1s' where id = $1", [
    keyOf(key.actor),
  ]);
  expect((await key.get("/desk/projects")).body).toMatchObject({
    status: 401,
    detail: expect.stringContaining("expired"),
  });
});

test.each([
  [{ expiresAt: "2020-01-01T00:00:00Z" }, "expiresAt"],
  [{ expiresAt: "tomorrow" }, "expiresAt"],
  [{ scopes: [] }, "scopes"],
  [{ scopes: ["desk:read", "desk.project:read"] }, "scopes.1"],
  [{ scopes: ["desk:owner"] }, "scopes.0"],
  [{ scopes: [7] }, "scopes.0"],
])("a key with %j is refused at %s", async (given, at) => {
  expect(refusal(await operator.post(`${path}/keys`, { name: "CI", scopes: ["*"], ...given }))).toEqual(
    invalidBody(at),
  );
});

test.each(["secret", "x".repeat(64)])(
  "the weak token %s opens the routes only on the local stack",
  async (ADMIN_TOKEN) => {
    const asked = async (settings, route) =>
      clientOf((await stack.startWorker({ ADMIN_TOKEN, ...settings })).url, ADMIN_TOKEN).get(route);
    expect((await asked({}, "/admin/tenants")).status).toBe(200);
    // The database is on loopback here too.
    const { body } = await asked({ KINDRED_LOCAL_STACK: undefined }, "/admin/tenants");
    expect(body).toMatchObject({ status: 403, detail: expect.stringContaining("ADMIN_TOKEN") });
  },
);

test("tenants are found by a part of their name, or by a whole id or organisation", async () => {
  const operator = operatorOf(stack);
  const { id } = await operator.create("/tenants", { name: "Café 100% Zürich", organizationId: "org_zurich" });
  const found = async (search) => (await operator.list("/tenants", { search })).map((tenant) => tenant.id);
  for (const search of ["ZURICH", "e 100%", id, "org_zurich"]) expect(await found(search), search).toEqual([id]);
  for (const search of ["C_f", "org_zur"]) expect(await found(search), search).toEqual([]);
  expect((await operator.get("/tenants?search=%00")).status).toBe(400);
});
