import { beforeEach, expect, test } from "vitest";
import { kindred } from "../cli/kindred.ts";
import { listen, startReceiver } from "../events/receiver.ts";
import { clientOf, newKey, newTenant, operatorOf } from "../support/client.ts";
import { useStack } from "../support/stack.ts";

const stack = useStack("bazaar");
const ALL = ["members", "keys", "webhooks"];
let acme;
beforeEach(async () => {
  acme = await newTenant(stack, "acme");
});

const as = (role, more = {}) => newKey(stack, acme, undefined, { role, ...more });

test('the role "*" may do all that the scope * may, and scopes or a group take managing away', async () => {
  const [owner, { id: group }] = [await as("owner"), await acme.create("/market/deals", {})];
  const { can, manage, grantable } = await acme.read("/me");
  expect([manage, grantable.includes("owner"), grantable.includes("public")]).toEqual([ALL, true, false]);
  expect(await owner.read("/me")).toMatchObject({ can, manage, grantable });
  for (const more of [{ scopes: ["market:admin"] }, { group }]) {
    const confined = await as("owner", more);
    expect([(await confined.read("/me")).manage, (await confined.get("/keys")).status]).toEqual([[], 403]);
  }
});

test("the outline has what a role manages, and the roles that it can grant", async () => {
  const { me, routes } = await (await as("manager")).read("/me/outline");
  expect(me).toMatchObject({ manage: ["keys", "webhooks"] });
  expect(me.grantable).toEqual(["manager", "reader", "ownBuyers", "lotReader", "dealViewer"]);
  expect(routes).toEqual(expect.arrayContaining(["GET /keys", "GET /webhooks", "GET /actors"]));
  expect((await (await as("reader")).read("/me/outline")).routes).not.toContain("GET /keys");
});

test.each([
  ["manager", "its own role", { role: "manager" }, 201],
  ["manager", "roles that it covers", { roles: ["reader", "ownBuyers"] }, 201],
  ["manager", "a scope that it covers", { scopes: ["market.buyers:write"] }, 201],
  ["manager", "a wide role that scopes narrow", { role: "owner", scopes: ["market.buyers:read"] }, 201],
  ["manager", "the owner's role", { role: "owner" }, 403],
  ["manager", "one role too many", { roles: ["reader", "seller"] }, 403],
  ["manager", "the scope *", { scopes: ["*"] }, 403],
  ["manager", "a higher level", { scopes: ["market.buyers:admin"] }, 403],
  ["manager", "a field that it can't read", { scopes: ["market.deals:read"] }, 403],
  ["lead", "its own role, with its rows", { role: "lead" }, 201],
  ["lead", "the own rows of another actor", { role: "ownDeals" }, 403],
  ["lead", "the children of rows that it doesn't see", { role: "lotReader" }, 403],
  ["diarist", "its own role, under an access rule", { role: "diarist" }, 201],
  ["diarist", "a way round an access rule", { role: "diaryViewer" }, 403],
  ["reader", "anything, without managing keys", { role: "reader" }, 403],
])("a %s that grants %s", async (role, _what, rights, status) => {
  const { status: answered, text } = await (await as(role)).post("/keys", { name: "New", ...rights });
  expect(answered, text).toBe(status);
  expect(await acme.list("/keys")).toHaveLength(status === 201 ? 3 : 2);
});

test.each([
  [["greeter"], "greeter", 201],
  [["greeter"], "usher", 403],
  [["host"], "usher", 403],
  [["greeter", "usher"], "host", 201],
  [["wisher"], "counter", 403],
  [["wisher", "reader"], "counter", 403],
  [["wisher", "ownCounter"], "counter", 403],
  [["wisher", "counter"], "ownCounter", 201],
  [["reader", "diarist"], "diaryViewer", 403],
  [["reader", "diarist"], "diarist", 201],
])(
  "one role must have a query's rows, a computed field or unruled rows: %j granting %s is %i",
  async (roles, role, status) => {
    const { status: answered, text } = await (await as(undefined, { roles })).post("/keys", { name: "New", role });
    expect(answered, text).toBe(status);
  },
);

test.each([
  [["wisher", "reader"], 403],
  [["wisher", "ownCounter"], 403],
  [["wisher", "counter"], 201],
])("a webhook that sends a computed field is, for %j, %i", async (roles, status) => {
  const [{ url }, manager] = [await startReceiver(), await as(undefined, { roles })];
  expect((await manager.post("/webhooks", { url, events: ["desk.wish.*"] })).status).toBe(status);
});

