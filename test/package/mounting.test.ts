import { beforeAll, describe, expect, test } from "vitest";
import { queryOnce } from "../../src/local/postgres/query.ts";
import { clientOf, newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";

const stack = useStack("mounted");
const NOTES = "/api/v1/desk/notes";
let acme;
let stranger;
let operator;
beforeAll(async () => {
  acme = clientOf(stack.url, (await newTenant(stack, "acme")).key);
  stranger = clientOf(stack.url);
  operator = clientOf(stack.url, stack.adminToken);
});

describe.each(["", "/a/b", "/regions/eu", "/regions/a%20b%2Fc", encodeURI("/書類")])("under '%s'", (base) => {
  test("an entity is created, with a Location that leads back to it", async () => {
    const { headers, body } = await acme.post(`${base}${NOTES}/`, { text: "Hello" });
    expect(headers.get("location")).toBe(`${base}${NOTES}/${body.id}`);
    expect(await acme.read(headers.get("location"))).toEqual(body);
  });

  test("an unknown route of the API is a problem, and not the site's catch-all", async () => {
    expect((await acme.get(`${base}/api/v1/desk/nothing`)).body).toMatchObject({ status: 404, code: "unknown_route" });
    expect((await operator.get(`${base}/admin/nothing`)).body).toMatchObject({ status: 404, code: "unknown_route" });
  });

  test("the OpenAPI document names the base path, and /docs finds its files", async () => {
    expect((await acme.read(`${base}/api/v1/openapi.json`)).servers).toEqual([{ url: base || "/" }]);
    expect((await stranger.get(`${base}/docs/page.js`)).headers.get("content-type")).toContain("javascript");
  });

  test("/health and /admin answer", async () => {
    expect(await stranger.read(`${base}/health`)).toEqual({ status: "ok" });
    expect((await operator.post(`${base}/admin/tenants`, { name: "initech" })).status).toBe(201);
  });
});

test("the site's middleware runs around the API, and may read the body first", async () => {
  const { status, body, headers } = await acme.post(NOTES, '{"text":"Read twice"}', { "X-Audit": "yes" });
  expect([status, body.text, headers.get("x-audited")]).toEqual([201, "Read twice", "21"]);
  expect((await operator.post("/admin/tenants", { name: "initech" }, { "X-Audit": "yes" })).status).toBe(201);
});

test("the site's routes need no key, even under /api when they come first, and get none of the API's headers", async () => {
  const responses = [await stranger.get("/api/status"), await stranger.get("/a/b/elsewhere")];
  expect(responses.map(({ text }) => text)).toEqual(["Up", "Our home page"]);
  expect(responses.map(({ headers }) => headers.get("content-security-policy"))).toEqual([null, null]);
});

test("the site's own table is migrated with the entities, and open to the Worker's role", async () => {
  expect((await stranger.post("/subscribers")).body).toEqual([{ id: expect.any(Number), email: "a@example.com" }]);
});

test("a site's route behind api.authenticate answers with problems, and keeps the site's page for other errors", async () => {
  const note = await acme.create(NOTES, { text: "Mine" });
  const globex = clientOf(stack.url, (await newTenant(stack, "globex")).key);
  expect(await acme.read(`/notes/${note.id}`)).toEqual(note);
  expect((await stranger.get(`/notes/${note.id}`)).body).toMatchObject({ status: 401, code: "unauthenticated" });
  expect((await globex.get(`/notes/${note.id}`)).body).toMatchObject({ status: 404, code: "not_found" });
  expect(await acme.get("/broken")).toMatchObject({ status: 500, text: "Our error page" });
});

test("the cron handler works apart from the API", async () => {
  const { id } = await acme.create(NOTES, { text: "Long gone" });
  await acme.delete(`${NOTES}/${id}`);
  await queryOnce(stack.ownerUrl, "update notes set deleted_at = now() - interval '31 days' where text = 'Long gone'");
  expect(await acme.list(NOTES, { deleted: "only" })).toMatchObject([{ id }]);
  expect(await (await stack.miniflare.getWorker()).scheduled()).toMatchObject({ outcome: "ok" });
  expect(await acme.list(NOTES, { deleted: "only" })).toEqual([]);
});
