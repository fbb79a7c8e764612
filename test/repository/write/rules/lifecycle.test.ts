import { beforeAll, describe, expect, test } from "vitest";
import { invalidBody, refusal, UNKNOWN_ROUTE } from "../../../http/outcomes.ts";
import { newTenant } from "../../../support/client.ts";
import { useStack } from "../../../support/stack.ts";
import { atOnce, conflict, refused, succeeding, tally } from "../outcomes.ts";

const stack = useStack();
let acme;
beforeAll(async () => {
  acme = await newTenant(stack, "acme");
});

const newOrder = async (fields) =>
  `/sales/orders/${(await acme.create("/sales/orders", { name: "Tea", ...fields })).id}`;

const MOVES = {
  draft: { place: "placed", cancel: "cancelled" },
  placed: { ship: "shipped", cancel: "cancelled" },
  shipped: { deliver: "delivered" },
  delivered: {},
  cancelled: {},
};

test.each(Object.entries(MOVES))("an order that is %s takes just the actions that it lists", async (status, moves) => {
  const actions = Object.keys(moves);
  for (const action of ["place", "ship", "deliver", "cancel"]) {
    const at = await newOrder({ status });
    expect((await acme.read(at)).actions).toEqual(actions);
    const to = moves[action];
    expect((await acme.post(`${at}/${action}`)).body).toMatchObject(
      to
        ? { status: to, version: 2, actions: Object.keys(MOVES[to]) }
        : { status: 409, code: "invalid_state", actions },
    );
  }
});

test("an action that declares no input is a POST with no body, and an unknown one is 404", async () => {
  const at = await newOrder();
  expect((await acme.get(`${at}/place`)).headers.get("allow")).toBe("POST");
  expect(await refused(stack, acme, () => acme.post(`${at}/place`, { notes: "Now" }))).toEqual(invalidBody("notes"));
  expect(refusal(await acme.post(`${at}/burn`))).toEqual(UNKNOWN_ROUTE);
});

test("of the same action sent many times at once, one is taken", async () => {
  const at = await newOrder();
  expect(tally(await atOnce(8, () => acme.post(`${at}/place`)))).toEqual({ 200: 1, 409: 7 });
});

describe("a shipped order", () => {
  const ids = {};
  beforeAll(async () => {
    const items = [{ name: "Chai", packages: [{ label: "Tin" }] }, { name: "Binned" }];
    const order = await acme.create("/sales/orders", { name: "Tea", number: 7, status: "placed", items });
    Object.assign(ids, {
      order: order.id,
      item: order.items[0].id,
      binned: order.items[1].id,
      tin: order.items[0].packages[0].id,
    });
    await succeeding(acme.delete(`/sales/items/${ids.binned}`));
    await succeeding(acme.post(`/sales/orders/${ids.order}/ship`));
  });
  const withIds = (text) => text?.replace(/@(\w+)/g, (_, name) => ids[name]);

  const edits = (change) => [
    ["PUT", "orders/@order", { name: "Tea", number: 7, ...change }, ""],
    ["PATCH", "orders/@order", change, ""],
    ["PATCH", "orders?number=7", change, ""],
    ["POST", "orders?upsert=number", { name: "Tea", number: 7, ...change }, ""],
    ["POST", "orders?upsert=id", { id: "@order", ...change }, ""],
    ["POST", "orders?upsert=number", [{ name: "New" }, { number: 7, ...change }], "1."],
  ];
  const FROZEN = conflict("invalid_state");

  test.each([
    ...edits({ freight: 5 }).map(([method, path, body, at]) => [
      method,
      path,
      body,
      conflict("invalid_state", `${at}freight`),
    ]),
    ...edits({ status: "draft" }).map(([method, path, body, at]) => [method, path, body, invalidBody(`${at}status`)]),
    ["PUT", "orders/@order", { name: "Tea" }, conflict("invalid_state", "number")],
    ["POST", "orders/@order/increment", { freight: 1 }, conflict("invalid_state", "freight")],
    ["PATCH", "orders/@order", { items: [{ name: "Late" }] }, invalidBody("items")],
    ["POST", "orders?upsert=number", { name: "Tea", number: 7, items: [{ name: "Late" }] }, invalidBody("items")],
    ["POST", "orders/@order/items", { name: "Late" }, FROZEN],
    ["POST", "items", [{ name: "Late", parentId: "@order" }], { ...FROZEN, paths: ["0"] }],
    ["POST", "orders/@order/items?upsert=id", { name: "Late" }, FROZEN],
    ["POST", "items?upsert=id", { id: "@item", quantity: 2 }, FROZEN],
    ["PUT", "items/@item", { name: "Rice" }, FROZEN],
    ["PATCH", "items/@item", { quantity: 2 }, FROZEN],
    ["PATCH", "items?name=Chai", { quantity: 2 }, FROZEN],
    ["POST", "items/@item/increment", { quantity: 1 }, FROZEN],
    ["DELETE", "items/@item", undefined, FROZEN],
    ["DELETE", "items/@item?purge=true", undefined, FROZEN],
    ["DELETE", "items?name=Chai", undefined, FROZEN],
    ["POST", "items/@binned/restore", undefined, FROZEN],
    ["POST", "items/@item/packages", { label: "Box" }, FROZEN],
    ["PATCH", "packages/@tin", { label: "Box" }, FROZEN],
    ["DELETE", "orders/@order/packages?label=Tin", undefined, FROZEN],
  ])("refuses %s /%s with %j, alone and in a batch", async (method, path, body, problem) => {
    const operation = JSON.parse(withIds(JSON.stringify({ method, path: `/sales/${path}`, body })));
    expect(await refused(stack, acme, () => acme.send(method, operation.path, operation.body))).toEqual(problem);
    expect(refusal(await acme.post("/batch", { operations: [operation] }))).toEqual(problem);
  });

  test("takes new notes, also when the rest is sent back as it was read", async () => {
    const at = `/sales/orders/${ids.order}`;
    await succeeding(acme.patch(at, { notes: "Left at the door", freight: 0 }));
    expect(await succeeding(acme.put(at, { ...(await acme.read(at)), notes: "Signed for" }))).toMatchObject({
      status: "shipped",
      notes: "Signed for",
    });
  });

  test("can be deleted and restored whole", async () => {
    const at = `/sales/orders/${ids.order}`;
    await succeeding(acme.delete(at));
    await succeeding(acme.post(`${at}/restore`));
    expect(await acme.read(at, { include: "items" })).toMatchObject({ status: "shipped", items: [{ name: "Chai" }] });
  });
});

test("an action earlier in a batch binds the operations after it", async () => {
  const at = await newOrder({ status: "placed" });
  const operations = [
    { method: "POST", path: `${at}/ship` },
    { method: "POST", path: `${at}/items`, body: { name: "Late" } },
  ];
  expect((await acme.post("/batch", { operations })).body).toMatchObject({ code: "invalid_state", index: 1 });
  expect((await acme.post("/batch", { operations: operations.toReversed() })).status).toBe(200);
});
