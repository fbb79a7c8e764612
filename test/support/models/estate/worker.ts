import { createApi } from "kindred-api";
import { desk, deskTag, rental, tag, zone } from "./schema.ts";

/** A test creates the zone that the role `local` is confined to with this id. */
const HOME = "zon_7Q2M9XK4T0B3D";
const open = { can: ["read"], rows: () => ({ isSecret: false }) } as const;

const estate = () =>
  createApi({ domains: { estate: [zone, tag, desk, deskTag, rental] } }).roles({
    visitor: {
      "estate.zones": open,
      "estate.tags": open,
      "estate.desks": { can: ["read"] },
      "estate.rentals": { can: ["read"], readable: { except: ["details"] } },
    },
    flat: { "estate.zones": { can: ["read"], readable: { except: ["partOfId"] } }, "estate.desks": { can: ["read"] } },
    cleaner: { "estate.desks": { can: ["read"] } },
    local: {
      "estate.zones": { can: ["read", "update"], rows: () => ({ id: { under: HOME } }) },
      "estate.desks": { can: ["read"], rows: () => ({ zoneId: { under: HOME } }) },
    },
  });

const api = estate().version("v2", rental, { rename: { details: "extras", day: "on" } });

api.route(
  "/overridden",
  estate().extend(rental, {
    methods: (base) => ({
      findMany: (options) => base.findMany(options),
      aggregate: (options) => base.aggregate(options),
    }),
  }),
);

export default api;
