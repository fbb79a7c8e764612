import * as v from "valibot";
import { adminSession } from "../../db/open-session.ts";
import { publicOrigin } from "../mail.ts";
import { route } from "./define-route.ts";
import type { Route } from "./route.ts";

/** Repeats the variable that `kindred deploy` gives each upload, by which its check knows the new version from the old. */
export const DEPLOYMENT_HEADER = "Kindred-Deployment";

/** Checks what start-up left for later, and asks every database. */
export const HEALTH_ROUTE: Route = route({
  name: "health",
  method: "GET",
  on: "root",
  path: "health",
  summary: "Check that the database answers",
  // A monitor may add parameters of its own, to get past caches.
  parse: () => ({}),
  output: () => ({ 200: ["It does.", v.object({ status: v.picklist(["ok"]) })] }),
  handle: async (incoming) => {
    const { runtime, settings } = incoming;
    runtime.authenticator.checkSettings(settings);
    for (const entry of runtime.entries) await entry.checkSettings?.(settings, incoming.databases);
    if (runtime.mail) publicOrigin(settings, incoming.request);
    await Promise.all(incoming.databases.all().map((driver) => adminSession(driver).verify()));
    const { KINDRED_DEPLOYMENT: deployment } = settings as { KINDRED_DEPLOYMENT?: string };
    return { status: 200, body: { status: "ok" }, ...(deployment && { headers: { [DEPLOYMENT_HEADER]: deployment } }) };
  },
});
