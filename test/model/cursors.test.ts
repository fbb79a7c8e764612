import * as fc from "fast-check";
import { expect, test } from "vitest";
import { customer, item, order, product } from "../../src/app/schema.ts";
import { buildModel } from "../../src/model/graph/model.ts";
import { encodeId } from "../../src/model/storage/id.ts";
import { decodeCursor, encodeCursor } from "../../src/query/cursor.ts";
import { planSort } from "../../src/query/sort.ts";

const SEEDED = { seed: 7, numRuns: 500 };
const REFUSED = expect.objectContaining({ status: 400, errors: [expect.objectContaining({ path: "cursor" })] });

const model = buildModel({ sales: [customer, product, order, item] });
const orders = model.kindOf(order);
const sort = planSort(orders, ["-notes", "number", "createdAt"]);

const positions = fc.tuple(
  fc.option(fc.string({ unit: "grapheme" })),
  fc.option(fc.integer()),
  fc.date({ min: new Date(0), max: new Date("2200"), noInvalidDate: true }).map((instant) => instant.toISOString()),
  fc.bigInt({ min: 0n, max: 2n ** 63n - 1n }).map((key) => encodeId("ord", String(key))),
);
const cursors = positions.map((position) => encodeCursor(orders, sort, position));

test("a cursor needs no escaping in a URL, and gives back its position", () => {
  const property = fc.property(positions, (position) => {
    const cursor = encodeCursor(orders, sort, position);
    expect(encodeURIComponent(cursor)).toBe(cursor);
    expect(decodeCursor(orders, sort, cursor)).toEqual(position);
  });
  fc.assert(property, SEEDED);
});

test("a cursor with a character changed, added or dropped is refused", () => {
  const insertions = fc.stringMatching(/^[\w.=-]?$/);
  const property = fc.property(cursors, fc.nat(), fc.nat(1), insertions, (cursor, place, dropped, added) => {
    const edited = [...cursor].toSpliced(place % (cursor.length + 1), dropped, added).join("");
    fc.pre(edited !== cursor);
    expect(() => decodeCursor(orders, sort, edited)).toThrow(REFUSED);
  });
  fc.assert(property, SEEDED);
});

test.each(["notes,number,createdAt", "-name,number,createdAt", "-notes,number,createdAt,-id", "-notes,number"])(
  "a cursor is refused under the other sort %s",
  (terms) => {
    const property = fc.property(cursors, (cursor) => {
      expect(() => decodeCursor(orders, planSort(orders, terms.split(",")), cursor)).toThrow(REFUSED);
    });
    fc.assert(property, { ...SEEDED, numRuns: 20 });
  },
);

test("a cursor of one kind is refused by another", () => {
  const items = model.kindOf(item);
  const cursor = encodeCursor(orders, planSort(orders, []), [encodeId("ord", "1")]);
  expect(() => decodeCursor(items, planSort(items, []), cursor)).toThrow(REFUSED);
});

test("a value that never was a cursor is refused", () => {
  const property = fc.property(fc.anything(), (value) => {
    expect(() => decodeCursor(orders, sort, value)).toThrow(REFUSED);
  });
  fc.assert(property, SEEDED);
});

test("a well-made cursor whose values don't suit their fields is refused", () => {
  const cursor = encodeCursor(orders, sort, ["a", "seven", "2026-01-05T10:00:00.000Z", encodeId("ord", "1")]);
  expect(() => decodeCursor(orders, sort, cursor)).toThrow(REFUSED);
});
