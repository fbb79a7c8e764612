import { sql } from "drizzle-orm";
import type { createApi, Id, Page, Row } from "kindred-api";
import { createClient, type ProblemError } from "kindred-api/client";
import { expectTypeOf } from "vitest";
import type { item, order } from "../../src/app/schema.ts";
import type api from "../../src/app/worker.ts";
import type { preference } from "../support/models/contacts/schema.ts";
import type evolved from "../support/models/evolved/worker.ts";
import type { api as specimens } from "../support/models/specimens/api.ts";
import { basket, api as shop } from "./shop.ts";

declare const contacts: ReturnType<typeof createApi<{ crm: [typeof preference] }>>;
const options = { url: "https://shop.example", token: "secret" };
const client = createClient<typeof api>(options);
const { orders, items } = client.sales;
declare const orderId: Id<"ord">;
declare const clubId: Id<"clb">;
type Order = Row<typeof order>;

// Rows are the repository's.
expectTypeOf(await orders.findById(orderId)).toEqualTypeOf<Order | null>();
expectTypeOf(await orders.findMany()).toEqualTypeOf<Page<Order>>();
for await (const one of orders.findMany({ fields: ["name"] }))
  expectTypeOf(one).toEqualTypeOf<{ id: Id<"ord">; name: string }>();
for await (const page of orders.searchByItems({ name: "Chai" }).pages())
  expectTypeOf(page).toEqualTypeOf<Page<Order>>();
expectTypeOf((await orders.findOne({ include: ["items"] }))?.items).toEqualTypeOf<Row<typeof item>[] | undefined>();
expectTypeOf((await orders.aggregate({ groupBy: ["customer.country"], sum: ["freight"] })).data[0]?.sum).toEqualTypeOf<
  { freight: string } | undefined
>();
expectTypeOf(await orders.act(orderId, "ship", { ifVersion: 2, idempotencyKey: "a" })).toEqualTypeOf<Order>();
expectTypeOf(await orders.deleteMany({ where: { items: { quantity: { gt: 1 } } } })).toEqualTypeOf<number>();
items.under(orderId).create({ name: "Chai", packages: [{ label: "Box" }] });

// @ts-expect-error: no such domain
client.billing;
// @ts-expect-error: a kind of another domain
client.go.orders;
// @ts-expect-error: no such field
orders.findMany({ where: { weight: 1 } });
// @ts-expect-error: not an operator of a number
orders.findMany({ where: { freight: { contains: "1" } } });
// @ts-expect-error: an id of another kind
orders.findById(clubId);
// @ts-expect-error: not an ancestor
items.under(clubId);
// @ts-expect-error: a flat create needs its parent
items.create({ name: "Chai" });
// @ts-expect-error: no such action
orders.act(orderId, "refund");
// @ts-expect-error: the finder needs its parameter
orders.searchByItems({});
orders.searchByItems.export({ name: "Chai" }, { format: "ndjson", fields: ["name"] });
// @ts-expect-error: and so does its export
orders.searchByItems.export({});
// @ts-expect-error: another kind's finder
items.searchByItems;
// @ts-expect-error: a derived field
client.sales.customers.create({ code: "A", name: "A", searchName: "a" });
// @ts-expect-error: only one entity has a version
orders.create({ name: "Tea" }, { ifVersion: 1 });

