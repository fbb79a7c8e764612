import { sql } from "drizzle-orm";
import { createApi } from "kindred-api";
import * as v from "valibot";
import { contact, invoice, project, remark, task } from "./schema.ts";

const domains = { desk: [contact, project, task, remark, invoice] };

/** With the variable NAMES_TENANT, a token holds its tenant's own id, and its email is the actor. */
const identify = ({ org_id, tenant, email, scope }, env) => ({
  ...(env.NAMES_TENANT ? { tenant, actor: email } : { organization: org_id }),
  scopes: scope?.split(" ") ?? [],
});

/** A caller with `*` sees everything. Others see their own contacts and projects, and no confidential task. */
export const api = createApi({ domains, jwt: { identify } })
  .extend(contact, {
    access: ({ actor, scopes }) => (scopes.includes("*") ? {} : { createdBy: actor }),
    hooks: {
      beforeCreate: async ({ name }, { store }) =>
        name === "Numbered" ? { name: `Contact ${(await store.repo(contact).count()) + 1}` } : undefined,
    },
  })
  .extend(project, {
    access: ({ actor, scopes }) => (scopes.includes("*") ? {} : { owner: actor }),
    finders: { searchByTask: { params: { name: v.string() }, where: ({ name }) => ({ tasks: { name } }) } },
  })
  .extend(task, { access: ({ scopes }) => (scopes.includes("*") ? {} : { confidential: false }) });

api.get("/api/v1/caller", (c) => c.json(c.var.caller));

api.get("/api/v1/counts", async (c) =>
  c.json({
    repo: await c.var.repo(project).count(),
    db: (await c.var.store.db.select().from(project.table)).length,
    trusted: await api.store(c.env, c.var.caller.tenant).repo(project).count(),
  }),
);

api.get("/api/v1/bad-sql", async (c) => c.json(await c.var.store.db.execute(sql`selekt budget from projects`)));

const careless = (c) => {
  throw new Error(`Careless with ${c.req.header("Authorization")}, ${c.env.DATABASE_URL} and ${c.env.ADMIN_TOKEN}`);
};
api.get("/api/v1/careless", careless);

const hasty = createApi({ domains, statementTimeoutMs: 500 });

/** With the variable HASTY, statements have a short time limit, and there is no `identify`. */
export default { fetch: (request, env) => (env.HASTY ? hasty : api).fetch(request, env) };
