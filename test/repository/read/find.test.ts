import type { Repository, Row } from "kindred-api";
import { beforeAll, describe, expect, test } from "vitest";
import { order } from "../../../src/app/schema.ts";
import { useStack } from "../../support/stack.ts";
import { names, newStore, problem } from "../stores.ts";

const stack = useStack();

let orders: Repository<typeof order>;
let tea: Row<typeof order>;
let rice: Row<typeof order>;
let salt: Row<typeof order>;
let deleted: Row<typeof order>;
let foreign: Row<typeof order>;
beforeAll(async () => {
  orders = (await newStore(stack, "acme")).repo(order);
  [tea, rice, salt, deleted] = await orders.createMany([
    { name: "tea", freight: "30", shipCountry: "Norway", orderedOn: "2026-01-05" },
    { name: "rice", freight: "100", shipCountry: "Peru" },
    { name: "salt", freight: "2.5" },
    { name: "deleted", freight: "500" },
  ]);
  await orders.delete(deleted.id);
  foreign = await (await newStore(stack, "globex")).repo(order).create({ name: "foreign" });
});

describe("by id", () => {
  test("findById gives the entity, or just the chosen fields", async () => {
    expect(await orders.findById(tea.id.toLowerCase())).toEqual(tea);
    expect(await orders.findById(tea.id, { fields: ["freight"] })).toEqual({ id: tea.id, freight: "30.00" });
  });

  test("findById gives null for an id that is deleted, foreign, of another kind or malformed", async () => {
    for (const id of [deleted.id, foreign.id, tea.id.replace("ord", "itm"), "ord_1", undefined]) {
      expect(await orders.findById(id)).toBeNull();
    }
  });

  test("findManyById gives those that exist, once each, in the order given", async () => {
    const ids = [salt.id, deleted.id, tea.id, foreign.id, salt.id.toLowerCase(), "ord_1"];
    expect(await orders.findManyById(ids)).toEqual([salt, tea]);
    expect(await orders.findManyById([rice.id], { fields: ["name"] })).toEqual([{ id: rice.id, name: "rice" }]);
    expect(await orders.findManyById([])).toEqual([]);
  });

  test("findManyById takes 1,000 ids and no more", async () => {
    expect(await orders.findManyById(Array(1_000).fill(tea.id))).toEqual([tea]);
    await expect(orders.findManyById(Array(1_001).fill(tea.id))).rejects.toMatchObject(problem(400, "ids"));
  });
});

describe("by condition", () => {
  test.each([
    [{}, ["tea", "rice", "salt"]],
    [{ name: "tea" }, ["tea"]],
    [{ name: "coffee" }, []],
    [{ shipCountry: null }, ["salt"]],
    [{ shipCountry: { ne: null } }, ["tea", "rice"]],
    [{ not: { shipCountry: "Norway" } }, ["rice", "salt"]],
    [{ freight: { gt: 2.5, lte: 30n } }, ["tea"]],
    [{ or: [{ freight: { gt: "50" } }, { orderedOn: "2026-01-05" }] }, ["tea", "rice"]],
    [{ createdAt: { gt: new Date(0) }, name: { contains: "T" } }, ["tea", "salt"]],
    [{ name: { in: [] } }, []],
    [{ name: { nin: [] } }, ["tea", "rice", "salt"]],
    [{ or: [] }, []],
  ])("findMany, findOne, count and exists agree on %o", async (where, expected) => {
    expect(names((await orders.findMany({ where })).data)).toEqual(expected);
    expect(await orders.findOne({ where })).toEqual([tea, rice, salt].find(({ name }) => name === expected[0]) ?? null);
    expect(await orders.count({ where })).toBe(expected.length);
    expect(await orders.exists({ where })).toBe(expected.length > 0);
  });

  test("findOne gives the first of a sort", async () => {
    expect(await orders.findOne({ sort: "-freight", fields: ["name"] })).toEqual({ id: rice.id, name: "rice" });
  });

  test("findMany pages by cursor or by offset, and counts on request", async () => {
    const options = { sort: ["freight"], limit: 2 };
    const first = await orders.findMany({ ...options, cursor: null });
    expect(first).toEqual({ data: [salt, tea], next: expect.any(String) });
    expect(await orders.findMany({ ...options, cursor: first.next, count: true })).toEqual({
      data: [rice],
      next: null,
      total: 3,
    });
    expect(await orders.findMany({ ...options, offset: 1 })).toEqual({ data: [tea, rice], next: null });
  });

  test.each([
    [{ name: undefined }, "name"],
    [{ freight: { gt: undefined } }, "freight.gt"],
    [{ or: [{ name: "tea" }, { notes: undefined }] }, "notes"],
    [{ not: undefined }, "not"],
    [{ and: [undefined] }, "filter"],
    [{ name: { in: ["tea", undefined] } }, "name.in"],
    [{ name: {} }, "name"],
    [{ nmae: "tea" }, "nmae"],
    [{ tenantId: 1 }, "tenantId"],
    [{ freight: { over: 1 } }, "freight.over"],
    [{ freight: { gt: null } }, "freight.gt"],
  ])("the condition %o is an error, never a wider match", async (where, path) => {
    for (const method of ["findMany", "findOne", "count", "exists"]) {
      await expect(orders[method]({ where })).rejects.toMatchObject(problem(400, path));
    }
  });

  test.each([
    [{ name: "tea" }, "name"],
    [{ limit: 0 }, "limit"],
    [{ limit: 501 }, "limit"],
    [{ offset: 10_001 }, "offset"],
    [{ sort: "weight" }, "sort"],
    [{ fields: ["weight"] }, "fields"],
    [{ cursor: "abc" }, "cursor"],
  ])("the option %o is refused before the database is asked", async (options, path) => {
    const before = stack.gateway.roundTrips;
    await expect(orders.findMany(options)).rejects.toMatchObject(problem(400, path));
    expect(stack.gateway.roundTrips).toBe(before);
  });
});

test("blank gives the defaults, with no id, and stores nothing", async () => {
  const blank = await orders.blank();
  expect(blank).toMatchObject({ name: null, status: "draft", freight: "0.00", notes: null });
  expect(blank).not.toHaveProperty("id");
  expect(await orders.count()).toBe(3);
});
