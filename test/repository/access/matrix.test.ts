import { randomUUID } from "node:crypto";
import { beforeAll, expect, test } from "vitest";
import api from "../../../src/app/worker.ts";
import { queryOnce } from "../../../src/local/postgres/query.ts";
import { newSigningKey, useIssuer } from "../../auth/issuer.ts";
import { keyOf, writingNothing } from "../../http/outcomes.ts";
import { clientOf, newKey, newTenant, operatorOf } from "../../support/client.ts";
import { useStack } from "../../support/stack.ts";
import { createFamily, KINDS, MARK } from "../../tenancy/probes.ts";
import { prepare, ROUTE_TABLE, requestOf, WALKS } from "../../tenancy/route-walk.ts";

const ADMIN_ROUTES = ROUTE_TABLE.on("admin").map(({ method, path }) => ({
  method,
  path: `/${path.replace(/\{(\w+)\}/g, ":$1")}`,
}));

// Every route against every kind of credential. The rows of the entities' routes and endpoints are in probes.ts.

const stack = useStack();
const issuer = useIssuer();
let url;
beforeAll(async () => {
  ({ url } = await stack.startWorker(issuer.settings));
});

/** The export of a tenant that is gone, with its headers. */
async function newArchive() {
  const [operator, { id }] = [operatorOf(stack), await newTenant(stack, "hooli")];
  const { text } = await operator.get(`/tenants/${id}/export`);
  await operator.delete(`/tenants/${id}`);
  return [text, { "content-type": "application/x-ndjson" }];
}

const ADMIN_ROWS = {
  "GET /tenants": undefined,
  "POST /tenants": { name: "initech" },
  "GET /tenants/:tenant": undefined,
  "PATCH /tenants/:tenant": { suspended: true },
  "DELETE /tenants/:tenant": undefined,
  "GET /tenants/:tenant/export": undefined,
  "POST /tenants/import": newArchive,
  "GET /tenants/:tenant/keys": undefined,
  "POST /tenants/:tenant/keys": { name: "CI", scopes: ["*"] },
  "DELETE /tenants/:tenant/keys/:key": undefined,
};

/** These take no credential, and show nothing of any tenant. */
const OPEN_PATHS = ["/", "/health", "/docs/*", "/console/*"];

/** Where each route is asked: at a root, at flat children of both domains, and deeply nested. */
const PLACES = ["orders", "customers", "players", "items", "bookings", "order/item/packages"];

const UNAUTHENTICATED = ["none", "malformed", "unknown", "revoked", "expired", "badJwt", "expiredJwt", "operator"];

/** Acme, and a token of each kind. Those that have gone bad worked a moment ago, so the isolate remembers them. */
async function cast() {
  const operator = operatorOf(stack);
  const [acme, globex, initech] = await Promise.all(
    ["acme", "globex", "initech"].map((name) => newTenant(stack, name)),
  );
  const org_id = randomUUID();
  await operator.patch(`/tenants/${acme.id}`, { organizationId: org_id });
  const { id: group } = await acme.create("/sales/orders", { name: "Another group" });
  const [revoked, expired, otherGroup, reader, go, sales, clerk, formerRole] = await Promise.all([
    newKey(stack, acme, ["*"]),
    newKey(stack, acme, ["*"]),
    newKey(stack, acme, ["*"], { group }),
    newKey(stack, acme, ["go:read", "sales:read", "venue:read"]),
    newKey(stack, acme, ["go:admin"]),
    newKey(stack, acme, ["sales:admin"]),
    newKey(stack, acme, undefined, { role: "clerk" }),
    newKey(stack, acme, ["*"], { role: "clerk" }),
  ]);
  await queryOnce(stack.ownerUrl, "update kindred.api_keys set role = 'former' where id = $1", [
    keyOf(formerRole.actor),
  ]);
  await Promise.all([revoked, expired, initech].map(({ key }) => clientOf(url, key).list("/api/v1/go/clubs")));
  await operator.delete(`/tenants/${acme.id}/keys/${revoked.actor}`);
  await operator.patch(`/tenants/${initech.id}`, { suspended: true });
  const expire = "update kindred.api_keys set expires_at = now() - interval '1s' where id = $1";
  await queryOnce(stack.ownerUrl, expire, [keyOf(expired.actor)]);
  const tokens = {
    none: undefined,
    malformed: acme.key.slice(0, -1),
    unknown: `${acme.key.slice(0, -64)}${globex.key.slice(-64)}`,
    revoked: revoked.key,
    expired: expired.key,
    suspended: initech.key,
    otherGroup: otherGroup.key,
    otherTenant: globex.key,
    reader: reader.key,
    go: go.key,
    sales: sales.key,
    clerk: clerk.key,
    formerRole: formerRole.key,
    badJwt: await issuer.sign({ org_id }, await newSigningKey("ES256", issuer.keys[0].header.kid)),
    expiredJwt: await issuer.sign({ org_id, exp: 1 }),
    goodJwt: await issuer.sign({ org_id, permissions: ["*"] }),
    operator: stack.adminToken,
  };
  return { acme, tokens, keyId: reader.actor };
}

