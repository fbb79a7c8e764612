import type { Handler } from "hono";
import { adminSession } from "../../db/open-session.ts";
import { traceOf } from "../middleware/request-log.ts";
import { requireMethod } from "../response/problem-response.ts";
import type { ApiRuntime } from "../runtime.ts";
import type { Settings } from "../settings.ts";

/** `GET /health`, which checks what start-up left for later, and asks every database. */
export function serveHealth(runtime: ApiRuntime): Handler<{ Bindings: Settings }> {
  return async (c) => {
    requireMethod(c.req.method, "GET");
    runtime.events?.checkSettings(c.env);
    runtime.roles.check();
    const databases = runtime.connect(c.env, traceOf(c)).all();
    await Promise.all(databases.map((driver) => adminSession(driver).verify()));
    return c.json({ status: "ok" });
  };
}
