import { createApi } from "kindred-api";
import { bike, customer, job, line, part } from "./schema.ts";

export default createApi({ domains: { shop: [customer, bike, part, job, line] }, timeZone: "Europe/Berlin" }).roles({
  mechanic: {
    "shop.customers": { can: ["read"], readable: { except: ["email"] } },
    "shop.lines": { can: ["read"] },
  },
});
