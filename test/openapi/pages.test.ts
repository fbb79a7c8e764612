import { Hono } from "hono";
import { createApi } from "kindred-api";
import { describe, expect, test } from "vitest";
import { club, player } from "../../src/app/schema.ts";
import { clientOf } from "../support/client.ts";
import { useStack } from "../support/stack.ts";

const stack = useStack("specimens");
const get = (path, headers) => clientOf(stack.url).send("GET", path, undefined, headers);
const newApi = () => createApi({ domains: { go: [club, player] } });
const linksIn = (page) => Array.from(page.matchAll(/ (?:href|src)="([^"]*)"/g), ([, link]) => link);

describe.each(["", "/museum"])("mounted at %j", (mount) => {
  test.each(["/docs", "/docs/"])("%s needs no credential, and all that it links to is served here", async (path) => {
    const page = await get(`${mount}${path}`);
    expect([page.status, page.headers.get("content-type")]).toEqual([200, expect.stringMatching(/^text\/html/)]);
    expect(page.headers.get("content-security-policy")).toMatch(/^default-src 'self';/);
    const [base, ...links] = linksIn(page.text).filter((link) => !link.startsWith("data:"));
    const urls = links.map((link) => new URL(link, new URL(base, `${stack.url}${mount}${path}`)));
    expect(urls.map(({ pathname }) => pathname)).toContain(`${mount}/console`);
    for (const { origin, pathname } of urls) {
      expect([origin, (await get(pathname)).status], pathname).toEqual([stack.url, 200]);
    }
  });

  test("/ leads to the pages and to /health, as links or as JSON", async () => {
    const paths = { docs: `${mount}/docs`, console: `${mount}/console`, health: `${mount}/health` };
    expect((await get(mount || "/")).body).toEqual(paths);
    expect(linksIn((await get(mount || "/", { accept: "text/html" })).text)).toEqual(Object.values(paths));
  });
});

test("a file has its type, and is not sent again while it is unchanged", async () => {
  const { headers } = await get("/docs/page.js");
  expect(headers.get("content-type")).toMatch(/javascript/);
  expect((await get("/docs/page.js", { "if-none-match": headers.get("etag") })).status).toBe(304);
});

test.each(["/docs/nothing.js", "/docs/..%2Fdocs%2Fpage.js", "/docs//page.js"])("%s is not found", async (path) => {
  expect((await get(path)).body).toMatchObject({ status: 404, code: "unknown_route" });
});

test("a page can only be read", async () => {
  expect((await clientOf(stack.url).send("POST", "/docs")).status).toBe(405);
});

test("without the assets, /docs says what to set", async () => {
  expect(await (await newApi().request("/docs")).json()).toMatchObject({
    code: "misconfigured",
    detail: expect.stringContaining('binding = "ASSETS"'),
  });
});

const own = (c) => c.text("Ours");

test.each([
  ["on the API", () => newApi().get("/", own)],
  ["for any method", () => newApi().all("/", own)],
  ["in the app that the API is mounted in", () => new Hono().route("/", newApi()).get("/", own)],
  ["that takes every path", () => new Hono().route("/", newApi()).get("*", own)],
])("a route of the application's own at /, %s, is left alone", async (_where, build) => {
  const response = await build().request("/");
  expect([await response.text(), response.headers.get("content-security-policy")]).toEqual(["Ours", null]);
});

test("middleware of the application's own doesn't take / away", async () => {
  const api = newApi().use((_c, next) => next());
  expect(await (await api.request("/")).json()).toMatchObject({ docs: "/docs" });
});
