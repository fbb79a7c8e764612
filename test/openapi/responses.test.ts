import { randomUUID } from "node:crypto";
import { beforeAll, describe, expect, test } from "vitest";
import api from "../../src/app/worker.ts";
import { useIssuer } from "../auth/issuer.ts";
import { startReceiver } from "../events/receiver.ts";
import { unusedId } from "../http/outcomes.ts";
import { clientOf, newKey, newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { createFamily, ENDPOINT_PROBES, KINDS, PROBES } from "../tenancy/probes.ts";
import { documentOf, judgeOf, operationsOf } from "./documents.ts";

// Every operation of the document is really called, and what is sent and answered is held against its description.

const stack = useStack();
const issuer = useIssuer();
let worker;
beforeAll(async () => {
  worker = await stack.startWorker(issuer.settings);
});
const document = await documentOf(api);
const operations = operationsOf(document);
const judge = judgeOf(document);
const byId = Object.fromEntries(operations.map((operation) => [operation.operationId, operation]));
const inApi = operations.filter(({ path }) => path.startsWith("/api/"));

const filled = (path, ids) => path.replace(/\{(\w+?)(Id)?\}/g, (_all, name) => ids[name]);

async function call(token, operation, { origin = stack.url, path, query, body, headers }) {
  const url = query ? `${path}?${new URLSearchParams(query)}` : path;
  const response = await clientOf(origin, token).send(operation.method, url, body, headers);
  expect(judge.response(operation, response), `${operation.method} ${url}: ${response.text}`).toEqual([]);
  return response;
}

const SETTING = { domain: "venue", ancestors: [], fields: () => ({ currency: "NOK" }) };

/** The request of a new person, who has been invited to Acme, or has already joined it. */
async function requestOfPerson(acme, { operationId, path }) {
  const email = `${randomUUID()}@example.com`;
  const token = await issuer.sign({ sub: email, email });
  const { invitation } = await acme.create("/team/members", { email, roles: ["auditor"] });
  const request = { origin: worker.url, token, path };
  if (operationId === "tenant.acceptInvitation") return { ...request, body: { invitation } };
  await clientOf(worker.url, token).post("/api/v1/invitations/accept", { invitation });
  return { ...request, body: operationId === "tenant.signUp" ? { name: "Initech" } : undefined };
}

const OF_A_PERSON = /^\/api\/v1\/(tenants|invitations|me\/(tenants|membership))/;

/** The requests that probes.ts has for an operation, on a new family each. */
async function* requestsOf(acme, operation) {
  const [tag] = operation.tags;
  if (OF_A_PERSON.test(operation.path)) {
    yield await requestOfPerson(acme, operation);
    return;
  }
  if (/^\/api\/v1\/(me|keys)/.test(operation.path)) {
    const { actor: id } = await newKey(stack, acme, ["*"]);
    yield {
      path: filled(operation.path, { id }),
      query: {
        actors: { id },
        rights: { id: (await acme.create("/sales/orders", { name: "Tea" })).id },
        filters: { kind: "sales.order", query: "name=Tea&not.name=Chai" },
      }[operation.path.split("/").at(-1)],
      body: operation.method === "POST" ? { name: "Desk", role: "clerk" } : undefined,
    };
    return;
  }
  if (/^\/api\/v1\/(webhooks|changes\/live)/.test(operation.path)) {
    const body = { url: (await startReceiver()).url, events: ["go.*"] };
    const { id } = await acme.create("/webhooks", body);
    const { id: delivery } = (await acme.post(`/webhooks/${id}/test`)).body;
    yield { path: filled(operation.path, { id, delivery }), body: operation.requestBody && body };
    return;
  }
  const collection = tag !== "tenant" ? tag : operation.path.endsWith("/actors") ? "team.members" : "sales.orders";
  const { kinds } = document["x-kindred"];
  const { name: kind, plural } = kinds.find(({ domain, plural }) => collection === `${domain}.${plural}`);
  const below = operation.path.replace("/api/v1", "");
  const [, id, segment = ""] =
    new RegExp(`/${kind === "setting" ? kind : plural}(/\\{id\\})?(/\\w+(?:/export)?)?$`).exec(below) ?? [];
  const probes =
    tag === "tenant"
      ? ENDPOINT_PROBES[`${operation.method} ${below}`]
      : PROBES[`${operation.method} ${id || kind === "setting" ? "entity" : "collection"}${segment}`];
  for (const probe of [probes].flat()) {
    const ids = await createFamily(acme, "Acme", operation);
    const { domain, ancestors, fields } = KINDS[kind] ?? SETTING;
    const path = `/${domain}/${plural}/${ids[kind]}`;
    const given = { kind, fields: fields("Acme", ids), id: ids[kind], parentId: ids[ancestors.at(-1)], path };
    const request = probe({ ...given, share: ids.share });
    if (!request) continue;
    for (const [method, ending] of request.first ?? []) await acme.send(method, `${path}${ending}`);
    yield { ...request, path: `/api/v1${request.path ?? filled(below, { ...ids, id: ids[kind] })}` };
  }
}

test.each([...Map.groupBy(inApi, ({ tags }) => tags[0])])(
  "the successes of %s are as described",
  async (_tag, tagged) => {
    const acme = await newTenant(stack, "acme");
    for (const operation of tagged) {
      const statuses = [];
      for await (const request of requestsOf(acme, operation)) {
        // An upsert's body also holds its key.
        if (!request.query?.upsert) expect(judge.request(operation, request), operation.operationId).toEqual([]);
        statuses.push((await call(request.token ?? acme.key, operation, request)).status);
      }
      expect(new Set(statuses.map((status) => status < 300)), operation.operationId).toEqual(new Set([true]));
    }
  },
);

test("an import's doubts, choices, changes and conflicts are as described", async () => {
  const acme = await newTenant(stack, "acme");
  const { id } = await acme.create("/sales/orders", { name: "Tea" });
  const operation = byId["sales.orders.import"];
  const send = async (body, query) => {
    const request = { path: operation.path, query, body, headers: { "content-type": "text/csv" } };
    return (await call(acme.key, operation, request)).body;
  };
  const edited = `id,version,name\n${id},1,Sencha`;
  expect(await send("name,Freight (cents)\nTea,1")).toMatchObject({ errors: [{ accept: "unitInHeading" }] });
  expect(await send(edited)).toMatchObject({ errors: [{ choices: expect.any(Array) }] });
  expect(await send(edited, { upsert: "id", dryRun: "true" })).toMatchObject({ changes: [{ id }] });
  await acme.patch(`/sales/orders/${id}`, { name: "Matcha" });
  expect(await send(edited, { upsert: "id" })).toMatchObject({ errors: [{ conflict: { theirs: "Matcha" } }] });
});

/** In an order in which each succeeds. */
const OPERATOR_BODIES = {
  health: undefined,
  createTenant: { name: "initech" },
  listTenants: undefined,
  readTenant: undefined,
  createKey: { name: "CI", scopes: ["sales:read"], expiresAt: "2100-01-01T00:00:00Z" },
  listKeys: undefined,
  revokeKey: undefined,
  updateTenant: { suspended: true },
  exportTenant: undefined,
  eraseTenant: undefined,
  importTenant: undefined,
};

test("the operator's successes are as described", async () => {
  const ids = {};
  let archive;
  for (const [name, body] of Object.entries(OPERATOR_BODIES)) {
    const sent = name === "importTenant" ? archive : { body };
    const operation = byId[`operator.${name}`];
    expect(judge.request(operation, sent), name).toEqual([]);
    const response = await call(stack.adminToken, operation, { path: filled(operation.path, ids), ...sent });
    expect(response.status, name).toBeLessThan(300);
    if (name === "exportTenant") archive = { body: response.text, headers: { "content-type": "application/x-ndjson" } };
    if (name.startsWith("create")) ids[name === "createKey" ? "key" : "tenant"] = response.body.id;
  }
  const described = operations.filter(({ tags }) => tags[0] === "operator").map(({ operationId }) => operationId);
  expect(new Set(Object.keys(OPERATOR_BODIES).map((name) => `operator.${name}`))).toEqual(new Set(described));
});

const NOBODY = Object.fromEntries(document["x-kindred"].kinds.map(({ name, prefix }) => [name, unusedId(prefix)]));

test("every operation that names a credential answers its 401 without one", async () => {
  for (const operation of operations.filter(({ security }) => security.length > 0)) {
    const path = filled(operation.path, { ...NOBODY, id: NOBODY.order, tenant: unusedId("ten"), key: unusedId("key") });
    expect((await call(undefined, operation, { path })).status, path).toBe(401);
  }
});

describe("with an order", () => {
  const JSON_PATCH = { "content-type": "application/merge-patch+json" };

  test.each([
    [200, "findById", { query: { include: "customer,items.packages,items.parent" } }],
    [200, "findMany", { query: { fields: "name,items.total", include: "items" } }],
    [200, "update", { body: { notes: null }, headers: JSON_PATCH }],
    [
      200,
      "aggregate",
      {
        query: {
          groupBy: "orderedOn.year",
          sum: "number",
          avg: "number",
          min: "name",
          max: "freight",
          countDistinct: "name",
        },
      },
    ],
    [201, "create", { body: [{ name: "Tea", items: [{ name: "Chai", packages: [{ label: "Box" }] }] }] }],
    [304, "findById", { headers: { "if-none-match": "*" } }],
    [400, "findMany", { query: { limit: 0 } }],
    [400, "deleteMany", {}],
    [403, "delete", { scopes: ["sales:read"] }],
    [404, "findById", { id: NOBODY.order }],
    [409, "act.ship", {}],
    [409, "create", { body: [1, 1].map((number) => ({ name: "Tea", number })) }],
    [412, "update", { body: {}, headers: { "if-match": '"9"' } }],
    [413, "create", { body: Array(1001).fill({ name: "Tea" }) }],
    [415, "replace", { body: "name", headers: { "content-type": "text/plain" } }],
    [422, "create", { body: { items: [{ quantity: 0 }] } }],
  ])("a %d from %s is as described", async (status, name, { scopes = ["*"], id, ...request }) => {
    const acme = await newTenant(stack, "acme");
    const { order } = await createFamily(acme, "Acme");
    const operation = byId[`sales.orders.${name}`];
    const path = filled(operation.path, { id: id ?? order });
    expect((await call((await newKey(stack, acme, scopes)).key, operation, { ...request, path })).status).toBe(status);
  });

  test("a deleted one, its history, the feed after a purge, a replay and a failed batch are as described", async () => {
    const acme = await newTenant(stack, "acme");
    const { order } = await createFamily(acme, "Acme");
    const ask = (name, request = {}) =>
      call(acme.key, byId[name], { path: filled(byId[name].path, { id: order }), ...request });
    const once = { headers: { "idempotency-key": "once" } };
    await ask("sales.orders.delete", once);
    expect((await ask("sales.orders.delete", once)).headers.get("idempotent-replayed")).toBe("true");
    expect((await ask("sales.orders.findById", { query: { deleted: "only" } })).body).toHaveProperty("deletedAt");
    expect((await ask("sales.orders.history")).body.data).toHaveLength(2);
    await ask("sales.orders.delete", { query: { purge: true } });
    expect((await ask("tenant.changes")).body.data).toContainEqual(expect.objectContaining({ purged: true }));
    const body = { operations: [{ method: "POST", path: "/sales/orders", body: {} }] };
    expect((await ask("tenant.batch", { body })).body).toMatchObject({ index: 0 });
  });

  test("each operation's query parameters are exactly those that its route takes", async () => {
    const acme = await newTenant(stack, "acme");
    const { kinds, stamps } = document["x-kindred"];
    const fields = [...kinds.find(({ name }) => name === "order").fields, ...stamps];
    const isOption = (name) => !name.endsWith("*") && !fields.some((field) => field.name === name);
    for (const operation of inApi.filter(({ tags }) => ["sales.orders", "tenant"].includes(tags[0]))) {
      // Those of POST /search are also members of its body, which is where they are described.
      if (operation.operationId.endsWith("orders.search")) continue;
      const path = filled(operation.path, { id: NOBODY.order, customer: unusedId("cus") });
      const [type] = Object.keys(operation.requestBody?.content ?? {});
      const sent = type && { body: "{}", headers: { "content-type": type } };
      const { token = acme.key, origin } = OF_A_PERSON.test(path) ? await requestOfPerson(acme, operation) : {};
      const { body } = await call(token, operation, { origin, path, query: { zzz: 1 }, ...sent });
      const taken = /Allowed: (.*)\.$/.exec(body.detail)?.[1].split(", ") ?? [];
      const described = operation.parameters
        .filter((one) => one.in === "query")
        .flatMap(({ name, explode, schema }) => (explode ? Object.keys(schema.properties ?? {}) : name));
      expect([body.code, new Set(described.filter(isOption))], path).toEqual([
        "invalid_query",
        new Set(taken.filter(isOption)),
      ]);
    }
  });
});

test("an answer that differs from its description is caught", () => {
  const headers = new Headers({ "content-type": "application/json" });
  const flaws = (status, body) => judge.response(byId["sales.orders.findById"], { status, headers, text: "…", body });
  expect(flaws(200, { id: "ord_1", freight: "1.00" })).toEqual([]);
  for (const [status, body] of [
    [200, { id: "ord_1", freight: 1 }],
    [200, { id: "ord_1", weight: 1 }],
    [202, {}],
    [404, {}],
  ]) {
    expect(flaws(status, body)).not.toEqual([]);
  }
});
