import { beforeEach, describe, expect, test } from "vitest";
import { newTenant } from "../../support/client.ts";
import { useStack } from "../../support/stack.ts";
import { duplicate, invalidBody, refusal, type Tenant, unusedId, writingNothing } from "../outcomes.ts";

const stack = useStack();
let acme: Tenant;
let order: { id: string };
let path: string;
beforeEach(async () => {
  acme = await newTenant(stack, "acme");
  order = await acme.create("/sales/orders", { number: 1, name: "Tea", freight: "2.30", notes: "Fragile" });
  path = `/sales/orders/${order.id}`;
});

const edited = (entity, changes) => ({ ...entity, ...changes, version: 2, updatedAt: expect.any(String) });

test("PUT replaces: what it leaves out goes back to its default", async () => {
  const { status, body } = await acme.put(path, { name: "Coffee" });
  expect(status).toBe(200);
  expect(body).toEqual(edited(order, { name: "Coffee", number: null, freight: "0.00", notes: null }));
  expect(await acme.read(path)).toEqual(body);
});

test("GET, edit, PUT works, and computed fields follow the edit", async () => {
  expect((await acme.put(path, { ...order, name: "Coffee" })).body).toEqual(edited(order, { name: "Coffee" }));
  const item = await acme.create(`${path}/items`, { name: "Chai", unitPrice: "1.25", discount: "0.10" });
  const { body } = await acme.put(`${path}/items/${item.id}`, { ...item, quantity: 3, createdBy: "nobody" });
  expect(body).toEqual(edited(item, { quantity: 3, total: "3.38" }));
});

test("PUT needs every required field", async () => {
  expect(refusal(await acme.put(path, { notes: "Only this" }))).toEqual(invalidBody("name"));
});

test.each(["application/json", "application/merge-patch+json", "Application/JSON; charset=utf-8"])(
  "PATCH as %s clears a field with null, and resets no other",
  async (type) => {
    const { status, body } = await acme.patch(path, { notes: null }, { "content-type": type });
    expect(status).toBe(200);
    expect(body).toEqual(edited(order, { notes: null }));
    expect(await acme.read(path)).toEqual(body);
  },
);

describe.each(["PUT", "PATCH"])("%s", (method) => {
  const refuse = async (target, body) =>
    refusal(await writingNothing(stack, acme, () => acme.send(method, target, { name: "Changed", ...body })));

  test.each([
    ["null for a field that can't be empty", { freight: null }, invalidBody("freight")],
    ["another id", { id: unusedId("ord") }, invalidBody("id")],
    ["a missing reference", { customerId: unusedId("cus") }, invalidBody("customerId")],
    ["a unique value that is taken", { number: 2 }, duplicate("number")],
    ["an unknown field", { frieght: "1" }, invalidBody("frieght")],
    [
      "a version that is not the current one",
      { version: 7 },
      { status: 409, code: "stale_version", paths: ["version"] },
    ],
  ])("refuses %s", async (_case, body, expected) => {
    await acme.create("/sales/orders", { number: 2, name: "Coffee" });
    expect(await refuse(path, body)).toEqual(expected);
  });

  test("can't move a child to another parent", async () => {
    const other = await acme.create("/sales/orders", { name: "Coffee", items: [{ name: "Mocha" }] });
    expect(await refuse(`/sales/items/${other.items[0].id}`, { parentId: order.id })).toEqual(invalidBody("parentId"));
  });

  test("takes the entity's own id in lower case for the same id", async () => {
    expect((await acme.send(method, path, { id: order.id.toLowerCase(), name: "Coffee" })).status).toBe(200);
  });

  test("lets one of two writers at the same version through", async () => {
    const responses = await Promise.all(["a", "b"].map((name) => acme.send(method, path, { name, version: 1 })));
    expect(responses.map(({ status }) => status).sort()).toEqual([200, 409]);
    expect(await acme.read(path)).toEqual(responses.find(({ status }) => status === 200).body);
  });
});

describe("a JSON field", () => {
  const playerWith = async (profile) => {
    const club = await acme.create("/go/clubs", { name: "Kiin", players: [{ name: "Shusaku", rank: "4d", profile }] });
    return `/go/players/${club.players[0].id}`;
  };

  test.each([
    [{ a: 1 }, { b: 2 }, { a: 1, b: 2 }],
    [{ a: 1, b: 2 }, { a: null }, { b: 2 }],
    [{ a: { b: 1, c: 2 }, d: 3 }, { a: { b: null, e: 4 } }, { a: { c: 2, e: 4 }, d: 3 }],
    [{ a: [1, 2] }, { a: [null, { b: null }] }, { a: [null, { b: null }] }],
    [{ kept: null }, { a: 1 }, { kept: null, a: 1 }],
    [{ a: 1 }, {}, { a: 1 }],
    [{ a: "text" }, { a: { b: { c: null } } }, { a: { b: {} } }],
    [[1, 2], { a: 1, b: null }, { a: 1 }],
    [null, { a: 1 }, { a: 1 }],
    [{ a: 1 }, ["b"], ["b"]],
    [{ a: 1 }, "text", "text"],
    [{ a: 1 }, false, false],
    [{ a: 1 }, null, null],
  ])("holding %j and patched with %j holds %j", async (stored, profile, expected) => {
    expect((await acme.patch(await playerWith(stored), { profile })).body.profile).toEqual(expected);
  });

  test("is replaced whole by PUT", async () => {
    const { body } = await acme.put(await playerWith({ a: 1 }), { name: "Shusaku", rank: "4d", profile: { b: null } });
    expect(body.profile).toEqual({ b: null });
  });

  test("keeps every one of several patches made at once", async () => {
    const player = await playerWith({});
    await Promise.all(["a", "b", "c", "d"].map((key) => acme.patch(player, { profile: { [key]: true } })));
    expect(await acme.read(player)).toMatchObject({ version: 5, profile: { a: true, b: true, c: true, d: true } });
  });
});
