import { sql } from "drizzle-orm";
import { createApi, type Id, operator, Problem } from "kindred-api";
import * as v from "valibot";
import {
  author,
  book,
  branch,
  branchReview,
  category,
  copy,
  credit,
  entry,
  featurable,
  loan,
  member,
  notice,
  review,
  room,
  shelf,
  tariff,
  voucher,
} from "./schema.ts";

const plain = createApi({
  domains: {
    catalog: [category, author, book, credit, review],
    estate: [branch, room, shelf, copy, branchReview, notice],
    desk: [member, loan, entry, tariff, voucher],
  },
  operators: {
    longerThan: operator({
      types: ["text"],
      operand: v.pipe(v.number(), v.integer()),
      sql: (column, length) => sql`length(${column}) > ${length}`,
    }),
    like: operator({
      types: ["text"],
      operand: v.string(),
      sql: (column, pattern) => sql`${column} ~ ${pattern} or ${column} = ${pattern}`,
    }),
  },
  defaultOperators: { date: "gte" },
});

/** Writes an entry, and then fails if the loan's code names the hook. */
async function note(store: Pick<ReturnType<typeof plain.store>, "repo">, hook: string, code: string, more = "") {
  await store.repo(entry).create({ text: `${hook} ${code}${more}` });
  if (code === `refuse-${hook}`) throw new Problem("forbidden", `Refused by ${hook}.`);
  if (code === `crash-${hook}`) throw new Error("The desk is on fire.");
}

export default plain
  .extend(book, {
    finders: {
      searchByAuthor: { params: { name: v.string() }, where: ({ name }) => ({ credits: { author: { name } } }) },
      searchByStars: {
        params: { among: v.array(v.number()), featured: v.optional(v.boolean(), false) },
        where: ({ among, featured }) => ({ featured, reviews: { stars: { in: among } } }),
      },
      searchByWords: {
        params: { words: v.pipe(v.number(), v.integer(), v.minValue(1)) },
        where:
          ({ words }) =>
          (table) =>
            sql`cardinality(string_to_array(${table.title}, ' ')) = ${words}`,
      },
    },
    methods: (base, store) => ({
      async rate(id: Id<"bok">, stars: number) {
        await store.repo(review).under(id).create({ stars });
        return base.findById(id, { include: ["reviews"] });
      },
    }),
  })
  .extend(featurable, {
    finders: { searchByFeatured: { params: {}, where: () => ({ featured: true }) } },
    methods: (base) => ({
      feature: (id: Parameters<typeof base.update>[0]) => base.update(id, { featured: true }),
      featured: () => base.findMany({ where: { featured: true } }),
    }),
  })
  .extendAll({ methods: (base) => ({ newest: () => base.findOne({ sort: "-id" }) }) })
  .extend(tariff, {
    methods: (base) => ({ grant: (parentId: Id<"mem">, name: string) => base.create({ parentId, name }) }),
  })
  .extend(voucher, { finders: { searchByCode: { params: { code: v.string() }, where: ({ code }) => ({ code }) } } })
  .extend(notice, {
    hooks: { afterLoad: ({ phone }) => ({ phone: phone && `…${phone.slice(-2)}` }) },
    methods: (base, store) => ({
      findMany: (options) => base.findMany({ ...options, where: { and: [options?.where ?? {}, { draft: false }] } }),
      findById: async (id, options) =>
        (await base.exists({ where: { id, draft: true } })) ? null : base.findById(id, options),
      async create(input) {
        await store.repo(entry).create({ text: "notice" });
        return base.create({ ...input, text: `${input.text}!` });
      },
      async delete(id, options) {
        await base.update(id, { draft: true }, options);
      },
    }),
    allowBypass: { findMany: "all", findById: "all", create: "all", delete: "all" },
  })
  .extend(notice, {
    methods: (base) => ({ create: (input) => base.create({ ...input, text: `${input.text}?` }) }),
    allowBypass: { create: "all" },
  })
  .extend(loan, {
    hooks: {
      beforeCreate: async ({ code }, { store, caller }) => {
        await note(store, "beforeCreate", code);
        return { clerk: caller.actor, ...(code === "invalid" && { days: 0.5 }) };
      },
      afterCreate: ({ code }, { store }) => note(store, "afterCreate", code),
      beforeUpdate: async ({ days }, { store, current }) => {
        await note(store, "beforeUpdate", current.code);
        return days !== undefined && days > 30 ? { days: 30 } : {};
      },
      afterUpdate: ({ code, days }, { store, previous }) =>
        note(store, "afterUpdate", code, ` ${previous.days}>${days}`),
      beforeDelete: ({ code }, { store }) => note(store, "beforeDelete", code),
      afterDelete: ({ code }, { store }) => note(store, "afterDelete", code),
      beforeRestore: ({ code }, { store }) => note(store, "beforeRestore", code),
      afterRestore: ({ code }, { store }) => note(store, "afterRestore", code),
    },
  });
