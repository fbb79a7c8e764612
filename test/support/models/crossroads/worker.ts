import { sql } from "drizzle-orm";
import { createApi, type HookContext, Problem, type Row } from "kindred-api";
import * as v from "valibot";
import * as schema from "./schema.ts";

const { account, bottle, course, crate, file, invoice, line, person, seat, shop, team, ware } = schema;

const unlessBoss = (rule) => (caller) => (caller.scopes.includes("*") ? {} : rule(caller));
const EVENTS = ["Create", "Update", "Delete", "Restore"].flatMap((event) => [`before${event}`, `after${event}`]);
const IDLE = Object.fromEntries(EVENTS.map((name) => [name, () => {}]));

async function retotal({ parentId, amount }: Row<typeof line>, { store, cascade }: HookContext) {
  // A line of 13 forgets to ask.
  if (cascade && amount !== 13) return;
  const { data } = await store.repo(line).aggregate({ where: { parentId }, sum: ["amount"] });
  await store.repo(invoice).update(parentId, { total: Number(data[0].sum.amount) });
}

const versioned = () =>
  createApi({ domains: { all: Object.values(schema) } })
    .version("v2", shop, {
      rename: { title: "name" },
      omit: ["motto", "licence"],
      map: { hours: { schema: v.string(), show: (hours) => hours.text.trim(), store: (text) => ({ text }) } },
    })
    .version("v2", ware, {
      rename: { grams: "kilos" },
      map: {
        cents: { schema: v.number(), show: (cents) => cents / 100, store: (euros) => Math.round(euros * 100) },
        grams: {
          schema: v.string(),
          show: (grams) => String(grams / 1000),
          store: (kilos) => Math.round(kilos * 1000),
        },
      },
    });

/** Each pair of features that once broke each other has its entities here. */
const api = versioned()
  .extend(file, { access: unlessBoss(({ actor }) => ({ not: { blocks: { who: actor } } })) })
  .extend(team, {
    access: unlessBoss(({ actor }) => ({ members: { who: actor } })),
    hooks: {
      afterCreate: ({ id, name }, { store, caller }) =>
        name === "Founded" && store.repo(schema.member).create({ parentId: id, who: caller.actor }),
    },
  })
  .extend(course, { access: (caller) => (caller.group ? {} : unlessBoss(({ actor }) => ({ owner: actor }))(caller)) })
  .extend(seat, {
    hooks: {
      beforeCreate: async ({ parentId, name }, { store }) => {
        if (name === "Tutored") return { tutorId: (await store.repo(person).findOne()).id };
        if (name === "Last") await store.repo(course).delete(parentId);
        if ((await store.repo(seat).count({ where: { parentId } })) < 3) return;
        throw new Problem("out_of_bounds", `${(await store.repo(course).findById(parentId)).name} is full.`);
      },
    },
  })
  .extend(person, {
    hooks: {
      beforeCreate: (values) => {
        if (values.tag === "#refused") throw new Problem("invalid_state", "The hook ran.");
        values.labels?.push("new");
        return { ...values };
      },
      beforeUpdate: (changes, { current }) => ({ ...current, ...changes }),
      afterLoad: ({ email }) => ({ email: email && `${email[0]}…` }),
    },
  })
  .extend(schema.draft, {
    hooks: {
      afterLoad: ({ text }) => {
        if (text === "Unreadable") throw new Error("It can't be read.");
      },
    },
  })
  .extend(invoice, {
    hooks: {
      beforeCreate: async (_values, { store }) => ({ number: (await store.repo(invoice).count()) + 1 }),
    },
  })
  .extend(line, { hooks: { afterCreate: retotal, afterUpdate: retotal, afterDelete: retotal, afterRestore: retotal } })
  .extend(crate, { hooks: IDLE })
  .extend(bottle, { hooks: IDLE })
  .extend(account, {
    methods: (base, store) => ({
      findMany: (options) => base.findMany({ sort: "-code", ...options }),
      create: async (input) => (await base.findOne({ where: { code: input.code } })) ?? base.create(input),
      async update(id, changes, options) {
        const write = (note = changes.note) => base.update(id, { ...changes, note }, options);
        if (changes.note === "inside") return store.transaction((tx) => tx.transaction(() => write()));
        if (changes.note === "regretted") return write().then(() => Promise.reject(new Problem("forbidden", "No.")));
        if (changes.note === "counted") return write(String((await store.changes()).data.length));
        if (changes.note !== "strict") return write();
        await base.findById(id);
        return store.transaction(
          async (tx) => write((await tx.db.execute(sql`show transaction_isolation`))[0].transaction_isolation),
          { isolation: "serializable" },
        );
      },
    }),
    allowBypass: { findMany: "all", create: ["createMany"] },
    isolation: { update: "serializable" },
  });

const PASSED_ON = ["findMany", "findById", "findByExample", "aggregate", "create", "updateMany", "deleteMany"];

/** The same versions, behind overrides that only pass the call on. */
const overridden = versioned().extendAll({
  methods: (base) => Object.fromEntries(PASSED_ON.map((name) => [name, (...args) => base[name](...args)])),
  allowBypass: Object.fromEntries(PASSED_ON.map((name) => [name, "all"])),
});

/** An action's hook would cost every other test of invoices a round trip. */
const stamping = versioned().extend(invoice, {
  hooks: { beforeUpdate: ({ status }, { caller }) => (status === "paid" ? { paidBy: caller.actor } : {}) },
});

api.route("/overridden", overridden).route("/stamping", stamping);

export default api;
