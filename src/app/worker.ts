import { createApi, Problem } from "kindred-api";
import { createEvents } from "kindred-api/events";
import { createSignIn } from "kindred-api/sign-in";
import { xlsx } from "kindred-api/xlsx";
import * as v from "valibot";
import { mail } from "./mail.ts";
import { spelledOutRank } from "./rank.ts";
import {
  area,
  booking,
  club,
  customer,
  enquiry,
  item,
  itemPackage,
  member,
  order,
  player,
  product,
  productTag,
  room,
  setting,
  tag,
  topic,
} from "./schema.ts";

type Claims = Partial<Record<"org_id" | "role" | "sub" | "email" | "name", string> & { permissions: string[] }>;

const api = createApi({
  domains: {
    go: [club, player],
    sales: [customer, product, order, item, itemPackage, tag, productTag],
    venue: [area, room, booking, topic, setting, enquiry],
    team: [member],
  },
  members: member,
  signUp: true,
  mail,
  shares: { "sales.orders": "orderViewer" },
  retention: { deletedDays: 30 },
  ownersManageKeys: true,
  jwt: {
    identify: ({ org_id, role, permissions, sub, email, name }: Claims) =>
      org_id ? { organization: org_id, role, scopes: permissions } : { person: sub, email, name },
  },
  xlsx,
})
  .extend(order, {
    finders: {
      searchByItems: { params: { name: v.string() }, where: ({ name }) => ({ items: { name } }) },
    },
    commands: {
      duplicate: {
        description: "Copies the order, with its items and packages, as a new draft.",
        input: { name: v.optional(v.string()) },
        returns: order,
        status: 201,
        run: async ({ entity, input, store }) => {
          const { items = [], truncated } =
            (await store.repo(order).findById(entity.id, { include: ["items.packages"] })) ?? {};
          if (truncated || items.some((one) => one.truncated))
            throw new Problem("too_large", "The order has too many items or packages to be duplicated.");
          const { customerId, orderedOn, shipCountry, freight, notes } = entity;
          return store.repo(order).create({
            ...{ name: input.name ?? entity.name, customerId, orderedOn, shipCountry, freight, notes },
            items: items.map(({ productId, name, quantity, unitPrice, discount, packages }) => ({
              ...{ productId, name, quantity, unitPrice, discount },
              packages: packages.map(({ label, weightGrams }) => ({ label, weightGrams })),
            })),
          });
        },
      },
    },
  })
  .extend(customer, {
    queries: {
      ranking: {
        description: "The customers whose orders come to the most, highest first.",
        on: "collection",
        input: { top: v.optional(v.pipe(v.number(), v.integer(), v.minValue(1), v.maxValue(500)), 10) },
        returns: {
          data: v.array(v.object({ customerId: customer.schemas.id, name: v.string(), spent: v.string() })),
        },
        run: async ({ input, store }) => {
          const { data } = await store.repo(order).aggregate({
            where: { customerId: { ne: null } },
            groupBy: ["customerId", "customer.name"],
            sum: ["total"],
            sort: "-sum.total",
            limit: input.top,
          });
          return {
            data: data.flatMap(({ group: { customerId, "customer.name": name }, sum }) =>
              customerId === null || name === null ? [] : { customerId, name, spent: sum.total },
            ),
          };
        },
      },
    },
  })
  .roles({
    owner: "*",
    clerk: {
      "sales.customers": { can: ["read"], readable: { except: ["email"] } },
      "sales.products": { can: ["read", "update", "bulk"], writable: { except: ["price"] } },
      "sales.orders": {
        can: ["read", "create", "update", "bulk", "share"],
        actions: ["place", "cancel"],
        operations: ["duplicate"],
        rows: ({ actor }) => ({ createdBy: actor }),
      },
      "sales.items": { can: ["write"] },
      "sales.packages": { can: ["write"] },
      "sales.tags": { can: ["read"] },
    },
    auditor: {
      "sales.customers": { can: ["read"] },
      "sales.orders": { can: ["read"], readable: { except: ["freight"] } },
      "sales.items": { can: ["read"] },
    },
    orderViewer: {
      "sales.orders": { can: ["get", "list"], readable: { except: ["notes"] } },
      "sales.items": { can: ["get", "list"] },
    },
    public: { "venue.enquiries": { can: ["create"] } },
  })
  .version("v2", player, { map: { rank: spelledOutRank } });

createSignIn(api);

export const Events = createEvents(api);
export default api;
