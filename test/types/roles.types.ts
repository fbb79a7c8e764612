import { createApi } from "kindred-api";
import { createClient } from "kindred-api/client";
import { expectTypeOf } from "vitest";
import { customer, item, order, product } from "../../src/app/schema.ts";
import type api from "../../src/app/worker.ts";

const shop = () => createApi({ domains: { sales: [customer, product, order, item] } });

shop().roles({
  packer: {
    "sales.orders": { can: ["list"], actions: ["ship"], rows: () => ({ status: "placed" }), readable: ["name"] },
    "sales.items": {
      can: ["write"],
      rows: ({ actor }) => ({ parent: { createdBy: actor } }),
      writable: { except: ["unitPrice"] },
    },
  },
});
shop().roles({
  packer: { "sales.orders": [{ can: ["read"] }, { can: ["update"], rows: ({ member }) => ({ createdBy: member }) }] },
});
// @ts-expect-error: no such field in the second grant
shop().roles({ packer: { "sales.orders": [{ can: ["read"] }, { writable: ["cost"] }] } });
// @ts-expect-error: no such kind
shop().roles({ packer: { "sales.order": { can: ["read"] } } });
// @ts-expect-error: no such operation
shop().roles({ packer: { "sales.orders": { can: ["edit"] } } });
// @ts-expect-error: no such action
shop().roles({ packer: { "sales.orders": { actions: ["shipp"] } } });
// @ts-expect-error: a customer has no actions
shop().roles({ packer: { "sales.customers": { actions: ["ship"] } } });
// @ts-expect-error: no such field
shop().roles({ packer: { "sales.customers": { readable: { except: ["mail"] } } } });
// @ts-expect-error: no such field
shop().roles({ packer: { "sales.products": { writable: ["cost"] } } });
// @ts-expect-error: no such field
shop().roles({ packer: { "sales.orders": { rows: () => ({ owner: "ann" }) } } });

const client = createClient<typeof api>({ url: "", token: "" });
expectTypeOf((await client.me.get()).role).toEqualTypeOf<string | null>();
expectTypeOf((await client.keys.create({ name: "Desk", role: "clerk" })).key).toEqualTypeOf<string>();

// A domain keeps its name.
const locks = createApi({ domains: { keys: [customer] } });
createClient<typeof locks>({ url: "", token: "" }).keys.customers.count();
