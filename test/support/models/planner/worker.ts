import { createApi } from "kindred-api";
import { createEvents } from "kindred-api/events";
import * as v from "valibot";
import { block, calendar, colleague, label, member, project, sticker, task } from "./schema.ts";

const forMembers = (rule) => (caller) => (caller.claims?.member ? rule(caller) : {});

const READ = { can: ["read"] };
const ALL = { can: ["write", "purge", "createInAnyState"] };
const PROJECTS = { ...ALL, actions: ["start", "pause", "close", "abandon"], operations: ["overview"] };
const TASKS = { ...ALL, actions: ["finish", "reopen", "drop"], operations: ["retitle"] };

/** A role with these grants for a label, a project and its members, and for a task and what is below it. */
const roleOf = ({ upper = READ, projects = upper, lower = READ, tasks = lower }) => ({
  ...{ "work.labels": upper, "work.projects": projects, "work.members": upper },
  ...{ "work.tasks": tasks, "work.blocks": lower, "work.stickers": lower },
  "work.calendars": { can: ["read", "update"] },
});
const EVERYTHING = { upper: ALL, projects: PROJECTS, lower: ALL, tasks: TASKS };

/** test/property/model/access.ts states the same in its own terms. */
const MODELLED_ROLES = {
  lead: roleOf({
    ...EVERYTHING,
    projects: {
      ...PROJECTS,
      can: [...ALL.can, "share"],
      rows: ({ member }) => ({ or: [{ createdBy: member }, { budget: { lte: 10 } }] }),
    },
  }),
  contributor: roleOf(EVERYTHING),
  scheduler: roleOf({ upper: ALL, projects: PROJECTS }),
  builder: roleOf({ lower: ALL, tasks: TASKS }),
};

function planner() {
  const api = createApi({
    domains: { work: [label, project, member, task, block, sticker, calendar], team: [colleague] },
    members: colleague,
    shares: { "work.projects": "contributor" },
    jwt: {
      identify: ({ tenant, scope, roles, sub }) =>
        tenant ? { tenant, roles, scopes: scope?.split(" ") } : { person: sub },
    },
  })
    .extend(label, { access: forMembers(({ actor }) => ({ or: [{ owner: null }, { owner: actor }] })) })
    .extend(project, { access: forMembers(({ actor }) => ({ members: { who: actor } })) })
    .extend(task, { access: forMembers(({ actor }) => ({ not: { blocks: { who: actor } } })) })
    .extend(task, {
      finders: {
        searchByProject: {
          params: { unlike: v.string() },
          where: ({ unlike }) => ({ parent: { name: { ne: unlike } } }),
        },
      },
      commands: {
        retitle: {
          input: { title: v.string(), also: task.schemas.id },
          returns: task,
          run: async ({ entity, input: { title, also }, store }) => {
            await store.repo(task).update(also, { title });
            return store.repo(task).update(entity.id, { title });
          },
        },
      },
    })
    .extend(project, {
      queries: {
        overview: {
          returns: { project, tasks: v.number() },
          // The project is read whole, so only the output's own view keeps its fields from the caller.
          run: async ({ entity, store, trustedStore }) => ({
            project: await trustedStore.repo(project).findById(entity.id),
            tasks: await store.repo(task).under(entity.id).count(),
          }),
        },
      },
    })
    .version("v2", project, {
      rename: { name: "title", code: "key", budget: "funds", hours: "effort" },
      map: {
        settings: {
          schema: v.object({ values: v.record(v.string(), v.unknown()) }),
          show: (values) => ({ values }),
          store: ({ values }) => values,
        },
      },
      omit: ["notes"],
    })
    .version("v2", task, {
      rename: { hours: "minutes", ticket: "number" },
      map: {
        hours: {
          schema: v.pipe(v.number(), v.multipleOf(60)),
          show: (hours) => hours * 60,
          store: (minutes) => minutes / 60,
        },
      },
      omit: ["memo"],
    })
    .roles({
      ...MODELLED_ROLES,
      // test/property/withheld.test.ts plants its markers where this role can't see.
      analyst: {
        "work.labels": {
          can: ["read", "update", "bulk"],
          rows: () => ({ owner: null }),
          readable: { except: ["code"] },
        },
        "work.projects": {
          can: ["write", "purge"],
          actions: ["start", "close"],
          operations: ["overview"],
          rows: () => ({ grade: { ne: 9 } }),
          readable: { except: ["notes", "code", "settings"] },
          writable: { except: ["budget"] },
        },
        "work.tasks": {
          can: ["write", "purge"],
          actions: ["finish", "reopen"],
          operations: ["retitle"],
          readable: { except: ["hours", "memo"] },
        },
        "work.members": { can: ["write", "purge"], readable: { except: ["title"] } },
        "work.blocks": { can: ["write"] },
        "work.stickers": { can: ["write"] },
      },
      // With `analyst`, it makes a caller who sees the withheld fields of its own projects only.
      founder: {
        "work.labels": { can: ["read"], rows: () => ({ owner: null }), readable: { except: ["code"] } },
        "work.projects": {
          can: ["write"],
          actions: ["start", "pause"],
          operations: ["overview"],
          rows: ({ actor }) => ({ createdBy: actor }),
        },
        "work.tasks": { can: ["write"], actions: ["finish"], operations: ["retitle"] },
        "work.members": [{ can: ["read"] }, { can: ["write"], writable: ["who"] }],
      },
      overseer: {
        "work.projects": {
          can: ["write"],
          actions: ["start"],
          operations: ["overview"],
          rows: () => ({ grade: { ne: 9 } }),
          readable: { except: ["notes", "code", "settings"] },
        },
      },
    });

  // Only the application's own code can give hidden and read-only fields a value.
  api.post("/api/v1/own/:kind", async (c) => {
    const data = await c.var.repo(c.req.param("kind")).createMany(await c.req.json());
    return c.json({ data }, 201);
  });
  return api;
}

const HOOKS = ["Create", "Update", "Delete", "Restore"].flatMap((event) => [`before${event}`, `after${event}`]);
const idle = { ...Object.fromEntries(HOOKS.map((name) => [name, async () => {}])), afterLoad: () => {} };

const echo = (values) => ({ ...values });
const echoing = { ...idle, beforeCreate: echo, beforeUpdate: echo, afterLoad: echo };

const METHODS = [
  ...["create", "createMany", "upsert", "upsertMany", "replace", "update", "increment", "act", "updateMany"],
  ...["delete", "deleteMany", "restore", "purge", "findById", "findMany", "history", "aggregate"],
];

function passThrough(base) {
  const offered = METHODS.filter((name) => name in base);
  return Object.fromEntries(offered.map((name) => [name, async (...given) => await base[name](...given)]));
}

/** One application, with extensions that must change nothing. The header `X-Extensions` chooses. */
const APIS = {
  none: planner(),
  hooks: planner().extendAll({ hooks: idle }),
  echoes: planner().extendAll({ hooks: echoing }),
  overrides: planner().extendAll({
    methods: passThrough,
    allowBypass: Object.fromEntries(METHODS.map((name) => [name, "all"])),
  }),
};

export const [Events] = Object.values(APIS).map(createEvents);

export default {
  fetch: (request, env, context) => APIS[request.headers.get("X-Extensions") ?? "none"].fetch(request, env, context),
};