// What only a repository has is absent.
// @ts-expect-error: SQL can't be sent
orders.findMany({ where: () => sql`true` });
// @ts-expect-error: nor deeper in
orders.findMany({ where: { or: [{ items: () => sql`true` }] } });
// @ts-expect-error: no route
orders.query;
orders.aggregate({ having: { or: [{ count: 1 }, { not: { count: 2 } }] }, search: "tea", timeZone: "UTC" });
orders.findMany({ search: "green tea", sort: ["relevance", "-freight"] });
expectTypeOf(
  (await orders.import("", { columns: { A: "name", B: "customer.code", C: null } })).preview?.[0]?.name,
).toEqualTypeOf<string | undefined>();
const imported = await orders.import("", { accept: ["totalsRow"], dryRun: true });
expectTypeOf([imported.unchanged, imported.changes?.[0]?.line]).toEqualTypeOf<(number | undefined)[]>();
expectTypeOf(imported.encoding).toEqualTypeOf<string>();
// @ts-expect-error: no such doubt
orders.import("", { accept: ["everything"] });
declare const refused: ProblemError;
orders.import("", { accept: refused.errors.flatMap(({ accept }) => accept ?? []) });
orders.import("", { dryRun: true, ...refused.errors[0]?.choices?.[0]?.parameters });
expectTypeOf(refused.errors[0]?.conflict?.field).toEqualTypeOf<string | undefined>();
// @ts-expect-error: no such field
orders.import("", { columns: { A: "nmae" } });
expectTypeOf(await orders.export({ format: "xlsx", fields: ["name", "customer.code"] })).toEqualTypeOf<Response>();
client.sales.products.export({ fields: ["version", "tags.name"] });
// @ts-expect-error: children are not a many-to-many relation
orders.export({ fields: ["items.name"] });
// @ts-expect-error: no such field
orders.export({ fields: ["weight"] });
client.go.players.findMany({
  where: { "profile.city": "Oslo", "profile.since": { gte: 2010 } },
  sort: "-profile.since",
});
// @ts-expect-error: only JSON has keys
client.go.players.findMany({ where: { "name.city": "Oslo" } });
createClient<typeof contacts>(options).crm.preferences.findMany({ timeZone: "UTC" });
const withMethod = shop.extend(basket, { methods: () => ({ answer: () => 42 }) });
expectTypeOf<keyof ReturnType<typeof createClient<typeof withMethod>>["shop"]["baskets"] & "answer">().toBeNever();

// A batch gives each call's result.
const [created, count] = await client.batch(({ sales }) => {
  const first = sales.orders.create({ name: "Tea" });
  return [first, sales.items.under(first.id).updateMany({ where: { quantity: 1 } }, { quantity: 2 })];
});
expectTypeOf(created.status).toEqualTypeOf<Order["status"]>();
expectTypeOf(count).toEqualTypeOf<number>();

const found = await client.entities.findById("ord_0");
if (found?.kind === "order") expectTypeOf(found.data).toEqualTypeOf<Order>();

declare const error: ProblemError;
// @ts-expect-error: no such code
error.code === "duplicated";

// Hidden fields don't exist, and read-only ones can't be given.
const { cabinets } = createClient<typeof specimens>(options).lab;
const cabinet = await cabinets.create({ name: "Oak" });
expectTypeOf(cabinet.grade).toEqualTypeOf<number>();
// @ts-expect-error: hidden
cabinet.passcode;
// @ts-expect-error: hidden
cabinets.findMany({ where: { passcode: "sesame" } });
// @ts-expect-error: a hidden reference
cabinets.findMany({ include: ["patron"] });
// @ts-expect-error: read-only
cabinets.update(cabinet.id, { grade: 2 });
// @ts-expect-error: read-only, in an inline child
cabinets.create({ name: "Oak", drawers: [{ label: "A", inspected: true }] });

// Versions.
const v2 = createClient<typeof api, "v2">({ ...options, version: "v2" });
type Rank = { level: number; class: "kyu" | "dan" | "pro" };
expectTypeOf((await v2.go.clubs.findOne({ include: ["players"] }))?.players[0]?.rank).toEqualTypeOf<Rank | undefined>();
expectTypeOf((await client.go.players.findOne())?.rank).toEqualTypeOf<string | undefined>();
v2.go.players.findMany({ where: { rank: { gte: { level: 1, class: "dan" } } }, sort: "-rank" });
// @ts-expect-error: the stored form
v2.go.players.under(clubId).create({ name: "Ada", rank: "5d" });
// @ts-expect-error: an object goes under an operator
v2.go.players.findMany({ where: { rank: { level: 1, class: "dan" } } });
// @ts-expect-error: no such version
createClient<typeof api, "v3">({ ...options, version: "v3" });
// @ts-expect-error: the types would be those of v1
createClient<typeof api>({ ...options, version: "v2" });
// @ts-expect-error: the requests would go to v1
createClient<typeof api, "v2">(options);

const old = createClient<typeof evolved>(options).trade;
const ware = await old.wares.findOne({ where: { price: { gt: 2.5 } }, include: ["parent"] });
expectTypeOf(ware?.price).toEqualTypeOf<number | null | undefined>();
expectTypeOf(ware?.parent.name).toEqualTypeOf<string | undefined>();
// @ts-expect-error: renamed
ware?.title;
// @ts-expect-error: omitted
ware?.parent.motto;
// @ts-expect-error: a mapped field has no sum
old.wares.aggregate({ sum: ["price"] });
