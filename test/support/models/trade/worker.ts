import { createApi } from "kindred-api";
import * as v from "valibot";
import { customer, item, order } from "./schema.ts";

const own = ({ actor }) => ({ createdBy: actor });

export default createApi({
  domains: { sales: [customer, order, item] },
  jwt: { identify: ({ tenant, roles }) => ({ tenant, roles }) },
})
  .extend(order, {
    finders: { searchByFreight: { params: { over: v.string() }, where: ({ over }) => ({ freight: { gt: over } }) } },
    commands: {
      rename: {
        input: { name: v.string() },
        returns: order,
        run: ({ entity, input, store }) => store.repo(order).update(entity.id, input),
      },
    },
  })
  .version("v2", order, { rename: { freight: "shipping" } })
  .roles({
    auditor: {
      "sales.orders": { can: ["read"], readable: { except: ["freight", "note"] } },
      "sales.items": { can: ["read"] },
      "sales.customers": { can: ["read"] },
    },
    clerk: {
      "sales.orders": { can: ["write"], actions: ["place"], operations: ["rename"], rows: own },
      "sales.items": { can: ["write"] },
      "sales.customers": { can: ["read"], readable: { except: ["email"] } },
    },
    editor: {
      "sales.orders": [
        { can: ["read"] },
        {
          can: ["update", "bulk"],
          operations: ["rename"],
          rows: ({ actor }) => ({ assignee: actor }),
          writable: ["name", "assignee"],
        },
        { can: ["update"], rows: () => ({ name: { startsWith: "Open" } }), writable: ["note"] },
      ],
    },
    placer: { "sales.orders": { actions: ["place"], rows: () => ({ name: { startsWith: "Open" } }) } },
    packer: {
      "sales.orders": [
        { can: ["read"], readable: { except: ["note"] } },
        { can: ["update"], rows: own },
      ],
    },
    typist: { "sales.orders": { can: ["write"], readable: { except: ["code", "serial"] } } },
    porter: { "sales.orders": { can: ["get"] } },
    statistician: { "sales.orders": { can: ["aggregate"] } },
    anonymous: { "sales.orders": { can: ["read"], readable: { except: ["customerId"] } } },
    assignee: { "sales.orders": { can: ["write"], rows: ({ member }) => ({ assignee: member }) } },
    outsider: { "sales.orders": { can: ["read"], rows: ({ member }) => ({ not: { assignee: member } }) } },
  });
