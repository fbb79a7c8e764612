import { sql } from "drizzle-orm";
import { createApi, Problem } from "kindred-api";
import * as v from "valibot";
import { folder, label, memo, memoLabel, scrap } from "./schema.ts";

export const memos = () =>
  createApi({
    domains: { desk: [folder, label, memo, memoLabel, scrap] },
    defaultOperators: { text: "startsWith" },
    retention: { deletedDays: 0 },
  })
    .extend(folder, { access: ({ actor, scopes }) => (scopes.includes("*") ? {} : { owner: actor }) })
    .extend(memo, { finders: { searchByViews: { params: { views: v.number() }, where: ({ views }) => ({ views }) } } })
    .roles({ filer: { "desk.labels": { can: ["read"], rows: () => ({ name: "a" }) } } });

/** Overrides that only pass the call on. What they withhold doesn't depend on what they do. */
const passing = (...names) => ({
  methods: (base) => Object.fromEntries(names.map((name) => [name, (...args) => base[name](...args)])),
});

const keepingLocked = (base) => ({
  async delete(id, options) {
    if ((await base.findById(id))?.locked) throw new Problem("invalid_state", "The memo is locked.");
    return base.delete(id, options);
  },
});

const OVERRIDDEN = ["findMany", "findById", "history", "create", "createMany", "update", "act", "purge", "restore"];

/** Each is served below its name. */
const VARIANTS = {
  ...Object.fromEntries(OVERRIDDEN.map((name) => [name, () => memos().extend(memo, passing(name))])),
  delete: () => memos().extend(memo, { methods: keepingLocked }),
  links: () => memos().extend(memoLabel, passing("create", "delete")),
  hard: () => memos().extend(scrap, passing("purge")),
  decided: () =>
    memos().extend(memo, {
      methods: (base) => ({
        ...keepingLocked(base),
        // Reads with the filter that it was given, as an override that judges each match would.
        async deleteMany(filter) {
          const { data } = await base.findMany(filter);
          for (const { id } of data) await keepingLocked(base).delete(id, {});
          return data.length;
        },
      }),
      allowBypass: { delete: ["cascadeDelete"], deleteMany: "all" },
    }),
  wrapped: () =>
    memos()
      .extend(memo, { methods: keepingLocked })
      .extendAll({ ...passing("update", "deleteMany"), allowBypass: { update: "all", deleteMany: "all" } }),
};

const api = memos().extend(label, {
  methods: (base, store) => ({
    async createBoth(first: string, second: string) {
      await base.create({ name: first });
      return store.repo(label).create({ name: second });
    },
    async createAfterDeadlock(name: string, attempts: { count: number }) {
      await base.create({ name });
      if (++attempts.count === 1) await store.db.execute(sql`do $$ begin raise deadlock_detected; end $$`);
    },
    async createStrictly(name: string) {
      await base.create({ name });
      await store.transaction(async () => {}, { isolation: "serializable" });
    },
    inSerializable: <Result>(work: () => Promise<Result>) => store.transaction(work, { isolation: "serializable" }),
    howMany: () => base.count(),
    greeting: () => "Hello",
  }),
});

/** Uses the request's own store where it should have used `tx`, and then fails if asked to. */
api.post("/api/v1/careless", async (c) => {
  const { id, fails } = await c.req.json();
  const read = await c.var.store.transaction(async (tx) => {
    await tx.repo(folder).update(id, { name: "Inside" });
    await c.var.repo(folder).update(id, { owner: "outer store" });
    await tx.transaction(() => tx.repo(label).create({ name: "Nested" }));
    if (fails) throw new Problem("invalid_state", "It failed.");
    return c.var.repo(folder).findById(id);
  });
  return c.json(read);
});

for (const [name, build] of Object.entries(VARIANTS)) api.route(`/${name}`, build());

export default api;
