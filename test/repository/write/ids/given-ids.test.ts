import pg from "pg";
import { beforeEach, describe, expect, onTestFinished, test } from "vitest";
import { customer, item, itemPackage, order, product } from "../../../../src/app/schema.ts";
import api from "../../../../src/app/worker.ts";
import { queryOnce } from "../../../../src/local/postgres/query.ts";
import { encodeId, keyOfId } from "../../../../src/model/storage/id.ts";
import { sqlOf } from "../../../db/databases.ts";
import { newKey, newTenant } from "../../../support/client.ts";
import { useStack } from "../../../support/stack.ts";
import { names } from "../../stores.ts";

const stack = useStack();
let acme;
beforeEach(async () => {
  acme = await newTenant(stack, "acme");
  await acme.get("/me");
});

const ORDERS = "/sales/orders";
const refusal = ({ status, body }) => [status, body.code, ...(body.errors ?? []).map(({ path }) => path)];
const idsOf = (rows) => rows.map(({ id }) => id);
const batch = (...operations) =>
  acme.post("/batch", { operations: operations.map((one) => ({ method: "POST", ...one })) });

describe("a create that gives ids", () => {
  test("stores a tree under them in one round trip, however often its shape is sent", async () => {
    for (let sent = 0; sent < 5; sent++) {
      const packages = [{ id: itemPackage.newId(), label: "Box" }];
      const tree = { id: order.newId(), name: "Tea", items: [{ id: item.newId(), name: "Chai", packages }] };
      const before = stack.gateway.roundTrips;
      const { body, headers } = await acme.post(ORDERS, tree);
      expect(stack.gateway.roundTrips - before).toBe(1);
      expect(body).toMatchObject(tree);
      expect(headers.get("Location")).toContain(tree.id);
      expect(await acme.read(`${ORDERS}/${tree.id}`, { include: "items.packages" })).toMatchObject(tree);
    }
  });

  test("is answered in the order of the input, also in a replay, and is listed in the order of the ids", async () => {
    const [early, late] = [item.newId(), item.newId()];
    const future = encodeId("itm", String(2n ** 63n - 1n));
    const items = [{ id: future }, {}, { id: late }, {}, { id: early }, { id: encodeId("itm", "1") }].map(
      (one, at) => ({ ...one, name: String(at) }),
    );
    const [first, second] = [order.newId(), order.newId()];
    const orders = [{ name: "a" }, { id: second, name: "b", items }, { name: "c" }, { id: first, name: "d" }];
    const send = () => acme.post(ORDERS, orders, { "Idempotency-Key": "once" });
    const [answer, replay] = [await send(), await send()];
    expect(answer.body.data).toMatchObject(orders);
    expect([replay.headers.get("Idempotent-Replayed"), replay.body]).toEqual(["true", answer.body]);

    const paged = [];
    for (let cursor = null, pages = 0; pages === 0 || cursor; pages++) {
      const page = await acme.read("/sales/items", { limit: "1", ...(cursor && { cursor }) });
      paged.push(...page.data);
      cursor = page.next;
    }
    expect(names(paged).filter((name) => !"13".includes(name))).toEqual(["5", "4", "2", "0"]);
    expect([paged.length, paged[0].name, paged.at(-1).name]).toEqual([6, "5", "0"]);
  });

  test("takes an id in lower case, and null for none", async () => {
    const id = order.newId();
    expect((await acme.create(ORDERS, { id: id.toLowerCase(), name: "Tea" })).id).toBe(id);
    expect((await acme.create(ORDERS, { id: null, name: "Tea" })).id).toMatch(/^ord_/);
  });

  test("may use an id that another tenant has", async () => {
    const globex = await newTenant(stack, "globex");
    const { id } = await globex.create(ORDERS, { name: "Theirs" });
    await acme.create(ORDERS, { id, name: "Ours" });
    expect([names(await acme.list(ORDERS)), names(await globex.list(ORDERS))]).toEqual([["Ours"], ["Theirs"]]);
  });

  test.each([
    ["of another kind", item.newId()],
    ["malformed", "ord_1"],
    ["too large", "ord_8000000000000"],
    ["a number", 7],
    ["empty", ""],
    ["only zeros", "ord_0000000000000"],
  ])("is 422 for one that is %s", async (_what, id) => {
    expect(refusal(await acme.post(ORDERS, { id, name: "Tea" }))).toEqual([422, "invalid_body", "id"]);
  });

  test("is 422 for one that it gives twice, under any prefix", async () => {
    const id = order.newId();
    const twice = [id, id].map((one) => ({ id: one, name: "Tea" }));
    expect(refusal(await acme.post(ORDERS, twice))).toEqual([422, "invalid_body", "1.id"]);
    const tree = { id, name: "Tea", items: [{ id: id.replace("ord", "itm"), name: "Chai" }] };
    expect(refusal(await acme.post(ORDERS, tree))).toEqual([422, "invalid_body", "items.0.id"]);
  });
});

