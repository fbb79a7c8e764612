import { createApi } from "kindred-api";
import * as v from "valibot";
import { shop, ware } from "./schema.ts";

// `v1` is the shape that old clients know; `v2` is the one that is stored now.
export default createApi({ domains: { trade: [shop, ware] } })
  .version("v1", shop, { rename: { title: "name" }, omit: ["motto"] })
  .version("v1", ware, {
    rename: { title: "name", cents: "price", onHand: "stock" },
    map: { cents: { schema: v.number(), show: (cents) => cents / 100, store: (price) => Math.round(price * 100) } },
  })
  .version("v2", shop, {});
