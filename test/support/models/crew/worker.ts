import { createApi } from "kindred-api";
import { createEvents } from "kindred-api/events";
import { job, member, notice } from "./schema.ts";

const api = createApi({
  domains: { team: [member], work: [job, notice] },
  members: member,
  signUp: true,
  databases: {
    of: (tenantId, env) => (/[0-9A-F]$/.test(tenantId) && env.SECOND_DATABASE_URL) || env.DATABASE_URL,
    all: (env) => [env.DATABASE_URL, env.SECOND_DATABASE_URL ?? env.DATABASE_URL],
  },
  jwt: {
    identify: ({ sub, email, name, tenant }) => (tenant ? { tenant, scopes: ["*"] } : { person: sub, email, name }),
  },
})
  .extend(member, {
    hooks: {
      afterCreate: ({ name }) => {
        if (name === "Refused") throw new Error("The application refuses this name.");
      },
    },
  })
  .extend(notice, {
    hooks: {
      afterCreate: async ({ name }, { store }) => {
        if (name.includes("@")) await store.repo(member).create({ email: name, roles: ["owner"] });
      },
    },
  })
  .roles({
    manager: { manage: ["members"], "work.jobs": { can: ["read"] } },
    reader: { "work.jobs": { can: ["read"] } },
    planner: { "work.jobs": { can: ["read", "create", "bulk"] }, "work.notices": { can: ["read", "create"] } },
    technician: { "work.jobs": { can: ["read"], rows: ({ member }) => ({ assigneeId: member }) } },
    registrar: { "team.members": { can: ["read", "create", "update", "delete", "bulk"] } },
  });

api.get("/api/v1/caller", (c) => c.json(c.var.caller));

export const Events = createEvents(api);

export default api;