describe("a taken id", () => {
  test("is 409 at each path, in one round trip, before any other conflict", async () => {
    const tree = { id: order.newId(), name: "Tea", number: 1, items: [{ name: "a" }, { id: item.newId(), name: "b" }] };
    await acme.create(ORDERS, tree);
    const before = stack.gateway.roundTrips;
    expect(refusal(await acme.post(ORDERS, tree))).toEqual([409, "duplicate", "id", "items.1.id"]);
    expect(stack.gateway.roundTrips - before).toBe(1);
    const other = [{ name: "Rice" }, { name: "Salt", items: tree.items }];
    expect(refusal(await acme.post(ORDERS, other))).toEqual([409, "duplicate", "1.items.1.id"]);
    expect(names(await acme.list(ORDERS))).toEqual(["Tea"]);

    for (const action of ["place", "ship"]) await acme.post(`${ORDERS}/${tree.id}/${action}`);
    expect(refusal(await acme.post(`${ORDERS}/${tree.id}/items`, tree.items[1]))).toEqual([409, "duplicate", "id"]);
  });

  test("reads the same whether its entity is live, deleted, purged, hidden or of another kind", async () => {
    const [live, deleted, purged, own] = await acme.create(
      ORDERS,
      [..."abcd"].map((name) => ({ name })),
    );
    await acme.delete(`${ORDERS}/${deleted.id}`);
    await acme.delete(`${ORDERS}/${purged.id}?purge=true`);
    const hidden = await acme.create(`${ORDERS}/${live.id}/items`, { name: "Chai" });
    const guest = await newKey(stack, acme, ["sales:write"], { group: own.id });
    const answers = [
      ...(await Promise.all([live, deleted, purged].map(({ id }) => acme.post(ORDERS, { id, name: "x" })))),
      await guest.post(`${ORDERS}/${own.id}/items`, { id: hidden.id, name: "x" }),
      await acme.post(`${ORDERS}/${own.id}/items`, { id: own.id.replace("ord", "itm"), name: "x" }),
    ];
    const errors = [{ path: "id", message: "This id is taken. An id can be used only once." }];
    for (const { body } of answers) expect(body).toMatchObject({ status: 409, code: "duplicate", errors });
    const history = await acme.list("/changes");
    expect(history.filter(({ id }) => id === purged.id)).toMatchObject([{ action: "delete" }]);
  });

  test("refuses the copy of a row that keeps its id", async () => {
    const orders = api.store(stack.env, acme.id).repo(order);
    const row = await orders.create({ name: "Tea" });
    await expect(orders.create({ ...row })).rejects.toMatchObject({ code: "duplicate", errors: [{ path: "id" }] });
    expect((await orders.create({ ...row, id: undefined })).id).not.toBe(row.id);
  });

  test("lets one of several simultaneous creates through", async () => {
    const body = { id: order.newId(), name: "Tea", items: [{ name: "Chai" }] };
    const answers = await Promise.all(Array.from({ length: 6 }, () => acme.post(ORDERS, body)));
    expect(answers.map(refusal).filter(([status]) => status !== 201)).toEqual(Array(5).fill([409, "duplicate", "id"]));
    expect(await acme.list("/sales/items")).toHaveLength(1);
  });

  test("is 409 in a transaction whose snapshot is older than the entity", async () => {
    const id = order.newId();
    const attempt = api.store(stack.env, acme.id).transaction(
      async (tx) => {
        await tx.repo(order).count();
        await acme.create(ORDERS, { id, name: "First" });
        await tx.repo(order).create({ id, name: "Second" });
      },
      { isolation: "repeatable read" },
    );
    await expect(attempt).rejects.toMatchObject({ code: "duplicate", errors: [{ path: "id" }] });
  });

  test("is not blamed when a drawn key beside it collides", async () => {
    const rivals = [];
    const remove = stack.gateway.intercept(async ({ queries }, proceed) => {
      if (rivals.length === 0 && (await sqlOf(stack, queries)).includes('insert into "orders"')) {
        rivals.push(/"(\d+)\\?"\]\]/.exec(queries.map(({ params }) => params).join())[1]);
        const insert = "insert into orders (tenant_id, id, name) values ($1, $2, 'rival')";
        await queryOnce(stack.ownerUrl, insert, [keyOfId(acme.id), rivals[0]]);
      }
      return proceed();
    });
    onTestFinished(remove);
    const orders = [{ id: order.newId(), name: "Tea" }, { name: "Rice" }];
    expect(await acme.create(ORDERS, orders)).toMatchObject(orders);
    expect(names(await acme.list(ORDERS)).sort()).toEqual(["Rice", "Tea", "rival"]);
  });

  test("is looked up by index, however long the tenant's history has grown since the plan was made", async () => {
    const tenant = keyOfId(acme.id);
    const database = new pg.Client(stack.ownerUrl);
    await database.connect();
    onTestFinished(() => database.end());
    const lookUp = `select kindred.used_keys(${tenant}, '{1,2,30000}')`;
    await database.query(lookUp);
    await database.query(
      `insert into kindred.history (tenant_id, prefix, entity_id, root_id, version, action, at, by)
       select ${tenant}, 'ord', n, n, 1, 'create', now(), 'test' from generate_series(1000, 30000) as n`,
    );
    // A connection may have to read the catalogue again, which adds to one call's buffers. A bad plan adds to all.
    const buffers = [];
    for (const _call of [1, 2, 3]) {
      const { rows } = await database.query(`explain (analyze, buffers, format json) ${lookUp}`);
      const [{ Plan }] = rows[0]["QUERY PLAN"];
      expect(Plan["Actual Rows"]).toBe(1);
      buffers.push(Plan["Shared Hit Blocks"] + Plan["Shared Read Blocks"]);
    }
    expect(Math.min(...buffers)).toBeLessThan(30);
  });
});

