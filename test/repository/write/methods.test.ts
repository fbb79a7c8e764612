import type { Repository, Store } from "kindred-api";
import { beforeEach, describe, expect, test } from "vitest";
import { customer, item, itemPackage, order } from "../../../src/app/schema.ts";
import { useStack } from "../../support/stack.ts";
import { names, newStore, problem } from "../stores.ts";

const stack = useStack();

let acme: Store;
let orders: Repository<typeof order>;
beforeEach(async () => {
  acme = await newStore(stack, "acme", { actor: "nightly" });
  orders = acme.repo(order);
});

describe("create", () => {
  test("gives plain JSON with defaults and stamps, and no internal column", async () => {
    const created = await orders.create({ name: "tea", freight: 2.3, notes: undefined });
    expect(created).toMatchObject({
      freight: "2.30",
      notes: null,
      version: 1,
      createdBy: "nightly",
      updatedBy: "nightly",
    });
    expect(new Date(created.createdAt).toISOString()).toBe(created.updatedAt);
    expect(JSON.parse(JSON.stringify(created))).toStrictEqual(created);
    expect(Object.keys(created).join()).not.toMatch(/tenant|root|live|deleted/i);
  });

  test("stores three levels in one round trip, and leaves its input alone", async () => {
    const input = {
      name: "tea",
      items: [{ name: "green", quantity: 2, unitPrice: "1.25", packages: [{ label: "tin" }] }],
    };
    const [copy, before] = [structuredClone(input), stack.gateway.roundTrips];
    const created = await orders.create(input);
    expect(stack.gateway.roundTrips - before).toBe(1);
    const [green] = created.items;
    expect(green).toMatchObject({
      parentId: created.id,
      total: "2.50",
      packages: [{ parentId: green.id, label: "tin" }],
    });
    expect(await acme.repo(itemPackage).findOne()).toEqual(green.packages[0]);
    expect(input).toEqual(copy);
  });

  test("tells all that is wrong at once", async () => {
    const input = { freight: "1.005", items: [{ name: "green" }, { name: "black", quantity: 0 }] };
    await expect(orders.create(input)).rejects.toMatchObject(problem(422, "freight", "name", "items.1.quantity"));
    expect(await orders.count()).toBe(0);
  });

  test.each([[null], ["tea"], [[{ name: "tea" }]], [new Map()]])("refuses %o, which is no object", async (input) => {
    await expect(orders.create(input)).rejects.toMatchObject(problem(422, ""));
  });
});

describe("createMany", () => {
  test("answers and lists in the order given", async () => {
    const given = Array.from({ length: 200 }, (_, at) => ({ name: `order ${(at * 7) % 200}` }));
    expect(names(await orders.createMany(given))).toEqual(names(given));
    expect(names((await orders.findMany({ limit: 200 })).data)).toEqual(names(given));
    expect(await orders.createMany([])).toEqual([]);
  });

  test("stores none if the database refuses one, and says which", async () => {
    const given = [1, 2, 1].map((number) => ({ name: "tea", number }));
    await expect(orders.createMany(given)).rejects.toMatchObject({ ...problem(409, "2.number"), code: "duplicate" });
    expect(await orders.count()).toBe(0);
  });

  test("refuses a reference to another tenant's entity at its place", async () => {
    const foreign = await (await newStore(stack, "globex")).repo(customer).create({ code: "A", name: "Alfa" });
    const given = [{ name: "tea" }, { name: "rice", customerId: foreign.id }];
    await expect(orders.createMany(given)).rejects.toMatchObject(problem(422, "1.customerId"));
  });
});

describe("update and replace", () => {
  const TEA = { name: "tea", freight: "5.00", notes: "fragile", shipCountry: "Peru" };

  test("update changes what it names: null clears, and undefined leaves alone", async () => {
    const { id, createdAt } = await orders.create(TEA);
    const updated = await orders.update(id, { notes: null, shipCountry: undefined });
    expect(updated).toMatchObject({ ...TEA, notes: null, version: 2, createdAt });
    expect(await orders.findById(id)).toEqual(updated);
  });

  test("replace sends the rest back to their defaults, and needs the required fields", async () => {
    const { id } = await orders.create(TEA);
    await expect(orders.replace(id, { notes: "x" })).rejects.toMatchObject(problem(422, "name"));
    expect(await orders.replace(id, { name: "rice" })).toMatchObject({ id, freight: "0.00", notes: null, version: 2 });
  });

  test.each(["update", "replace"])("%s takes a fetched entity back once, and then finds it stale", async (method) => {
    const fetched = await orders.create(TEA);
    const edited = { ...fetched, name: "rice", createdBy: "someone" };
    expect(await orders[method](fetched.id, edited)).toMatchObject({ ...TEA, name: "rice", createdBy: "nightly" });
    await expect(orders[method](fetched.id, edited)).rejects.toMatchObject({ status: 409, code: "stale_version" });
  });

  test.each(["update", "replace"])("%s refuses another id or parent", async (method) => {
    const [tea, rice] = await orders.createMany(["tea", "rice"].map((name) => ({ name, items: [{ name }] })));
    const [leaf] = tea.items;
    const change = (changes) => acme.repo(item)[method](leaf.id, { name: "moved", ...changes });
    await expect(change({ parentId: rice.id })).rejects.toMatchObject(problem(422, "parentId"));
    await expect(change({ id: rice.items[0].id })).rejects.toMatchObject(problem(422, "id"));
    expect(await acme.repo(item).findById(leaf.id)).toEqual(leaf);
  });
});

describe("delete", () => {
  test("takes the descendants along, and no others", async () => {
    const tree = (name) => ({ name, items: [{ name, packages: [{ label: name }] }] });
    const [tea] = await orders.createMany([tree("tea"), tree("rice")]);
    expect(await orders.delete(tea.id)).toBeUndefined();
    expect(names((await acme.repo(item).findMany()).data)).toEqual(["rice"]);
    expect((await acme.repo(itemPackage).findMany()).data).toMatchObject([{ label: "rice" }]);
  });

  test("is refused while a live entity refers to it", async () => {
    const { id } = await acme.repo(customer).create({ code: "A", name: "Alfa" });
    await orders.create({ name: "tea", customerId: id });
    await expect(acme.repo(customer).delete(id)).rejects.toMatchObject({ status: 409, code: "still_referenced" });
    expect(await acme.repo(customer).exists()).toBe(true);
  });
});

test.each(["update", "replace", "delete"])("%s of a deleted, foreign or malformed id is a 404", async (method) => {
  const theirs = (await newStore(stack, "globex")).repo(order);
  const [deleted, foreign] = [await orders.create({ name: "tea" }), await theirs.create({ name: "rice" })];
  await orders.delete(deleted.id);
  const body = method === "delete" ? [] : [{ name: "changed" }];
  for (const id of [deleted.id, foreign.id, "ord_1", undefined]) {
    await expect(orders[method](id, ...body)).rejects.toMatchObject(problem(404));
  }
  expect(await theirs.findById(foreign.id)).toEqual(foreign);
});
