import { randomUUID } from "node:crypto";
import { beforeAll, expect, test } from "vitest";
import api from "../../../src/app/worker.ts";
import { queryOnce } from "../../../src/local/postgres/query.ts";
import { newSigningKey, useIssuer } from "../../auth/issuer.ts";
import { keyOf, writingNothing } from "../../http/outcomes.ts";
import { clientOf, newKey, newTenant, operatorOf } from "../../support/client.ts";
import { useStack } from "../../support/stack.ts";
import { createFamily, KINDS, MARK, SENSITIVE } from "../../tenancy/probes.ts";
import { prepare, ROUTE_TABLE, requestOf, WALKS } from "../../tenancy/route-walk.ts";
import { castPeople } from "./cast-people.ts";
import { HOLDERS, verdictOf } from "./grants.ts";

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
const OPEN_PATHS = ["/", "/health", "/docs/*", "/console/*", "/auth/*"];

/** Where each route is asked: at a root, at flat children of both domains, and deeply nested. */
const PLACES = ["orders", "customers", "players", "items", "bookings", "members", "order/item/packages"];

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
    newKey(stack, acme, ["go:read", "sales:read", "venue:read", "team:read"]),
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
  const ofPeople = ROUTE_TABLE.on("api").filter(({ isPersonal }) => isPersonal);
  expect(ofPeople.map(({ method, path }) => `${method} /${path}`).filter((name) => !PEOPLE_ROWS[name])).toEqual([]);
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
  const path = pattern.replace("/auth/*", "/auth/get-session").replace("*", "");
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

/** No level of a scope grants the application's own operations, or the management of members. */
const GRANTED_BY_NAME = /\/(ranking|duplicate|invitation)$/;

// Any key of the tenant may ask for the names of actors, so that route has its row in PEOPLE_ROWS.
test.each(WALKS.filter(([name]) => name !== "GET /actors"))(
  "%s serves only a good credential, and only with what is its own",
  async (name, route) => {
    const { acme, tokens } = await cast();
    const places = route.places.filter(({ kind, above, ending }) =>
      PLACES.includes([...above, kind + ending].join("/")),
    );
    expect(places).not.toEqual([]);
    for (const call of [route.probes].flat().flatMap((probe) => places.map((place) => ({ route, probe, place })))) {
      const ids = await createFamily(acme, MARK, route);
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
          expectCode(
            "reader",
            reads && !GRANTED_BY_NAME.test(name) && !name.includes("/shares") ? "served" : "forbidden",
          ),
          GRANTED_BY_NAME.test(name) && expectCode("sales", "forbidden"),
          spansKinds ? expectNothingShown("formerRole") : expectCode("formerRole", "forbidden"),
          // A key for one group manages no members.
          name.endsWith("/invitation") ? expectCode("otherGroup", "forbidden") : expectNothingShown("otherGroup"),
          expectNothingShown("otherTenant"),
        ]),
      );
      // The same request works with a good credential, so it was the others that were refused.
      const { status, text } = await send("goodJwt");
      expect(status, `${path}: ${text}`).toBeLessThan(300);
    }
  },
);

const flatCalls = (route) => {
  const places = route.places.filter(({ above, ending }) => ending && above.length === 0);
  const calls = [route.probes].flat().flatMap((probe) => places.map((place) => ({ route, probe, place })));
  return calls.filter((call) => requestOf(call, {}));
};

/** Those who have no place in Acme, with the status that each gets from every route of a tenant. */
const OUTSIDERS = {
  stranger: 403,
  invited: 403,
  roleless: 403,
  removed: 403,
  ownerElsewhere: 403,
  revokedShare: 401,
  orphanedShare: 401,
};

