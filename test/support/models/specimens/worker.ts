import { Hono } from "hono";
import type { Settings } from "kindred-api";
import { api } from "./api.ts";

const site = new Hono().get("/museum/hours", (c) => c.text("Nine to five")).route("/museum", api);

/** The same API twice: on its own, and mounted in another app under /museum. */
export default {
  fetch: (request: Request, env: Settings) =>
    (new URL(request.url).pathname.startsWith("/museum") ? site : api).fetch(request, env),
};
