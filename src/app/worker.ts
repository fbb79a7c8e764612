import { createApi } from "kindred-api";
import { createEvents } from "kindred-api/events";
import { xlsx } from "kindred-api/xlsx";
import * as v from "valibot";
import { spelledOutRank } from "./rank.ts";
import {
  booking,
  club,
  customer,
  item,
  itemPackage,
  order,
  player,
  product,
  productTag,
  room,
  tag,
  topic,
} from "./schema.ts";

const api = createApi({
  domains: {
    go: [club, player],
    sales: [customer, product, order, item, itemPackage, tag, productTag],
    venue: [room, booking, topic],
  },
  retention: { deletedDays: 30 },
  ownersManageKeys: true,
  jwt: {
    identify: ({ org_id, role, permissions }: { org_id?: string; role?: string; permissions?: string[] }) => ({
      organization: org_id,
      role,
      scopes: permissions,
    }),
  },
  xlsx,
})
  .extend(order, {
    finders: {
      searchByItems: { params: { name: v.string() }, where: ({ name }) => ({ items: { name } }) },
    },
  })
  .roles({
    clerk: {
      "sales.customers": { can: ["read"], readable: { except: ["email"] } },
      "sales.products": { can: ["read", "update", "bulk"], writable: { except: ["price"] } },
      "sales.orders": {
        can: ["read", "create", "update", "bulk"],
        actions: ["place", "cancel"],
        rows: ({ actor }) => ({ createdBy: actor }),
      },
      "sales.items": { can: ["write"] },
      "sales.packages": { can: ["write"] },
      "sales.tags": { can: ["read"] },
    },
  })
  .version("v2", player, { map: { rank: spelledOutRank } });

export const Events = createEvents(api);
export default api;
