import type { Handler } from "hono";
import { adminSession } from "../../db/open-session.ts";
import { traceOf } from "../middleware/request-log.ts";
import { requireMethod } from "../response/problem-response.ts";
import type { ApiRuntime } from "../runtime.ts";
import type { Settings } from "../settings.ts";

/** Repeats the variable that `kindred deploy` gives each upload, by which its check knows the new version from the old. */
export const DEPLOYMENT_HEADER = "Kindred-Deployment";

/** `GET /health`, which checks what start-up left for later, and asks every database. */
export function serveHealth(runtime: ApiRuntime): Handler<{ Bindings: Settings }> {
  return async (c) => {
    requireMethod(c.req.method, "GET");
    runtime.authenticator.checkSettings(c.env);
    runtime.events?.checkSettings(c.env);
    const databases = runtime.connect(c.env, traceOf(c)).all();
    await Promise.all(databases.map((driver) => adminSession(driver).verify()));
    const { KINDRED_DEPLOYMENT: deployment } = c.env as { KINDRED_DEPLOYMENT?: string };
    return c.json({ status: "ok" }, 200, deployment ? { [DEPLOYMENT_HEADER]: deployment } : {});
  };
}
