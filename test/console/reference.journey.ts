import axe from "axe-core";
import { expect, test } from "vitest";
import { newKey, newTenant, operatorOf } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { button, field, link, sees, useBrowser } from "./browser.ts";

const stack = useStack();
const open = useBrowser();
const PHONE = { width: 390, height: 800 };

/** Minor faults count too. */
async function expectFaultless(page, name) {
  if (process.env.KINDRED_SCREENSHOTS)
    await page.screenshot({ path: `${process.env.KINDRED_SCREENSHOTS}/${name}.png` });
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate("axe.run({ resultTypes: ['violations'] })");
  const faults = violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
  expect(faults).toEqual([]);
  expect(await page.evaluate("document.documentElement.scrollWidth - innerWidth")).toBeLessThanOrEqual(0);
}

async function useKey(page, key) {
  await field(page, "API key").fill(key);
  await button(page, "Use").click();
}

async function openOperation(page, method, path) {
  const operation = page.locator(`.opblock-${method}`, { has: page.locator(`[data-path="/api/v1${path}"]`) });
  await operation.locator(".opblock-summary-control").click();
  await button(operation, "Execute").waitFor();
  return operation;
}

test.each([
  ["light", { colorScheme: "light", viewport: { width: 1280, height: 860 } }],
  ["dark", { colorScheme: "dark", viewport: { width: 1280, height: 860 } }],
  ["phone", { viewport: PHONE }],
])("the reference sends a request with the key, passes axe and fits: %s", async (look, options) => {
  const acme = await newTenant(stack, "acme");
  const page = await open(`${stack.url}/docs`, options);
  await useKey(page, acme.key);
  await page.locator('[data-tag="sales.customers"]').click();

  const create = await openOperation(page, "post", "/sales/customers");
  await field(create, "Request body").fill('{"code": "C1", "name": "Lyon Bistro"}');
  await button(create, "Execute").click();
  await sees(create.locator(".live-responses-table"), "cus_");
  expect(await acme.list("/sales/customers")).toMatchObject([{ name: "Lyon Bistro" }]);
  await create.getByRole("tab", { name: "Schema" }).first().click();
  const list = await openOperation(page, "get", "/sales/customers");
  await list.evaluate((element) => element.scrollIntoView());
  await expectFaultless(page, `reference-${look}`);
});

test("the reference follows the system's colours as they change, and leads to the console", async () => {
  const page = await open(`${stack.url}/docs`, { colorScheme: "light" });
  await useKey(page, stack.adminToken);
  const background = () => page.locator(".scheme-container").evaluate((bar) => getComputedStyle(bar).backgroundColor);
  expect(await background()).toBe("rgb(255, 255, 255)");
  await page.emulateMedia({ colorScheme: "dark" });
  await expect.poll(background).toBe("rgb(28, 32, 34)");
  await page.locator(".btn.authorize").click();
  await expectFaultless(page, "reference-authorize");
  await page.locator(".close-modal").click();
  await link(page, "Console").click();
  await button(page, "Sign in").waitFor();
});

test("the reference asks for a key, shows what that key may use, and keeps it for the tab", async () => {
  const acme = await newTenant(stack, "acme");
  const page = await open(`${stack.url}/docs`);
  const tag = (name) => page.locator(`[data-tag="${name}"]`);
  await sees(page.locator("output"), "Give an API key");
  await useKey(page, acme.key);
  await tag("go.clubs").waitFor();
  await useKey(page, (await newKey(stack, acme, ["sales:read"])).key);
  await tag("go.clubs").waitFor({ state: "detached" });
  await page.reload();
  await tag("sales.orders").waitFor();
  await useKey(page, "kin_wrong");
  await tag("sales.orders").waitFor({ state: "hidden" });
});

test("a key that is pasted with Bearer works, and so does the admin token at the routes that it opens", async () => {
  const acme = await newTenant(stack, "acme");
  const page = await open(`${stack.url}/docs`);
  await useKey(page, `Bearer ${acme.key}`);
  await page.locator('[data-tag="tenant"]').click();
  const me = await openOperation(page, "get", "/me");
  await button(me, "Execute").click();
  await sees(me.locator(".live-responses-table"), acme.id);

  await useKey(page, `Authorization: Bearer ${stack.adminToken}`);
  await sees(page.locator("output"), "carry the admin token");
  await page.locator('[data-tag="operator"]').click();
  const offered = (name) =>
    page.locator(`[${name}]`).evaluateAll((all, key) => all.map((one) => one.getAttribute(key)), name);
  expect(await offered("data-tag")).toEqual(["operator", "sign-in"]);
  await expect.poll(() => offered("data-path")).toContain("/admin/tenants/{tenant}/keys");
  expect((await offered("data-path")).filter((path) => path.startsWith("/api/"))).toEqual([]);
  const tenants = page.locator(".opblock-get", { has: page.locator('[data-path="/admin/tenants"]') });
  await tenants.locator(".opblock-summary-control").click();
  await button(tenants, "Execute").click();
  await sees(tenants.locator(".live-responses-table"), acme.id);
  const create = page.locator(".opblock-post", { has: page.locator('[data-path="/admin/tenants"]') });
  await create.locator(".opblock-summary-control").click();
  await field(create, "Request body").fill('{"name": "Initech"}');
  await button(create, "Execute").click();
  await sees(create.locator(".live-responses-table"), "kin_");
  expect(await operatorOf(stack).list("/tenants", { search: "Initech" })).toHaveLength(1);
});