test("every route has a row", () => {
  expect(WALKS.filter(([, { probes }]) => !probes).map(([name]) => name)).toEqual([]);
  expect(new Set(Object.keys(ADMIN_ROWS))).toEqual(
    new Set(ADMIN_ROUTES.map(({ method, path }) => `${method} ${path}`)),
  );
  const paths = [
    ...OPEN_PATHS,
    "/api/:version/openapi.json",
    "/api/*",
    "/admin/*",
    ...ADMIN_ROUTES.map(({ path }) => `/admin${path}`),
  ];
  expect(new Set(api.routes.map(({ path }) => path))).toEqual(new Set(paths));
});

test.each(OPEN_PATHS)("%s gives everyone the same answer", async (pattern) => {
  const { tokens } = await cast();
  const path = pattern.replace("*", "");
  const answerTo = async (token) => {
    const { status, text, headers } = await clientOf(url, token).get(path);
    return { status, text: text.replace(headers.get("x-request-id"), "") };
  };
  const anonymous = await answerTo(undefined);
  expect([401, 403]).not.toContain(anonymous.status);
  for (const [who, token] of Object.entries(tokens)) {
    expect(await answerTo(token), who).toEqual(anonymous);
  }
});

test.each(WALKS)("%s serves only a good credential, and only with what is its own", async (name, route) => {
  const { acme, tokens } = await cast();
  const places = route.places.filter(({ kind, above, ending }) => PLACES.includes([...above, kind + ending].join("/")));
  expect(places).not.toEqual([]);
  for (const call of [route.probes].flat().flatMap((probe) => places.map((place) => ({ route, probe, place })))) {
    const ids = await createFamily(acme, MARK);
    const request = requestOf(call, ids);
    if (!request) continue;
    await prepare(acme, { first: [], ...request });
    const { path, body, headers } = request;
    const send = (who) => clientOf(`${url}/api/v1`, tokens[who]).send(route.method, path, body, headers);
    const expectCode = async (who, code) => {
      const { status, body } = await send(who);
      expect(status < 300 ? "served" : body.code, `${who}: ${path}`).toBe(code);
    };
    const expectNothingShown = async (who) => {
      const { status, text } = await send(who);
      const target = (body?.operations?.[0].path ?? path).split("?")[0];
      if (Object.values(ids).some((id) => target.includes(id))) expect(status, `${who}: ${path}`).toBe(404);
      expect(status, `${who}: ${path}`).toBeLessThan(500);
      // A search rightly shows a key of the other domain the titles there, which have the mark too.
      const marks = name === "GET /me/search" && who === wrongScope ? [] : [MARK];
      const secrets = status < 300 ? [...marks, ids[call.place.kind]] : marks;
      for (const secret of secrets) expect(text, `${who}: ${path}`).not.toContain(secret);
    };
    const reads = (body?.operations?.[0].method ?? route.method) === "GET" || route.segment === "search";
    const spansKinds = ["GET /changes", "GET /me/search"].includes(name);
    const wrongScope = KINDS[call.place.kind].domain === "go" ? "sales" : "go";

    await writingNothing(stack, acme, () =>
      Promise.all([
        ...UNAUTHENTICATED.map((who) => expectCode(who, "unauthenticated")),
        expectCode("suspended", "tenant_suspended"),
        // The feed and the search are of every kind, so they leave out what the scopes don't reach.
        spansKinds ? expectNothingShown(wrongScope) : expectCode(wrongScope, "forbidden"),
        // The application's own operations are granted only by name.
        expectCode("reader", reads && !route.needs ? "served" : "forbidden"),
        route.needs && expectCode("sales", "forbidden"),
        spansKinds ? expectNothingShown("formerRole") : expectCode("formerRole", "forbidden"),
        expectNothingShown("otherGroup"),
        expectNothingShown("otherTenant"),
      ]),
    );
    // The same request works with a good credential, so it was the others that were refused.
    const { status, text } = await send("goodJwt");
    expect(status, `${path}: ${text}`).toBeLessThan(300);
  }
});

