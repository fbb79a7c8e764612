import { createClient } from "kindred-api/client";
import { beforeEach, expect, test } from "vitest";
import { queryOnce } from "../../src/local/postgres/query.ts";
import { kindred } from "../cli/kindred.ts";
import { invalidBody, keyOf, NOT_FOUND, namesOf, refusal } from "../http/outcomes.ts";
import { refused, succeeding } from "../repository/write/outcomes.ts";
import { clientOf, newKey, newTenant, operatorOf } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { exported, NDJSON } from "../transfer/files.ts";

const stack = useStack();
const READING = ["get", "list", "aggregate", "history"];
const FORBIDDEN = { status: 403, code: "forbidden" };
let acme, clerk;
beforeEach(async () => {
  acme = await newTenant(stack, "acme");
  clerk = await newKey(stack, acme, undefined, { role: "clerk" });
});

test("a clerk has only its own orders, with their descendants, in one round trip", async () => {
  const theirs = await acme.create("/sales/orders", { name: "Theirs", items: [{ name: "Tofu" }] });
  await clerk.create("/sales/orders", { name: "Mine", items: [{ name: "Chai" }] });
  const before = stack.gateway.roundTrips;
  expect([namesOf(await clerk.list("/sales/orders")), stack.gateway.roundTrips - before]).toEqual([["Mine"], 1]);
  expect(namesOf(await clerk.list("/sales/items"))).toEqual(["Chai"]);
  expect((await clerk.list("/changes")).map(({ kind }) => kind)).toEqual(["order", "item"]);
  expect(await refused(stack, acme, () => clerk.patch(`/sales/items/${theirs.items[0].id}`, {}))).toEqual(NOT_FOUND);
});

test("it is told of, and may take, only its own actions", async () => {
  const { id, actions } = await clerk.create("/sales/orders", { name: "Tea" });
  const act = (action) => clerk.post(`/sales/orders/${id}/${action}`);
  expect([actions, (await succeeding(act("place"))).actions]).toEqual([["place", "cancel"], ["cancel"]]);
  expect((await act("place")).body).toMatchObject({ status: 409, actions: ["cancel"] });
  expect(await refused(stack, acme, () => act("ship"))).toMatchObject(FORBIDDEN);
  expect(
    await refused(stack, acme, () => clerk.post("/sales/orders", { name: "Tea", status: "shipped" })),
  ).toMatchObject(FORBIDDEN);
  expect((await acme.read(`/sales/orders/${id}`)).actions).toEqual(["ship", "cancel"]);
});

test("it can put a product back with its price and tags, and change neither", async () => {
  const [green, black] = await acme.create("/sales/tags", [{ name: "Green" }, { name: "Black" }]);
  const { id } = await acme.create("/sales/products", { sku: "A", name: "Tea", price: "2", tags: [green.id] });
  const path = `/sales/products/${id}`;
  await succeeding(clerk.put(path, { ...(await clerk.read(path, { include: "tags" })), stock: 5 }));
  for (const body of [{ price: "1" }, { tags: { add: [black.id] } }, { tags: { remove: [green.id] } }])
    expect(await refused(stack, acme, () => clerk.patch(path, body))).toMatchObject(FORBIDDEN);
});

test("with scopes too, both must allow", async () => {
  const narrow = await newKey(stack, acme, ["sales.orders:read", "go:admin"], { role: "clerk" });
  const statuses = [
    narrow.get("/sales/orders"),
    narrow.post("/sales/orders", { name: "Tea" }),
    narrow.get("/sales/tags"),
    narrow.get("/go/clubs"),
  ];
  expect((await Promise.all(statuses)).map(({ status }) => status)).toEqual([200, 403, 403, 403]);
  expect((await narrow.read("/me")).can).toEqual({ "sales.orders": READING });
});

test("a role that is no longer declared grants nothing, whatever the scopes", async () => {
  const former = await newKey(stack, acme, ["*"], { role: "clerk" });
  await queryOnce(stack.ownerUrl, "update kindred.api_keys set role = 'constructor' where id = $1", [
    keyOf(former.actor),
  ]);
  for (const path of ["/sales/orders", "/keys"]) expect(refusal(await former.get(path))).toMatchObject(FORBIDDEN);
  expect(await former.read("/me")).toMatchObject({ role: "constructor", can: {} });
  expect((await former.read("/me")).can).toEqual({});
});

