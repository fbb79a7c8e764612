import { integer, text } from "drizzle-orm/pg-core";
import { createApi, entity, type Id, ref } from "kindred-api";
import { createClient } from "kindred-api/client";
import { expectTypeOf } from "vitest";
import { customer, order, product, tag } from "../../src/app/schema.ts";
import api from "../../src/app/worker.ts";

declare function some<Value>(value: Value | null | undefined): Value;

const { repo, batch } = api.store({}, "");
const { sales } = createClient<typeof api>({ url: "", token: "" });
const [customers, orders, products] = [repo(customer), repo(order), repo(product)];
const [customerId, orderId, productId, tagId] = [customer.id(""), order.id(""), product.id(""), tag.id("")];

// Reads.
const page = await customers.findMany({
  where: { orders: { count: { gte: 2 }, items: { product: { tags: { name: "Tea" } } } } },
  sort: "-orders.count",
  include: ["orders.items"],
  lists: { orders: { sort: "-orderedOn", limit: 3 }, "orders.items": { where: { quantity: { gt: 1 } } } },
  counts: ["orders", "orders.items"],
});
const first = some(page.data[0]);
expectTypeOf(first.counts).toEqualTypeOf<{ orders: number }>();
expectTypeOf(some(first.orders[0]).counts).toEqualTypeOf<{ items: number }>();
expectTypeOf(some(some(first.orders[0]).items[0]).quantity).toEqualTypeOf<number>();
expectTypeOf(
  some(some(await sales.tags.findById(tagId, { include: ["products"] })).products[0]).sku,
).toEqualTypeOf<string>();
expectTypeOf(some(await sales.tags.findOne({ counts: ["products"] })).counts.products).toEqualTypeOf<number>();
expectTypeOf(some((await customers.related(customerId, "orders").findMany()).data[0]).id).toEqualTypeOf<Id<"ord">>();
expectTypeOf(some(await sales.products.related(productId, "tags").findOne()).id).toEqualTypeOf<Id<"tag">>();
customers.related(customerId, "orders").searchByItems({ name: "Chai" });
// @ts-expect-error: no counts were asked for
(await customers.findOne())?.counts;
// @ts-expect-error: no such relation
customers.findMany({ include: ["invoices"] });
// @ts-expect-error: no such relation
sales.customers.findMany({ where: { order: {} } });
// @ts-expect-error: one entity has no count
orders.findMany({ counts: ["customer"] });
// @ts-expect-error: the same, in a filter
orders.findMany({ where: { customer: { count: 1 } } });
// @ts-expect-error: not included
customers.findMany({ counts: ["orders.items"] });
// @ts-expect-error: not included
customers.findMany({ lists: { orders: { limit: 1 } } });
// @ts-expect-error: not a field of orders
sales.customers.findMany({ include: ["orders"], lists: { orders: { sort: "sku" } } });
// @ts-expect-error: not a relation to many
orders.related(orderId, "customer");
// @ts-expect-error: a relation's list is only read
customers.related(customerId, "orders").create;

// The answer of a write has the lists that it was given.
const created = await orders.create({ name: "Tea", items: [{ name: "Chai", packages: [{ label: "Tin" }] }] });
expectTypeOf(some(some(created.items[0]).packages[0]).label).toEqualTypeOf<string>();
const mixed = await sales.orders.create({ name: "Tea", items: [{ name: "Chai", packages: [] }, { name: "Tofu" }] });
expectTypeOf(mixed.items.length).toBeNumber();
// @ts-expect-error: not every item gave it
some(mixed.items[0]).packages.length;
// @ts-expect-error: it was not given
(await orders.create({ name: "Tea" })).items.length;
expectTypeOf(some((await orders.createMany([{ name: "Tea", items: [] }]))[0]).items.length).toBeNumber();
expectTypeOf(some((await sales.products.update(productId, { tags: { add: [tagId] } })).tags[0]).name).toBeString();
const [inBatch] = await batch((later) => [later(product).create({ sku: "C", name: "Chai", price: 1, tags: [tagId] })]);
expectTypeOf(inBatch.tags.length).toBeNumber();

expectTypeOf((await orders.upsert("number", { number: 1, items: [] })).data.items.length).toBeNumber();

const read = some(await sales.orders.findById(orderId, { include: ["items.packages", "customer"], counts: ["items"] }));
expectTypeOf(
  (await sales.orders.replace(orderId, read, { prune: ["items", "items.packages"] })).items.length,
).toBeNumber();
const itemId = some(read.items[0]).id;
orders.replace(orderId, { name: "Tea", items: [{ id: itemId }, { name: "Miso" }] });
orders.update(orderId, {
  items: { create: [{ name: "Miso" }], update: [{ id: itemId, packages: [] }], delete: [itemId] },
});
// @ts-expect-error: an entry of a replacement is whole
orders.replace(orderId, { name: "Tea", items: [{ id: itemId, quantity: 2 }] });
// @ts-expect-error: an update needs its id
orders.update(orderId, { items: { update: [{ quantity: 2 }] } });
// @ts-expect-error: no such field
sales.orders.update(orderId, { items: { update: [{ id: itemId, quantty: 2 }] } });
// @ts-expect-error: an id of another kind
products.update(productId, { tags: [orderId] });
// @ts-expect-error: a create takes the array
products.create({ sku: "C", name: "Chai", price: 1, tags: { add: [tagId] } });
// @ts-expect-error: not a list that can be written
customers.update(customerId, { orders: [] });
// @ts-expect-error: no such list
orders.update(orderId, {}, { prune: ["packages"] });

// Which references have a relation back.
const person = entity("person", {
  prefix: "per",
  columns: {
    badges: integer(),
    name: text(),
    mentorId: ref((): { prefix: "per" } => person, { inverse: "pupils" }),
    rivalId: ref((): { prefix: "per" } => person),
  },
});
const kinds = [
  entity("loan", {
    prefix: "lon",
    columns: { lenderId: ref(person, { inverse: "credits" }).notNull(), borrowerId: ref(person) },
  }),
  entity("tip", { prefix: "tip", columns: { sourceId: ref(person) }, hidden: ["sourceId"] }),
  entity("vote", { prefix: "vot", columns: { voterId: ref(person) }, operations: { except: ["list"] } }),
  entity("note", { prefix: "not", columns: { authorId: ref(person, { inverse: false }) } }),
] as const;
const people = createApi({ domains: { all: [person, ...kinds] } })
  .store({}, "")
  .repo(person);
expectTypeOf<Parameters<typeof people.related>[1]>().toEqualTypeOf<"pupils" | "credits" | "loans">();
