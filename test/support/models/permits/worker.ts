import { createApi } from "kindred-api";
import * as v from "valibot";
import { drawing, hearing, inspector, permit } from "./schema.ts";

export const permits = () =>
  createApi({ domains: { city: [inspector, permit, drawing, hearing] } })
    .version("v2", permit, {
      rename: { fee: "feeCents", reason: "grounds" },
      map: {
        fee: { schema: v.pipe(v.number(), v.multipleOf(100)), show: (fee) => fee * 100, store: (cents) => cents / 100 },
      },
      omit: ["terms"],
    })
    .roles({
      officer: {
        "city.permits": {
          can: ["read"],
          actions: ["file", "assign", "grant"],
          readable: { except: ["terms"] },
          writable: ["fee", "inspectorId"],
        },
        "city.inspectors": { can: ["read"], rows: () => ({ isLicensed: true }) },
        "city.drawings": { can: ["read"], rows: () => ({ state: "checked" }) },
      },
    });

export default permits();
