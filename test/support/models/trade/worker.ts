import { createApi, Problem } from "kindred-api";
import * as v from "valibot";
import { customer, item, memo, order, step, task } from "./schema.ts";

const own = ({ actor }) => ({ createdBy: actor });

/** What the hooks have been called for. Unlike a row, this outlasts a rollback. */
const calls = [];
function note({ name }, { event }) {
  calls.push(`${event} ${name}`);
  if (name === "Vetoed") throw new Problem("invalid_state", "The hook refuses this.");
}

const tasks = (rows) => ({
  "desk.tasks": { can: ["write"], operations: ["open"], rows },
  "desk.steps": { can: ["write"] },
});

export default createApi({
  domains: { sales: [customer, order, item], desk: [task, step, memo] },
  jwt: { identify: ({ tenant, roles }) => ({ tenant, roles }) },
})
  .extend(order, {
    finders: { searchByFreight: { params: { over: v.string() }, where: ({ over }) => ({ freight: { gt: over } }) } },
    commands: {
      rename: {
        input: { name: v.string() },
        returns: order,
        run: ({ entity, input, store }) => store.repo(order).update(entity.id, input),
      },
    },
  })
  .extend(task, {
    hooks: {
      beforeCreate: async (values, { caller, store }) => {
        calls.push(`beforeCreate ${values.name}`);
        await store.repo(customer).create({ name: `For ${values.name}` });
        return values.name.startsWith("Take") ? { assignee: caller.actor } : {};
      },
      afterCreate: note,
      beforeUpdate: (_changes, context) => note(context.current, context),
      afterUpdate: note,
      beforeDelete: note,
    },
    commands: {
      open: {
        on: "collection",
        input: { name: v.string() },
        run: async ({ input, store }) => void (await store.repo(task).create(input)),
      },
    },
    queries: { calls: { on: "collection", returns: v.array(v.string()), run: () => calls.splice(0) } },
  })
  .extend(memo, { access: ({ actor, role }) => (role === "writer" ? { createdBy: actor } : {}) })
  .version("v2", order, { rename: { freight: "shipping" } })
  .roles({
    auditor: {
      "sales.orders": { can: ["read"], readable: { except: ["freight", "note"] } },
      "sales.items": { can: ["read"] },
      "sales.customers": { can: ["read"] },
    },
    clerk: {
      "sales.orders": { can: ["write"], actions: ["place"], operations: ["rename"], rows: own },
      "sales.items": { can: ["write"] },
      "sales.customers": { can: ["read"], readable: { except: ["email"] } },
    },
    editor: {
      "sales.orders": [
        { can: ["read"] },
        {
          can: ["update", "bulk"],
          operations: ["rename"],
          rows: ({ actor }) => ({ assignee: actor }),
          writable: ["name", "assignee"],
        },
        { can: ["update"], rows: () => ({ name: { startsWith: "Open" } }), writable: ["note"] },
      ],
    },
    placer: { "sales.orders": { actions: ["place"], rows: () => ({ name: { startsWith: "Open" } }) } },
    packer: {
      "sales.orders": [
        { can: ["read"], readable: { except: ["note"] } },
        { can: ["update"], rows: own },
      ],
    },
    typist: { "sales.orders": { can: ["write"], readable: { except: ["code", "serial"] } } },
    north: tasks(() => ({ region: "north" })),
    worker: tasks(({ actor }) => ({ assignee: actor })),
    writer: { "desk.memos": { can: ["write"] } },
    proofreader: { "desk.memos": { can: ["read"], readable: { except: ["draft"] } } },
    tidier: { "sales.orders": { can: ["delete", "bulk"], rows: () => ({ name: { startsWith: "Open" } }) } },
    porter: { "sales.orders": { can: ["get"] } },
    statistician: { "sales.orders": { can: ["aggregate"] } },
    anonymous: { "sales.orders": { can: ["read"], readable: { except: ["customerId"] } } },
    assignee: { "sales.orders": { can: ["write"], rows: ({ member }) => ({ assignee: member }) } },
    outsider: { "sales.orders": { can: ["read"], rows: ({ member }) => ({ not: { assignee: member } }) } },
  });