test("/me says who the caller is, and what it can do", async () => {
  const writing = [...READING, "create", "update", "delete", "restore", "bulk"];
  expect(await clerk.read("/me")).toEqual({
    tenant: { id: acme.id, name: "acme", timeZone: "UTC" },
    ...{ manage: [], grantable: [], group: null, share: null, member: null, members: "team.members" },
    ...{ actor: clerk.actor, role: "clerk", roles: ["clerk"], scopes: [] },
    can: {
      "sales.customers": READING,
      "sales.products": [...READING, "update", "bulk"],
      "sales.orders": [...READING, "create", "update", "bulk", "place", "cancel", "duplicate", "share"],
      "sales.items": writing,
      "sales.packages": writing,
      "sales.tags": READING,
    },
  });
  expect(await acme.read("/me")).toMatchObject({
    role: null,
    scopes: ["*"],
    can: { "go.clubs": expect.arrayContaining(["purge"]) },
  });
});

test("an unknown role is refused, and so is a key with neither role nor scopes", async () => {
  const issue = (key) => operatorOf(stack).post(`/tenants/${acme.id}/keys`, { name: "Test", ...key });
  expect((await issue({ role: "clerc" })).body).toMatchObject({
    status: 422,
    detail: expect.stringContaining('"clerk"'),
  });
  expect(refusal(await issue({}))).toEqual(invalidBody("scopes"));
});

test("a key's role comes from the CLI too, and moves with its tenant", async () => {
  const words = ["key", "create", acme.id, "--name", "Desk", "--role", "clerk", "--url", stack.url];
  const { key, role } = JSON.parse((await kindred(words, { ADMIN_TOKEN: stack.adminToken })).stdout);
  const operator = operatorOf(stack);
  const file = await exported(operator, `/tenants/${acme.id}`);
  await succeeding(operator.delete(`/tenants/${acme.id}`));
  await succeeding(operator.post("/tenants/import", file, NDJSON));
  expect([role, (await clientOf(`${stack.url}/api/v1`, key).read("/me")).role]).toEqual(["clerk", "clerk"]);
});

test("an owner issues, lists and revokes its tenant's keys, with the typed client", async () => {
  const { keys } = createClient({ url: stack.url, token: acme.key });
  const { key, ...desk } = await keys.create({ name: "Desk", role: "clerk" });
  const { me } = createClient({ url: stack.url, token: key });
  expect(await me.get()).toMatchObject({ actor: desk.id, role: "clerk" });
  const { data } = await keys.list();
  expect([data.length, data.at(-1)]).toEqual([3, desk]);
  await keys.revoke(desk.id);
  await expect(me.get()).rejects.toMatchObject({ status: 401 });
});

test("no one else does: not a confined caller, a revoked owner or another tenant's", async () => {
  const { id: group } = await acme.create("/sales/orders", { name: "Tea" });
  const revoked = await newKey(stack, acme, ["*"]);
  await revoked.list("/keys");
  await succeeding(acme.delete(`/keys/${revoked.actor}`));
  const others = [
    [403, clerk],
    [403, await newKey(stack, acme, ["*"], { role: "clerk" })],
    [403, await newKey(stack, acme, ["*"], { group })],
    [403, await newKey(stack, acme, ["sales:admin", "go:admin"])],
    [401, revoked],
  ];
  for (const [status, other] of others)
    for (const request of [
      ["POST", "/keys", { name: "Mine", scopes: ["*"] }],
      ["GET", "/keys"],
      ["DELETE", `/keys/${clerk.actor}`],
    ])
      expect(await refused(stack, acme, () => other.send(...request))).toMatchObject({ status });

  const globex = await newTenant(stack, "globex");
  expect(await refused(stack, acme, () => globex.delete(`/keys/${clerk.actor}`))).toEqual(NOT_FOUND);
  expect(refusal(await globex.post("/keys", { name: "Mine", scopes: ["*"], group }))).toEqual(invalidBody("group"));
  expect(await globex.list("/keys")).toHaveLength(1);
});
