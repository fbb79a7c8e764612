import { createApi, Problem } from "kindred-api";
import * as v from "valibot";
import * as schema from "./schema.ts";

const { WORDS: _words, ...entities } = schema;
const { address, book, desk, paper, region, team, wine } = entities;

const unlessBoss = (rule) => (caller) => (caller.scopes.includes("*") ? {} : rule(caller));

// Its rules and hooks reach other rows, and its versions rename fields to and from reserved words.
export default createApi({ domains: { office: Object.values(entities) } })
  .extend(team, { access: unlessBoss(({ actor }) => ({ members: { user: actor } })) })
  .extend(book, { access: unlessBoss(({ actor }) => ({ shelf: { owner: actor } })) })
  .extend(paper, { access: unlessBoss(() => ({ not: { seals: { secret: true } } })) })
  .extend(desk, {
    access: unlessBoss(({ actor }) => ({ owner: actor })),
    hooks: { beforeDelete: ({ id }, { store }) => store.repo(desk).update(id, { owner: null }) },
  })
  .extend(region, {
    access: unlessBoss(() => {
      throw new Problem("forbidden", "Only the boss may see regions.");
    }),
  })
  .extend(address, {
    hooks: {
      beforeUpdate: async ({ preferred }, { current, store }) => {
        const others = { where: { preferred: true, id: { ne: current.id } } };
        if (preferred) await store.repo(address).updateMany(others, { preferred: false });
      },
    },
  })
  .version("v2", wine, {
    rename: { year: "vintage", count: "bottles" },
    map: {
      flags: {
        schema: v.array(v.string()),
        show: (flags) => Object.keys(flags),
        store: (names) => Object.fromEntries(names.map((name) => [name, true])),
      },
    },
  })
  .version("v3", wine, { rename: { year: "count", count: "month" } });
