import type { Id, Row } from "kindred-api";
import { expectTypeOf } from "vitest";
import { basket, basketId, box, entry, entryId, personId, store } from "./shop.ts";

const [baskets, entries, boxes] = [store.repo(basket), store.repo(entry), store.repo(box)];

baskets.create({ name: "a", fee: 2.5, views: 1n, seenAt: new Date(), prices: [1, "2.5"], ownerId: null });
// @ts-expect-error: a required field is missing
baskets.create({ paid: true });
// @ts-expect-error: a required field is missing from one
baskets.createMany([{ name: "a" }, {}]);
// @ts-expect-error: no such field
baskets.create({ name: "a", weight: 1 });
// @ts-expect-error: not nullable
baskets.create({ name: "a", paid: null });
// @ts-expect-error: a reference of another kind
baskets.create({ name: "a", ownerId: basketId });
baskets.create({ name: "a", id: basketId });
// @ts-expect-error: an id of another kind
baskets.create({ name: "a", id: "ord_1H8ZC5W2N6R4A" });
// @ts-expect-error: not the declared JSON
baskets.create({ name: "a", wrap: { colour: 1 } });

// A child needs its parent, from the input or from under().
entries.create({ quantity: 1, parentId: basketId });
entries.under(basketId).create({ quantity: 1 });
boxes.under(basketId, entryId).create({ label: "a" });
// @ts-expect-error: no parent
entries.create({ quantity: 1 });
// @ts-expect-error: a parent of another kind
entries.create({ quantity: 1, parentId: personId });
// @ts-expect-error: a grandparent is no parent
boxes.under(basketId).create({ label: "a" });
// @ts-expect-error: generated
entries.create({ quantity: 1, parentId: basketId, double: 2 });

const created = await baskets.create({ name: "a", entries: [{ quantity: 1, boxes: [{ label: "a" }] }] });
expectTypeOf(created.fee).toEqualTypeOf<string>();
expectTypeOf(created.entries[0]?.double).toEqualTypeOf<number | undefined>();
expectTypeOf(created.entries[0]?.boxes[0]?.id).toEqualTypeOf<Id<"box"> | undefined>();
expectTypeOf((await baskets.createMany([]))[0]?.id).toEqualTypeOf<Id<"bsk"> | undefined>();
// @ts-expect-error: an inline child lacks a required field
baskets.create({ name: "a", entries: [{ quantity: 1, boxes: [{}] }] });
// @ts-expect-error: an inline child has an unknown field
baskets.create({ name: "a", entries: [{ quantity: 1, weight: 1 }] });
// @ts-expect-error: a grandchild is no child
baskets.create({ name: "a", boxes: [{ label: "a" }] });

const fetched = await entries.update(entryId, {});
expectTypeOf(fetched).toEqualTypeOf<Row<typeof entry>>();
expectTypeOf(await entries.replace(entryId, { ...fetched, quantity: 2 })).toEqualTypeOf<Row<typeof entry>>();
expectTypeOf(await entries.delete(entryId)).toBeVoid();
baskets.update(basketId, { tone: null, wrap: { bow: null }, version: 3 });
// @ts-expect-error: a required member of the JSON can't be removed
baskets.update(basketId, { wrap: { colour: null } });
// @ts-expect-error: not nullable
baskets.update(basketId, { name: null });
// @ts-expect-error: a write by filter takes no list
baskets.updateMany({ where: { name: "a" } }, { entries: [] });
// @ts-expect-error: a required field is missing
baskets.replace(basketId, { paid: true });
// @ts-expect-error: an id of another kind
baskets.delete(entryId);
