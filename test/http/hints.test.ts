import { createApi } from "kindred-api";
import { beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { club, player } from "../../src/app/schema.ts";
import { newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";

const stack = useStack();
let acme;
beforeAll(async () => {
  acme = await newTenant(stack, "acme");
});

test.each([
  ["/orders", "unknown_route", "There is no route at /api/v1/orders. Did you mean /sales/orders?"],
  [
    "/sales/orders/10248",
    "not_found",
    'There is no order "10248". Here an id starts with "ord_". To find one by a number, filter the list.',
  ],
])("the 404 at %s says what was likely meant", async (path, code, detail) => {
  expect((await acme.get(path)).body).toMatchObject({ status: 404, code, detail });
});

test("an upsert by a sequence's number is told that it is computed", async () => {
  const { body } = await acme.post("/sales/orders?upsert=invoiceNumber", { name: "Tea", invoiceNumber: 1 });
  expect([body.status, body.detail]).toEqual([
    400,
    expect.stringMatching(/"invoiceNumber" is computed.*Allowed: id, number/),
  ]);
});

test("a route outside /api that wants a repository is told in the log how to get one", async () => {
  const logged = vi.spyOn(console, "error").mockImplementation(() => {});
  onTestFinished(() => logged.mockRestore());
  const api = createApi({ domains: { go: [club, player] } });
  api.get("/report", async (c) => c.json(await c.var.repo(club).count()));
  const { status, requestId } = await (await api.request("/report", {}, stack.env)).json();
  expect([status, ...logged.mock.calls]).toEqual([500, [expect.stringMatching(`api.authenticate.*\\n.*${requestId}`)]]);
});
