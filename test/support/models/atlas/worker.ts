import { createApi } from "kindred-api";
import { badge, guide, leg, pairing, postcard, stop, trip } from "./schema.ts";

export default createApi({ domains: { atlas: [trip, leg, stop, pairing, postcard, guide, badge] } })
  .extend(trip, { access: ({ scopes }) => (scopes.includes("*") ? {} : { owner: "ann" }) })
  .extend(postcard, { hooks: { beforeCreate: ({ id }) => ({ seenId: id ?? null }) } })
  .extend(guide, {
    methods: (base) => ({
      create: async (input) =>
        (await base.findOne({ where: { name: input.name } })) ?? base.create({ ...input, seenId: input.id ?? null }),
    }),
  });