describe("in the lists of an update", () => {
  test("`create` takes new ids, and a whole list takes them only below a new entry", async () => {
    const { id } = await acme.create(ORDERS, { name: "Tea" });
    const chai = { id: item.newId(), name: "Chai" };
    const patch = { items: { create: [chai] } };
    expect((await acme.patch(`${ORDERS}/${id}`, patch)).body.items).toMatchObject([chai]);
    expect(refusal(await acme.patch(`${ORDERS}/${id}`, patch))).toEqual([409, "duplicate", "items.create.0.id"]);

    const items = [chai, { name: "Mate", packages: [{ id: itemPackage.newId(), label: "Box" }] }];
    const { body } = await acme.put(`${ORDERS}/${id}`, { name: "Tea", items });
    expect(body.items.toSorted((a, b) => a.name.localeCompare(b.name))).toMatchObject(items);
  });

  test("a whole list neither creates an unknown id nor brings back a deleted or purged child", async () => {
    const { id, items } = await acme.create(ORDERS, { name: "Tea", items: [{ name: "a" }, { name: "b" }] });
    await acme.delete(`/sales/items/${items[0].id}`);
    await acme.delete(`/sales/items/${items[1].id}?purge=true`);
    const stale = [...idsOf(items), item.newId()].map((one) => ({ id: one, name: "x" }));
    const answer = await acme.put(`${ORDERS}/${id}`, { name: "Tea", items: stale });
    expect(refusal(answer)).toEqual([422, "invalid_body", "items.0.id", "items.1.id", "items.2.id"]);
    expect(answer.body.errors[2].message).toContain('{"create"');
    expect(await acme.list("/sales/items")).toEqual([]);
  });
});

