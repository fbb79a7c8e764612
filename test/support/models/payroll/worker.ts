import { payroll } from "./api.ts";
import { worker } from "./schema.ts";

const api = payroll();

/** Passes a call on to the caller's repository, and answers with its result as it is. */
api.post("/api/v1/own/:kind/:method", async (c) =>
  c.json(await c.var.repo(c.req.param("kind"))[c.req.param("method")](...(await c.req.json()))),
);

api.route(
  "/ruled",
  payroll().extend(worker, { access: ({ scopes }) => (scopes.includes("*") ? {} : { name: "Bob" }) }),
);

export default api;
