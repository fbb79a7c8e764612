import { createClient } from "kindred-api/client";
import { beforeEach, expect, test } from "vitest";
import { clientOf, newTenant, operatorOf } from "../support/client.ts";
import { useStack } from "../support/stack.ts";

const stack = useStack("bazaar");
let acme, visitor;
let visitors = 0;
beforeEach(async () => {
  acme = await newTenant(stack, "acme");
  visitor = visitorOf(acme.id);
});

/** Each has an address of its own, as Cloudflare would report it. */
function visitorOf(tenant, base = `${stack.url}/api/v1`) {
  const own = { "Kindred-Tenant": tenant, "CF-Connecting-IP": `192.0.2.${++visitors}` };
  return (method, path, body, headers) => clientOf(base).send(method, path, body, { ...own, ...headers });
}

test("a create gives back nothing that the role may not read, in one round trip", async () => {
  const before = stack.gateway.roundTrips;
  const { status, body, headers } = await visitor("POST", "/desk/enquiries", { email: "a@example.com" });
  expect([status, body, headers.get("Location"), headers.get("ETag")]).toEqual([201, {}, null, null]);
  expect(stack.gateway.roundTrips - before).toBe(1);
  expect((await visitor("POST", "/desk/enquiries", [{}, {}])).body).toEqual({ data: [{}, {}] });
  const operations = [{ method: "POST", path: "/desk/enquiries", body: {} }];
  expect((await visitor("POST", "/batch", { operations })).body).toEqual({ results: [{ status: 201, body: {} }] });
  const wish = (await visitor("POST", "/desk/wishes", { name: "Tea", details: [{ name: "Green" }] })).body;
  expect([wish.name, "details" in wish]).toEqual(["Tea", false]);
  const stored = await acme.list("/desk/enquiries");
  expect(stored).toHaveLength(4);
  expect(await acme.list("/actors", { id: stored[0].createdBy })).toMatchObject([{ name: "Anonymous" }]);
});

test("the typed client can have no token", async () => {
  const { desk } = createClient({ url: stack.url, token: null, tenant: acme.id });
  expect(await desk.enquiries.create({ email: "a@example.com" })).toEqual({});
  expect(await acme.list("/desk/enquiries")).toMatchObject([{ email: "a@example.com" }]);
  expect(() => createClient({ url: stack.url, token: null })).toThrow(/needs a url and a token/);
});

test("its refusals name no entity, and a taken id is refused as a free one is", async () => {
  const { id } = await acme.create("/desk/enquiries", { email: "a@example.com" });
  const duplicate = await visitor("POST", "/desk/enquiries", { email: "a@example.com" });
  expect([duplicate.status, /enq_|4711/.test(duplicate.text)]).toEqual([409, false]);
  const tooMany = await visitor("POST", "/desk/wishes", { details: [{}, {}] });
  expect([tooMany.body.code, tooMany.text.includes("wis_")]).toEqual(["out_of_bounds", false]);
  const free = (await (await newTenant(stack, "globex")).create("/desk/enquiries", {})).id;
  for (const given of [id, free]) expect((await visitor("POST", "/desk/enquiries", { id: given })).status).toBe(403);
  expect((await visitor("POST", "/desk/enquiries?upsert=email", { email: "a@example.com" })).status).toBe(403);
});

test("it has nothing that the role doesn't grant", async () => {
  for (const path of [
    "/desk/enquiries",
    "/market/deals",
    "/keys",
    "/webhooks",
    "/actors?id=a",
    "/me/actors?id=a",
    "/changes/live",
  ])
    expect([path, (await visitor("GET", path)).status]).toEqual([path, 403]);
  expect((await visitor("POST", "/desk/enquiries/import", [{}])).status).toBe(403);
  expect((await visitor("GET", "/own")).status).toBe(401);
  expect((await visitorOf(acme.id, stack.url)("GET", "/elsewhere")).status).toBe(401);
  expect((await visitor("GET", "/me")).body).toMatchObject({ role: "public", tenant: { name: "" }, manage: [] });
  expect((await visitor("POST", "/desk/enquiries", {}, { Authorization: "Bearer wrong" })).status).toBe(401);
});

test("anonymous callers share no own rows and no idempotency keys", async () => {
  const key = { "Idempotency-Key": "1" };
  const wish = (sender, name) => sender("POST", "/desk/wishes", { name }, key);
  const [first, repeat] = [await wish(visitor, "Tea"), await wish(visitor, "Tea")];
  expect([repeat.body, repeat.headers.get("Idempotent-Replayed")]).toEqual([first.body, "true"]);
  expect([(await wish(visitor, "Rice")).status, (await wish(visitorOf(acme.id), "Tea")).status]).toEqual([201, 201]);
  expect(await acme.list("/desk/wishes")).toHaveLength(3);
  expect((await visitor("GET", "/desk/wishes", undefined, key)).body.data).toEqual([]);
  const enquire = async () => (await visitor("POST", "/desk/enquiries", {}, key)).body;
  expect([await enquire(), await enquire(), (await acme.list("/desk/enquiries")).length]).toEqual([{}, {}, 1]);
});

test("an unknown, malformed or suspended tenant is answered as if none were named", async () => {
  const erased = await newTenant(stack, "erased");
  await operatorOf(stack).delete(`/tenants/${erased.id}`);
  await operatorOf(stack).patch(`/tenants/${acme.id}`, { suspended: true });
  const { code, detail } = (await clientOf(`${stack.url}/api/v1`).get("/me")).body;
  for (const tenant of [acme.id, erased.id, "acme"])
    for (const request of [
      ["POST", "/desk/enquiries", {}],
      ["POST", "/desk/enquiries", { no: 1 }],
      ["GET", "/market/deals"],
      ["GET", "/own"],
      ["GET", "/openapi.json"],
    ])
      expect((await visitorOf(tenant)(...request)).body).toMatchObject({ status: 401, code, detail });
});

test.each([
  ["its binding", { rateLimits: { PUBLIC_RATE_LIMIT: 3, TENANT_RATE_LIMIT: 3 } }, 3],
  ["no binding", {}, 60],
])("with %s an address is limited, and neither other addresses nor the tenant pay", async (_how, options, limit) => {
  const base = `${(await stack.startWorker({}, options)).url}/api/v1`;
  // The tenant's name is malformed where there are many requests, so that they need no database.
  const eager = visitorOf(limit > 3 ? "acme" : acme.id, base);
  // One more window than needed, since the requests may straddle the end of one.
  const answers = await Promise.all(Array.from({ length: 2 * limit + 1 }, () => eager("GET", "/me")));
  expect(answers.find(({ status }) => status === 429)?.headers.get("Retry-After")).toBe("10");
  expect((await visitorOf(acme.id, base)("GET", "/me")).status).toBe(200);
  expect((await clientOf(base, acme.key).get("/me")).status).toBe(200);
});
