import { createApi } from "kindred-api";
import { xlsx } from "kindred-api/xlsx";
import * as v from "valibot";
import { contact, desk, firm, preference } from "./schema.ts";

const contacts = (options) =>
  createApi({ domains: { crm: [firm, desk, contact, preference] }, ...options })
    .extend(contact, {
      finders: {
        searchByDay: { params: { day: v.string() }, where: ({ day }) => ({ seenAt: day }) },
        searchByNames: {
          params: { names: v.array(v.string()), most: v.optional(v.number()) },
          where: ({ names }) => ({ lastName: { in: names } }),
        },
      },
    })
    .version("v2", contact, { rename: { profile: "facts", lastName: "surname" }, omit: ["notes"] })
    .roles({
      intern: { "crm.contacts": { can: ["read", "create"], readable: { except: ["notes", "profile"] } } },
      clerk: { "crm.contacts": { can: ["read"], rows: () => ({ seenAt: "2026-03-29" }) } },
    });

const api = contacts({ xlsx });
const passedOn = (base) => ({
  findMany: (options) => base.findMany(options),
  aggregate: (options) => base.aggregate(options),
});

api.route("/tokyo", contacts({ timeZone: "Asia/Tokyo" }));
api.route(
  "/overridden",
  contacts().extendAll({ methods: passedOn, allowBypass: { findMany: "all", aggregate: "all" } }),
);

export default api;
