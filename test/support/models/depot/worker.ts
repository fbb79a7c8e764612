import { createApi, Problem } from "kindred-api";
import * as v from "valibot";
import { crate } from "./schema.ts";

/** One member for each control that the console has. */
const everyInput = {
  note: v.pipe(v.string(), v.description("What the driver is told.")),
  copies: v.optional(v.pipe(v.number(), v.integer(), v.minValue(1)), 2),
  isUrgent: v.optional(v.boolean()),
  route: v.optional(v.picklist(["byRoad", "bySea"]), "byRoad"),
  dock: v.optional(v.picklist([1, 2])),
  day: v.optional(v.pipe(v.string(), v.isoDate())),
  leavesAt: v.optional(v.pipe(v.string(), v.isoTimestamp())),
  crateId: v.optional(crate.schemas.id),
  spares: v.optional(v.array(crate.schemas.id)),
  size: v.optional(v.object({ width: v.number() })),
};

/** Commands and queries in each place, for the console's forms. */
export default createApi({ domains: { depot: [crate] } })
  .extend(crate, {
    commands: {
      load: {
        input: { kilos: v.number() },
        run: async ({ entity, input, store }) => {
          if (entity.weight + input.kilos > 100) throw new Problem("invalid_state", "The crate would burst.");
          await store.repo(crate).update(entity.id, { weight: entity.weight + input.kilos });
        },
      },
      order: {
        on: "collection",
        input: { name: v.string() },
        run: async ({ input, trustedStore }) => void (await trustedStore.repo(crate).create(input)),
      },
    },
    queries: {
      heavier: {
        returns: v.array(crate.schemas.row),
        run: async ({ entity, store }) =>
          (await store.repo(crate).findMany({ where: { weight: { gt: entity.weight } } })).data,
      },
    },
  })
  .extendDomain("depot", {
    commands: {
      dispatch: {
        description: "Adds a crate that is named after the input.",
        input: everyInput,
        returns: { crateId: crate.schemas.id, crates: v.number() },
        run: async ({ input, store }) => ({
          crateId: (await store.repo(crate).create({ name: JSON.stringify(input) })).id,
          crates: await store.repo(crate).count(),
        }),
      },
    },
    queries: { quote: { input: everyInput, returns: v.string(), run: ({ input }) => JSON.stringify(input) } },
  })
  .roles({ driver: { depot: { operations: ["quote"] } }, buyer: { "depot.crates": { operations: ["order"] } } });
