import { beforeEach, describe, expect, test } from "vitest";
import { namesOf } from "../http/outcomes.ts";
import { useDeployment } from "../property/run/deployment.ts";
import { clientOf, newKey, newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";

const stack = useStack("trade");
const deployment = useDeployment(stack);
const ORDERS = "/sales/orders";
let acme, ann, ada, theirs, mine;

/** The actor "ann" with these roles. */
async function annAs(roles, version = "v1") {
  const token = await deployment.issuer.sign({ tenant: acme.id, sub: "ann", roles });
  return clientOf(`${deployment.url}/api/${version}`, token);
}

const statusOf = async (response) => (await response).status;
const pathOf = ({ id }) => `${ORDERS}/${id}`;

beforeEach(async () => {
  acme = await newTenant(stack, "acme");
  ann = await annAs(["auditor", "clerk"]);
  ada = await acme.create("/sales/customers", { name: "Ada", email: "ada@example.com" });
  const common = { customerId: ada.id, items: [{ name: "Tea" }] };
  theirs = await acme.create(ORDERS, { ...common, name: "Theirs", freight: "777", note: "fragile secret" });
  mine = await ann.create(ORDERS, { ...common, name: "Mine", freight: "5", note: "fragile" });
});

describe("an auditor who is a clerk too", () => {
  const names = async (query, path = ORDERS) => namesOf(await ann.list(path, query));

  test("sees the freight and the actions of its own orders only", async () => {
    const [other, own] = await ann.list(ORDERS);
    expect([Object.hasOwn(other, "freight"), other.actions]).toEqual([false, []]);
    expect(own).toMatchObject({ freight: "5.00", actions: ["place"] });
    expect(await ann.read(pathOf(theirs), { fields: "name,freight" })).toEqual({ id: theirs.id, name: "Theirs" });
    expect((await ann.read(`/sales/customers/${ada.id}`)).email).toBe("ada@example.com");
    const v2 = await annAs(["auditor", "clerk"], "v2");
    expect((await v2.list(ORDERS)).map(({ shipping }) => shipping)).toEqual([undefined, "5.00"]);
    expect((await v2.patch(`${ORDERS}?shipping.gt=1`, { shipping: "6" })).body).toEqual({ count: 1 });
  });

  test("filters, searches and finds as if the other freight had no value", async () => {
    expect(await names({ "freight.gt": "1" })).toEqual(["Mine"]);
    expect(await names({ "freight.null": "true" })).toEqual(["Theirs"]);
    expect(await names({ search: "fragile" })).toEqual(["Mine"]);
    expect(await names({ search: "theirs" })).toEqual(["Theirs"]);
    expect(await names({ over: "100" }, `${ORDERS}/searchByFreight`)).toEqual([]);
    expect(await names({ "orders.freight.gt": "100" }, "/sales/customers")).toEqual([]);
    expect(await names({ "parent.freight.gt": "100" }, "/sales/items")).toEqual([]);
  });

  test.each(["freight", "-freight"])("pages by %s with the other orders last", async (sort) => {
    await acme.create(ORDERS, { name: "Cheap", freight: "1" });
    const seen = [];
    for (let cursor = ""; cursor !== null; ) {
      const page = await ann.read(ORDERS, { sort, limit: "1", ...(cursor && { cursor }) });
      seen.push(...namesOf(page.data));
      cursor = page.next ?? null;
    }
    expect(seen).toEqual(["Mine", "Theirs", "Cheap"]);
  });

  test("sums and groups only its own freight", async () => {
    expect(await ann.list(`${ORDERS}/aggregate`, { sum: "freight" })).toMatchObject([
      { count: 2, sum: { freight: "5.00" } },
    ]);
    const groups = await ann.list(`${ORDERS}/aggregate`, { groupBy: "freight" });
    expect(groups.map(({ group }) => group.freight)).toEqual(["5.00", null]);
  });

  test("finds the other freight in no include, export, history or earlier state", async () => {
    await acme.patch(pathOf(theirs), { name: "Renamed", freight: "777.77" });
    const paths = (order) => [`${pathOf(order)}/history`, `${pathOf(order)}?asOf=${order.createdAt}`];
    const ofBoth = ["/sales/customers?include=orders.items", "/sales/items?include=parent", `${ORDERS}/export`];
    for (const path of [...ofBoth, ...paths(theirs)]) {
      const { status, text } = await ann.get(path);
      expect([path, status, /777\.(00|77)|secret/.test(text)]).toEqual([path, 200, false]);
    }
    for (const path of [...ofBoth, ...paths(mine)]) expect((await ann.get(path)).text).toContain("5.00");
  });

  test("can't test a guess at the other freight with an import", async () => {
    const outcome = async (freight) => {
      const { status, body } = await ann.post(
        `${ORDERS}/import?upsert=id`,
        `id,freight\r\n${theirs.id},${freight}\r\n`,
        {
          "content-type": "text/csv",
        },
      );
      return [status, body.code, body.errors, body.unchanged, body.updated];
    };
    expect(await outcome("777.00")).toEqual(await outcome("778.00"));
    expect((await acme.read(pathOf(theirs))).version).toBe(1);
  });

  test("writes only its own orders and their items", async () => {
    const writes = (order) => [
      () => ann.patch(pathOf(order), { name: "New" }),
      () => ann.put(pathOf(order), { name: "New" }),
      () => ann.post(`${pathOf(order)}/rename`, { name: "Newer" }),
      () => ann.patch(`/sales/items/${order.items[0].id}`, { quantity: 2 }),
      () => ann.post(`${pathOf(order)}/items`, { name: "Chai" }),
      () => ann.post(`${pathOf(order)}/place`),
      () => ann.delete(pathOf(order)),
    ];
    const statuses = [];
    for (const write of [...writes(theirs), ...writes(mine)]) statuses.push(await statusOf(write()));
    expect(statuses).toEqual([...Array(7).fill(403), 200, 200, 200, 200, 201, 200, 204]);
  });

  test("reads and writes in one round trip each", async () => {
    const both = await newKey(stack, acme, undefined, { roles: ["auditor", "clerk"] });
    const own = await both.create(ORDERS, { name: "Own" });
    const before = stack.gateway.roundTrips;
    const responses = [await both.get(ORDERS), await both.patch(pathOf(own), {}), await both.patch(pathOf(theirs), {})];
    expect([responses.map(({ status }) => status), stack.gateway.roundTrips - before]).toEqual([[200, 200, 403], 3]);
  });

  test("is described by /me and by its own OpenAPI document", async () => {
    expect(await ann.read("/me")).toMatchObject({ role: "auditor", roles: ["auditor", "clerk"] });
    expect((await ann.read("/me/fields"))["sales.orders"].writable).toContain("freight");
    const auditor = await annAs(["auditor"]);
    expect((await auditor.get("/openapi.json")).text).not.toContain("freight");
    expect((await ann.get("/openapi.json")).text).toContain("freight");
    expect((await ann.post("/sales/customers", { name: "Bo" })).body.detail).toBe(
      'None of the roles "auditor", "clerk" is granted "create" on sales.customers.',
    );
  });

  test("is not given its kept answer once it has other roles", async () => {
    const send = (client) => client.patch(pathOf(mine), { name: "Once" }, { "Idempotency-Key": "one" });
    await send(ann);
    expect((await send(await annAs(["clerk", "auditor"]))).headers.get("idempotent-replayed")).toBe("true");
    expect((await send(await annAs(["clerk", "porter"]))).body.code).toBe("idempotency_key_reused");
  });
});

describe("each permission has its own rows and fields", () => {
  test("get on all orders with list on some lists only those", async () => {
    const both = await annAs(["porter", "clerk"]);
    expect(await statusOf(both.get(pathOf(theirs)))).toBe(200);
    expect(namesOf(await both.list(ORDERS))).toEqual(["Mine"]);
    expect(namesOf((await both.read(`/sales/customers/${ada.id}`, { include: "orders" })).orders)).toEqual(["Mine"]);
    expect((await both.list("/changes", { kinds: "order" })).map(({ id }) => id)).toEqual([mine.id]);
    expect(await statusOf(both.get(`${pathOf(theirs)}/history`))).toBe(404);
  });

  test("one role's items are not those of another role's orders", async () => {
    const both = await annAs(["porter", "clerk"]);
    expect((await both.read(pathOf(theirs), { include: "items" })).items).toEqual([]);
    expect(await statusOf(both.patch(`/sales/items/${theirs.items[0].id}`, {}))).toBe(404);
  });

  test("a field that may be summed is not thereby listed", async () => {
    const both = await annAs(["statistician", "auditor"]);
    expect(await both.list(`${ORDERS}/aggregate`, { sum: "freight" })).toMatchObject([{ sum: { freight: "782.00" } }]);
    expect((await both.list(ORDERS)).map(({ freight }) => freight)).toEqual([undefined, undefined]);
    expect(await both.list(ORDERS, { "freight.gt": "1" })).toEqual([]);
  });

  test("a write tests no guess at a value that only another role knows the name of", async () => {
    await acme.patch(pathOf(theirs), { code: "A1" });
    const both = await annAs(["typist", "clerk"]);
    const outcomeOf = async (response) => ({ ...(await response).body, requestId: undefined });
    const bySerial = (serial) => outcomeOf(both.patch(pathOf(theirs), { serial }));
    const byCode = (code) => outcomeOf(both.patch(`${ORDERS}?code.eq=${code}`, { name: "Found" }));
    expect(await bySerial(theirs.serial)).toEqual({ ...(await bySerial(99)), status: 403 });
    expect([await byCode("A1"), await byCode("A2")]).toMatchObject([{ count: 0 }, { count: 0 }]);
    expect((await acme.read(pathOf(theirs))).version).toBe(2);
  });

  test("a masked reference leads nowhere, in either direction", async () => {
    const both = await annAs(["anonymous", "clerk"]);
    const orders = await both.list(ORDERS, { include: "customer" });
    expect(orders.map(({ customerId, customer }) => [customerId, customer?.name])).toEqual([
      [undefined, undefined],
      [ada.id, "Ada"],
    ]);
    expect((await both.read(`/sales/customers/${ada.id}`, { counts: "orders" })).counts).toEqual({ orders: 1 });
  });
});

describe("several grants for one kind", () => {
  let editor, open;
  beforeEach(async () => {
    editor = await annAs(["editor"]);
    open = await acme.create(ORDERS, { name: "Open", assignee: "ann" });
  });

  test("a write needs one grant for its row and all of its fields", async () => {
    expect(await editor.list(ORDERS)).toHaveLength(3);
    const statuses = [];
    for (const changes of [{ note: "A" }, { name: "Opened" }, { name: "Open again", note: "B" }, { assignee: "bo" }])
      statuses.push(await statusOf(editor.patch(pathOf(open), changes)));
    expect(statuses).toEqual([200, 200, 403, 403]);
    expect(await acme.read(pathOf(open))).toMatchObject({ name: "Opened", note: "A", assignee: "ann", version: 3 });
    expect(await statusOf(editor.patch(pathOf(theirs), { note: "A" }))).toBe(403);
  });

  test("a write can't move a row from one role's rows to another's", async () => {
    const both = await annAs(["editor", "clerk"]);
    expect(await statusOf(both.patch(pathOf(open), { assignee: null }))).toBe(403);
    expect(await statusOf(both.patch(pathOf(mine), { assignee: "bo" }))).toBe(200);
  });

  test("a write's answer has the actions of every grant that reaches the row", async () => {
    const both = await annAs(["editor", "placer"]);
    expect((await both.patch(pathOf(open), { name: "Opened" })).body.actions).toEqual(["place"]);
    await acme.patch(pathOf(theirs), { assignee: "ann" });
    expect((await both.patch(pathOf(theirs), { name: "Ours" })).body.actions).toEqual([]);
  });

  test("importing an export clears no value that the export lacked", async () => {
    const both = await annAs(["packer"]);
    const file = (await both.get(`${ORDERS}/export`)).text.replace("Mine", "Renamed");
    expect(file).not.toContain("fragile");
    expect(await statusOf(both.post(`${ORDERS}/import?upsert=id`, file, { "content-type": "text/csv" }))).toBe(200);
    expect(await acme.read(pathOf(mine))).toMatchObject({ name: "Renamed", note: "fragile" });
  });

  test("a command runs on the rows of the grant that has it", async () => {
    const both = await annAs(["editor", "clerk"]);
    const statuses = [];
    for (const order of [open, mine, theirs])
      statuses.push(await statusOf(both.post(`${pathOf(order)}/rename`, { name: "New" })));
    expect(statuses).toEqual([200, 200, 403]);
  });

  test("a write by filter is refused if no grant allows the change", async () => {
    const both = await annAs(["editor", "clerk"]);
    for (const name of ["Open", "Mine"])
      expect((await both.patch(`${ORDERS}?name.eq=${name}`, { name: `${name} 2` })).body).toEqual({ count: 1 });
    expect(await statusOf(both.patch(`${ORDERS}?assignee.eq=ann`, { freight: "1" }))).toBe(403);
  });
});

test.each([[["assignee"]], [["outsider"]], [["assignee", "outsider"]]])(
  "with %j, rows that name the member match nothing for a caller who is none",
  async (roles) => {
    const caller = await annAs(roles);
    expect(await caller.list(ORDERS)).toEqual([]);
    expect(await statusOf(caller.post(ORDERS, { name: "New" }))).toBe(403);
  },
);
