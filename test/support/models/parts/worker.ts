import { createApi, Problem } from "kindred-api";
import { part, receipt } from "./schema.ts";

export default createApi({ domains: { works: [part, receipt] } })
  .extend(part, {
    access: ({ scopes }) => (scopes.includes("*") ? {} : { owner: "shared" }),
    hooks: {
      beforeCreate: ({ code, maker }) => {
        if (maker === "Initech") throw new Problem("forbidden", "Initech is not a supplier.");
        return { serial: `S-${code}` };
      },
      afterCreate: async ({ code }, { store }) => void (await store.repo(receipt).create({ code })),
    },
  })
  .extend(receipt, {
    methods: (base) => ({
      createMany: (inputs) => base.createMany(inputs.map(({ code }) => ({ code: code.toUpperCase() }))),
    }),
    allowBypass: { createMany: "all" },
  })
  .version("v2", part, { rename: { code: "number" } });