describe("in a batch", () => {
  test("a ref and the id itself both name the new entity, in one round trip", async () => {
    const [buyer, id] = [customer.newId(), order.newId()];
    const before = stack.gateway.roundTrips;
    const { body } = await batch(
      { path: "/sales/customers", body: { id: buyer, code: "A", name: "Ann" } },
      { path: ORDERS, body: { id, name: "Tea", customerId: buyer }, ref: "a" },
      { path: `${ORDERS}/$a/items`, body: { name: "Chai" } },
      { path: `${ORDERS}/${id}/place` },
    );
    expect(stack.gateway.roundTrips - before).toBe(1);
    const expected = [{ id: buyer }, { id, customerId: buyer }, { parentId: id }, { id, status: "placed" }];
    expect(body.results.map((result) => result.body)).toMatchObject(expected);
  });

  test("an id that an earlier operation used is 409 with its index, even after a purge", async () => {
    const create = { path: ORDERS, body: { id: order.newId(), name: "Tea" } };
    const answer = await batch(create, { method: "DELETE", path: `${ORDERS}/${create.body.id}?purge=true` }, create);
    expect([...refusal(answer), answer.body.index]).toEqual([409, "duplicate", "id", 2]);
    expect(await acme.list("/changes")).toEqual([]);
  });

  test("from code, another id makes another request of the same idempotency key", async () => {
    const store = api.store(stack.env, acme.id);
    const send = (id) =>
      store.batch(
        (repo) => {
          const tea = repo(order).create({ id, name: "Tea" });
          return [tea, repo(item).under(tea.id).create({ name: "Chai" })];
        },
        { idempotencyKey: "once" },
      );
    const id = order.newId();
    const first = await send(id);
    expect(first).toMatchObject([{ id }, { parentId: id }]);
    expect(await send(id)).toEqual(first);
    await expect(send(order.newId())).rejects.toMatchObject({ code: "idempotency_key_reused" });
  });
});

describe.each([
  ["one entry", (entry) => entry, ""],
  ["an array", (entry) => [entry], "0."],
])("an upsert of %s", (_what, wrap, at) => {
  const upsert = (entry, by = "sku") => acme.post(`/sales/products?upsert=${by}`, wrap(entry));
  const sencha = () => ({ id: product.newId(), sku: "T1", name: "Sencha", price: "7.50" });

  test("by another key creates under the id, and then updates", async () => {
    const entry = sencha();
    await upsert(entry);
    await upsert({ ...entry, name: "Bancha" });
    expect(refusal(await upsert({ ...entry, id: product.newId() }))).toEqual([422, "invalid_body", `${at}id`]);
    expect(refusal(await upsert({ ...entry, sku: "T2" }))).toEqual([409, "duplicate", `${at}id`]);
    expect(await acme.list("/sales/products")).toMatchObject([{ id: entry.id, name: "Bancha", version: 2 }]);
  });

  test("by id doesn't create an unknown one", async () => {
    expect(refusal(await upsert(sencha(), "id"))).toEqual([422, "invalid_body", `${at}id`]);
  });

  test("that is sent several times at once makes one entity, and none is refused", async () => {
    const entry = sencha();
    const answers = await Promise.all(Array.from({ length: 5 }, () => upsert(entry)));
    expect(answers.filter(({ status }) => status >= 400).map(({ text }) => text)).toEqual([]);
    expect(await acme.list("/sales/products")).toMatchObject([{ id: entry.id, version: 5 }]);
  });
});

test("an import still makes its own ids", async () => {
  const id = order.newId();
  await acme.post(`${ORDERS}/import`, `id,name\n${id},Tea`, { "content-type": "text/csv" });
  const [stored] = await acme.list(ORDERS);
  expect([stored.name, stored.id === id]).toEqual(["Tea", false]);
});
