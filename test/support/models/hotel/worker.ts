import { createApi } from "kindred-api";
import * as v from "valibot";
import { holiday, invoice, notice, receipt, room, setting, ticket } from "./schema.ts";

export const api = createApi({
  domains: { hotel: [room, setting, holiday, notice, invoice, receipt, ticket] },
})
  .roles({
    guest: { "hotel.settings": { can: ["read"] } },
    cashier: { "hotel.invoices": { can: ["get", "list"], readable: { except: ["issuedOn"] } } },
  })
  .extend(setting, {
    commands: {
      convert: {
        input: { currency: v.string() },
        returns: setting,
        run: ({ input, store }) => store.repo(setting).update(input),
      },
    },
    queries: { summary: { returns: v.string(), run: ({ entity }) => `${entity.nights} ${entity.currency}` } },
  });

export default api;
