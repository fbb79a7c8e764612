import type { Id } from "kindred-api";
import { createClient } from "kindred-api/client";
import { expectTypeOf } from "vitest";
import { item, order } from "../../src/app/schema.ts";
import type api from "../../src/app/worker.ts";

const { orders, items } = createClient<typeof api>({ url: "https://shop.example", token: "secret" }).sales;

expectTypeOf(order.newId()).toEqualTypeOf<Id<"ord">>();
expectTypeOf(orders.newId()).toEqualTypeOf<Promise<Id<"ord">>>();
expectTypeOf(items.under(order.newId()).newId("itm")).toEqualTypeOf<Id<"itm">>();
// @ts-expect-error: the prefix of another kind
orders.newId("itm");

orders.create({ id: orders.newId("ord"), name: "Tea", items: [{ id: item.newId(), name: "Chai" }] });
orders.update(order.newId(), { items: { create: [{ id: item.newId(), name: "Chai" }] } });
// @ts-expect-error: it has to be awaited
orders.create({ id: orders.newId(), name: "Tea" });
// @ts-expect-error: a child's id of another kind
orders.create({ name: "Tea", items: [{ id: order.newId(), name: "Chai" }] });
