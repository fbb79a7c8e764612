import { Hono } from "hono";
import { createApi, Problem } from "kindred-api";
import { createEvents } from "kindred-api/events";
import { expect, test } from "vitest";
import { customer, item, order, product } from "../../src/app/schema.ts";

const shop = (options = {}) => createApi({ domains: { sales: [customer, product, order, item] }, ...options });
const answer = (c) => c.text("Ours");
const finders = { finders: { searchByName: { params: {}, where: () => ({}) } } };

test.each([
  ["/api/v1/sales/orders", "/api/v1/sales/orders, for sales.orders"],
  ["/api/v1/sales/orders/", "/api/v1/sales/orders, for sales.orders"],
  ["/api/v1/sales/order/:id", "/api/v1/sales/order/{id}, for sales.orders"],
  ["/api/:version/sales/orders/:id/ship", "/api/:version/sales/orders/{id}/ship, for sales.orders"],
  ["/api/v1/sales/orders/:id{ord_.+}/items/:item", "/api/v1/sales/orders/{id}/items/{id}, for sales.items"],
  ["/api/v1/sales/customers/:id/orders", "/api/v1/sales/customers/{id}/orders, for sales.orders"],
  ["/api/v1/sales/orders/export", "/api/v1/sales/orders/export, for sales.orders"],
  ["/api/v1/me/fields", "/api/v1/me/fields"],
  ["/api/v1/entities/mine", "/api/v1/entities/{id}"],
  ["/api/v1/openapi.json", "/api/:version/openapi.json"],
  ["/health", "/health"],
  ["/docs/guide", "/docs/*"],
  ["/admin/tenants", "/admin/tenants"],
])("a route at %s fails at start-up, and the message names both", (path, taken) => {
  expect(() => shop().post(path, answer)).toThrow(`route POST ${path} has the same path as Kindred's route ${taken}.`);
});

test("so does one that comes in an app of its own", () => {
  expect(() => shop().route("/api/v1", new Hono().all("/me", answer))).toThrow("route ALL /api/v1/me has the same");
});

test.each([
  ["a finder", "/api/v1/sales/orders/searchByName", (api) => api.extend(order, finders)],
  ["a version", "/api/v2/sales/orders", (api) => api.version("v2", order, {})],
  ["events", "/api/v1/webhooks", (api) => createEvents(api)],
])("a path is free until %s takes it, in either order", (_what, path, take) => {
  const routeFirst = shop().get(path, answer);
  expect(() => take(routeFirst)).toThrow(`route GET ${path} has the same path`);
  const routeLast = shop();
  take(routeLast);
  expect(() => routeLast.get(path, answer)).toThrow(`route GET ${path} has the same path`);
});

test("a domain can't have the name of a route that the API has", () => {
  const named = (name, options) => () => createApi({ domains: { [name]: [customer] }, ...options });
  expect(named("me")).toThrow('Domain "me" has the same path as Kindred\'s route /api/v1/me.');
  expect(named("keys", { ownersManageKeys: true })).toThrow('Domain "keys" has the same path');
  expect(() => createEvents(named("webhooks")())).toThrow('Domain "webhooks" has the same path');
  expect(named("keys")).not.toThrow();
});

test("middleware, catch-alls and paths of their own are no clash", async () => {
  const api = shop()
    .use("/api/v1/sales/orders", (_c, next) => next())
    .get("/api/v1/sales/orders/:id/invoice", answer)
    .get("/api/v1/sales/orders/:number{[0-9]+}", answer)
    .get("/api/v1/keys", answer)
    .get("/admin/report", answer)
    .get("/api/*", answer)
    .get("/", answer);
  expect(await (await api.request("/")).text()).toBe("Ours");
});

test("a clash with the app around the API is told to whoever calls that path", async () => {
  const site = new Hono().route("/backend", shop()).get("/backend/api/v1/me", answer);
  expect(await (await site.request("/backend/api/v1/me", {}, {})).json()).toMatchObject({
    code: "misconfigured",
    detail: expect.stringContaining("route GET /api/v1/me has the same path"),
  });
});

test.each([
  ["Hono's own error handler", (site) => site],
  [
    "the handler in the manual",
    (site) => site.onError((error, c) => (error instanceof Problem ? error.getResponse() : c.text("Sorry", 500))),
  ],
])("a problem that is thrown outside the API keeps its status under %s", async (_handler, handled) => {
  const site = handled(new Hono().get("/orders/:id", (c) => c.json(order.id(c.req.param("id")))));
  const response = await site.route("/", shop()).request("/orders/42");
  expect([response.status, response.headers.get("content-type"), await response.json()]).toEqual([
    404,
    "application/problem+json",
    expect.objectContaining({ code: "not_found", requestId: expect.any(String) }),
  ]);
});
