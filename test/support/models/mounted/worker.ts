import { neonConfig } from "@neondatabase/serverless";
import { drizzle } from "drizzle-orm/neon-http";
import { Hono } from "hono";
import { createApi, Problem, type Settings } from "kindred-api";
import { note, subscribers } from "./schema.ts";

neonConfig.fetchEndpoint = (host, port) => `http://${host}:${port}/sql`;

const api = createApi({ domains: { desk: [note] }, retention: { deletedDays: 30 } });

/** An application that was there first, with middleware, routes, an error page and a catch-all of its own. */
const site = new Hono<{ Bindings: Settings & { DATABASE_URL: string } }>();
site.onError((_error, c) => c.text("Our error page", 500));
site.use(async (c, next) => {
  const length = c.req.header("X-Audit") && (await c.req.text()).length;
  await next();
  c.header("X-Audited", String(length));
});
site.get("/api/status", (c) => c.text("Up"));
site.post("/subscribers", async (c) =>
  c.json(await drizzle(c.env.DATABASE_URL).insert(subscribers).values({ email: "a@example.com" }).returning(), 201),
);
site.get("/notes/:id", api.authenticate, async (c) => {
  const found = await c.var.repo(note).findById(note.id(c.req.param("id")));
  if (!found) throw new Problem("not_found", "There is no such note.");
  return c.json(found);
});
site.get("/broken", api.authenticate, () => Promise.reject(new Error("A fault of the site's own")));
for (const base of ["/", "/a/b/", "/regions/:region", "/書類"]) site.route(base, api);
site.all("*", (c) => c.text("Our home page"));

export default { fetch: site.fetch, scheduled: api.scheduled };
