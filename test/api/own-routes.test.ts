import { beforeAll, describe, expect, test } from "vitest";
import { clientOf, newTenant, operatorOf } from "../support/client.ts";
import { useStack } from "../support/stack.ts";

const stack = useStack("specimens");

describe.each([
  ["on its own", ""],
  ["mounted in another app", "/museum"],
])("an API %s", (_where, base) => {
  const CABINETS = "/api/v1/lab/cabinets";
  const holderOf = (key) => clientOf(`${stack.url}${base}`, key);
  let tenant: Awaited<ReturnType<typeof newTenant>>;
  let acme: ReturnType<typeof clientOf>;
  let globex: ReturnType<typeof clientOf>;
  let oak: { id: string; createdBy: string };

  beforeAll(async () => {
    tenant = await newTenant(stack, "acme");
    acme = holderOf(tenant.key);
    globex = holderOf((await newTenant(stack, "globex")).key);
    oak = await acme.create(CABINETS, { name: "Oak" });
  });

  test("serves the generated routes, and a Location that leads back", async () => {
    const { headers, body } = await acme.post(`${CABINETS}/${oak.id}/drawers`, { label: "A" });
    expect(headers.get("location")).toBe(`${base}${CABINETS}/${oak.id}/drawers/${body.id}`);
    expect(await clientOf(stack.url, tenant.key).read(headers.get("location"))).toEqual(body);
    expect(await acme.list(`${CABINETS}/`)).toEqual([oak]);
  });

  test("serves /health and /admin", async () => {
    expect((await holderOf().get("/health")).status).toBe(200);
    expect((await holderOf(stack.adminToken).post("/admin/tenants", { name: "initech" })).status).toBe(201);
  });

  test("answers with problems", async () => {
    const responses = [
      await holderOf().get(CABINETS),
      await acme.get("/api/v1/lab/nothing"),
      await acme.post(CABINETS, {}),
    ];
    expect(responses.map(({ body }) => body?.code)).toEqual(["unauthenticated", "unknown_route", "invalid_body"]);
  });

  test("a route of the user's own under /api gets the caller's repositories", async () => {
    const { body, headers } = await acme.post(`${CABINETS}/${oak.id}/promote?passcode=sesame`);
    expect(body).toEqual({ grade: 2 });
    expect(headers.get("cache-control")).toContain("private");
    expect(await acme.read(`${CABINETS}/${oak.id}`)).toMatchObject({ grade: 2, updatedBy: oak.createdBy });
  });

  test("a route of the user's own under /api is closed to others, and throws problems", async () => {
    const promote = `${CABINETS}/${oak.id}/promote`;
    expect((await holderOf().post(`${promote}?passcode=sesame`)).status).toBe(401);
    expect((await globex.post(`${promote}?passcode=sesame`)).status).toBe(404);
    expect((await acme.post(`${CABINETS}/42/promote`)).body.code).toBe("not_found");
    const refused = { status: 403, code: "forbidden", detail: "That does not open it.", requestId: expect.any(String) };
    expect((await acme.post(promote)).body).toMatchObject(refused);
  });

  test("outside /api, a route is open unless it uses api.authenticate", async () => {
    expect((await holderOf().get("/welcome")).text).toBe("Welcome");
    expect((await holderOf().get("/summary")).body.code).toBe("unauthenticated");
    expect(await acme.read("/summary")).toMatchObject({ tenant: tenant.id, actor: oak.createdBy, cabinets: 1 });
    expect(await globex.read("/summary")).toMatchObject({ cabinets: 0 });
  });

  test("an answer behind api.authenticate is private", async () => {
    expect((await acme.get("/summary")).headers.get("cache-control")).toMatch(/private/);
  });

  test("a revoked key opens no route of the user's own", async () => {
    const keys = `/tenants/${tenant.id}/keys`;
    const { id, key } = await operatorOf(stack).create(keys, { name: "brief", scopes: ["*"] });
    await holderOf(key).read("/summary");
    await operatorOf(stack).delete(`${keys}/${id}`);
    expect((await holderOf(key).get("/summary")).status).toBe(401);
    expect((await holderOf(key).post(`${CABINETS}/42/promote`)).status).toBe(401);
  });
});

test("the app around a mounted API keeps its own routes", async () => {
  expect((await clientOf(stack.url).get("/museum/hours")).text).toBe("Nine to five");
});
