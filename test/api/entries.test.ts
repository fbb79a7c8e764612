import * as v from "valibot";
import { expect, test } from "vitest";
import { addEntry } from "../../src/api/add-entry.ts";
import { RUNTIMES } from "../../src/api/runtimes.ts";
import { product } from "../../src/app/schema.ts";
import { tenantId } from "../../src/auth/credential.ts";
import { route } from "../../src/http/routes/define-route.ts";
import { runRoute } from "../../src/http/routes/dispatch.ts";
import { managerOf } from "../../src/http/routes/permission.ts";
import { createApi } from "../../src/index.ts";
import { newKey, newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";

const stack = useStack();

function apiWith(...entries) {
  const api = createApi({ domains: { sales: [product] }, ownersManageKeys: true });
  for (const entry of entries) addEntry(RUNTIMES.get(api), entry);
  const send = async (token, method, path, body) => {
    const headers = { authorization: `Bearer ${token}`, "content-type": "application/json" };
    const response = await api.request(path, { method, headers, body: body && JSON.stringify(body) }, stack.env);
    return { status: response.status, body: response.status === 204 ? undefined : await response.json() };
  };
  return { api, send, admin: (method, path, body) => send(stack.adminToken, method, `/admin${path}`, body) };
}

const NOTE_ROUTE = route({
  name: "addNote",
  method: "POST",
  on: "api",
  path: "notes/{topic}",
  needs: managerOf("keys"),
  hasBody: "optional",
  query: () => ({ copies: v.optional(v.pipe(v.number(), v.maxValue(3, "Too many.")), 1) }),
  body: () => ({ text: v.optional(v.string("Must be text."), "Empty") }),
  output: () => ({ 200: ["The note.", v.object({ topic: v.string(), copies: v.number(), text: v.string() })] }),
  handle: async (_incoming, { params, options, body }) => ({ status: 200, body: { ...params, ...options, ...body } }),
});

test("an entry's route is served, validated, guarded and described from its one record", async () => {
  const { send } = apiWith({ name: "notes", routes: [NOTE_ROUTE] });
  const acme = await newTenant(stack, "acme");
  const reader = await newKey(stack, acme, ["sales:read"]);
  const post = async (key, query, body) => (await send(key, "POST", `/api/v1/notes/tea${query}`, body)).body;

  expect(await post(acme.key, "?copies=2", { text: "Hot" })).toEqual({ topic: "tea", copies: 2, text: "Hot" });
  expect(await post(acme.key, "")).toEqual({ topic: "tea", copies: 1, text: "Empty" });
  expect(await post(acme.key, "?copies=4")).toMatchObject({
    status: 400,
    errors: [{ path: "copies", message: "Too many." }],
  });
  expect(await post(acme.key, "", { text: 1 })).toMatchObject({ status: 422, errors: [{ path: "text" }] });
  expect(await post(reader.key, "?copies=4", { text: 1 })).toMatchObject({ status: 403 });
  expect((await send(acme.key, "GET", "/api/v1/notes/tea")).status).toBe(405);

  const { paths } = (await send(acme.key, "GET", "/api/v1/openapi.json")).body;
  const { operationId, parameters, requestBody, responses } = paths["/api/v1/notes/{topic}"].post;
  expect(operationId).toBe("tenant.addNote");
  expect(parameters.map(({ name }) => name)).toEqual(["topic", "copies"]);
  expect(requestBody.required).toBe(false);
  expect(responses[200].content["application/json"].schema.required).toEqual(["topic", "copies", "text"]);
});

test("a record that is run without its own HTTP request has the same permission and validation", async () => {
  const relay = route({
    name: "relay",
    method: "POST",
    on: "api",
    path: "relay",
    hasBody: true,
    handle: (incoming, { base, body }) =>
      runRoute(
        incoming,
        NOTE_ROUTE,
        { params: { topic: "tea" } },
        { base, query: [], headers: new Headers() },
        () => body,
      ),
  });
  const { send } = apiWith({ name: "relay", routes: [relay] });
  const acme = await newTenant(stack, "acme");
  const reader = await newKey(stack, acme, ["sales:read"]);
  expect((await send(acme.key, "POST", "/api/v1/relay", { text: "Hot" })).body).toEqual({
    topic: "tea",
    copies: 1,
    text: "Hot",
  });
  expect((await send(acme.key, "POST", "/api/v1/relay", { text: 1 })).status).toBe(422);
  expect((await send(reader.key, "POST", "/api/v1/relay", { text: "Hot" })).status).toBe(403);
});

test("each entry takes its turn when a tenant is created, suspended and erased", async () => {
  const calls = [];
  const entry = (name) => {
    const note =
      (moment) =>
      async ({ tenant }) =>
        void calls.push(`${name} ${moment} ${tenantId(tenant)}`);
    return {
      name,
      onTenantCreated: note("created"),
      onTenantSuspension: note("suspended"),
      onTenantErasure: note("erased"),
    };
  };
  const { admin } = apiWith(entry("a"), { name: "idle" }, entry("b"));
  const { id } = (await admin("POST", "/tenants", { name: "acme" })).body;
  await admin("PATCH", `/tenants/${id}`, { name: "Acme" });
  await admin("PATCH", `/tenants/${id}`, { suspended: true });
  await admin("DELETE", `/tenants/${id}`);
  expect(calls).toEqual(
    ["created", "suspended", "erased"].flatMap((moment) => [`a ${moment} ${id}`, `b ${moment} ${id}`]),
  );
});

test("each entry that watches writes gets its own statement's rows, within the write's one round trip", async () => {
  const seen = [];
  const entry = (name) => ({
    name,
    watchWrites: () => ({
      last: { text: "select $1::text as name", params: [name] },
      onCommit: async (rows) => void seen.push([name, rows[0].name]),
      onUnknownOutcome: () => {},
    }),
  });
  const store = apiWith(entry("a"), entry("b")).api.store(stack.env, (await newTenant(stack, "acme")).id);
  const before = stack.gateway.roundTrips;
  await store.repo(product).create({ sku: "A", name: "Chai", price: "1" });
  expect(stack.gateway.roundTrips - before).toBe(1);
  await store.transaction((inside) => inside.repo(product).create({ sku: "B", name: "Chang", price: "1" }));
  expect(seen).toEqual(["a", "b", "a", "b"].map((name) => [name, name]));
});

test("revoking a key lists what it made in each entry, and nothing of an entry that the API lacks", async () => {
  const find = async (_task, { makers, cascade }) => [{ createdBy: [...makers][0], cascade }];
  const { admin } = apiWith({ name: "notes", madeByKeys: { plural: "notes", schema: () => v.unknown(), find } });
  const acme = await newTenant(stack, "acme");
  const { actor } = await newKey(stack, acme, ["*"]);
  expect((await admin("DELETE", `/tenants/${acme.id}/keys/${actor}?cascade=true`)).body).toEqual({
    keys: [],
    notes: [{ createdBy: actor, cascade: true }],
    truncated: false,
    cascade: true,
  });
});

test("an entry's part of the Cron run goes ahead after another's has failed, and the run fails", async () => {
  const ran = [];
  const failing = { name: "a", onSchedule: () => Promise.reject(new Error("It broke.")) };
  const { api } = apiWith(failing, { name: "b", onSchedule: async () => void ran.push("b") });
  await expect(api.scheduled({}, stack.env)).rejects.toThrow("It broke.");
  expect(ran).toEqual(["b"]);
});
