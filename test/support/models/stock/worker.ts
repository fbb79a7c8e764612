import { createApi } from "kindred-api";
import { client, good, job, receipt, region, use } from "./schema.ts";

const stock = () => createApi({ domains: { stock: [region, client, good, receipt, job, use] } });

const READ = { can: ["read"] } as const;
const own = ({ actor }) => ({ createdBy: actor });

const api = stock().roles({
  blind: { "stock.clients": READ },
  confined: { "stock.clients": READ, "stock.jobs": { ...READ, rows: own }, "stock.uses": READ },
  unlinked: {
    "stock.clients": READ,
    "stock.jobs": { ...READ, readable: { except: ["clientId"] } },
    "stock.uses": READ,
  },
  granted: { "stock.clients": { ...READ, readable: ["name", "balance"] } },
  full: { "stock.clients": READ, "stock.jobs": READ, "stock.uses": READ },
});

/** The same, with hooks that make each write a transaction. */
const idle = async () => {};
api.route("/hooked", stock().extendAll({ hooks: { afterCreate: idle, afterUpdate: idle } }));

export default api;