test("a manager's expiry bounds its keys", async () => {
  const expiresAt = new Date(Date.now() + 3_600_000).toISOString();
  const manager = await as("manager", { expiresAt });
  expect(await manager.create("/keys", { name: "New", role: "reader" })).toMatchObject({ expiresAt });
});

test("a manager revokes only what is within its own rights", async () => {
  const [manager, reader, owner] = [await as("manager"), await as("reader"), await as("owner")];
  const revoke = async ({ actor }) => (await manager.delete(`/keys/${actor}`)).status;
  expect([await revoke(owner), await revoke(reader), await revoke({ actor: "key_1" })]).toEqual([403, 204, 404]);
  expect([(await owner.get("/me")).status, (await reader.get("/me")).status]).toEqual([200, 401]);
});

test("a key has several roles, from the routes and the command line", async () => {
  const roles = ["reader", "lotReader"];
  const { key, ...made } = await acme.create("/keys", { name: "Two", roles });
  expect(made).toMatchObject({ role: "reader", roles });
  const { can } = await clientOf(`${stack.url}/api/v1`, key).read("/me");
  expect(Object.keys(can)).toEqual(["market.buyers", "market.lots"]);
  const args = ["key", "create", acme.id, "--name", "Two", "--roles", "reader, lotReader", "--url", stack.url];
  expect(JSON.parse((await kindred(args, { ADMIN_TOKEN: stack.adminToken })).stdout)).toMatchObject({ roles });
  for (const wrong of [{ roles: [] }, { roles: ["nobody"] }, { roles, role: "reader" }])
    expect((await acme.post("/keys", { name: "Wrong", ...wrong })).status).toBe(422);
});

test("a tenant's file keeps a key's roles, and its shares", async () => {
  const operator = operatorOf(stack);
  const { id } = await acme.create("/market/deals", {});
  const { token } = await acme.create(`/market/deals/${id}/shares`, {});
  await acme.create("/keys", { name: "Two", roles: ["reader", "lotReader"] });
  const [keys, file] = [await acme.list("/keys"), (await operator.get(`/tenants/${acme.id}/export`)).text];
  await operator.delete(`/tenants/${acme.id}`);
  expect((await operator.post("/tenants/import", file, { "content-type": "application/x-ndjson" })).status).toBe(201);
  expect(await acme.list("/keys")).toEqual(keys);
  expect(await clientOf(`${stack.url}/api/v1`, token).list("/market/deals")).toMatchObject([{ id }]);
});

test.each([
  ["manager", "market.buyer.*", 201],
  ["manager", "market.deal.*", 403],
  ["manager", "desk.enquiry.create", 403],
  ["manager", "*", 403],
  ["lead", "market.lot.*", 403],
  ["owner", "*", 201],
])("a %s's webhook for %s is %i", async (role, event, status) => {
  const { url } = await startReceiver();
  expect((await (await as(role)).post("/webhooks", { url, events: [event] })).status).toBe(status);
});

test("a manager can't widen its webhook, or touch one that sends more than it reads", async () => {
  const manager = await as("manager");
  const [own, wide] = [await listen(manager, ["market.buyer.*"]), await listen(acme)];
  const attempts = [
    await manager.patch(own.path, { events: ["market.deal.*"] }),
    await manager.patch(wide.path, { url: own.url }),
    await manager.post(`${wide.path}/rotate`),
    await manager.get(`${wide.path}/deliveries`),
    await manager.delete(wide.path),
  ];
  expect(attempts.map(({ status }) => status)).toEqual(Array(5).fill(403));
  expect(await manager.list("/webhooks")).toMatchObject([{ id: own.webhook.id }]);
});

test("the names of keys, revoked ones too, take one round trip, and stay in their tenant", async () => {
  const [reader, gone] = [await as("reader"), await as("reader", { name: "Gone" })];
  const foreign = await newKey(stack, await newTenant(stack, "globex"), ["*"]);
  await acme.delete(`/keys/${gone.actor}`);
  await reader.read("/me");
  const before = stack.gateway.roundTrips;
  const names = await reader.list("/actors", { id: [gone.actor, foreign.actor, "ann", reader.actor].join() });
  expect(stack.gateway.roundTrips - before).toBe(1);
  expect(names).toEqual([
    { id: gone.actor, name: "Gone" },
    { id: reader.actor, name: "Test" },
  ]);
  expect((await reader.get("/actors")).status).toBe(400);
});