test.each(WALKS.filter(([name]) => !name.includes(" /") || name.includes("/shares")))(
  "%s serves keys, members, shares and the public as their roles say",
  async (name, route) => {
    const { acme, callers, shareOf } = await castPeople(stack, url, issuer);
    for (const call of flatCalls(route)) {
      const { kind } = call.place;
      let ids, request;
      const begin = async () => {
        ids = await createFamily(acme, MARK, route);
        request = requestOf(call, ids);
        if ([kind, ...KINDS[kind].ancestors].includes("order")) callers.share = await shareOf(ids.order);
        await prepare(acme, { first: [], ...request });
      };
      await begin();
      const send = async (who) => {
        const { path, body, headers } = request;
        const response = await callers[who].send(route.method, path, body, headers);
        return { ...response, label: `${who}: ${path}: ${response.text}` };
      };
      const verdicts = Object.keys(HOLDERS).map((who) => [who, verdictOf(who, name, kind, request.path)]);
      const those = (verdict) => verdicts.flatMap(([who, one]) => (one === verdict ? who : []));

      const expectRefusal = async (who, ...statuses) => {
        const { status, text, label } = await send(who);
        expect.soft(statuses, label).toContain(status);
        expect.soft(text, label).not.toContain(MARK);
      };
      await writingNothing(stack, acme, () =>
        Promise.all([
          ...Object.entries(OUTSIDERS).map(([who, status]) => expectRefusal(who, status)),
          // A field that the role can't read is an unknown name, and a body is validated first.
          ...those("refused").map((who) =>
            expectRefusal(who, request.body?.[HOLDERS[who].withheld?.[kind]] && who === "auditor" ? 422 : 403),
          ),
          ...those("hidden").map((who) => expectRefusal(who, ...(route.on === "entity" ? [404] : [200, 403, 422]))),
        ]),
      );

      const writes = route.method !== "GET" && route.segment !== "search";
      for (const [at, who] of those("served").entries()) {
        if (writes && at > 0) await begin();
        const { status, text, label } = await send(who);
        expect.soft(status, label).toBeLessThan(300);
        if (who === "public" && writes) expect.soft(text, label).toBe("{}");
        for (const [field, value] of Object.entries(SENSITIVE[kind] ?? {})) {
          if (HOLDERS[who].withheld?.[kind] === field) expect.soft(text, label).not.toContain(value);
          else if (name === "GET entity") expect.soft(text, label).toContain(value);
        }
      }
    }
  },
);

const INSIDERS = ["clerkKey", "keyOfBoth", "owner", "clerk", "auditor", "memberOfBoth"];
const MEMBERS = ["owner", "clerk", "auditor", "memberOfBoth"];
const PEOPLE = [...MEMBERS, "stranger", "invited", "roleless", "removed", "ownerElsewhere"];

/** The routes about people and powers: who is served, and a function that gives the body. */
const PEOPLE_ROWS = {
  "GET /me": [[...INSIDERS, "share", "otherShare", "public"]],
  "GET /me/tenants": [PEOPLE],
  "POST /tenants": [PEOPLE, () => ({ name: "Initech" })],
  "POST /invitations/accept": [PEOPLE, newInvitation],
  // The only owner can't leave, which is 409.
  "DELETE /me/membership": [MEMBERS.filter((who) => who !== "owner")],
  "GET /actors": [INSIDERS],
  "GET /me/actors": [INSIDERS],
  "GET /keys": [["owner"]],
  "POST /keys": [["owner"], () => ({ name: "Desk", roles: ["clerk"] })],
  "GET /webhooks": [["owner"]],
};

async function newInvitation() {
  const initech = await newTenant(stack, "initech");
  const { invitation } = await initech.create("/team/members", { email: "new@example.com", roles: ["clerk"] });
  return { invitation };
}

test.each(Object.entries(PEOPLE_ROWS))("%s serves only those whom it is for", async (name, [served, bodyOf]) => {
  const { acme, callers } = await castPeople(stack, url, issuer);
  const [method, path] = name.replace("/actors", "/actors?id=key_7Q2M9XK4T0B3D").split(" ");
  const statusOf = async (who) => (await callers[who].send(method, path, await bodyOf?.())).status;
  await writingNothing(stack, acme, async () => {
    for (const who of Object.keys(callers).filter((one) => !served.includes(one))) {
      const isLastOwner = who === "owner" && method === "DELETE";
      expect.soft(isLastOwner ? [409] : [401, 403], who).toContain(await statusOf(who));
    }
  });
  for (const who of served) expect.soft(await statusOf(who), who).toBeLessThan(300);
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