/** What the reference app grants a clerk, stated again as the routes that it is refused, by kind. */
const CREATES = ["POST collection", "POST collection/import"];
const DELETES = ["DELETE entity", "DELETE collection", "POST entity/restore"];
const UPDATES = ["PUT entity", "PATCH entity", "PATCH collection", "POST entity/increment"];
const REFUSED_TO_CLERK = {
  customer: [...CREATES, ...UPDATES, ...DELETES, "GET collection/ranking"],
  tag: [...CREATES, ...UPDATES, ...DELETES],
  product: [...CREATES, ...DELETES],
  order: [...DELETES, "POST entity/ship", "POST entity/deliver"],
  item: [],
  package: [],
};

test.each(WALKS.filter(([name]) => !name.includes(" /")))("%s serves a clerk as its role says", async (name, route) => {
  const acme = await newTenant(stack, "acme");
  const clerk = await newKey(stack, acme, undefined, { role: "clerk" });
  const places = route.places.filter(({ above, ending }) => ending && above.length === 0);
  for (const call of [route.probes].flat().flatMap((probe) => places.map((place) => ({ route, probe, place })))) {
    const ids = await createFamily(acme, MARK);
    const request = requestOf(call, ids);
    if (!request) continue;
    await prepare(acme, { first: [], ...request });
    const { path, body, headers } = request;
    const { kind } = call.place;
    const { status, text } = await clerk.send(route.method, path, body, headers);
    const isRefused = (REFUSED_TO_CLERK[kind]?.includes(name) ?? true) || path.includes("purge");
    expect(status === 403, `${path}: ${text}`).toBe(isRefused);
    // The order is another's.
    const isAnothers = [kind, ...KINDS[kind].ancestors].includes("order");
    if (isAnothers && route.on === "entity" && !isRefused) expect(status, path).toBe(404);
    if (isAnothers || isRefused) expect(text, path).not.toContain(MARK);
    else expect(status, `${path}: ${text}`).toBeLessThan(300);
    if (kind === "customer") expect(text, path).not.toContain("email");
  }
});

test.each(Object.entries(ADMIN_ROWS))("the admin route %s serves only the operator", async (name, row) => {
  const { acme, tokens, keyId } = await cast();
  const sent = typeof row === "function" ? await row() : [row];
  const [method, path] = name.replace(":tenant", acme.id).replace(":key", keyId).split(" ");
  const { operator, ...others } = { ...tokens, firstKey: acme.key };
  await writingNothing(stack, acme, async () => {
    for (const [who, token] of Object.entries(others)) {
      expect((await clientOf(`${url}/admin`, token).send(method, path, ...sent)).status, who).toBe(401);
    }
  });
  await acme.list("/sales/orders");
  expect((await clientOf(`${url}/admin`, operator).send(method, path, ...sent)).status).toBeLessThan(300);
});
