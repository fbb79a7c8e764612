import { sql } from "drizzle-orm";
import { Hono } from "hono";
import { createApi, type Settings } from "kindred-api";
import { createSignIn } from "kindred-api/sign-in";
import { member, note } from "./schema.ts";

interface Env extends Settings {
  /** Both are mocks that a test runs on loopback. */
  MAIL_URL?: string;
  PROVIDER_URL?: string;
  SECOND_DATABASE_URL?: string;
}

const api = createApi({
  domains: { desk: [note], team: [member] },
  members: member,
  signUp: true,
  databases: {
    of: (tenantId, env: Env) => (/[0-9A-F]$/.test(tenantId) && env.SECOND_DATABASE_URL) || env.DATABASE_URL,
    all: (env: Env) => [env.DATABASE_URL, env.SECOND_DATABASE_URL ?? env.DATABASE_URL],
  },
  jwt: { identify: ({ sub }) => ({ person: sub }) },
  mail: async (message, env: Env) => {
    if (!env.MAIL_URL) return;
    const response = await fetch(env.MAIL_URL, { method: "POST", body: JSON.stringify(message) });
    if (!response.ok) throw new Error(`Could not send ${message.text}`);
  },
});

createSignIn(api, {
  socialProviders: ({ PROVIDER_URL: issuer }: Env) =>
    issuer ? { gitlab: { issuer, clientId: "porch", clientSecret: "porch-secret" } } : {},
});

/** Runs statements in one transaction of the caller's tenant, and gives the rows of the last. */
api.post("/api/sql", async (c) => {
  const statements = await c.req.json<string[]>();
  const rows = await c.var.store.transaction(async ({ db }) => {
    let last: unknown;
    for (const statement of statements) last = await db.execute(sql.raw(statement));
    return last;
  });
  return c.json(rows as object[]);
});

const withoutMail = createSignIn(createApi({ domains: { team: [member] }, members: member }), { password: false });

const app = new Hono().route("/", api).route("/backend", api).route("/bare", withoutMail);

export default { fetch: app.fetch, scheduled: api.scheduled };
